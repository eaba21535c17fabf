package wards

import (
	"bytes"
	"context"
	"encoding/json"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// newsDays is how long something that no daemon has noticed is still worth a letter.
const newsDays = 3

// A round brings one ward's outbox up to date, and sends some of its letters.
type round struct {
	*Post
	ward string
	now  time.Time
	// next is when the ward needs another round even if it does not change, or zero.
	next time.Time

	box     store.Outbox
	version uint64
	// stored is the outbox as it was read, in JSON.
	stored []byte

	state  *State
	policy store.Policy
	links  store.Links
	swaps  []store.Swap
	// reminders, rosters and takers are worked out once for all recipients.
	reminders []reminder
	rosters   map[store.Holding]Current
	takers    map[string][]Person

	// ready are the letters that may go now.
	ready []envelope
}

func (r *round) wakeAt(at time.Time) {
	if r.next.IsZero() || at.Before(r.next) {
		r.next = at
	}
}

func (r *round) today() roster.Date { return roster.DateOf(r.now) }

// isNews reports whether something happened lately, and while mail was on.
func (r *round) isNews(at time.Time) bool {
	return !at.Before(r.since) && at.After(r.now.AddDate(0, 0, -newsDays))
}

func (r *round) run(ctx context.Context) error {
	s := r.service
	// The outbox is read first. An erasure that the ward does not yet show will then make writing it fail.
	if err := r.load(ctx); err != nil {
		return err
	}
	profile, err := s.Profile(ctx, r.ward)
	if err != nil {
		return err
	}
	r.policy = profile.Policy
	r.state, err = s.read(ctx, r.ward)
	switch {
	case err != nil:
		return err
	case r.state.version == 0 && r.version != 0: // It was first written while the ward was being deleted.
		return store.OutboxKey(r.ward).Delete(ctx, s.Store)
	case r.state.version == 0, !profile.Deleting.IsZero(), r.state.Pending != nil, r.state.Erasing != nil:
		return nil // Whatever ends that brings another round.
	case r.box.Sender != r.daemon && r.box.Until.After(r.now):
		r.wakeAt(r.now.Add(5 * time.Second))
		return nil
	}
	r.box.Sender = ""
	r.box.Until = time.Time{}
	if profile.Archived {
		r.dropWaiting()
		return r.save(ctx)
	}
	if err := r.queue(ctx); err != nil {
		return err
	}
	return r.send(ctx)
}

func (r *round) load(ctx context.Context) error {
	record, err := store.OutboxKey(r.ward).Get(ctx, r.service.Store)
	r.box = record.Value
	r.version = record.Version
	r.stored, _ = json.Marshal(r.box)
	return err
}

// save writes the outbox if it has changed, or returns errStale.
func (r *round) save(ctx context.Context) error {
	if now, _ := json.Marshal(r.box); bytes.Equal(now, r.stored) {
		return nil
	}
	return replace(ctx, r.service.Store, store.OutboxKey(r.ward), r.version, r.box)
}

func (r *round) dropWaiting() {
	r.box.Fault = store.MailFault{}
	each(r.box.Recipients, func(to *store.Recipient) {
		to.Letters = slices.DeleteFunc(to.Letters, func(l store.Letter) bool { return !l.Ended })
	})
}

// queue makes the outbox hold the letters that the ward calls for now.
func (r *round) queue(ctx context.Context) (err error) {
	r.now = r.now.In(r.service.Zone(ctx, r.ward))
	r.rosters = map[store.Holding]Current{}
	r.takers = map[string][]Person{}
	if r.box.Since.Before(r.since) { // Mail has been off.
		r.box.Since = r.since
		r.dropWaiting()
		each(r.box.Recipients, func(to *store.Recipient) { to.Knows = r.oldRosters() })
	}
	if err := r.address(ctx); err != nil {
		return err
	}
	if r.swaps, err = r.service.Swaps(ctx, r.state); err != nil {
		return err
	}
	if r.reminders, err = r.dueReminders(ctx); err != nil {
		return err
	}
	for k := range r.box.Recipients {
		if err := r.writeTo(ctx, &r.box.Recipients[k]); err != nil {
			return err
		}
	}
	return nil
}
