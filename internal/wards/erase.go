package wards

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
	"github.com/rosterd/rosterd/roster/words"
)

// Erase removes a doctor, given by id or name, from all that is stored about a
// ward. Her shifts and figures stay under an alias, so that her colleagues'
// still add up. It refuses while she holds published shifts that are to come.
//
// The erasure is first written to the ward's record. If it is cut short, whoever
// next changes the ward finishes it.
func (s *Service) Erase(ctx context.Context, ward, doctor, by string) (removal store.Removal, err error) {
	err = s.retrying(ctx, ward, func(state *State) error {
		erasure, listing, err := s.survey(ctx, state, strings.TrimSpace(doctor))
		if err != nil {
			return err
		}
		if err := s.checkHasLeft(ctx, state, erasure.Doctor); err != nil {
			return err
		}
		removal = store.Removal{Kind: store.ByErasure, At: s.Now(), By: by, Alias: "Erased " + rand.Text()[:6], Revisions: len(listing)}
		erasure.Removal = removal
		return s.commit(ctx, state, nil, func(w *store.Ward) {
			w.Erasing = erasure
			w.Removals++
			for _, ref := range listing {
				stopWaiting(w, ref)
			}
		})
	})
	if err == nil {
		_, err = s.ready(ctx, ward)
	}
	return removal, err
}

// survey finds a doctor in a ward's revisions, entries or asks, and returns the revisions that list them.
func (s *Service) survey(ctx context.Context, state *State, doctor string) (*store.Erasure, []Ref, error) {
	revisions, err := s.Store.Revisions(ctx, state.Name)
	if err != nil {
		return nil, nil, err
	}
	names := map[string][]string{}
	listing := map[string][]Ref{}
	for _, r := range revisions {
		people, err := s.people(ctx, &r.Value)
		if err != nil && !errors.Is(err, store.ErrDamaged) {
			return nil, nil, err
		}
		for _, p := range people {
			listing[p.ID] = append(listing[p.ID], RefOf(&r.Value))
			if !slices.Contains(names[p.ID], p.Label()) {
				names[p.ID] = append(names[p.ID], p.Label())
			}
		}
	}
	askers, err := s.askers(ctx, state)
	if err != nil {
		return nil, nil, err
	}
	for _, e := range askers {
		if !slices.Contains(names[e.Doctor], e.Name) {
			names[e.Doctor] = append(names[e.Doctor], e.Name)
		}
	}
	id, err := identify(doctor, names)
	if err != nil {
		return nil, nil, err
	}
	erasure := &store.Erasure{Doctor: id, Names: names[id]}
	for other, labels := range names {
		if other != id {
			erasure.Colleagues = append(erasure.Colleagues, labels...)
		}
	}
	return erasure, listing[id], nil
}

// identify returns the id that is meant by an id or a name, given each id's names.
func identify(doctor string, names map[string][]string) (string, error) {
	if names[doctor] != nil {
		return doctor, nil
	}
	var ids, all []string
	for id, labels := range names {
		all = append(all, labels...)
		if slices.ContainsFunc(labels, func(name string) bool { return strings.EqualFold(name, doctor) }) {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	slices.Sort(all)
	switch len(ids) {
	case 0:
		return "", roster.Mistakes{{Path: "doctor", Value: doctor, Cause: "is in no stored roster of this ward", Remedy: words.Suggest(doctor, all, "give the name or id as the roster has it")}}
	case 1:
		return ids[0], nil
	}
	return "", roster.Mistakes{{Path: "doctor", Value: doctor, Cause: "is the name of several doctors", Remedy: "give one of the ids " + words.List(ids, len(ids))}}
}

func (s *Service) checkHasLeft(ctx context.Context, state *State, doctor string) error {
	seats, err := s.recall(state).assignments(ctx, s.Recent(state.Timeline, 1))
	if err != nil {
		return err
	}
	coming := slices.DeleteFunc(seats, func(a roster.Assignment) bool { return a.Doctor != doctor || !a.End.After(s.Now()) })
	if len(coming) > 0 {
		return Conflict(fmt.Sprintf("This doctor still has %s to come. Publish a roster without them first, so that no shift is left with nobody.", words.Count(len(coming), "published shift")))
	}
	return nil
}

// finishErasure carries out the ward's erasure. Every step can be repeated.
func (s *Service) finishErasure(ctx context.Context, state *State) error {
	e := eraser{s, state, newScrubber(state.Erasing, s.Now())}
	for _, step := range []func(context.Context) error{e.link, e.outbox, e.diary, e.answers, e.revisions, e.receipts, e.approvals, e.kept, e.messages} {
		if err := errors.Join(step(ctx), s.step("erasing")); err != nil {
			return err
		}
	}
	if err := s.logRemoval(ctx, state.Name, state.Erasing.Removal); err != nil {
		return err
	}
	err := s.commit(ctx, state, nil, func(w *store.Ward) {
		w.Erasing = nil
		w.Entries = slices.DeleteFunc(w.Entries, func(entry store.Entry) bool { return e.means(entry.Person) })
		e.asks(w)
		each(w.Entries, func(entry *store.Entry) { e.sentence(&entry.Reason) })
		if f := w.LastFailure; f != nil {
			w.LastFailure = &store.Failure{RequestID: e.text(f.RequestID), At: f.At, Summary: e.text(f.Summary), Scheduled: f.Scheduled}
		}
		w.Timeline = w.Timeline.Touched(s.Now())
	})
	if err != nil {
		return err
	}
	s.Log.Info().Str("ward", state.Name).Str("by", state.Erasing.By).Msg("doctor erased")
	if err := s.SyncFiles(ctx, state.Name); err != nil {
		s.Log.Error().Str("ward", state.Name).Err(err).Msg("cannot bring the out folder up to date")
	}
	return nil
}

// logRemoval adds an entry to a ward's log, unless it is there.
func (s *Service) logRemoval(ctx context.Context, ward string, removal store.Removal) error {
	key := store.RemovalLogKey(ward)
	log, err := key.Get(ctx, s.Store)
	same := func(r store.Removal) bool { return r.Alias == removal.Alias && r.Before == removal.Before }
	if err != nil || slices.ContainsFunc(log.Value.All, same) {
		return err
	}
	return replace(ctx, s.Store, key, log.Version, store.RemovalLog{All: append(log.Value.All, removal)})
}

// replace writes a record, or returns errStale if somebody else has.
func replace[T any](ctx context.Context, s *store.Store, key store.Key[T], version uint64, value T) error {
	_, err := key.Put(ctx, s, value, version)
	if errors.Is(err, store.ErrConflict) {
		return errStale
	}
	return err
}
