package wards

import (
	"context"
	"slices"
	"strings"
)

// OnStaff returns the doctor among [Service.Staff] whom an id or a name means.
func (s *Service) OnStaff(ctx context.Context, state *State, doctor string) (Person, error) {
	staff, err := s.Staff(ctx, state)
	if err != nil {
		return Person{}, err
	}
	names := map[string][]string{}
	for _, p := range staff {
		names[p.ID] = []string{p.Label()}
	}
	id, err := identify(strings.TrimSpace(doctor), names)
	if err != nil {
		return Person{}, err
	}
	return staff[slices.IndexFunc(staff, func(p Person) bool { return p.ID == id })], nil
}
