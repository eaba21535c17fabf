package wards

import (
	"context"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/roster"
)

// OnStaff returns the doctor among [Service.Staff] whom an id or a name means.
func (s *Service) OnStaff(ctx context.Context, state *State, doctor string) (Person, error) {
	staff, err := s.Staff(ctx, state)
	if err != nil {
		return Person{}, err
	}
	return among(staff, strings.TrimSpace(doctor))
}

// among returns the one of some people whom an id or a name means.
func among(people []Person, doctor string) (Person, error) {
	names := map[string][]string{}
	for _, p := range people {
		names[p.ID] = []string{p.Label()}
	}
	id, err := identify(doctor, names)
	if err != nil {
		return Person{}, err
	}
	return people[slices.IndexFunc(people, func(p Person) bool { return p.ID == id })], nil
}

func peopleOf(in *roster.Instance) (people []Person) {
	for _, d := range in.Problem().Doctors {
		people = append(people, personOf(d))
	}
	return people
}
