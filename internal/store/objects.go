package store

import (
	"bytes"
	"compress/gzip"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// An object is never overwritten, since a refused write can ruin the old one.
// Every attempt has a name of its own, and [Store.Sweep] removes the unused.

func putObject(ctx context.Context, bucket jetstream.ObjectStore, name string, data []byte) error {
	ctx, cancel := context.WithTimeout(ctx, patience+time.Duration(len(data)>>20)*time.Second)
	defer cancel()
	_, err := bucket.PutBytes(ctx, name, data)
	return err
}

// getObject asks again if the object is not found, because a cluster may answer
// from a replica that is a moment behind.
func getObject(ctx context.Context, bucket jetstream.ObjectStore, name string) (data []byte, err error) {
	for try := range 4 {
		time.Sleep(time.Duration(try) * 50 * time.Millisecond)
		var info *jetstream.ObjectInfo
		asking, cancel := context.WithTimeout(ctx, patience)
		info, err = bucket.GetInfo(asking, name)
		if cancel(); errors.Is(err, jetstream.ErrObjectNotFound) {
			continue
		} else if err != nil {
			break
		}
		reading, cancel := context.WithTimeout(ctx, patience+time.Duration(info.Size>>20)*time.Second)
		data, err = bucket.GetBytes(reading, name)
		if cancel(); !errors.Is(err, jetstream.ErrObjectNotFound) {
			break
		}
	}
	return data, err
}

// PutOutput stores a file of a result.
func (s *Store) PutOutput(ctx context.Context, name string, data []byte) error {
	return putObject(ctx, s.outputs, name, data)
}

// Output reads a file of a result.
func (s *Store) Output(ctx context.Context, name string) ([]byte, error) {
	return getObject(ctx, s.outputs, name)
}

// A Blob is gzipped data that only the daemon reads. A small one lies in its
// record, which saves two synced writes.
type Blob struct {
	Inline []byte `json:"inline,omitempty"`
	Object string `json:"object,omitempty"`
}

// IsZero reports whether there is no data.
func (b Blob) IsZero() bool { return b.Inline == nil && b.Object == "" }

const maxInline = 24 << 10

var compressors = sync.Pool{New: func() any {
	w, _ := gzip.NewWriterLevel(nil, gzip.BestSpeed)
	return w
}}

// PutBlob stores data.
func (s *Store) PutBlob(ctx context.Context, data []byte) (Blob, error) {
	var packed bytes.Buffer
	w := compressors.Get().(*gzip.Writer)
	defer compressors.Put(w)
	w.Reset(&packed)
	w.Write(data) // Writing to memory cannot fail.
	if w.Close(); packed.Len() <= maxInline {
		return Blob{Inline: packed.Bytes()}, nil
	}
	b := Blob{Object: rand.Text()}
	return b, putObject(ctx, s.archive, b.Object, packed.Bytes())
}

// Blob reads data back.
func (s *Store) Blob(ctx context.Context, b Blob) (data []byte, err error) {
	if data = b.Inline; b.Object != "" {
		if data, err = getObject(ctx, s.archive, b.Object); err != nil {
			return nil, err
		}
	}
	r, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

// Sweep deletes the objects written before a time that no record names, and the
// chunks of writes that never finished. It returns how many there were.
func (s *Store) Sweep(ctx context.Context, before time.Time) (removed int, err error) {
	// Names are found as JSON strings, so a record of any format protects its objects.
	named := map[string]bool{}
	for from := uint64(1); ; {
		msg, err := next(ctx, s.state, statePrefix+">", from)
		if err != nil {
			return 0, err
		} else if msg == nil {
			break
		}
		for text := range bytes.SplitSeq(msg.Data, []byte(`"`)) {
			if 26 <= len(text) && len(text) <= 200 {
				named[string(text)] = true
			}
		}
		from = msg.Sequence + 1
	}
	for name, bucket := range map[string]jetstream.ObjectStore{OutputBucket: s.outputs, archiveBucket: s.archive} {
		objects, err := bucket.List(ctx)
		if err != nil && !errors.Is(err, jetstream.ErrNoObjectsFound) {
			return removed, err
		}
		whole := map[string]bool{}
		for _, o := range objects {
			if whole[o.NUID] = true; !named[o.Name] && o.ModTime.Before(before) {
				if err := bucket.Delete(ctx, o.Name); err != nil {
					return removed, err
				}
				removed++
			}
		}
		n, err := s.sweepChunks(ctx, name, whole, len(objects), before)
		if removed += n; err != nil {
			return removed, err
		}
	}
	return removed, nil
}

func (s *Store) sweepChunks(ctx context.Context, bucket string, whole map[string]bool, listed int, before time.Time) (removed int, err error) {
	stream, err := s.js.Stream(ctx, "OBJ_"+bucket)
	if err != nil || listed == 0 { // An empty list is too little to go on.
		return 0, err
	}
	prefix := "$O." + bucket + ".C."
	info, err := stream.Info(ctx, jetstream.WithSubjectFilter(prefix+"*"))
	if err != nil {
		return 0, err
	}
	for subject := range info.State.Subjects {
		if whole[strings.TrimPrefix(subject, prefix)] {
			continue
		}
		chunk, err := last(ctx, stream, subject)
		if err == nil && chunk != nil && chunk.Time.Before(before) {
			removed, err = removed+1, stream.Purge(ctx, jetstream.WithPurgeSubject(subject))
		}
		if err != nil {
			return removed, err
		}
	}
	return removed, nil
}
