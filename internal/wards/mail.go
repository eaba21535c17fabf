package wards

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// MailStatus is how a ward's mail stands.
type MailStatus struct {
	// On is true if this daemon has a mail server. If not, the rest is zero.
	On bool
	// Addressed has the ids of the doctors who have an address.
	Addressed []string
	// Waiting counts the letters in the queue.
	Waiting int
	// Fault is a sentence on the latest fault that has not been overcome, or "".
	Fault   string
	FaultAt time.Time
}

// MailStatus follows a change to the ward within a few seconds.
func (s *Service) MailStatus(ctx context.Context, state *State) (MailStatus, error) {
	if !s.Mailing {
		return MailStatus{}, nil
	}
	record, err := store.OutboxKey(state.Name).Get(ctx, s.Store)
	if err != nil {
		return MailStatus{}, err
	}
	staff, err := s.Staff(ctx, state)
	if err != nil {
		return MailStatus{}, err
	}
	status := MailStatus{On: true, Waiting: record.Value.Waiting()}
	fault := record.Value.Fault
	for _, r := range record.Value.Recipients {
		if r.Address != "" && isAmong(staff, r.Person) {
			status.Addressed = append(status.Addressed, r.Doctor)
		}
		if r.Fault.At.After(fault.At) {
			fault = r.Fault
		}
	}
	status.Fault = fault.Text
	status.FaultAt = fault.At
	return status, nil
}

func isAmong(people []Person, named store.Person) bool {
	return slices.ContainsFunc(people, func(p Person) bool { return p.ID == named.Doctor && p.is(named) })
}

// LettersWaiting counts those in the queues of some wards. It leaves out what cannot be read.
func (s *Service) LettersWaiting(ctx context.Context, counts func(ward string) bool) (n int) {
	names, _ := s.Store.Wards(ctx)
	for _, ward := range names {
		if counts(ward) {
			record, _ := store.OutboxKey(ward).Get(ctx, s.Store)
			n += record.Value.Waiting()
		}
	}
	return n
}

// MailOff notes that nobody sends mail, so that what happens from now on is old
// news when it is turned on again.
func (s *Service) MailOff(ctx context.Context) error {
	record, err := store.MailSinceKey.Get(ctx, s.Store)
	if err != nil || record.Version == 0 {
		return err
	}
	return store.MailSinceKey.Delete(ctx, s.Store)
}

// outbox takes out the doctor's address and letters. It writes even if there are
// none, so that a round of mail which began before the erasure cannot.
func (e eraser) outbox(ctx context.Context) error {
	key := store.OutboxKey(e.state.Name)
	record, err := key.Get(ctx, e.Store)
	if errors.Is(err, store.ErrDamaged) {
		return key.Delete(ctx, e.Store)
	}
	if err != nil || record.Version == 0 {
		return err
	}
	box := record.Value
	dropFromOutbox(&box, func(p store.Person) bool { return p.Doctor == e.doctor }, func(l store.Letter) bool { return l.Cause == e.doctor })
	return replace(ctx, e.Store, key, record.Version, box)
}

// expireOutbox forgets the doctors who have left, which a [Post] does only while
// mail is on and the ward is open.
func (e *expiry) expireOutbox(ctx context.Context) error {
	key := store.OutboxKey(e.state.Name)
	record, err := key.Get(ctx, e.Store)
	if errors.Is(err, store.ErrDamaged) { // That is for a repair, and holds up nothing else.
		return nil
	}
	if err != nil || record.Version == 0 {
		return err
	}
	doctors, _, err := e.addressees(ctx, e.state)
	if err != nil {
		return err
	}
	box := record.Value
	hasLeft := func(p store.Person) bool { return !isAmong(doctors, p) }
	if !dropFromOutbox(&box, hasLeft, func(l store.Letter) bool { return roster.DateOf(l.Sent) < e.before }) {
		return nil
	}
	return replace(ctx, e.Store, key, record.Version, box)
}

// dropFromOutbox removes some doctors, and the causes of some letters. It reports whether there were any.
func dropFromOutbox(box *store.Outbox, doctor func(store.Person) bool, letter func(store.Letter) bool) (dropped bool) {
	had := len(box.Recipients)
	box.Recipients = slices.DeleteFunc(box.Recipients, func(r store.Recipient) bool { return r.Doctor != "" && doctor(r.Person) })
	for _, r := range box.Recipients {
		each(r.Letters, func(l *store.Letter) {
			if l.Cause != "" && letter(*l) {
				*l = store.Letter{ID: l.ID, Ended: true}
				dropped = true
			}
		})
	}
	return dropped || len(box.Recipients) < had
}
