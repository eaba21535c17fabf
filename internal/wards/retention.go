package wards

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// Expire deletes what a ward has stored about periods that ended more than
// RetentionDays ago, and records that. What the remaining doctors carry from
// them stays, and so does a workbook that is still in force.
func (s *Service) Expire(ctx context.Context, ward string) error {
	if s.RetentionDays == 0 {
		return nil
	}
	return s.retrying(ctx, ward, func(state *State) error {
		e := expiry{recall: s.recall(state), before: max(state.ExpiredBefore, roster.DateOf(s.Now())-roster.Date(s.RetentionDays))}
		if err := e.expireAsks(ctx); err != nil {
			return err
		}
		if err := e.expireOutbox(ctx); err != nil {
			return err
		}
		if err := e.find(ctx); err != nil || len(e.revisions) == 0 && len(e.receipts) == 0 && !slices.ContainsFunc(state.Entries, e.entryOver) {
			return err
		}
		// The ward lets go of everything first, so a crash leaves nothing that points nowhere.
		if err := e.letGo(ctx); err != nil {
			return err
		}
		if err := s.step("expiring"); err != nil {
			return err
		}
		if err := e.remove(ctx); err != nil {
			return err
		}
		s.Log.Info().Str("ward", ward).Stringer("before", e.before).Int("revisions", len(e.revisions)).Msg("old rosters deleted")
		return s.SyncFiles(ctx, ward)
	})
}

// checkRetained refuses a period that retention has deleted.
func (state *State) checkRetained(period roster.Period) error {
	if period.IsZero() || period.To >= state.ExpiredBefore {
		return nil
	}
	return roster.Mistakes{{Path: "period", Value: period.String(), Cause: fmt.Sprintf("ends before %s, and this ward keeps no rosters from before then", state.ExpiredBefore),
		Remedy: "check the period's year"}}
}

// An expiry is one round of deleting.
type expiry struct {
	*recall
	before    roster.Date
	revisions []*store.Revision
	receipts  []store.Keyed[store.Receipt]
	// living has the periods that keep a revision.
	living map[string]bool
}

// over reports whether something about a period has expired. What is about no
// dates goes by when it was made.
func (e *expiry) over(period roster.Period, made time.Time) bool {
	if period.IsZero() {
		return roster.DateOf(made) < e.before
	}
	return period.To < e.before
}

// entryOver keeps an entry for as long as a roster of its dates is kept.
func (e *expiry) entryOver(entry store.Entry) bool {
	kept := e.state.Timeline.Where(func(h store.Holding) bool { return h.Dates.To >= e.before })
	return e.over(entry.Dates, entry.Made.At) && len(kept.Within(entry.Dates)) == 0
}

func (e *expiry) find(ctx context.Context) error {
	revisions, err := e.Store.Revisions(ctx, e.state.Name)
	if err != nil {
		return err
	}
	e.living = map[string]bool{}
	kept := map[Ref]bool{}
	for _, record := range revisions {
		r := &record.Value
		if e.over(r.Period, r.Made) && !(r.Period.IsZero() && e.state.current(r)) {
			e.revisions = append(e.revisions, r)
		} else {
			e.living[store.PeriodKey(r.Period)] = true
			kept[RefOf(r)] = true
		}
	}
	receipts, err := e.Store.Receipts(ctx, e.state.Name)
	e.receipts = slices.DeleteFunc(receipts, func(r store.Keyed[store.Receipt]) bool {
		return kept[Ref{e.state.Name, r.Value.Period, r.Value.Revision}] || r.Value.Revision == 0 && !e.over(roster.Period{}, r.Value.At)
	})
	return err
}

// letGo takes the expired periods out of the ward's record, once what they mean
// for later ones is in its remains.
func (e *expiry) letGo(ctx context.Context) error {
	next := e.state.Ward
	next.Timeline = next.Timeline.Where(func(h store.Holding) bool { return h.Dates.IsZero() || h.Dates.To >= e.before })
	next.Periods = e.livingPeriods()
	for _, r := range e.revisions {
		stopWaiting(&next, RefOf(r))
	}
	if err := e.keepRemains(ctx, &next); err != nil {
		return err
	}
	if err := e.logRemoval(ctx, e.state.Name, store.Removal{Kind: store.ByRetention, At: e.Now(), Before: e.before, Revisions: len(e.revisions)}); err != nil {
		return err
	}
	return e.commit(ctx, e.state, nil, func(w *store.Ward) {
		w.Timeline = next.Timeline
		w.Periods = next.Periods
		w.ExpiredBefore = e.before
		w.Withdrawn = slices.DeleteFunc(slices.Clone(w.Withdrawn), func(h store.Holding) bool { return e.over(h.Dates, h.Since) })
		w.Entries = slices.DeleteFunc(w.Entries, e.entryOver)
		w.Removals++
		if w.LastFailure != nil && e.over(roster.Period{}, w.LastFailure.At) {
			w.LastFailure = nil
		}
	})
}

// livingPeriods returns the periods that stay. Of the others there stays only
// the workbook that these, or the schedule's coming one, go by.
func (e *expiry) livingPeriods() map[string]store.Period {
	all := e.state.Periods
	periods := map[string]store.Period{}
	maps.Copy(periods, all)
	maps.DeleteFunc(periods, func(key string, _ store.Period) bool { return !e.living[key] && key < e.before.String() })
	for _, key := range append(slices.Sorted(maps.Keys(periods)), e.ComingPeriod(e.state.Name)) {
		if had := e.inForce(e.state.Name, all, key); had != e.inForce(e.state.Name, periods, key) {
			periods[(e.before - 1).String()] = store.Period{Workbook: &had}
		}
	}
	return periods
}

func (e *expiry) keepRemains(ctx context.Context, next *store.Ward) error {
	key := store.RemainsKey(e.state.Name)
	old, err := key.Get(ctx, e.Store)
	if err != nil {
		return err
	}
	remains := store.Remains{Through: old.Value.Through}
	for _, h := range e.state.Timeline {
		if h.Dates.To < e.before {
			remains.Through = max(remains.Through, h.Dates.To)
		}
	}
	if remains.Books, err = e.closingBooks(ctx, remains.Through, next.Timeline); err != nil {
		return err
	}
	if remains.Workbooks, err = e.workbooksInForce(ctx, next); err != nil {
		return err
	}
	return replace(ctx, e.Store, key, old.Version, remains)
}

// closingBooks stores the ledgers through a date, for the doctors of some later rosters.
func (e *expiry) closingBooks(ctx context.Context, through roster.Date, later store.Timeline) (store.Blob, error) {
	sum, err := e.balanceBefore(ctx, through+1)
	if err != nil {
		return store.Blob{}, err
	}
	staff, err := e.staffing(ctx, &State{Name: e.state.Name, Ward: store.Ward{Timeline: later}}, 0)
	if err != nil {
		return store.Blob{}, err
	}
	gone := func(doctor string) bool {
		return !slices.ContainsFunc(staff.crews, func(c crew) bool {
			_, listed := c.find(doctor)
			return listed || c.damaged
		})
	}
	dropKeys(sum.Carry, gone)
	dropKeys(sum.YearToDate, gone)
	dropKeys(sum.LoadCarry, gone)
	dropKeys(sum.LoadYearToDate, gone)
	return putJSON(ctx, e.Store, sum)
}

func dropKeys[Entry any](byDoctor map[string]Entry, gone func(string) bool) {
	maps.DeleteFunc(byDoctor, func(doctor string, _ Entry) bool { return gone(doctor) })
}

// workbooksInForce copies the uploads that a ward's periods go by and whose revisions go.
func (e *expiry) workbooksInForce(ctx context.Context, next *store.Ward) (kept []store.KeptWorkbook, err error) {
	for _, p := range next.Periods {
		saved := p.Workbook
		if saved == nil || !saved.IsUpload() || saved.Period >= e.before.String() {
			continue
		}
		var data []byte
		input, err := e.savedInput(ctx, e.state, *saved)
		if err == nil {
			data, err = e.Store.Blob(ctx, input)
		}
		if errors.Is(err, ErrNotFound) || errors.Is(err, store.ErrDamaged) {
			continue
		}
		if err == nil {
			input, err = e.Store.PutBlob(ctx, data)
		}
		if err != nil {
			return nil, err
		}
		kept = append(kept, store.KeptWorkbook{Period: saved.Period, Revision: saved.Revision, Input: input})
	}
	return kept, nil
}

// remove deletes the events first, and the records by which the rest is found last.
func (e *expiry) remove(ctx context.Context) error {
	err := e.Store.RemoveEvents(ctx, e.state.Name, func(event publish.Event) bool {
		return e.over(event.Data.Period, event.Time) || len(event.Data.Errors) > 0 && e.over(roster.Period{}, event.Time)
	})
	for _, r := range e.receipts {
		if err == nil {
			err = e.Store.RemoveFiles(ctx, publish.Objects{}, r.Value.Input)
		}
		if err == nil {
			err = r.Key.Delete(ctx, e.Store)
		}
	}
	for _, r := range e.revisions {
		if err == nil {
			err = e.Store.RemoveRevision(ctx, r)
		}
	}
	return err
}
