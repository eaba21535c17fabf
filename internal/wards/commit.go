package wards

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A State is a ward's record as it was read.
type State struct {
	Name string
	store.Ward
	version uint64
	format  int
}

// Title returns what people call the ward.
func (state *State) Title() string { return cmp.Or(state.DisplayName, state.Name) }

// put writes the state in place of the record that it was read from.
func (s *Service) put(ctx context.Context, state *State) error {
	version, err := s.Store.PutWard(ctx, state.Name, state.Ward, store.Record[store.Ward]{Version: state.version, Format: state.format})
	if err == nil {
		state.version = version
		state.format = store.Format
	}
	return err
}

// errStale means that the ward changed after the work that wanted to commit had read it.
var errStale = errors.New("the ward changed meanwhile")

// Glance returns a ward for a list: as it is, even with a commit that cannot be
// finished. It reads the record only if that has changed since it last was.
func (s *Service) Glance(ctx context.Context, ward string) (*State, error) {
	s.mu.Lock()
	state, known := s.states[ward]
	s.mu.Unlock()
	if known && store.WardKey(ward).Unchanged(ctx, s.Store, state.version) {
		return &state, nil
	}
	return s.read(ctx, ward)
}

func (s *Service) read(ctx context.Context, ward string) (*State, error) {
	record, err := store.WardKey(ward).Get(ctx, s.Store)
	state := State{ward, record.Value, record.Version, record.Format}
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.states == nil {
		s.states = map[string]State{}
	}
	delete(s.states, ward)
	if record.Version != 0 {
		s.states[ward] = state
	}
	return &state, err
}

// State reads a ward, and first finishes any commit that was interrupted.
func (s *Service) State(ctx context.Context, ward string) (*State, error) {
	for try := 0; ; try++ {
		state, err := s.read(ctx, ward)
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
	return s.write(ctx, seen, files, func(next *State) {
		next.Commits++
		change(&next.Ward)
		s.followRosters(next)
	})
}

// commitAside is commit for what doctors ask, which no roster depends on.
func (s *Service) commitAside(ctx context.Context, seen *State, change func(next *State)) error {
	return s.write(ctx, seen, nil, change)
}

// errNumberTaken means that a swap has got the number of a task's revision. The task has the ward as it is now.
var errNumberTaken = errors.New("the revision's number has been given meanwhile")

// commit passes over what was committed aside while a request was being solved, so
// that doctors' taps cannot keep starting a long search afresh.
func (t *task) commit(ctx context.Context, seen *State, files *atHand, change func(w *store.Ward)) error {
	for {
		err := t.Service.commit(ctx, seen, files, change)
		if !errors.Is(err, errStale) || t.request == nil {
			return err
		}
		now, err := t.State(ctx, seen.Name)
		if err != nil || now.Commits != seen.Commits {
			return cmp.Or(err, errStale)
		}
		if key := t.made.Period; now.Periods[key].Latest != seen.Periods[key].Latest {
			t.state = now
			return errNumberTaken
		}
		seen = now
	}
}

func (s *Service) write(ctx context.Context, seen *State, files *atHand, change func(next *State)) error {
	// From here on, stopping would only leave the work to somebody else.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Minute)
	defer cancel()
	next := *seen
	next.Periods = map[string]store.Period{}
	maps.Copy(next.Periods, seen.Periods)
	next.Entries = slices.Clone(seen.Entries)
	next.Leave = slices.Clone(seen.Leave)
	next.Swaps = slices.Clone(seen.Swaps)
	change(&next)
	s.notifyOfAsks(seen, &next)
	if err := s.step("objects"); err != nil {
		return err
	}
	err := s.put(ctx, &next)
	if errors.Is(err, store.ErrConflict) {
		return errStale
	}
	if err != nil || next.Pending == nil {
		return err
	}
	if err = s.finish(ctx, &next, files); errors.Is(err, store.ErrConflict) {
		_, err = s.State(ctx, seen.Name)
	}
	return err
}

// ready is State for whoever will change the ward. It also finishes an erasure,
// so that nothing new is made from a roster that still has the doctor.
func (s *Service) ready(ctx context.Context, ward string) (*State, error) {
	for {
		state, err := s.State(ctx, ward)
		if err != nil || state.Erasing == nil {
			return state, err
		}
		if err := s.finishErasure(ctx, state); err != nil && !errors.Is(err, errStale) {
			return state, err
		}
	}
}

// retrying repeats a change that starts from a fresh state until it is not stale.
func (s *Service) retrying(ctx context.Context, ward string, change func(*State) error) error {
	for {
		state, err := s.ready(ctx, ward)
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
	writes.Go(func() (err error) {
		if r := c.Revision; r != nil { // Delivering reads it.
			err = store.RevisionKey(ward, store.PeriodKey(r.Period), r.Number).Create(ctx, s.Store, *r)
		}
		if err != nil || c.Outcome == publish.Rejected || c.Outcome == "" {
			return err
		}
		return s.deliver(ctx, state, &event, files)
	})
	if a := c.Approval; a != nil {
		writes.Go(func() error { return store.ApprovalKey(ward, a.Period, a.Revision).Create(ctx, s.Store, *a) })
	}
	if r := c.Receipt; r != nil && r.Reused {
		writes.Go(func() error { return store.ReuseKey(ward, r.Origin).Create(ctx, s.Store, *r) })
	} else if r != nil {
		writes.Go(func() error { return store.ReceiptKey(ward, r.RequestID).Create(ctx, s.Store, *r) })
	}
	if err := errors.Join(writes.Wait(), s.step("records")); err != nil {
		return err
	}

	if err := s.announce(ctx, state, event); err != nil {
		return err
	}
	state.Pending = nil
	if err := s.put(ctx, state); err != nil {
		return err
	}
	return s.step("finished")
}
