package wards

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A State is a ward's record as it was read, with nothing pending.
type State struct {
	Name string
	store.Ward
	version uint64
}

// errStale means that the ward changed after the work that wanted to commit had read it.
var errStale = errors.New("the ward changed meanwhile")

// State reads a ward, and first finishes any commit that was interrupted.
func (s *Service) State(ctx context.Context, ward string) (*State, error) {
	for try := 0; ; try++ {
		record, err := store.WardKey(ward).Get(ctx, s.Store)
		state := &State{ward, record.Value, record.Version}
		if err == nil && state.Pending != nil {
			err = s.finish(ctx, state, nil)
		}
		if !errors.Is(err, store.ErrConflict) || try == 50 {
			return state, err
		}
		time.Sleep(time.Duration(try) * time.Millisecond) // Somebody else is finishing it.
	}
}

// atHand is what a commit's author still has in memory, to spare reading it back.
type atHand struct {
	result   *roster.Result
	workbook []byte
}

// commit applies a change to the ward as it was seen, or returns errStale.
func (s *Service) commit(ctx context.Context, seen *State, files *atHand, change func(w *store.Ward)) error {
	// From here on, stopping would only leave the work to somebody else.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
	defer cancel()
	next := *seen
	if next.Periods = maps.Clone(seen.Periods); next.Periods == nil {
		next.Periods = map[string]store.Period{}
	}
	next.Commits++
	change(&next.Ward)
	if err := s.step("objects"); err != nil {
		return err
	}
	var err error
	if next.version, err = store.WardKey(seen.Name).Put(ctx, s.Store, next.Ward, seen.version); errors.Is(err, store.ErrConflict) {
		return errStale
	} else if err != nil || next.Pending == nil {
		return err
	}
	if err = s.finish(ctx, &next, files); errors.Is(err, store.ErrConflict) {
		_, err = s.State(ctx, seen.Name)
	}
	return err
}

// retrying repeats a change that starts from a fresh state until it is not stale.
func (s *Service) retrying(ctx context.Context, ward string, change func(*State) error) error {
	for {
		state, err := s.State(ctx, ward)
		if err == nil {
			err = change(state)
		}
		if !errors.Is(err, errStale) {
			return err
		}
	}
}

func (s *Service) step(name string) error {
	if s.interrupt == nil {
		return nil
	}
	return s.interrupt(name)
}

// finish does what follows from a commit. Every step can be repeated, by
// anybody and at any later time, without effect.
func (s *Service) finish(ctx context.Context, state *State, files *atHand) error {
	c, ward := state.Pending, state.Name
	event := c.Event
	if err := s.step("commit"); err != nil {
		return err
	}
	var writes errgroup.Group
	if r := c.Revision; r != nil {
		writes.Go(func() error {
			return store.RevisionKey(ward, store.PeriodKey(r.Period), r.Number).Create(ctx, s.Store, *r)
		})
	}
	if a := c.Approval; a != nil {
		writes.Go(func() error { return store.ApprovalKey(ward, a.Period, a.Revision).Create(ctx, s.Store, *a) })
	}
	if r := c.Receipt; r != nil && r.Reused {
		writes.Go(func() error { return store.ReuseKey(ward, r.RequestID, r.InputSHA256).Create(ctx, s.Store, *r) })
	} else if r != nil {
		writes.Go(func() error { return store.ReceiptKey(ward, r.RequestID).Create(ctx, s.Store, *r) })
	}
	if c.Outcome != publish.Rejected {
		writes.Go(func() error { return s.deliver(ctx, state, &event, files) })
	}
	if err := errors.Join(writes.Wait(), s.step("records")); err != nil {
		return err
	}

	err := s.Store.Announce(ctx, c.Outcome, event, func() (bool, error) {
		now, err := store.WardKey(ward).Get(ctx, s.Store)
		return now.Version == state.version, err
	})
	if err = errors.Join(err, s.step("event")); err != nil {
		return err
	}
	state.Pending = nil
	if state.version, err = store.WardKey(ward).Put(ctx, s.Store, state.Ward, state.version); err != nil {
		return err
	}
	return s.step("finished")
}

// maxEventChanges keeps an event within a message. The result lists them all.
const maxEventChanges = 2000

// deliver completes an event from its result, and writes a published workbook
// to the out folder before anybody hears of it.
func (s *Service) deliver(ctx context.Context, state *State, event *publish.Event, files *atHand) (err error) {
	if files == nil {
		files = &atHand{}
		if files.result, err = s.result(ctx, event.Data.Objects); err != nil {
			return err
		}
	}
	if len(files.result.Changes) <= maxEventChanges {
		event.Data.Changes = files.result.Changes
	}
	if state.Pending.Outcome != publish.Published {
		return nil
	}
	event.Data.Result = publish.Public(files.result)
	// The store has the roster, so a full disk must not hold up the ward. SyncFiles tries again.
	if err := s.writeOut(ctx, state.Name, state.Periods[store.PeriodKey(event.Data.Period)], event.Data.Objects, files.workbook); err != nil {
		s.Log.Error().Str("ward", state.Name).Str("request_id", event.Data.RequestID).Err(err).Msg("cannot write the roster to the out folder")
	}
	return nil
}

// writeOut writes a period's published workbook, dated when it was published.
func (s *Service) writeOut(ctx context.Context, ward string, p store.Period, objects publish.Objects, workbook []byte) (err error) {
	if workbook == nil {
		if workbook, err = s.Store.Output(ctx, objects.XLSX); err != nil {
			return err
		}
	}
	path := job.Path(s.OutDir, ward, p.Period)
	if err = publish.WriteAtomically(path, func(w io.Writer) error { _, err := w.Write(workbook); return err }); err != nil {
		return err
	}
	return os.Chtimes(path, time.Time{}, p.PublishedAt)
}

// SyncFiles finishes a ward's pending commit, and writes each published
// workbook that is missing from the out folder or older than its revision.
func (s *Service) SyncFiles(ctx context.Context, ward string) error {
	state, err := s.State(ctx, ward)
	if err != nil {
		return err
	}
	for key, p := range state.Periods {
		file, missing := os.Stat(job.Path(s.OutDir, ward, p.Period))
		if p.Published == 0 || missing == nil && !outdated(file.ModTime(), p.PublishedAt) {
			continue
		}
		r, err := s.Revision(ctx, Ref{ward, key, p.Published})
		if err == nil {
			err = s.writeOut(ctx, ward, p, r.Objects, nil)
		}
		if err != nil {
			return fmt.Errorf("writing the roster of %s: %w", key, err)
		}
	}
	return nil
}

// outdated allows for file systems that keep only whole seconds.
func outdated(modified, published time.Time) bool {
	if modified.Nanosecond() == 0 {
		published = published.Truncate(2 * time.Second)
	}
	return modified.Before(published.Truncate(time.Microsecond))
}
