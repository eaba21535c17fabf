package wards

import (
	"context"
	"crypto/rand"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/ingest"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// reject ends a request with its mistakes. If they lie in the input, the
// schedule does not report them again for the same period.
func (t *task) reject(ctx context.Context, mistakes roster.Mistakes, inInput bool) (err error) {
	if inInput && t.settled() {
		return errUnchanged
	}
	mistakes = shortened(mistakes)
	now := t.Now()
	receipt := &store.Receipt{Origin: t.origin, Reused: t.reused, Outcome: publish.Rejected, Mistakes: mistakes}
	if inInput && ingest.IsWorkbook(t.input) && len(t.input) <= ingest.MaxWorkbook {
		if receipt.Input, err = t.Store.PutBlob(ctx, t.input); err != nil {
			return err
		}
	}
	failure := &store.Failure{RequestID: t.request.ID, At: now, Summary: words.Count(len(mistakes), "mistake")}
	if len(mistakes) == 1 {
		failure.Summary = mistakes[0].Error()
	}
	if t.request.Source == store.FromSchedule {
		failure.Scheduled = store.PeriodKey(t.period)
	}
	data := publish.EventData{RequestID: t.request.ID, Ward: t.state.Name, Period: t.period,
		InputSHA256: t.origin.InputSHA256, Options: t.origin.Options, Errors: publish.EventErrors(mistakes)}
	err = t.commit(ctx, t.state, nil, func(w *store.Ward) {
		if inInput && t.request.Source == store.FromSchedule {
			key := store.PeriodKey(t.period)
			period := w.Periods[key]
			period.Inputs.Rejected = t.fingerprint
			period.Inputs.Absences = t.state.absencesDigest(t.period)
			period.Inputs.Wishes = t.wishes.digest()
			w.Periods[key] = period
		}
		w.LastFailure = failure
		w.Pending = &store.Commit{Outcome: publish.Rejected, Event: publish.NewEvent(rand.Text(), publish.Rejected, now, data), Receipt: receipt}
	})
	if err == nil {
		t.Log.Warn().Str("ward", t.state.Name).Str("request_id", t.request.ID).Int("mistakes", len(mistakes)).Str("outcome", string(publish.Rejected)).Msg("request rejected")
		t.observe(publish.Rejected)
	}
	return err
}

// forgetFailure clears the last failure after a success for a period, unless it
// is the schedule's for a later one, which still has no roster.
func forgetFailure(w *store.Ward, period string) {
	if w.LastFailure != nil && w.LastFailure.Scheduled <= period {
		w.LastFailure = nil
	}
}

// shortened bounds the texts of mistakes, which may quote input of any length.
func shortened(mistakes roster.Mistakes) roster.Mistakes {
	mistakes = slices.Clone(mistakes)
	for k := range mistakes {
		m := &mistakes[k]
		for _, text := range []*string{&m.Path, &m.Value, &m.Cause, &m.Remedy} {
			*text = fmt.Sprintf("%.2000s", *text)
		}
	}
	return mistakes
}
