// Package storetest gives tests a store on a real, embedded NATS server.
package storetest

import (
	"encoding/json"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"

	"github.com/rosterd/rosterd/internal/broker"
	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/publish"
)

// Must returns a value, and panics, which fails the test, if there is an error.
func Must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// New returns an empty store and its connection.
func New(t testing.TB) (*store.Store, *nats.Conn) {
	folder := Must(broker.Lock(t.TempDir()))
	t.Cleanup(folder.Unlock)
	b := Must(broker.Embed(folder, config.NATS{}, zerolog.Nop()))
	t.Cleanup(b.Close)
	return Must(store.Open(t.Context(), b.Conn, store.Options{MaxQueue: 1000})), b.Conn
}

// An Event is one as it was stored.
type Event struct {
	publish.Event
	NATSSubject string
	Raw         []byte
}

// Events returns all events after the first few.
func Events(t testing.TB, conn *nats.Conn, skip int) (events []Event, err error) {
	stream, err := Must(jetstream.New(conn)).Stream(t.Context(), store.EventStream)
	for sequence := uint64(skip + 1); err == nil && sequence <= stream.CachedInfo().State.LastSeq; sequence++ {
		var msg *jetstream.RawStreamMsg
		if msg, err = stream.GetMsg(t.Context(), sequence); err == nil {
			e := Event{NATSSubject: msg.Subject, Raw: msg.Data}
			err = json.Unmarshal(msg.Data, &e.Event)
			events = append(events, e)
		}
	}
	return events, err
}
