package wards

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/mail"
	"github.com/rosterd/rosterd/internal/store"
)

const (
	// A round sends at most mostAtOnce letters, and starts none after sendFor, so that
	// they are fresh, other wards get their turn, and a crash repeats only a few.
	mostAtOnce = 25
	sendFor    = 20 * time.Second
	// A connection is cut after cutAfter, well before another daemon may take over.
	cutAfter  = 90 * time.Second
	mailLease = 2 * time.Minute
	// giveUpAfter is how long a letter that the server keeps refusing is tried.
	giveUpAfter = 4 * 24 * time.Hour
)

// An outage is a time in which the server cannot be used for any letter.
type outage struct {
	fault    store.MailFault
	failures int
	retry    time.Time
}

// An attempt is what came of handing a letter to the server.
type attempt struct {
	envelope
	err error
}

// send stores the queue, claims it, and then sends what is ready.
func (r *round) send(ctx context.Context) error {
	if len(r.ready) == 0 {
		r.box.Fault = store.MailFault{}
		return r.save(ctx)
	}
	if r.outage.retry.After(r.now) {
		r.box.Fault = r.outage.fault
		r.wakeAt(r.outage.retry)
		return r.save(ctx)
	}
	r.box.Sender = r.daemon
	r.box.Until = r.service.Now().Add(mailLease)
	if err := r.save(ctx); err != nil {
		return err
	}
	attempts, err := r.transmit(ctx)
	if ctx.Err() == nil {
		r.noteOutage(err)
	}
	if err != nil || len(attempts) < len(r.ready) {
		r.wakeAt(cmp.Or(r.outage.retry, r.now))
	}
	// Stopping now would send these letters again.
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), 10*time.Second)
	defer cancel()
	return r.record(ctx, attempts)
}

// transmit returns an error if the server could not be used to the end.
func (r *round) transmit(ctx context.Context) (attempts []attempt, err error) {
	sending, cut := context.WithTimeout(context.WithoutCancel(ctx), cutAfter)
	defer cut()
	// At a shutdown the letter that is under way gets a moment to arrive.
	defer context.AfterFunc(ctx, func() { time.AfterFunc(2*time.Second, cut) })()
	session, err := mail.Dial(sending, r.settings.SMTP)
	if err != nil {
		return nil, err
	}
	defer session.Close()
	began := time.Now()
	// A letter at which the server always breaks off must not stay ahead of the rest.
	slices.SortStableFunc(r.ready, func(a, b envelope) int { return cmp.Compare(a.attempts, b.attempts) })
	for _, e := range r.ready {
		if len(attempts) == mostAtOnce || time.Since(began) > sendFor || ctx.Err() != nil {
			break
		}
		err := session.Send(e.letter)
		attempts = append(attempts, attempt{e, err})
		if err != nil && !errors.As(err, new(mail.Refusal)) {
			return attempts, err
		}
	}
	return attempts, nil
}

// noteOutage begins, prolongs or ends one, and logs a change.
func (p *Post) noteOutage(err error) {
	if err == nil {
		if p.outage.failures > 0 {
			p.service.Log.Info().Msg("mail works again")
		}
		p.outage = outage{}
		return
	}
	now := p.service.Now()
	if text := "Mail waits, because " + err.Error() + "."; text != p.outage.fault.Text {
		p.outage.fault = store.MailFault{At: now, Text: text}
		p.service.Log.Error().Err(err).Msg("cannot send mail; the letters wait")
	}
	p.outage.failures++
	p.outage.retry = now.Add(backoff(p.outage.failures, time.Second, 5*time.Minute))
}

// record writes down what came of some attempts, and gives up the claim.
func (r *round) record(ctx context.Context, attempts []attempt) error {
	for {
		// An erasure may have written the outbox meanwhile, or a deletion removed it.
		if err := r.load(ctx); err != nil || r.version == 0 {
			return err
		}
		if r.box.Sender == r.daemon {
			r.box.Sender = ""
			r.box.Until = time.Time{}
		}
		r.box.Fault = r.outage.fault
		var reports []func()
		each(r.box.Recipients, func(to *store.Recipient) {
			for _, a := range attempts {
				if l := letterIn(to, a.id); l != nil {
					r.settle(to, l, a)
					reports = append(reports, func() { r.report(*l, a.err) })
				}
			}
		})
		err := r.save(ctx)
		if errors.Is(err, errStale) {
			continue
		}
		for _, report := range reports {
			report()
		}
		return err
	}
}

// settle ends a letter, or sets when it is tried again.
func (r *round) settle(to *store.Recipient, l *store.Letter, a attempt) {
	refusal, refused := errors.AsType[mail.Refusal](a.err)
	if a.err != nil && !refused {
		l.Attempts++
		return
	}
	to.Fault = store.MailFault{}
	if refused {
		l.Refused = cmp.Or(l.Refused, r.now)
		whom := cmp.Or(to.Name, "a coordinator")
		to.Fault = store.MailFault{At: r.now, Text: fmt.Sprintf("A letter to %s did not go, because %v. Check the address.", whom, refusal)}
	}
	if refused && !refusal.Final() && r.now.Sub(l.Refused) < giveUpAfter {
		l.Attempts++
		l.Retry = r.now.Add(backoff(l.Attempts, 5*time.Second, time.Hour))
		r.wakeAt(l.Retry)
		return
	}
	*l = store.Letter{ID: l.ID, Ended: true}
	if a.cause != "" {
		l.Cause = a.cause
		l.Sent = r.now
	}
	if a.knows != nil {
		to.Knows = *a.knows
	}
}

// report logs and counts an attempt. A letter's id is in its Message-ID, and tells nothing else.
func (r *round) report(l store.Letter, err error) {
	log := r.service.Log.With().Str("ward", r.ward).Str("letter", l.ID).Logger()
	switch {
	case err == nil:
		log.Info().Msg("letter sent")
		r.Sent()
	case l.Ended:
		log.Warn().Err(err).Msg("letter given up")
		r.Failed()
	default:
		log.Warn().Err(err).Msg("letter not sent, will try again")
	}
}
