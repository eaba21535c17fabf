package wards

import (
	"bytes"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rosterd/rosterd/internal/admit"
	"github.com/rosterd/rosterd/internal/jsonstream"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
)

// derivedFrom returns what a revision hands on to one that is made from it.
func derivedFrom(base *store.Revision) store.Revision {
	return store.Revision{
		OwnPrevious: base.OwnPrevious,
		Packs:       base.Packs,
		Scheduled:   base.Scheduled || base.Source == store.FromSchedule,
		Partial:     base.Partial,
		Leavers:     base.Leavers,
		Doubts:      base.Doubts,
		Wishes:      base.Wishes,
	}
}

// record stores a roster as its period's next revision, and publishes it or
// leaves it for review.
func (t *task) record(ctx context.Context, report *publish.Report, r store.Revision, stated opening, published bool, approval *store.Approval) error {
	report.Result.Warnings = append(report.Result.Warnings, t.warnings()...)
	if err := t.compareWithPlan(ctx, &r, report); err != nil {
		return err
	}
	if err := t.forgive(ctx, &r, report); err != nil {
		return err
	}
	outcome := publish.Review
	if published {
		outcome = publish.Published
	}
	err := errNumberTaken
	for errors.Is(err, errNumberTaken) {
		err = t.commitRevision(ctx, report, &r, stated, outcome, approval)
	}
	if err == nil {
		t.Log.Info().Str("ward", r.Ward).Str("request_id", r.RequestID).Str("period", t.made.Period).Int("revision", r.Number).
			Str("status", string(r.Status)).Str("outcome", string(outcome)).Dur("solving", t.solving).Msg("roster made")
		t.observe(outcome)
	}
	return err
}

// commitRevision numbers a revision, stores its files and commits it.
func (t *task) commitRevision(ctx context.Context, report *publish.Report, r *store.Revision, stated opening, outcome publish.Outcome, approval *store.Approval) error {
	if err := t.describe(ctx, r, report); err != nil {
		return err
	}
	files, err := t.storeFiles(ctx, r, report, booksOf(report, stated), t.input)
	if err != nil {
		return err
	}
	t.made = RefOf(r)
	if approval != nil {
		approval.Period = t.made.Period
		approval.Revision = r.Number
	}
	change := func(w *store.Ward) {
		t.noteSwap(w)
		enter(w, r)
		t.noteProposal(w)
		if t.swap == nil { // A swap mends no input.
			forgetFailure(w, t.made.Period)
		}
		if outcome == publish.Published {
			t.publishing(w, r, r.By, r.Made)
		}
		if w.DisplayName == "" {
			w.DisplayName = t.wardName
		}
		w.Pending = &store.Commit{Outcome: outcome, Event: eventOf(r, outcome, r.Made), Revision: r, Approval: approval,
			Receipt: &store.Receipt{Origin: t.origin, Outcome: outcome, Period: t.made.Period, Revision: r.Number}}
	}
	if t.swap != nil && outcome == publish.Review {
		return t.commitAside(ctx, t.state, func(next *State) { change(&next.Ward) })
	}
	return t.commit(ctx, t.state, files, change)
}

// describe fills in what a revision says of its request and its roster.
func (t *task) describe(ctx context.Context, r *store.Revision, report *publish.Report) (err error) {
	res := report.Result
	key := store.PeriodKey(res.Period)
	r.Origin = t.origin
	r.Ward = t.state.Name
	r.Period = res.Period
	r.Made = t.Now()
	r.Status = res.Status
	r.Verdict = new(report.Verdict())
	r.Changes = len(res.Changes)
	r.Fingerprint = t.fingerprint
	r.Absences = t.state.absencesDigest(res.Period)
	r.Replaces = t.state.Timeline.Within(res.Period)
	for _, h := range r.Replaces {
		if h.Period == key {
			r.BasedOn = max(r.BasedOn, h.Revision)
		}
	}
	r.Number, err = t.Store.NextRevision(ctx, r.Ward, key, t.state.Periods[key].Latest)
	return err
}

// enter adds a revision to those of its period that wait. If they are too many, a
// swap's goes first, since approving the swap makes it again.
func enter(w *store.Ward, r *store.Revision) {
	const longestWait = 20
	key := store.PeriodKey(r.Period)
	p := w.Periods[key]
	p.Latest = r.Number
	p.Waiting = append(slices.Clone(p.Waiting), r.Number)
	if len(p.Waiting) > longestWait {
		plans := w.PlansWaiting(key)
		isSwap := func(number int) bool { return number != r.Number && !slices.Contains(plans, number) }
		oldest := max(0, slices.IndexFunc(p.Waiting, isSwap))
		p.Waiting = slices.Delete(p.Waiting, oldest, oldest+1)
	}
	if p.Published == 0 {
		p.Period = r.Period
	}
	if r.Source == store.FromSchedule {
		p.Inputs.Rostered = r.Fingerprint
		p.Inputs.Rejected = ""
		p.Inputs.Absences = r.Absences
		p.Inputs.Wishes = r.Wishes
		w.LastScheduled = r.Made
	}
	w.Periods[key] = p
}

// publishing makes a revision the roster of its dates. An uploaded workbook
// comes into force, unless it was for only a part of a roster.
func (s *Service) publishing(w *store.Ward, r *store.Revision, by string, at time.Time) {
	ref := RefOf(r)
	w.Publish(r.Period, r.Number, at)
	p := w.Periods[ref.Period]
	p.Inputs.Published = r.Fingerprint
	p.Inputs.Absences = r.Absences
	if r.HasProblem() { // A change by hand is not to be planned over for wishes that have been seen.
		p.Inputs.Wishes = r.Wishes
	}
	enterLocums(w, r)
	if r.Source != store.FromSwap {
		forgetFailure(w, ref.Period)
	}
	comesIntoForce := r.Source == store.FromUpload && r.Workbook && !r.Partial
	if comesIntoForce {
		p.Inputs.Rostered = r.Fingerprint
	}
	w.Periods[ref.Period] = p
	if comesIntoForce {
		s.putInForce(w, ref, by, ref.Period)
	}
}

// storeFiles writes everything that a revision points to, under fresh names.
func (s *Service) storeFiles(ctx context.Context, r *store.Revision, report *publish.Report, b books, input []byte) (*atHand, error) {
	name := fmt.Sprintf("%s/%s/%d-%s", r.Ward, store.PeriodKey(r.Period), r.Number, rand.Text())
	r.Objects = publish.Objects{JSON: name + ".json", XLSX: name + ".xlsx"}
	var workbook bytes.Buffer
	var writes errgroup.Group
	const large = 64 << 20
	if admit.Cost(report.Instance.Problem()) > large { // One file at a time is in memory.
		writes.SetLimit(1)
	}
	output := func(name string, format publish.Format, buffer *bytes.Buffer) {
		writes.Go(func() error {
			if err := report.Write(buffer, format); err != nil {
				return err
			}
			return s.Store.PutOutput(ctx, name, buffer.Bytes())
		})
	}
	output(r.Objects.XLSX, publish.XLSX, &workbook)
	output(r.Objects.JSON, publish.JSON, &bytes.Buffer{})
	writes.Go(func() (err error) {
		r.Problem, err = putJSON(ctx, s.Store, report.Instance.Problem())
		return err
	})
	writes.Go(func() (err error) {
		r.Books, err = putJSON(ctx, s.Store, b)
		return err
	})
	if input != nil {
		writes.Go(func() (err error) {
			r.Input, err = s.Store.PutBlob(ctx, input)
			return err
		})
	}
	err := writes.Wait()
	return &atHand{report.Result, workbook.Bytes()}, err
}

func putJSON[T any](ctx context.Context, s *store.Store, value T) (store.Blob, error) {
	return s.PutBlobFrom(ctx, func(w io.Writer) error { return jsonstream.Marshal(w, value) })
}
