package wards

import (
	"context"
	"errors"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// FeedDays is how long after its end a roster stays in a doctor's calendar feed.
const FeedDays = 190

// Links returns a ward's private links, after ending those of doctors who have left.
func (s *Service) Links(ctx context.Context, state *State) ([]store.Link, error) {
	links, err := s.changeLinks(ctx, state, nil)
	return links.All, err
}

// changeLinks brings a ward's links up to its timeline, and then applies a change, if any.
func (s *Service) changeLinks(ctx context.Context, state *State, change func(*staffing, *store.Links)) (store.Links, error) {
	for {
		record, err := store.LinksKey(state.Name).Get(ctx, s.Store)
		old := record.Value
		if err != nil || change == nil && len(old.All)+len(old.Revoked) == 0 {
			return store.Links{}, err
		}
		staff, err := s.staffing(ctx, state, s.linkedSince(old.All))
		if err != nil {
			return store.Links{}, err
		}
		links := store.Links{All: staff.lasting(old.All), Revoked: staff.standing(old.Revoked, roster.DateOf(s.Now()))}
		if change != nil {
			change(staff, &links)
		}
		if slices.Equal(links.All, old.All) && slices.Equal(links.Revoked, old.Revoked) {
			return links, nil
		}
		_, err = store.LinksKey(state.Name).Put(ctx, s.Store, links, record.Version)
		if !errors.Is(err, store.ErrConflict) {
			return links, err
		}
	}
}

// linkOf returns a test for a doctor's link.
func linkOf(doctor string) func(store.Link) bool {
	return func(l store.Link) bool { return l.Doctor == doctor }
}

func holderOf(l store.Link) Person { return Person{ID: l.Doctor, Name: l.Name} }

// standing keeps a revocation for a month or two after its doctor has left, since a
// roster may have left them out by mistake.
func (s *staffing) standing(revoked []store.Revocation, today roster.Date) (kept []store.Revocation) {
	const twoMonths = 62
	for _, r := range revoked {
		if slices.ContainsFunc(s.crews, func(c crew) bool { return c.current && (c.damaged || isAmong(c.people, r.Person)) }) {
			r.Seen = roster.Month(today).From
		}
		if r.Seen > today-twoMonths {
			kept = append(kept, r)
		}
	}
	return kept
}

func withoutDoctor(revoked []store.Revocation, doctor string) []store.Revocation {
	return slices.DeleteFunc(revoked, func(r store.Revocation) bool { return r.Doctor == doctor })
}

// linkedSince returns the first date whose roster bears on some links, or on a new one.
func (s *Service) linkedSince(links []store.Link) roster.Date {
	since := roster.DateOf(s.Now()) - FeedDays
	for _, l := range links {
		since = min(since, l.Since)
	}
	return since
}

// Relink revokes the links of some doctors, and then gives one to each of
// those listed in create who has none and has not left.
func (s *Service) Relink(ctx context.Context, state *State, revoke, create []string) error {
	month := roster.Month(roster.DateOf(s.Now()))
	_, err := s.changeLinks(ctx, state, func(staff *staffing, links *store.Links) {
		for _, doctor := range revoke {
			if k := slices.IndexFunc(links.All, linkOf(doctor)); k >= 0 {
				links.Revoked = append(links.Revoked, store.Revocation{Person: holderOf(links.All[k]).stored(), Seen: month.From})
				links.All = slices.Delete(links.All, k, k+1)
			}
		}
		for _, doctor := range create {
			links.Revoked = withoutDoctor(links.Revoked, doctor)
			staff.provide(links, doctor)
		}
	})
	return err
}

// provide gives a doctor a link, unless they have one or have left.
func (s *staffing) provide(links *store.Links, doctor string) {
	if !slices.ContainsFunc(links.All, linkOf(doctor)) {
		links.All = append(links.All, s.lasting([]store.Link{s.newLink(doctor)})...)
	}
}

// UpgradeLinks gives a token that can act to each link that has none. The old one
// goes on reading, so that calendars keep working.
func (s *Service) UpgradeLinks(ctx context.Context, state *State) error {
	_, err := s.changeLinks(ctx, state, func(_ *staffing, links *store.Links) { each(links.All, upgrade) })
	return err
}

func upgrade(l *store.Link) {
	if !l.Acts {
		l.Former = l.Token
		*l = empowered(*l)
	}
}

// empowered returns a link with new tokens for acting and for its feed.
func empowered(l store.Link) store.Link {
	l.Token = newID()
	l.Feed = newID()
	l.Acts = true
	return l
}

// Staff returns the doctors who are in a current roster and have not left, each
// under her latest name.
func (s *Service) Staff(ctx context.Context, state *State) ([]Person, error) {
	staff, err := s.staffing(ctx, state, roster.DateOf(s.Now()))
	if err != nil {
		return nil, err
	}
	return staff.present(), nil
}

// DoctorOf returns the link that has a token, and the holdings that it may show.
func (s *Service) DoctorOf(ctx context.Context, state *State, token string) (store.Link, store.Timeline, error) {
	hasToken := func(l store.Link) bool { return l.Grants(token) != store.NoAccess }
	record, err := store.LinksKey(state.Name).Get(ctx, s.Store)
	if err != nil {
		return store.Link{}, nil, err
	}
	k := slices.IndexFunc(record.Value.All, hasToken)
	if k < 0 {
		return store.Link{}, nil, ErrNotFound
	}
	links := record.Value.All[k : k+1]
	staff, err := s.staffing(ctx, state, s.linkedSince(links))
	if err != nil {
		return store.Link{}, nil, err
	}
	if links = staff.lasting(links); len(links) == 0 {
		return store.Link{}, nil, ErrNotFound
	}
	shown, _ := staff.tenure(links[0])
	return links[0], shown.Where(func(h store.Holding) bool { return slices.Contains(state.Timeline, h) }), nil
}
