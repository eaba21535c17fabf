package wards

import (
	"context"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// A knownZone is the zone that a ward's rosters had at a version of its record.
type knownZone struct {
	version uint64
	name    string
}

// Zone returns the zone in which to show a ward's times. It is UTC if the ward's own cannot be read.
func (s *Service) Zone(ctx context.Context, ward string) *time.Location {
	zone, err := s.zone(ctx, ward)
	if err != nil {
		return time.UTC
	}
	return zone
}

// zone returns the zone of a ward's latest roster, or else that of the settings, or else UTC.
func (s *Service) zone(ctx context.Context, ward string) (*time.Location, error) {
	state, err := s.Glance(ctx, ward)
	if err != nil {
		return nil, err
	}
	s.mu.Lock()
	known := s.zones[ward]
	s.mu.Unlock()
	if known.version != state.version {
		known.version = state.version
		if known.name, err = s.statedZone(ctx, state); err != nil {
			return nil, err
		}
		s.mu.Lock()
		if s.zones == nil {
			s.zones = map[string]knownZone{}
		}
		s.zones[ward] = known
		s.mu.Unlock()
	}
	if known.name == "" || known.name == "UTC" && s.Setting(ward).Timezone != "" {
		return roster.LoadZone(s.Setting(ward).Timezone)
	}
	return roster.LoadZone(known.name)
}

func (s *Service) statedZone(ctx context.Context, state *State) (string, error) {
	r, err := s.Revision(ctx, state.latest())
	if errors.Is(err, ErrNotFound) && state.Pending != nil && state.Pending.Revision != nil {
		r, err = state.Pending.Revision, nil
	}
	var data []byte
	if err == nil {
		data, err = s.Store.Blob(ctx, r.Problem)
	}
	if IsLost(err) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	var problem struct {
		Timezone string `json:"timezone"`
	}
	err = json.Unmarshal(data, &problem)
	return problem.Timezone, err
}

// latest names the published roster of the latest dates, or else the latest
// preview. For a ward that has neither it names no revision.
func (state *State) latest() Ref {
	if n := len(state.Timeline); n > 0 {
		return Ref{state.Name, state.Timeline[n-1].Period, state.Timeline[n-1].Revision}
	}
	for _, key := range slices.Backward(slices.Sorted(maps.Keys(state.Periods))) {
		if latest := state.Periods[key].Latest; latest > 0 {
			return Ref{state.Name, key, latest}
		}
	}
	return Ref{state.Name, store.PeriodKey(roster.Period{}), 0}
}
