// Package daemontest runs a whole daemon inside a test, on loopback.
package daemontest

import (
	"bytes"
	"context"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
	"github.com/rs/zerolog"
	"github.com/spf13/pflag"

	"github.com/rosterd/rosterd/internal/broker"
	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/daemon"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
)

// A Daemon is running, and has a client connected to its NATS.
type Daemon struct {
	*Client
	HTTP, NATS, Data string
	// Stop ends it as SIGTERM does. The end of the test does so too.
	Stop func()

	mu  sync.Mutex
	log bytes.Buffer
}

// Write collects the log.
func (d *Daemon) Write(line []byte) (int, error) {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.log.Write(line)
}

// Log returns what has been logged.
func (d *Daemon) Log() string {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.log.String()
}

// Now is a clock that starts before the months that tests roster, whatever today is.
var Now = func() func() time.Time {
	lag := time.Since(time.Date(2027, time.January, 10, 12, 0, 0, 0, time.UTC)).Truncate(time.Minute)
	return func() time.Time { return time.Now().Add(-lag) }
}()

// Start runs a daemon with the flags of rosterd serve, and waits until it works.
func Start(t testing.TB, args ...string) *Daemon {
	t.Helper()
	c, flags := &config.Config{}, pflag.NewFlagSet("", pflag.ContinueOnError)
	c.ServeFlags(flags)
	err := flags.Parse(append([]string{"--data", t.TempDir(), "--http", "127.0.0.1:0"}, args...))
	if c.NATS.URL == "" {
		c.NATS.Listen = "127.0.0.1:0"
	}
	if err == nil {
		err = c.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	d, started, ended := &Daemon{Data: c.Data, NATS: c.NATS.URL}, make(chan struct{}), make(chan error, 1)
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		ended <- daemon.Run(ctx, c, daemon.Options{Version: "test", Log: zerolog.New(d), Now: Now, Started: func(httpURL, natsURL string) {
			if d.HTTP = httpURL; natsURL != "" {
				d.NATS = natsURL
			}
			close(started)
		}})
	}()
	select {
	case <-started:
	case err := <-ended:
		t.Fatalf("the daemon did not start: %v", err)
	}
	d.Stop = sync.OnceFunc(func() {
		if cancel(); <-ended != nil || t.Failed() {
			t.Errorf("the daemon's log:\n%.5000s", d.Log())
		}
	})
	t.Cleanup(d.Stop)
	d.Client = Connect(t, config.NATS{URL: d.NATS, Token: c.NATS.Token, User: c.NATS.User, Password: c.NATS.Password, CA: c.NATS.CA})
	return d
}

// A Client talks to NATS as any other program would.
type Client struct {
	t    testing.TB
	Conn *nats.Conn
	JS   jetstream.JetStream
}

// Connect returns a client that keeps reconnecting.
func Connect(t testing.TB, settings config.NATS) *Client {
	conn := storetest.Must(broker.Connect(settings, zerolog.Nop(), nats.RetryOnFailedConnect(true), nats.CustomReconnectDelay(func(int) time.Duration { return 10 * time.Millisecond })))
	t.Cleanup(conn.Close)
	return &Client{t, conn, storetest.Must(jetstream.New(conn))}
}

// Eventually waits until a condition holds.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for began := time.Now(); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Since(began) > 90*time.Second {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

// Send publishes a request until it is acknowledged. The id may be empty.
func (c *Client) Send(ward, id string, body []byte) {
	c.t.Helper()
	Eventually(c.t, "an acknowledgement", func() bool {
		ctx, cancel := context.WithTimeout(c.t.Context(), time.Second)
		defer cancel()
		_, err := c.JS.Publish(ctx, store.RequestPrefix+ward, body, jetstream.WithMsgID(id))
		return err == nil
	})
}

// Events waits until there are at least n events and the queue is empty, and returns all.
func (c *Client) Events(n int) (events []storetest.Event) {
	c.t.Helper()
	count := func(name string) int {
		ctx, cancel := context.WithTimeout(c.t.Context(), time.Second)
		defer cancel()
		if stream, err := c.JS.Stream(ctx, name); err == nil {
			return int(stream.CachedInfo().State.Msgs)
		}
		return -1
	}
	Eventually(c.t, "events and an empty queue", func() bool {
		if count(store.EventStream) < n || count(store.RequestStream) != 0 {
			return false
		}
		var err error
		events, err = storetest.Events(c.t, c.Conn, 0)
		return err == nil && len(events) >= n
	})
	return events
}

// Output reads an object of a result.
func (c *Client) Output(name string) []byte {
	return storetest.Must(storetest.Must(c.JS.ObjectStore(c.t.Context(), store.OutputBucket)).GetBytes(c.t.Context(), name))
}
