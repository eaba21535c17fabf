package wards

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/rosterd/rosterd/internal/mail"
	"github.com/rosterd/rosterd/internal/store"
)

// mostByCause bounds the letters that one doctor's doings bring to one recipient
// in a day. Further ones wait, and go if they are still true then.
const mostByCause = 5

// A desk writes one recipient's letters.
type desk struct {
	*round
	to   *store.Recipient
	link store.Link
	// live has the ids of the letters that the ward calls for, sent or not.
	live map[string]bool
	// caused counts the letters of the last day, and those that are ready, by cause.
	caused map[string]int
}

// A draft is what a letter says between its greeting and its end.
type draft struct {
	id, subject string
	lines       []string
	// cause is set if somebody could bring about such letters at will.
	cause string
	// knows, if set, is what a doctor has been told once it is sent.
	knows *store.Timeline
}

// An envelope is a letter that is ready to go.
type envelope struct {
	draft
	letter   mail.Letter
	attempts int
}

// writeTo queues a recipient's letters, and forgets those that no longer matter.
func (r *round) writeTo(ctx context.Context, to *store.Recipient) error {
	d := &desk{round: r, to: to, live: map[string]bool{}, caused: map[string]int{}}
	each(to.Letters, func(l *store.Letter) {
		if r.now.Sub(l.Sent) < 24*time.Hour {
			d.caused[l.Cause]++
		} else if l.Ended {
			*l = store.Letter{ID: l.ID, Ended: true}
		}
	})
	write := d.toDoctor
	if to.Doctor == "" {
		write = d.toCoordinator
	}
	if err := write(ctx); err != nil {
		return err
	}
	to.Letters = slices.DeleteFunc(to.Letters, func(l store.Letter) bool { return !d.live[l.ID] && l.Cause == "" })
	return nil
}

// owes returns the id of the letter about something that happened at some time, and
// whether it is yet to be sent.
func (d *desk) owes(about string, at time.Time) (id string, owed bool) {
	id = store.Digest(fmt.Appendf(nil, "%q %q %q %q", d.ward, d.to.Doctor, strings.ToLower(d.to.Address), about))[:24]
	d.live[id] = true
	if l := letterIn(d.to, id); l != nil {
		return id, !l.Ended
	}
	return id, d.isNews(at)
}

func letterIn(to *store.Recipient, id string) *store.Letter {
	if k := slices.IndexFunc(to.Letters, func(l store.Letter) bool { return l.ID == id }); k >= 0 {
		return &to.Letters[k]
	}
	return nil
}

// enter returns a letter's place in the queue, which it makes if there is none.
func (d *desk) enter(id string) *store.Letter {
	if letterIn(d.to, id) == nil {
		d.to.Letters = append(d.to.Letters, store.Letter{ID: id})
	}
	return letterIn(d.to, id)
}

// post queues a letter that is owed, and gets it ready unless it has to wait.
func (d *desk) post(text draft) {
	queued := d.enter(text.id)
	if queued.Retry.After(d.now) {
		d.wakeAt(queued.Retry)
		return
	}
	if text.cause != "" && d.caused[text.cause] >= mostByCause {
		return
	}
	d.caused[text.cause]++
	letter := mail.Letter{ID: text.id, Name: d.to.Name, Address: d.to.Address, Subject: d.state.Title() + ": " + text.subject}
	if d.to.Doctor == "" {
		letter.Lines = slices.Concat(text.lines, []string{"", "You get this as a coordinator of " + d.state.Title() + "."})
	} else {
		letter.Lines = slices.Concat([]string{"Dear " + d.to.Name + ",", ""}, text.lines,
			[]string{"", "Please do not forward this mail: whoever has your link can act as you."})
	}
	d.ready = append(d.ready, envelope{text, letter, queued.Attempts})
}
