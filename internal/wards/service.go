// Package wards is what the daemon does for a ward: it turns requests into
// revisions, publishes them, and keeps one month consistent with the next.
//
// Every change is one compare-and-set on the ward's record. That write holds
// all that must follow from it, so whoever comes next can finish the work of a
// process that was killed.
package wards

import (
	"context"
	"errors"
	"slices"
	"sync"
	"time"

	"github.com/rs/zerolog"

	"github.com/rosterd/rosterd/internal/admit"
	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
)

// A Service is safe for concurrent use, also beside others on the same store.
type Service struct {
	Store *store.Store
	// OutDir receives the published workbooks.
	OutDir    string
	Version   string
	TimeLimit time.Duration
	// Packs are the rules that every ward gets.
	Packs      []string
	Configured []config.Ward
	// RetentionDays is how long rosters are kept after their end, or 0 for ever.
	RetentionDays int
	// Mailing is true if this daemon runs a [Post].
	Mailing bool
	// Gate shares out memory for the rosters that pages read. It may be nil.
	Gate *admit.Gate
	Now  func() time.Time
	Log  zerolog.Logger
	// Observe, if set, is told of each outcome and how long solving took.
	Observe func(outcome publish.Outcome, solving time.Duration)

	// interrupt lets tests stop a commit after any of its steps.
	interrupt func(step string) error

	mu      sync.Mutex
	states  map[string]State // Each ward as it was last read.
	zones   map[string]knownZone
	reports []cachedReport   // Most recent first.
	replays map[string]books // By the digest of the books that lead up to each.
}

// ErrNotFound means that there is no such ward, revision, request or link.
var ErrNotFound = errors.New("not found")

// IsLost reports whether an error means that something is missing or damaged.
func IsLost(err error) bool { return errors.Is(err, ErrNotFound) || errors.Is(err, store.ErrDamaged) }

// A Conflict is a refusal because the ward is no longer as the person saw it.
type Conflict string

func (c Conflict) Error() string { return string(c) }

// Setting returns what the configuration says of a ward, which may be nothing.
func (s *Service) Setting(ward string) config.Ward {
	if k := slices.IndexFunc(s.Configured, func(w config.Ward) bool { return w.Name == ward }); k >= 0 {
		return s.Configured[k]
	}
	return config.Ward{}
}

// Names lists the wards that are configured or have had a request.
func (s *Service) Names(ctx context.Context) ([]string, error) {
	names, err := s.Store.Wards(ctx)
	for _, w := range s.Configured {
		names = append(names, w.Name)
	}
	slices.Sort(names)
	return slices.Compact(names), err
}

// A Ref names a revision.
type Ref struct {
	Ward, Period string
	Number       int
}

// RefOf returns a revision's name.
func RefOf(r *store.Revision) Ref { return Ref{r.Ward, store.PeriodKey(r.Period), r.Number} }

// Revision reads a revision.
func (s *Service) Revision(ctx context.Context, ref Ref) (*store.Revision, error) {
	record, err := store.RevisionKey(ref.Ward, ref.Period, ref.Number).Get(ctx, s.Store)
	if err == nil && record.Version == 0 {
		err = ErrNotFound
	}
	return &record.Value, err
}
