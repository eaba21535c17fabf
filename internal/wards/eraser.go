package wards

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// An eraser takes one doctor out of each kind of thing that a ward has stored.
type eraser struct {
	*Service
	state *State
	*scrubber
}

func (e eraser) link(ctx context.Context) error {
	key := store.LinksKey(e.state.Name)
	record, err := key.Get(ctx, e.Store)
	if err != nil || record.Version == 0 {
		return err
	}
	links := record.Value
	links.All = slices.DeleteFunc(links.All, linkOf(e.doctor))
	links.Revoked = withoutDoctor(links.Revoked, e.doctor)
	return replace(ctx, e.Store, key, record.Version, links)
}

func (e eraser) answers(ctx context.Context) error {
	key := store.AnswersKey(e.state.Name)
	record, err := key.Get(ctx, e.Store)
	if err != nil || record.Version == 0 {
		return err
	}
	answers := slices.DeleteFunc(record.Value.All, func(a store.Answer) bool { return e.inText(a.Subject) })
	return replace(ctx, e.Store, key, record.Version, store.Answers{All: answers})
}

func (e eraser) revisions(ctx context.Context) error {
	revisions, err := e.Store.Revisions(ctx, e.state.Name)
	for _, r := range revisions {
		if err == nil {
			err = e.rewrite(ctx, r)
		}
	}
	return err
}

// rewrite stores a revision without her, and then deletes the files that had her.
func (e eraser) rewrite(ctx context.Context, old store.Keyed[store.Revision]) error {
	r := copied(old.Value)
	changed := scrubbed(e.scrubber, &r, e.revision)
	listed, err := e.rewriteFiles(ctx, &r)
	if errors.Is(err, store.ErrDamaged) {
		listed, err = e.dropFiles(ctx, &r)
	}
	if err != nil {
		return err
	}
	named, err := e.inBlob(ctx, r.Input)
	if err != nil || !changed && !listed && !named {
		return err
	}
	var gone store.Revision
	if listed {
		gone = old.Value
	}
	if listed || named {
		gone.Input = old.Value.Input
		r.Input = store.Blob{}
		r.Workbook = false
	}
	if err := replace(ctx, e.Store, old.Key, old.Version, r); err != nil {
		return err
	}
	return e.Store.RemoveFiles(ctx, gone.Objects, gone.Input, gone.Problem, gone.Books)
}

// rewriteFiles gives a revision new files if the old ones have her.
func (e eraser) rewriteFiles(ctx context.Context, r *store.Revision) (had bool, err error) {
	p, res, err := e.asMade(ctx, r)
	if err != nil {
		return false, err
	}
	b, err := readJSON[books](ctx, e.Store, r.Books)
	if err != nil && !errors.Is(err, store.ErrDamaged) {
		return false, err
	}
	if slices.ContainsFunc(p.Doctors, func(d roster.Doctor) bool { return d.ID == e.doctor }) && !slices.Contains(r.Leavers, e.alias) {
		r.Leavers = append(r.Leavers, e.alias)
	}
	changes := []bool{scrubbed(e.scrubber, p, e.problem), scrubbed(e.scrubber, res, e.scrubber.result), scrubbed(e.scrubber, &b, e.books)}
	if !slices.Contains(changes, true) {
		return false, nil
	}
	report, err := joined(p, res)
	if err != nil {
		return false, fmt.Errorf("%w: %s", store.ErrDamaged, err)
	}
	_, err = e.storeFiles(ctx, r, report, b, nil)
	return true, err
}

// dropFiles gives up the files of a revision that is too damaged to be written
// again, if what can be read of them has her.
func (e eraser) dropFiles(ctx context.Context, r *store.Revision) (had bool, err error) {
	for _, read := range []func() ([]byte, error){
		func() ([]byte, error) { return e.Store.Output(ctx, r.Objects.JSON) },
		func() ([]byte, error) { return e.Store.Output(ctx, r.Objects.XLSX) },
		func() ([]byte, error) { return e.Store.Blob(ctx, r.Problem) },
		func() ([]byte, error) { return e.Store.Blob(ctx, r.Books) },
	} {
		data, err := read()
		if err != nil && !errors.Is(err, store.ErrDamaged) {
			return false, err
		}
		had = had || e.inFile(data)
	}
	if had {
		r.Problem = store.Blob{}
		r.Books = store.Blob{}
	}
	return had, nil
}

// inBlob reports whether a stored file names her, or is damaged and so might.
func (e eraser) inBlob(ctx context.Context, b store.Blob) (bool, error) {
	if b.IsZero() {
		return false, nil
	}
	data, err := e.Store.Blob(ctx, b)
	if errors.Is(err, store.ErrDamaged) {
		return true, nil
	}
	return e.inFile(data), err
}

func (e eraser) receipts(ctx context.Context) error {
	receipts, err := e.Store.Receipts(ctx, e.state.Name)
	if err != nil {
		return err
	}
	for _, r := range receipts {
		named, err := e.inBlob(ctx, r.Value.Input)
		if err == nil && named {
			err = e.Store.RemoveFiles(ctx, publish.Objects{}, r.Value.Input)
			r.Value.Input = store.Blob{}
		}
		if changed := scrubbed(e.scrubber, &r.Value, e.receipt); err == nil && (changed || named) {
			err = replace(ctx, e.Store, r.Key, r.Version, r.Value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (e eraser) approvals(ctx context.Context) error {
	approvals, err := e.Store.Approvals(ctx, e.state.Name)
	for _, a := range approvals {
		if err == nil && scrubbed(e.scrubber, &a.Value, e.approval) {
			err = replace(ctx, e.Store, a.Key, a.Version, a.Value)
		}
	}
	return err
}

// kept takes her out of what retention has left.
func (e eraser) kept(ctx context.Context) error {
	key := store.RemainsKey(e.state.Name)
	record, err := key.Get(ctx, e.Store)
	if err != nil || record.Version == 0 {
		return err
	}
	remains := store.Remains{Through: record.Value.Through}
	gone := []store.Blob{record.Value.Books}
	for _, workbook := range record.Value.Workbooks {
		if named, err := e.inBlob(ctx, workbook.Input); err != nil {
			return err
		} else if named {
			gone = append(gone, workbook.Input)
		} else {
			remains.Workbooks = append(remains.Workbooks, workbook)
		}
	}
	sum, err := readJSON[balance](ctx, e.Store, record.Value.Books)
	if err != nil && !errors.Is(err, store.ErrDamaged) {
		return err
	}
	scrubbed(e.scrubber, &sum, e.balance)
	if remains.Books, err = putJSON(ctx, e.Store, sum); err != nil {
		return err
	}
	if err := replace(ctx, e.Store, key, record.Version, remains); err != nil {
		return err
	}
	return e.Store.RemoveFiles(ctx, publish.Objects{}, gone...)
}

// messages deletes the events and the large inputs that have her. Neither can be rewritten.
func (e eraser) messages(ctx context.Context) error {
	return errors.Join(
		e.Store.RemoveEvents(ctx, e.state.Name, func(event publish.Event) bool { return scrubbed(e.scrubber, &event.Data, e.event) }),
		e.Store.RemoveInputs(ctx, e.state.Name, e.inFile),
	)
}
