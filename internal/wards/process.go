package wards

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// strayWard takes the events of requests whose subject names no valid ward.
const strayWard = "invalid-ward"

// A task is one attempt at a request.
type task struct {
	*recall
	request *store.Request
	origin  store.Origin
	input   []byte
	reused  bool
	// period, fingerprint and wishes are known once the input has been read.
	period      roster.Period
	fingerprint string
	wishes      wishlist
	// wardName is what the input calls the ward, if that is not its id.
	wardName string
	solving  time.Duration
	// absence is the id of the entry for which a proposal is being made.
	absence string
	// swap is the one for which a revision is being made, if any.
	swap *store.Swap
	// made is the revision that was recorded.
	made Ref
}

// errUnchanged ends a scheduled run whose input has been rostered already.
var errUnchanged = errors.New("the input has not changed")

// Process gives a request its one outcome, unless it has one. An error is a
// passing fault, after which the request should be tried again.
func (s *Service) Process(ctx context.Context, r *store.Request, progress func(phase string, done float64)) error {
	return s.attempt(ctx, r, func(t *task) error {
		switch r.Source {
		case store.FromEdit:
			return t.edit(ctx)
		case store.FromAbsence:
			return t.propose(ctx, progress)
		case store.FromEffort:
			return t.tryHarder(ctx, progress)
		}
		return t.solve(ctx, progress)
	})
}

// Fail rejects a request that could not be processed, unless it has an outcome.
func (s *Service) Fail(ctx context.Context, r *store.Request, attempts int) error {
	return s.attempt(ctx, r, nil, roster.Mistake{Cause: fmt.Sprintf("the job failed %d times", attempts),
		Remedy: "look for its request id in the daemon's log, and send it again under a new id"})
}

func (s *Service) attempt(ctx context.Context, r *store.Request, work func(*task) error, failure ...roster.Mistake) error {
	ward := r.Ward
	mistakes := roster.Mistakes(failure)
	if !roster.ValidWard(ward) {
		mistakes = roster.Mistakes{{Path: "subject", Value: ward, Cause: "is not a usable ward name", Remedy: "use up to 64 of the letters A to Z, digits, - and _"}}
		ward = strayWard
	}
	input, err := s.Store.InputOf(ctx, r)
	origin := store.Origin{RequestID: r.ID, Source: r.Source, By: r.By, At: r.At, Options: r.Options(), Version: s.Version}
	if err == nil {
		origin.InputSHA256 = store.Digest(input)
	} else if !errors.As(err, &mistakes) && work != nil {
		return err
	}
	return s.retrying(ctx, ward, func(state *State) error {
		t := &task{recall: s.recall(state), request: r, origin: origin, input: input}
		done, err := t.hasOutcome(ctx)
		switch {
		case done || err != nil:
			return err
		case t.reused:
			err = roster.Mistakes{{Path: "Nats-Msg-Id", Value: r.ID, Cause: "was already used for a different input, period, rules or effort", Remedy: "send this one under a new request id"}}
		case mistakes != nil:
			err = mistakes
		default:
			err = work(t)
		}
		var bad roster.Mistakes
		if errors.As(err, &bad) {
			err = t.reject(ctx, bad, work != nil)
		}
		if errors.Is(err, errUnchanged) {
			s.Log.Debug().Str("ward", ward).Str("request_id", r.ID).Msg("the scheduled input has not changed")
			return nil
		}
		return err
	})
}

// hasOutcome looks for the request's receipt, and notices if another request had its id.
func (t *task) hasOutcome(ctx context.Context) (bool, error) {
	first, err := store.ReceiptKey(t.state.Name, t.request.ID).Get(ctx, t.Store)
	if err != nil || first.Version == 0 {
		return false, err
	}
	// An input that cannot be fetched any more has no digest to differ by.
	digest := cmp.Or(t.origin.InputSHA256, first.Value.InputSHA256)
	if t.request.Repeats(first.Value, digest) || t.request.Source == store.FromSchedule {
		return true, nil
	}
	t.reused = true
	again, err := store.ReuseKey(t.state.Name, t.origin).Get(ctx, t.Store)
	return again.Version != 0, err
}

func (t *task) observe(outcome publish.Outcome) {
	if t.Observe != nil {
		t.Observe(outcome, t.solving)
	}
}
