package wards

import (
	"context"
	"errors"
	"maps"
	"runtime/debug"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/store"
)

// A Post sends the wards' mail. No commit knows of it: it looks at a ward as it is
// stored, works out which letters that calls for, and keeps in the ward's
// [store.Outbox] which of them have gone. So a letter says what is true when it is
// sent, and one that is no longer true leaves the queue by itself.
//
// It is for one goroutine. Other daemons may run theirs on the same store.
type Post struct {
	// Sent is told of each letter that the server took, and Failed of each that was given up.
	Sent, Failed func()

	service  *Service
	settings *config.Config
	daemon   string
	// began is when this one was started, and since when mail was turned on.
	began, since time.Time

	watch store.MailWatch
	// surveyed is when all wards were last looked at.
	surveyed time.Time
	// due has the time of each ward's next round, if it needs one.
	due map[string]time.Time
	// troubles counts each ward's rounds that have failed in a row.
	troubles map[string]int
	outage   outage
}

// surveyEvery bounds how late a letter is that only the clock calls for.
const surveyEvery = 15 * time.Minute

// NewPost takes validated settings, and a name that no other daemon has.
func NewPost(s *Service, settings *config.Config, daemon string) *Post {
	return &Post{Sent: func() {}, Failed: func() {}, service: s, settings: settings, daemon: daemon, began: s.Now(),
		due: map[string]time.Time{}, troubles: map[string]int{}}
}

// Deliver gives a round to each ward that has changed or has letters due. Call it
// every second or so. What fails is logged, and tried again later.
func (p *Post) Deliver(ctx context.Context) {
	now := p.service.Now()
	changed, err := p.changed(ctx, now)
	if err != nil { // The daemon's watch on the store reports it.
		p.service.Log.Debug().Err(err).Msg("cannot look for mail to send")
	}
	for _, ward := range changed {
		p.due[ward] = now
	}
	for _, ward := range slices.Sorted(maps.Keys(p.due)) {
		if ctx.Err() == nil && !p.due[ward].After(now) {
			p.serve(ctx, ward)
		}
	}
}

// changed returns the wards that were written since the last call, and now and then all.
func (p *Post) changed(ctx context.Context, now time.Time) ([]string, error) {
	if now.Sub(p.surveyed).Abs() >= surveyEvery {
		if err := p.readSince(ctx); err != nil {
			return nil, err
		}
		p.watch = store.MailWatch{}
		p.surveyed = now
	}
	return p.watch.Changed(ctx, p.service.Store)
}

// serve runs a ward's round, and sets the time of its next.
func (p *Post) serve(ctx context.Context, ward string) {
	r := &round{Post: p, ward: ward, now: p.service.Now()}
	err := r.runGuarded(ctx)
	switch {
	case err == nil:
		delete(p.troubles, ward)
	case errors.Is(err, errStale), ctx.Err() != nil:
		r.wakeAt(r.now)
	default:
		p.troubles[ward]++
		r.next = r.now.Add(backoff(p.troubles[ward], 2*time.Second, surveyEvery))
		p.service.Log.Warn().Str("ward", ward).Err(err).Msg("cannot work out the ward's mail, will try again")
	}
	p.due[ward] = r.next
	if r.next.IsZero() {
		delete(p.due, ward)
	}
}

// runGuarded keeps a panic over one ward's mail from stopping the rosters.
func (r *round) runGuarded(ctx context.Context) (err error) {
	defer func() {
		if recover() != nil {
			err = errors.New("a bug in rosterd: " + string(debug.Stack()))
		}
	}()
	return r.run(ctx)
}

// readSince finds when mail was turned on. That is this one's start, unless another time is stored.
func (p *Post) readSince(ctx context.Context) error {
	s := p.service.Store
	record, err := store.MailSinceKey.Get(ctx, s)
	if errors.Is(err, store.ErrDamaged) {
		err = store.MailSinceKey.Delete(ctx, s)
	}
	if err == nil && record.Version == 0 {
		record.Value = p.began
		_, err = store.MailSinceKey.Put(ctx, s, p.began, 0)
	}
	if err == nil {
		p.since = record.Value
	}
	return err
}

// backoff doubles a wait with each failure after the first.
func backoff(failures int, first, most time.Duration) time.Duration {
	return min(first<<min(failures-1, 16), most)
}
