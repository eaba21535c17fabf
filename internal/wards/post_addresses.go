package wards

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/rosterd/rosterd/ingest"
	"github.com/rosterd/rosterd/internal/store"
)

// addressees returns the doctors who may get mail, and the ward's links. An id that
// is passing to a successor stands for the holder of its link until that ends.
func (s *Service) addressees(ctx context.Context, state *State) ([]Person, store.Links, error) {
	links, err := s.changeLinks(ctx, state, nil)
	if err != nil {
		return nil, links, err
	}
	doctors, err := s.Staff(ctx, state)
	for _, l := range links.All {
		holder := holderOf(l)
		k := slices.IndexFunc(doctors, func(p Person) bool { return p.ID == l.Doctor })
		if k < 0 { // Their roster is damaged.
			doctors = append(doctors, holder)
		} else if !doctors[k].is(holder.stored()) {
			doctors[k] = holder
		}
	}
	return doctors, links, err
}

func sameDoctor(a, b store.Person) bool { return isAmong([]Person{{ID: a.Doctor, Name: a.Name}}, b) }

// address brings the recipients, their addresses and their links up to date.
func (r *round) address(ctx context.Context) error {
	doctors, links, err := r.service.addressees(ctx, r.state)
	if err != nil {
		return err
	}
	r.links = links
	old := r.box.Recipients
	r.box.Recipients = nil
	joined := false
	for _, doctor := range doctors {
		to := store.Recipient{Knows: r.oldRosters()}
		k := slices.IndexFunc(old, func(o store.Recipient) bool { return sameDoctor(doctor.stored(), o.Person) })
		if k >= 0 {
			to = old[k]
		}
		joined = joined || k < 0
		to.Person = doctor.stored()
		r.box.Recipients = append(r.box.Recipients, to)
	}
	if err := r.readAddresses(ctx, joined); err != nil {
		return err
	}
	for _, address := range slices.Concat(r.settings.HTTP.Coordinators(r.ward), r.policy.Notify) {
		has := func(to store.Recipient) bool { return to.Doctor == "" && strings.EqualFold(to.Address, address) }
		if slices.ContainsFunc(r.box.Recipients, has) {
			continue
		}
		to := store.Recipient{Address: address}
		if k := slices.IndexFunc(old, has); k >= 0 {
			to = old[k]
		}
		r.box.Recipients = append(r.box.Recipients, to)
	}
	return r.provideLinks(ctx)
}

// provideLinks gives a link that can act to each doctor who has an address, unless theirs was revoked.
func (r *round) provideLinks(ctx context.Context) (err error) {
	lacking := func(links *store.Links) (doctors []string) {
		for _, to := range r.box.Recipients {
			_, linked := actingLink(*links, to.Person)
			revoked := slices.ContainsFunc(links.Revoked, func(r store.Revocation) bool { return sameDoctor(r.Person, to.Person) })
			if to.Doctor != "" && to.Address != "" && !linked && !revoked {
				doctors = append(doctors, to.Doctor)
			}
		}
		return doctors
	}
	if len(lacking(&r.links)) == 0 {
		return nil
	}
	// Reading workbooks takes time, and an outdated ward would end its new doctors' links.
	if !store.WardKey(r.ward).Unchanged(ctx, r.service.Store, r.state.version) {
		return errStale
	}
	r.links, err = r.service.changeLinks(ctx, r.state, func(staff *staffing, links *store.Links) {
		for _, doctor := range lacking(links) {
			if k := slices.IndexFunc(links.All, linkOf(doctor)); k >= 0 {
				upgrade(&links.All[k])
			}
			staff.provide(links, doctor)
		}
	})
	return err
}

// actingLink returns a doctor's own link, if it can act.
func actingLink(links store.Links, doctor store.Person) (store.Link, bool) {
	k := slices.IndexFunc(links.All, linkOf(doctor.Doctor))
	if k < 0 {
		return store.Link{}, false
	}
	l := links.All[k]
	return l, l.Acts && holderOf(l).is(doctor)
}

// readAddresses reads the workbooks in use if they are others than last time, or
// if a doctor has joined. The latest that lists a doctor has the say.
func (r *round) readAddresses(ctx context.Context, joined bool) error {
	sources, err := r.sources(ctx)
	if err != nil {
		return err
	}
	for k := range sources {
		source := &sources[k]
		known := slices.IndexFunc(r.box.Sources, func(old store.AddressSource) bool { return sameWorkbook(old.Workbook, source.Workbook) })
		if known >= 0 {
			*source = r.box.Sources[known]
		}
		if known >= 0 && !joined {
			continue
		}
		err := r.readSource(ctx, source)
		if err != nil && !IsLost(err) { // The addresses outlast their workbook, which an erasure deletes.
			return err
		}
	}
	r.box.Sources = sources
	return nil
}

func sameWorkbook(a, b store.Workbook) bool {
	return a.Period == b.Period && a.Revision == b.Revision && a.At.Equal(b.At)
}

// sources lists the workbooks of the current rosters, those that were saved for
// them, and the one that was saved last. Only a saved one has a time of its own.
func (r *round) sources(ctx context.Context) (sources []store.AddressSource, err error) {
	add := func(w store.Workbook, asOf time.Time) {
		w = store.Workbook{Period: w.Period, Revision: w.Revision, At: w.At}
		if w.IsUpload() && !slices.ContainsFunc(sources, func(s store.AddressSource) bool { return sameWorkbook(s.Workbook, w) }) {
			sources = append(sources, store.AddressSource{Workbook: w, AsOf: asOf})
		}
	}
	for _, h := range r.service.Recent(r.state.WithWithdrawn(), 1) {
		saved := r.service.inForce(r.ward, r.state.Periods, h.Period)
		add(saved, saved.At)
		planned, err := r.plannedFrom(ctx, Ref{r.ward, h.Period, h.Revision})
		if IsLost(err) {
			continue
		} else if err != nil {
			return nil, err
		}
		ref := RefOf(planned)
		if ref.Period != saved.Period || ref.Number != saved.Revision {
			add(store.Workbook{Period: ref.Period, Revision: ref.Number}, planned.Made)
		}
	}
	var last store.Workbook
	for _, p := range r.state.Periods {
		if p.Workbook != nil && p.Workbook.At.After(last.At) {
			last = *p.Workbook
		}
	}
	add(last, last.At)
	return sources, nil
}

// plannedFrom follows changes by hand and restorations back to the revision that has the workbook.
func (r *round) plannedFrom(ctx context.Context, ref Ref) (*store.Revision, error) {
	for {
		revision, err := r.service.Revision(ctx, ref)
		switch {
		case err != nil || revision.Workbook:
			return revision, err
		case revision.Restores > 0:
			ref.Number = revision.Restores
		case revision.Plan != nil && !revision.HasProblem():
			ref = Ref{r.ward, revision.Plan.Period, revision.Plan.Revision}
		default:
			return nil, ErrNotFound
		}
	}
}

func (r *round) readSource(ctx context.Context, source *store.AddressSource) error {
	s := r.service
	blob, err := s.savedInput(ctx, r.state, source.Workbook)
	if err != nil {
		return err
	}
	data, err := s.Store.Blob(ctx, blob)
	if err != nil {
		return err
	}
	source.Digest = store.Digest(data)
	for _, old := range r.box.Sources {
		// To roster a file once more must not undo a correction that came after it.
		if old.Digest == source.Digest && source.Workbook.At.IsZero() && old.AsOf.Before(source.AsOf) {
			source.AsOf = old.AsOf
		}
	}
	revision, err := s.Revision(ctx, Ref{r.ward, source.Workbook.Period, source.Workbook.Revision})
	if err != nil && !IsLost(err) { // Without it the workbook is read for its own period.
		return err
	}
	options, err := s.readOptions(ctx, r.ward, revision.Period)
	if err != nil {
		return err
	}
	input, err := ingest.Read(data, options)
	if err != nil { // Its mistakes may quote any cell.
		s.Log.Warn().Str("ward", r.ward).Str("period", source.Workbook.Period).Int("revision", source.Workbook.Revision).
			Msg("cannot read the workbook again for its mail addresses; upload and save it once more")
		return nil
	}
	r.takeAddresses(input, source.AsOf)
	return nil
}

func (r *round) takeAddresses(input *ingest.Input, asOf time.Time) {
	each(r.box.Recipients, func(to *store.Recipient) {
		_, listed := findPerson(input.Instance, to.Person)
		if !listed || asOf.Before(to.AsOf) {
			return
		}
		if address := input.Emails[to.Doctor]; address != to.Address {
			to.Address = address
			to.Fault = store.MailFault{}
		}
		to.AsOf = asOf
	})
}
