package store

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// An Outbox is a ward's queue of letters, and its memory of what has been told.
// It holds no text and no token: a letter is written when it is sent.
type Outbox struct {
	Recipients []Recipient `json:"recipients,omitempty"`
	// Sources are the workbooks in use, whose addresses have been read.
	Sources []AddressSource `json:"sources,omitempty"`
	// Since is the time under [MailSinceKey] when the outbox was last written.
	Since time.Time `json:"since"`
	// Sender is the daemon that alone sends the letters, Until some time.
	Sender string    `json:"sender,omitempty"`
	Until  time.Time `json:"until,omitzero"`
	// Fault is why the mail server cannot be used for the letters that wait.
	Fault MailFault `json:"fault,omitzero"`
}

// OutboxKey names a ward's outbox.
func OutboxKey(ward string) Key[Outbox] { return Key[Outbox]("outbox." + ward) }

// MailSinceKey names the time at which mail was turned on.
const MailSinceKey Key[time.Time] = "mail-since"

// An AddressSource is a workbook that is published or saved.
type AddressSource struct {
	Workbook Workbook `json:"workbook"`
	Digest   string   `json:"digest,omitempty"`
	// AsOf is when the file was saved, or else first rostered.
	AsOf time.Time `json:"as_of"`
}

// A Recipient is a doctor, or a coordinator, whose Person is zero.
type Recipient struct {
	Person `json:"person,omitzero"`
	// Address is empty for a doctor who has none. AsOf is that of the source which said so.
	Address string    `json:"address,omitempty"`
	AsOf    time.Time `json:"as_of,omitzero"`
	// Knows has the rosters that are no news to a doctor.
	Knows   Timeline `json:"knows,omitempty"`
	Letters []Letter `json:"letters,omitempty"`
	// Fault is why their last letter did not go.
	Fault MailFault `json:"fault,omitzero"`
}

// A Letter waits in the queue, or has ended and is remembered so that it is not sent again.
type Letter struct {
	// ID is a digest of what it is about, and to whom.
	ID string `json:"id"`
	// Ended is true once it was sent, given up, or found not to concern its recipient.
	Ended bool `json:"ended,omitempty"`
	// Attempts have failed. Refused is when the server first refused it.
	Attempts int       `json:"attempts,omitempty"`
	Refused  time.Time `json:"refused,omitzero"`
	Retry    time.Time `json:"retry,omitzero"`
	// Cause, such as a doctor's id, and Sent are kept while the letter counts
	// towards the most that one cause may bring about.
	Cause string    `json:"cause,omitempty"`
	Sent  time.Time `json:"sent,omitzero"`
}

// A MailFault is a sentence that has no address in it.
type MailFault struct {
	At   time.Time `json:"at"`
	Text string    `json:"text"`
}

// Waiting counts the letters in the queue.
func (o Outbox) Waiting() (n int) {
	for _, r := range o.Recipients {
		for _, l := range r.Letters {
			if !l.Ended {
				n++
			}
		}
	}
	return n
}

// A MailWatch finds the wards that may have something new to tell. Its cost does
// not grow with the wards that have not changed. The zero value finds all.
type MailWatch struct {
	// seen has the last sequence number, by kind of record.
	seen map[string]uint64
}

// Changed returns the wards whose record, links or profile were written since the last call.
func (w *MailWatch) Changed(ctx context.Context, s *Store) (wards []string, err error) {
	if w.seen == nil {
		w.seen = map[string]uint64{}
	}
	for _, kind := range []string{"ward.", "links.", "profile."} {
		err := s.state.walk(ctx, statePrefix+kind+"*", w.seen[kind], func(msg *jetstream.RawStreamMsg) error {
			w.seen[kind] = msg.Sequence
			wards = append(wards, strings.TrimPrefix(msg.Subject, statePrefix+kind))
			return nil
		})
		if err != nil && !errors.Is(err, ErrDamaged) { // One ward's damage must not hide the others.
			return wards, err
		}
	}
	return wards, nil
}
