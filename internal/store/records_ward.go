package store

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A Ward is the one record through which all of a ward's changes pass. Writing
// it is the commit; what follows from that is kept in Pending until it is done.
type Ward struct {
	// DisplayName is what people call the ward, if that is not its id.
	DisplayName string `json:"display_name,omitempty"`
	// Commits counts the changes that bear on rosters. Doctors' requests do not, nor does the clearing of Pending.
	Commits     int               `json:"commits"`
	Periods     map[string]Period `json:"periods,omitempty"`
	Timeline    Timeline          `json:"timeline,omitempty"`
	Pending     *Commit           `json:"pending,omitempty"`
	LastFailure *Failure          `json:"last_failure,omitempty"`
	// LastScheduled is when a scheduled run last ended in a roster.
	LastScheduled time.Time `json:"last_scheduled,omitzero"`
	// Withdrawn has the holdings that were taken back, oldest first. They may overlap.
	Withdrawn []Holding `json:"withdrawn,omitempty"`
	// Entries are oldest first.
	Entries []Entry `json:"entries,omitempty"`
	// Leave and Swaps are what doctors have asked for, oldest first.
	Leave []LeaveAsk `json:"leave,omitempty"`
	Swaps []Swap     `json:"swaps,omitempty"`

	// Erasing is an erasure that has begun and not ended.
	Erasing *Erasure `json:"erasing,omitempty"`
	// ExpiredBefore is the date before which retention has deleted the rosters.
	ExpiredBefore roster.Date `json:"expired_before,omitzero"`
	// Removals counts the entries in the ward's [RemovalLog].
	Removals int `json:"removals,omitempty"`
}

// WardKey names a ward's record. Write it with [Store.PutWard].
func WardKey(ward string) Key[Ward] { return Key[Ward]("ward." + ward) }

// PlansWaiting returns a period's revisions that wait for review, apart from those of swaps.
func (w *Ward) PlansWaiting(period string) []int {
	return slices.DeleteFunc(slices.Clone(w.Periods[period].Waiting), func(number int) bool {
		return slices.ContainsFunc(w.Swaps, func(swap Swap) bool { return swap.Proposal == Proposal{Period: period, Revision: number} })
	})
}

// A Period has the revisions that begin on one date. The ward's [Timeline] says
// which of them hold.
type Period struct {
	// Period has the dates of Published, or of Latest if there is none.
	Period roster.Period `json:"period,omitzero"`
	Latest int           `json:"latest"`
	// Published is the revision that was published last.
	Published   int       `json:"published,omitempty"`
	PublishedAt time.Time `json:"published_at,omitzero"`
	Waiting     []int     `json:"waiting,omitempty"`
	Discarded   []int     `json:"discarded,omitempty"`
	Inputs      Inputs    `json:"inputs,omitzero"`
	// Workbook is nil until one has been saved for the period, or the schedule has used one.
	Workbook *Workbook `json:"workbook,omitempty"`
}

// Inputs holds the fingerprints of a period's inputs that the schedule need not roster again.
type Inputs struct {
	// Rostered is the workbook in force, as it was last rostered.
	Rostered  string `json:"rostered,omitempty"`
	Published string `json:"published,omitempty"`
	// Rejected is the last one whose mistakes the schedule has reported.
	Rejected string `json:"rejected,omitempty"`
	// Absences and Wishes are the digests of those that were entered when the last of them was.
	Absences string `json:"absences,omitempty"`
	Wishes   string `json:"wishes,omitempty"`
}

// Has reports whether a fingerprint is among them.
func (i Inputs) Has(fingerprint string) bool {
	return fingerprint != "" && slices.Contains([]string{i.Rostered, i.Published, i.Rejected}, fingerprint)
}

// A Workbook is the input of a revision. The zero value stands for the file
// that the settings name.
type Workbook struct {
	Period   string    `json:"period,omitempty"`
	Revision int       `json:"revision,omitempty"`
	By       string    `json:"by,omitempty"`
	At       time.Time `json:"at,omitzero"`
	// Replaces is the digest of the configured file then. Once that file
	// changes, it is used again.
	Replaces string `json:"replaces,omitempty"`
}

// IsUpload reports whether it is a revision's input, and not the configured file.
func (w Workbook) IsUpload() bool { return w.Revision > 0 }

// A Failure points to a request that was rejected.
type Failure struct {
	RequestID string    `json:"request_id"`
	At        time.Time `json:"at"`
	Summary   string    `json:"summary"`
	// Scheduled is the key of the period, if the schedule made the request.
	Scheduled string `json:"scheduled,omitempty"`
}

// A Commit is what is left to write and announce after a ward has changed.
type Commit struct {
	// Outcome and Event are zero if there are only notices.
	Outcome  publish.Outcome `json:"outcome"`
	Event    publish.Event   `json:"event,omitzero"`
	Notices  []Notice        `json:"notices,omitempty"`
	Receipt  *Receipt        `json:"receipt,omitempty"`
	Revision *Revision       `json:"revision,omitempty"`
	Approval *Approval       `json:"approval,omitempty"`
}

// A Notice is the event for a doctor's action. Kind ends its subject.
type Notice struct {
	Kind  publish.Outcome `json:"kind"`
	Event publish.Event   `json:"event"`
}

// PutWard replaces a ward's record, as [Key.Put] does.
//
// A worker of format 1 cannot read the new record, and would use up the attempts
// of the ward's requests on it. So the claim on the ward's queue is raised
// first. Such a worker cannot read that either, and leaves the queue to others.
func (s *Store) PutWard(ctx context.Context, name string, w Ward, old Record[Ward]) (uint64, error) {
	for fenced := old.Format == formatOf(w); !fenced; {
		claim, err := ClaimKey(name).Get(ctx, s)
		if err == nil && claim.Format < formatOf(claim.Value) {
			_, err = ClaimKey(name).Put(ctx, s, claim.Value, claim.Version)
		}
		if err != nil && !errors.Is(err, ErrConflict) {
			return 0, err
		}
		fenced = err == nil
	}
	return WardKey(name).Put(ctx, s, w, old.Version)
}

// migrate reads format 1, which has one saved workbook for the whole ward, a
// list of fingerprints for each period, and no timeline.
func (w *Ward) migrate(format int, data []byte) error {
	if format != 1 {
		return nil
	}
	var old envelope[struct {
		Workbook *Workbook `json:"workbook"`
		Periods  map[string]struct {
			Settled [3]string `json:"settled"`
		} `json:"periods"`
	}]
	if err := json.Unmarshal(data, &old); err != nil {
		return err
	}
	byPublication := func(a, b string) int { return w.Periods[a].PublishedAt.Compare(w.Periods[b].PublishedAt) }
	for _, key := range slices.SortedFunc(maps.Keys(w.Periods), byPublication) {
		p := w.Periods[key]
		settled := old.Record.Periods[key].Settled
		p.Inputs = Inputs{Rostered: settled[0], Published: settled[1], Rejected: settled[2]}
		if saved := old.Record.Workbook; saved != nil && saved.Period == key {
			p.Workbook = saved
		}
		w.Periods[key] = p
		if p.Published > 0 {
			w.Timeline = w.Timeline.with(p.Period, p.Published, p.PublishedAt)
		}
	}
	return nil
}
