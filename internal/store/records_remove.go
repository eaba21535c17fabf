package store

import (
	"context"
	"encoding/base64"
	"encoding/json"
	"errors"
	"strings"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/rosterd/rosterd/publish"
)

// Delete removes a record.
func (k Key[T]) Delete(ctx context.Context, s *Store) error {
	return s.state.purge(ctx, statePrefix+string(k))
}

// DeleteThrough removes a record unless it has been written again since a version.
func (k Key[T]) DeleteThrough(ctx context.Context, s *Store, version uint64) error {
	return s.state.change(ctx, func(ctx context.Context, state jetstream.Stream) error {
		return state.Purge(ctx, jetstream.WithPurgeSubject(statePrefix+string(k)), jetstream.WithPurgeSequence(version+1))
	})
}

// A Keyed is a record with its key.
type Keyed[T any] struct {
	Key Key[T]
	Record[T]
}

// recordsUnder reads the records whose keys start with a prefix, apart from damaged ones.
func recordsUnder[T any](ctx context.Context, s *Store, prefix string) (all []Keyed[T], err error) {
	subjects, err := s.state.subjects(ctx, statePrefix+prefix+".>")
	if err != nil {
		return nil, err
	}
	for _, subject := range subjects {
		key := Key[T](strings.TrimPrefix(subject, statePrefix))
		record, err := key.Get(ctx, s)
		if err != nil && !errors.Is(err, ErrDamaged) {
			return nil, err
		}
		if record.Version != 0 {
			all = append(all, Keyed[T]{key, record})
		}
	}
	return all, nil
}

// Revisions reads all of a ward's revisions.
func (s *Store) Revisions(ctx context.Context, ward string) ([]Keyed[Revision], error) {
	return recordsUnder[Revision](ctx, s, "revision."+ward)
}

// Receipts reads all of a ward's receipts.
func (s *Store) Receipts(ctx context.Context, ward string) ([]Keyed[Receipt], error) {
	return recordsUnder[Receipt](ctx, s, "receipt."+ward)
}

// Approvals reads all of a ward's approvals.
func (s *Store) Approvals(ctx context.Context, ward string) ([]Keyed[Approval], error) {
	return recordsUnder[Approval](ctx, s, "approval."+ward)
}

// RemoveFiles deletes the outputs that have a name, and blobs.
func (s *Store) RemoveFiles(ctx context.Context, outputs publish.Objects, blobs ...Blob) (err error) {
	for _, name := range []string{outputs.JSON, outputs.XLSX} {
		if name != "" {
			err = errors.Join(err, s.outputs.remove(ctx, name))
		}
	}
	for _, b := range blobs {
		if b.Object != "" {
			err = errors.Join(err, s.archive.remove(ctx, b.Object))
		}
	}
	return err
}

// RemoveRevision deletes a revision with its files and its approval. Its number
// is not given again.
func (s *Store) RemoveRevision(ctx context.Context, r *Revision) error {
	period := PeriodKey(r.Period)
	err := errors.Join(
		s.markIssued(ctx, r.Ward, period, r.Number),
		s.RemoveFiles(ctx, r.Objects, r.Input, r.Problem, r.Books),
		ApprovalKey(r.Ward, period, r.Number).Delete(ctx, s),
	)
	if err != nil {
		return err
	}
	return RevisionKey(r.Ward, period, r.Number).Delete(ctx, s)
}

// RemoveEvents overwrites and deletes those of a ward's events that are chosen.
func (s *Store) RemoveEvents(ctx context.Context, ward string, chosen func(publish.Event) bool) error {
	err := s.events.walk(ctx, EventPrefix+ward+".*", 0, func(msg *jetstream.RawStreamMsg) error {
		var event publish.Event
		if json.Unmarshal(msg.Data, &event) != nil || !chosen(event) {
			return nil
		}
		return s.events.change(ctx, func(ctx context.Context, events jetstream.Stream) error {
			return events.SecureDeleteMsg(ctx, msg.Sequence)
		})
	})
	if errors.Is(err, ErrDamaged) { // What cannot be read tells nobody anything.
		return nil
	}
	return err
}

// RemoveInputs deletes those of a ward's large inputs that are chosen by their bytes.
func (s *Store) RemoveInputs(ctx context.Context, ward string, chosen func([]byte) bool) error {
	subjects, err := s.inputs.subjects(ctx, s.inputs.metaPrefix()+">")
	if err != nil {
		return err
	}
	for _, subject := range subjects {
		name, _ := base64.URLEncoding.DecodeString(strings.TrimPrefix(subject, s.inputs.metaPrefix()))
		if !strings.HasPrefix(string(name), ward+"/") {
			continue
		}
		data, err := s.inputs.read(ctx, string(name))
		if errors.Is(err, ErrDamaged) || err == nil && chosen(data) {
			err = s.inputs.remove(ctx, string(name))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
