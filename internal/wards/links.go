package wards

import (
	"context"
	"crypto/rand"
	"crypto/subtle"
	"errors"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// Links returns a ward's private links.
func (s *Service) Links(ctx context.Context, ward string) ([]store.Link, error) {
	links, err := store.LinksKey(ward).Get(ctx, s.Store)
	return links.Value.All, err
}

// Relink revokes the links of some doctors, and then gives one to each of
// those listed in create who has none.
func (s *Service) Relink(ctx context.Context, ward string, revoke, create []string) error {
	for {
		record, err := store.LinksKey(ward).Get(ctx, s.Store)
		if err != nil {
			return err
		}
		links := slices.DeleteFunc(record.Value.All, func(l store.Link) bool { return slices.Contains(revoke, l.Doctor) })
		for _, doctor := range create {
			if !slices.ContainsFunc(links, func(l store.Link) bool { return l.Doctor == doctor }) {
				links = append(links, store.Link{Doctor: doctor, Token: strings.ToLower(rand.Text())})
			}
		}
		if _, err = store.LinksKey(ward).Put(ctx, s.Store, store.Links{All: links}, record.Version); !errors.Is(err, store.ErrConflict) {
			return err
		}
	}
}

// DoctorOf returns the id of the doctor whose link has a token.
func (s *Service) DoctorOf(ctx context.Context, ward, token string) (string, error) {
	links, err := s.Links(ctx, ward)
	if err != nil {
		return "", err
	}
	for _, l := range links {
		if subtle.ConstantTimeCompare([]byte(l.Token), []byte(token)) == 1 {
			return l.Doctor, nil
		}
	}
	return "", ErrNotFound
}

// A Current is a period's published roster.
type Current struct {
	Revision *store.Revision
	Report   *publish.Report
}

// Recent returns the published rosters that end no more than some days ago, in
// order. If there is none, it returns the last.
func (s *Service) Recent(ctx context.Context, ward string, days int) (rosters []Current, err error) {
	state, err := s.State(ctx, ward)
	if err != nil {
		return nil, err
	}
	keys := state.others(roster.Period{})
	if state.Periods["undated"].Published > 0 {
		keys = append(keys, "undated")
	}
	for k, key := range keys {
		if p := state.Periods[key]; k == len(keys)-1 || p.Period.To >= roster.DateOf(s.Now())-roster.Date(days) {
			var c Current
			if c.Revision, err = s.Revision(ctx, Ref{ward, key, p.Published}); err == nil {
				c.Report, err = s.Report(ctx, c.Revision)
			}
			if err != nil {
				return nil, err
			}
			rosters = append(rosters, c)
		}
	}
	return rosters, nil
}
