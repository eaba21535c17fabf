package wards

import (
	"context"
	"maps"
	"slices"

	"github.com/rosterd/rosterd/ingest"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// inForce returns a period's workbook: its own, or else the nearest earlier
// period's, or else the configured file. Without such a file, the nearest later
// period's is better than none.
func (s *Service) inForce(ward string, periods map[string]store.Period, key string) store.Workbook {
	var earlier, later string
	for other, p := range periods {
		switch {
		case p.Workbook == nil:
		case other <= key:
			earlier = max(earlier, other)
		case later == "" || other < later:
			later = other
		}
	}
	switch {
	case earlier != "":
		return *periods[earlier].Workbook
	case later != "" && s.Setting(ward).Workbook == "":
		return *periods[later].Workbook
	}
	return store.Workbook{}
}

// putInForce makes a revision's input the workbook of a period. Every other
// period that has been rostered keeps the one that it has.
func (s *Service) putInForce(w *store.Ward, ref Ref, by, key string) {
	saved := &store.Workbook{Period: ref.Period, Revision: ref.Number, By: by, At: s.Now()}
	path := s.Setting(ref.Ward).Workbook
	if data, err := ingest.ReadFile(path); err == nil {
		saved.Replaces = store.Digest(data)
	}
	before := maps.Clone(w.Periods)
	setWorkbook(w, key, saved)
	for _, other := range slices.Sorted(maps.Keys(before)) {
		p := w.Periods[other]
		if p.Workbook != nil || !rostered(p) {
			continue
		}
		had := s.inForce(ref.Ward, before, other)
		if had != s.inForce(ref.Ward, w.Periods, other) && (had.IsUpload() || path != "") {
			setWorkbook(w, other, &had)
		}
	}
}

func rostered(p store.Period) bool { return p.Published > 0 || p.Inputs.Rostered != "" }

func setWorkbook(w *store.Ward, key string, workbook *store.Workbook) {
	p := w.Periods[key]
	p.Workbook = workbook
	w.Periods[key] = p
}

// Workbook returns the file that is in force for a period, and which it is. A
// saved upload gives way to the configured file once that has changed.
func (s *Service) Workbook(ctx context.Context, state *State, key string) (data []byte, which store.Workbook, err error) {
	err = ErrNotFound
	if path := s.Setting(state.Name).Workbook; path != "" {
		data, err = ingest.ReadFile(path)
	}
	saved := s.inForce(state.Name, state.Periods, key)
	fileChanged := err == nil && saved.Replaces != "" && saved.Replaces != store.Digest(data)
	if !saved.IsUpload() || fileChanged {
		return data, store.Workbook{}, err
	}
	input, err := s.savedInput(ctx, state, saved)
	if err == nil {
		data, err = s.Store.Blob(ctx, input)
	}
	return data, saved, err
}

// fromWorkbook returns what the workbook in force states for a period, or nil if it cannot be read.
func (s *Service) fromWorkbook(ctx context.Context, state *State, period roster.Period) *roster.Instance {
	data, _, err := s.Workbook(ctx, state, store.PeriodKey(period))
	if err != nil {
		return nil
	}
	options, err := s.readOptions(ctx, state.Name, period)
	if err != nil {
		return nil
	}
	input, err := ingest.Read(data, options)
	if err != nil {
		return nil
	}
	return input.Instance
}

// lastInput returns the workbook from which the ward's latest roster was planned. It
// stands in for one in force where a program sends the workbooks.
func (s *Service) lastInput(ctx context.Context, state *State) ([]byte, error) {
	r, err := s.Revision(ctx, state.latest())
	for err == nil && r.Restores != 0 {
		r, err = s.Revision(ctx, Ref{state.Name, store.PeriodKey(r.Period), r.Restores})
	}
	if err == nil && r.Plan != nil && !r.Workbook {
		r, err = s.Revision(ctx, Ref{state.Name, r.Plan.Period, r.Plan.Revision})
	}
	if err != nil {
		return nil, err
	} else if !r.Workbook || r.Input.IsZero() {
		return nil, ErrNotFound
	}
	return s.Store.Blob(ctx, r.Input)
}

// savedInput returns where an upload lies, or [ErrNotFound] if it was erased.
func (s *Service) savedInput(ctx context.Context, state *State, saved store.Workbook) (store.Blob, error) {
	remains, err := s.remains(ctx, state)
	if err != nil {
		return store.Blob{}, err
	}
	for _, kept := range remains.Workbooks {
		if kept.Period == saved.Period && kept.Revision == saved.Revision {
			return kept.Input, nil
		}
	}
	r, err := s.Revision(ctx, Ref{state.Name, saved.Period, saved.Revision})
	if err == nil && r.Input.IsZero() {
		err = ErrNotFound
	}
	return r.Input, err
}

// remains reads what is left of the rosters that retention deleted.
func (s *Service) remains(ctx context.Context, state *State) (store.Remains, error) {
	if state.ExpiredBefore == 0 {
		return store.Remains{}, nil
	}
	record, err := store.RemainsKey(state.Name).Get(ctx, s.Store)
	return record.Value, err
}

// ComingPeriod returns the key of the period that a ward's next scheduled run is
// for. Without a schedule it is one that comes after all others.
func (s *Service) ComingPeriod(ward string) string {
	schedule := s.Setting(ward).Schedule
	if schedule == nil {
		return store.PeriodKey(roster.Period{})
	}
	return store.PeriodKey(schedule.Period(schedule.Next(s.Now())))
}

// SaveWorkbook puts a revision's workbook in force for its period, and for the
// schedule's coming one if that has no roster yet. It publishes nothing.
func (s *Service) SaveWorkbook(ctx context.Context, ref Ref, by string) error {
	r, err := s.Revision(ctx, ref)
	if err != nil {
		return err
	} else if !r.Workbook {
		return Conflict("This revision was not made from a ward's workbook, so there is none to save.")
	}
	return s.retrying(ctx, ref.Ward, func(state *State) error {
		return s.commit(ctx, state, nil, func(w *store.Ward) {
			s.putInForce(w, ref, by, ref.Period)
			if coming := s.ComingPeriod(ref.Ward); s.Setting(ref.Ward).Schedule != nil && !rostered(w.Periods[coming]) {
				s.putInForce(w, ref, by, coming)
			}
		})
	})
}
