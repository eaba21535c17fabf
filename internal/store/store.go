// Package store keeps all of the daemon's lasting state in JetStream: the queue
// of requests, the records, the files and the events.
package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// The names that other programs rely on.
const (
	RequestStream = "ROSTER_REQUESTS"
	EventStream   = "ROSTER_EVENTS"
	InputBucket   = "roster-inputs"
	OutputBucket  = "roster-outputs"
	SolveSubject  = "roster.solve"
	RequestPrefix = "roster.request."
	EventPrefix   = "roster.event."
)

const (
	stateStream   = "ROSTER_STATE"
	statePrefix   = "roster.state."
	archiveBucket = "roster-archive"

	eventLife = 400 * 24 * time.Hour
	inputLife = 30 * 24 * time.Hour
	// duplicateWindow is the shortest that JetStream allows. It drops a repeated
	// id whatever the body, so telling duplicates apart is left to the worker.
	duplicateWindow = 100 * time.Millisecond
	// patience is how long one call to JetStream may take.
	patience = 5 * time.Second
)

// Options size the streams.
type Options struct {
	// Replicas is 3 on a cluster and 1 otherwise if it is 0.
	Replicas int
	MaxQueue int
}

// A Store is safe for concurrent use.
type Store struct {
	*Client
	requests, events, state jetstream.Stream
	outputs, archive        jetstream.ObjectStore
}

// Open creates whatever streams are missing, and returns the store.
func Open(ctx context.Context, conn *nats.Conn, options Options) (*Store, error) {
	client, err := NewClient(conn)
	if err != nil {
		return nil, err
	}
	s := &Store{Client: client}
	stream := func(config jetstream.StreamConfig) (stream jetstream.Stream) {
		if err == nil {
			stream, err = s.ensure(ctx, config, options)
		}
		return stream
	}
	bucket := func(name string, life time.Duration) (bucket jetstream.ObjectStore) {
		if err != nil {
			return nil
		}
		ctx, cancel := context.WithTimeout(ctx, patience)
		defer cancel()
		if bucket, err = s.js.ObjectStore(ctx, name); errors.Is(err, jetstream.ErrBucketNotFound) || err == nil && options.Replicas > 0 {
			bucket, err = s.js.CreateOrUpdateObjectStore(ctx, jetstream.ObjectStoreConfig{Bucket: name, TTL: life, Replicas: s.replicas(options)})
		}
		return bucket
	}
	// Without direct gets every read goes to the stream's leader, and sees all writes.
	s.state = stream(jetstream.StreamConfig{Name: stateStream, Subjects: []string{statePrefix + ">"}, MaxMsgsPerSubject: 1, Duplicates: duplicateWindow})
	s.events = stream(jetstream.StreamConfig{Name: EventStream, Subjects: []string{EventPrefix + ">"}, MaxAge: eventLife})
	s.outputs, s.archive = bucket(OutputBucket, 0), bucket(archiveBucket, 0)
	bucket(InputBucket, inputLife)
	s.requests = stream(jetstream.StreamConfig{Name: RequestStream, Subjects: []string{RequestPrefix + "*"}, Retention: jetstream.WorkQueuePolicy,
		Discard: jetstream.DiscardNew, MaxMsgs: int64(options.MaxQueue), Duplicates: duplicateWindow})
	if err != nil {
		return nil, fmt.Errorf("setting up JetStream: %w", err)
	}
	return s, nil
}

func (s *Store) replicas(options Options) int {
	switch {
	case options.Replicas > 0:
		return options.Replicas
	case s.conn.ConnectedClusterName() != "":
		return 3
	}
	return 1
}

// ensure creates a stream, or applies the options to one that exists. Whatever
// else an operator has changed on it stays.
func (s *Store) ensure(ctx context.Context, config jetstream.StreamConfig, options Options) (jetstream.Stream, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	config.Replicas = s.replicas(options)
	stream, err := s.js.Stream(ctx, config.Name)
	if errors.Is(err, jetstream.ErrStreamNotFound) {
		return s.js.CreateStream(ctx, config)
	} else if err != nil {
		return nil, err
	}
	info := stream.CachedInfo()
	wanted := info.Config
	if options.Replicas > 0 {
		wanted.Replicas = options.Replicas
	}
	if config.MaxMsgs > 0 { // A limit below what is waiting would drop requests.
		wanted.MaxMsgs = max(config.MaxMsgs, int64(info.State.Msgs))
	}
	if wanted.Replicas == info.Config.Replicas && wanted.MaxMsgs == info.Config.MaxMsgs {
		return stream, nil
	}
	return s.js.UpdateStream(ctx, wanted)
}

// info asks a stream for its state. It uses a handle of its own, because asking
// changes a handle's cache, which other calls read.
func (s *Store) info(ctx context.Context, name string, options ...jetstream.StreamInfoOpt) (*jetstream.StreamInfo, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	stream, err := s.js.Stream(ctx, name)
	if err != nil {
		return nil, err
	}
	if len(options) == 0 {
		return stream.CachedInfo(), nil
	}
	return stream.Info(ctx, options...)
}

// Ping returns an error unless the store can be written to now.
func (s *Store) Ping(ctx context.Context) error {
	if !s.conn.IsConnected() {
		return errors.New("not connected to NATS")
	}
	for _, name := range []string{stateStream, RequestStream, EventStream} {
		info, err := s.info(ctx, name)
		if err != nil {
			return fmt.Errorf("stream %s: %w", name, err)
		}
		if info.Config.Replicas > 1 && (info.Cluster == nil || info.Cluster.Leader == "") {
			return fmt.Errorf("stream %s has no leader", name)
		}
	}
	return nil
}

// next returns the first message from a sequence number on whose subject
// matches, or nil.
func next(ctx context.Context, stream jetstream.Stream, subject string, from uint64) (*jetstream.RawStreamMsg, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return orNil(stream.GetMsg(ctx, from, jetstream.WithGetMsgSubject(subject)))
}

// last returns the last message on a subject, or nil.
func last(ctx context.Context, stream jetstream.Stream, subject string) (*jetstream.RawStreamMsg, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	return orNil(stream.GetLastMsgForSubject(ctx, subject))
}

func orNil(msg *jetstream.RawStreamMsg, err error) (*jetstream.RawStreamMsg, error) {
	if errors.Is(err, jetstream.ErrMsgNotFound) {
		return nil, nil
	}
	return msg, err
}

// ErrConflict means that somebody else wrote first.
var ErrConflict = errors.New("somebody else changed this first")

// publishAfter stores a message if the last on its subject is still the one
// with the given sequence number, or if there is none and that is 0.
func (s *Store) publishAfter(ctx context.Context, msg *nats.Msg, sequence uint64) (uint64, error) {
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	ack, err := s.js.PublishMsg(ctx, msg, jetstream.WithExpectLastSequencePerSubject(sequence))
	const inFlight = 10164 // A cluster's code for the same refusal.
	var refused *jetstream.APIError
	if errors.As(err, &refused) && (refused.ErrorCode == jetstream.JSErrCodeStreamWrongLastSequence || refused.ErrorCode == inFlight) {
		return 0, ErrConflict
	} else if err != nil {
		return 0, err
	}
	return ack.Sequence, nil
}
