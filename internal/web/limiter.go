package web

import (
	"maps"
	"sync"
	"time"
)

const limitWindow = 5 * time.Minute

// A limiter counts attempts on this daemon. They are counted before they are
// looked at, so that many at once cannot slip through.
type limiter struct {
	mu     sync.Mutex
	counts map[string]attempts
}

type attempts struct {
	n     int
	since time.Time
}

func (l *limiter) take(key string, most int, now time.Time) bool {
	const mostKeys = 50_000
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.counts == nil {
		l.counts = map[string]attempts{}
	}
	isOver := func(_ string, a attempts) bool { return now.Sub(a.since) > limitWindow }
	a := l.counts[key]
	known := !isOver(key, a)
	if !known { // Only a new window pays for clearing out the old ones.
		maps.DeleteFunc(l.counts, isOver)
		a = attempts{since: now}
	}
	if a.n >= most || !known && len(l.counts) >= mostKeys {
		return false
	}
	l.counts[key] = attempts{a.n + 1, a.since}
	return true
}

func (l *limiter) giveBack(keys ...string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	for _, key := range keys {
		l.counts[key] = attempts{max(0, l.counts[key].n-1), l.counts[key].since}
	}
}
