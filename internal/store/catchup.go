package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/rosterd/rosterd/publish"
)

// rollForward applies the steps that a record lacks, and says what they were.
func rollForward(name string, w *Ward, steps []step) (findings []Finding) {
	finished := false
	for k, st := range steps {
		if w.Pending != nil && w.Pending.announces(st) && slices.ContainsFunc(steps[k+1:], w.Pending.precedes) {
			w.Pending = nil // It was finished long ago, and would be announced again.
			finished = true
		}
		if !lacks(w, st) {
			continue
		}
		if w.Periods == nil {
			w.Periods = map[string]Period{}
		}
		p := w.Periods[st.period]
		if st.number > p.Latest {
			p.Latest = st.number
			p.Waiting = append(slices.Clone(p.Waiting), st.number)
		}
		if p.Published == 0 {
			p.Period = st.dates
		}
		w.Periods[st.period] = p
		what := "made"
		if st.published {
			what = "published"
			w.Publish(st.dates, st.number, st.at)
		} else if st.withdrawn {
			what = "withdrawn"
			w.Withdraw(st.period, st.number)
		}
		w.Commits++
		findings = append(findings, Finding{Ward: name, Period: st.period, Revision: st.number, Text: "the ward's record had forgotten that it was " + what})
	}
	if !finished && len(findings) == 0 {
		return nil
	}
	return slices.Insert(findings, 0, wentBack(name))
}

// announces reports whether a step's event is the commit's own, or one of its notices.
func (c *Commit) announces(st step) bool {
	if !st.announced() || st.event.ID == "" {
		return false
	}
	return st.event.ID == c.Event.ID || slices.ContainsFunc(c.Notices, func(n Notice) bool { return n.Event.ID == st.event.ID })
}

// precedes reports whether a step that follows one of the commit's events is of another commit.
func (c *Commit) precedes(st step) bool { return st.announced() && !c.announces(st) }

func wentBack(ward string) Finding {
	return Finding{Ward: ward, Text: "its record was lost or went back in time; events tell its rosters, but check its saved workbook, its absences and its doctors' links"}
}

// CatchUp brings each ward's record up to what its events and revisions say, so
// that no roster is forgotten and no number is given twice. It returns what it
// found, which [Store.Verify] reports too until a repair. AfterLoss says that
// messages are known to be lost. Daemons may run meanwhile.
func (s *Store) CatchUp(ctx context.Context, afterLoss bool) (findings []Finding, err error) {
	all, err := s.witnesses(ctx)
	if err != nil {
		return nil, err
	}
	for _, seen := range all {
		found, err := s.catchUpWard(ctx, seen)
		for errors.Is(err, ErrConflict) {
			found, err = s.catchUpWard(ctx, seen)
		}
		if err == nil {
			var burnt []Finding
			burnt, err = s.reserveNumbers(ctx, seen, afterLoss || len(found) > 0)
			found = append(found, burnt...)
		}
		findings = append(findings, found...)
		// A record that cannot be read holds up its own ward alone.
		if err := cmp.Or(s.noteLosses(ctx, found), err); errors.Is(err, ErrUnavailable) {
			return findings, err
		}
	}
	return findings, nil
}

func (s *Store) catchUpWard(ctx context.Context, seen *witnesses) ([]Finding, error) {
	if behind, err := s.seemsBehind(ctx, seen); err != nil || !behind {
		return nil, err
	}
	steps, err := s.history(ctx, seen)
	if err != nil {
		return nil, err
	}
	record, err := WardKey(seen.ward).Get(ctx, s)
	if err != nil {
		return nil, err
	}
	w := record.Value
	pending := w.Pending
	findings := rollForward(seen.ward, &w, steps)
	if pending != nil && pending.Revision != nil { // It is whole, which one rebuilt from its event is not.
		r := pending.Revision
		err = RevisionKey(seen.ward, PeriodKey(r.Period), r.Number).Create(ctx, s, *r)
	}
	for _, st := range steps {
		if err == nil && st.announced() && st.number > 0 && !expired(&w, st.period) && !slices.Contains(seen.revisions, st.numbered) {
			err = s.rebuildRevision(ctx, st)
		}
	}
	if err != nil || len(findings) == 0 {
		return nil, err
	}
	if _, err := s.PutWard(ctx, seen.ward, w, record); err != nil {
		return nil, err
	}
	return findings, nil
}

// rebuildRevision writes what an event knows of a revision and its receipt, unless
// they exist. That keeps its files from the sweep, and its request from being
// solved again.
func (s *Store) rebuildRevision(ctx context.Context, st step) error {
	data := st.event.Data
	origin := Origin{RequestID: data.RequestID, Source: FromNATS, At: st.at, InputSHA256: data.InputSHA256, Options: data.Options}
	receipt := Receipt{Origin: origin, Outcome: publish.Review, Period: st.period, Revision: st.number}
	if st.published {
		receipt.Outcome = publish.Published
	}
	revision := Revision{Origin: origin, Ward: data.Ward, Period: data.Period, Number: st.number, Made: st.at,
		Status: data.Status, Verdict: data.Verdict, Objects: data.Objects}
	if err := ReceiptKey(data.Ward, data.RequestID).Create(ctx, s, receipt); err != nil {
		return err
	}
	return RevisionKey(data.Ward, st.period, st.number).Create(ctx, s, revision)
}

// reserveNumbers keeps the numbers of files that have neither record nor event
// from being given again. The very next number is normally that of an attempt
// which came to nothing, so it counts only after a loss.
func (s *Store) reserveNumbers(ctx context.Context, seen *witnesses, afterLoss bool) (findings []Finding, err error) {
	record, err := WardKey(seen.ward).Get(ctx, s)
	if err != nil {
		return nil, err
	}
	for _, period := range slices.Sorted(maps.Keys(seen.files)) {
		highest := seen.files[period]
		latest := record.Value.Periods[period].Latest
		if highest <= latest || expired(&record.Value, period) {
			continue
		}
		next, err := s.NextRevision(ctx, seen.ward, period, latest)
		if err != nil {
			return findings, err
		} else if highest < next || highest == next && !afterLoss {
			continue
		}
		if err := s.markIssued(ctx, seen.ward, period, highest); err != nil {
			return findings, err
		}
		text := fmt.Sprintf("only files remain of the revisions from %d on, so their numbers are skipped", next)
		findings = append(findings, Finding{Ward: seen.ward, Period: period, Revision: highest, Text: text})
	}
	return findings, nil
}
