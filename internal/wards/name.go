package wards

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/view"
	"github.com/rosterd/rosterd/roster"
)

// displayName returns a name as a ward shows it, or "" if the name is only the
// ward's id, or is another ward's.
func displayName(ward, name string) string {
	name = view.OneLine(name)
	if name == ward || roster.WardID(name) != ward {
		return ""
	}
	return fmt.Sprintf("%.200s", name)
}

// Name gives the ward whose id comes from a name that name to show, unless it has one.
func (s *Service) Name(ctx context.Context, name string) error {
	ward := roster.WardID(name)
	name = displayName(ward, name)
	if name == "" {
		return nil
	}
	return s.retrying(ctx, ward, func(state *State) error {
		if state.DisplayName != "" {
			return nil
		}
		return s.commit(ctx, state, nil, func(w *store.Ward) { w.DisplayName = name })
	})
}

// Create takes a name for a new ward, and refuses one that a ward has.
func (s *Service) Create(ctx context.Context, name string) error {
	ward := roster.WardID(name)
	taken := roster.Mistakes{{Path: "ward", Value: name, Cause: "is a ward already, perhaps an archived one", Remedy: "choose another name, or open that ward from the home page"}}
	called, err := s.Called(ctx, name)
	if err != nil {
		return err
	}
	waiting, err := s.Store.Next(ctx, ward, 0)
	if err != nil {
		return err
	}
	if called != "" || waiting != nil {
		return taken
	}
	if err := s.CheckOpen(ctx, ward); err != nil {
		return err
	}
	return s.retrying(ctx, ward, func(state *State) error {
		if state.Commits > 0 {
			return taken
		}
		return s.commit(ctx, state, nil, func(w *store.Ward) { w.DisplayName = displayName(ward, name) })
	})
}

// Called returns the id of the ward that people mean by a name, or "" if there is none.
func (s *Service) Called(ctx context.Context, name string) (string, error) {
	names, err := s.Names(ctx)
	if id := roster.WardID(name); err != nil || slices.Contains(names, id) {
		return id, err
	}
	for _, ward := range names {
		state, err := s.Glance(ctx, ward)
		if err == nil && strings.EqualFold(state.Title(), view.OneLine(name)) { // A ward that cannot be read keeps no other from being used.
			return ward, nil
		}
	}
	return "", nil
}

// Rename changes what people call a ward. Its id stays.
func (s *Service) Rename(ctx context.Context, ward, name string) error {
	name = view.OneLine(name)
	if name == "" || utf8.RuneCountInString(name) > 200 {
		return roster.Mistakes{{Path: "name", Cause: "the name is empty or too long", Remedy: "write one of up to 200 characters"}}
	}
	called, err := s.Called(ctx, name)
	if err != nil {
		return err
	} else if called != "" && called != ward {
		return roster.Mistakes{{Path: "name", Value: name, Cause: "is another ward's name", Remedy: "choose a different one"}}
	}
	return s.retrying(ctx, ward, func(state *State) error {
		return s.commit(ctx, state, nil, func(w *store.Ward) { w.DisplayName = name })
	})
}
