// Package daemon runs rosterd serve: the broker, the workers, the schedule and
// the HTTP server.
package daemon

import (
	"context"
	"errors"
	"fmt"
	stdlog "log"
	"net"
	"path/filepath"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/robfig/cron/v3"
	"github.com/rs/zerolog"

	"github.com/rosterd/rosterd/internal/admit"
	"github.com/rosterd/rosterd/internal/broker"
	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

// Options are what a daemon needs besides its settings.
type Options struct {
	Version string
	Log     zerolog.Logger
	// Now defaults to [time.Now].
	Now func() time.Time
	// Started, if set, is told the addresses once the daemon works.
	Started func(httpURL, natsURL string)
}

type daemon struct {
	Options
	config  *config.Config
	folder  *broker.Folder
	broker  *broker.Broker
	metrics *metrics
	gate    *admit.Gate
	// service is nil until JetStream has been set up.
	service atomic.Pointer[wards.Service]
	// waiting says why that is.
	waiting atomic.Pointer[string]
	watch
}

// Run serves with validated settings until the context ends. A job that is being
// solved then stays in the queue, and one that is being committed is finished.
func Run(ctx context.Context, c *config.Config, options Options) (err error) {
	if options.Now == nil {
		options.Now = time.Now
	}
	d := &daemon{Options: options, config: c, watch: newWatch()}
	if d.folder, err = broker.Lock(c.Data); err != nil {
		return err
	}
	defer d.folder.Unlock()
	var listener net.Listener
	if c.HTTP.Addr != config.Off {
		if listener, err = net.Listen("tcp", c.HTTP.Addr); err != nil {
			return fmt.Errorf("cannot serve the web page: %w; choose another address with --http", err)
		}
		defer listener.Close()
	}
	for _, warning := range c.Warnings {
		d.Log.Warn().Msg(warning)
	}

	d.gate = admit.New(int64(c.MemoryMB)<<20, c.Workers)
	d.metrics = newMetrics(d.Version, d.service.Load)
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	var httpURL string
	stopHTTP := func() {}
	if listener != nil {
		if httpURL, stopHTTP, err = d.serveHTTP(listener, cancel); err != nil {
			return err
		}
	}
	service, err := d.setUp(ctx)
	if err == nil {
		err = d.work(ctx, service, httpURL)
	}
	stopHTTP()
	if d.broker != nil {
		d.broker.Close()
	}
	if cause := context.Cause(ctx); errors.As(cause, new(httpFailure)) {
		err = cause
	}
	if errors.Is(err, context.Canceled) {
		err = nil
	}
	d.Log.Info().Msg("stopped")
	return err
}

// setUp opens the store. It waits for a cluster, and for room on the disk.
func (d *daemon) setUp(ctx context.Context) (*wards.Service, error) {
	for try := 0; ; try++ {
		s, err := d.connect(ctx)
		if err == nil {
			return &wards.Service{Store: s, Gate: d.gate, OutDir: filepath.Join(d.folder.Path, "out"), Version: d.Version, TimeLimit: d.config.TimeLimit,
				RetentionDays: d.config.RetentionDays, Packs: d.config.Rules, Configured: d.config.Wards, Mailing: d.config.SMTP.On(),
				Now: d.Now, Log: d.Log, Observe: d.metrics.observe}, nil
		}
		mayPass := d.config.NATS.URL != "" && d.broker != nil || errors.Is(err, broker.ErrNoRoom)
		if !mayPass {
			return nil, err
		}
		why := d.config.NATS.Redact(err.Error())
		d.waiting.Store(&why)
		if try%40 == 4 {
			d.Log.Warn().Str("error", why).Msg("waiting for NATS with JetStream")
		}
		if !pause(ctx, 250*time.Millisecond) {
			return nil, ctx.Err()
		}
	}
}

func (d *daemon) connect(ctx context.Context) (*store.Store, error) {
	if d.broker == nil {
		open := broker.Embed
		if d.config.NATS.URL != "" {
			open = broker.Join
		}
		b, err := open(d.folder, d.config.NATS, d.Log)
		if err != nil {
			return nil, err
		}
		d.broker = b
	}
	s, err := d.openStore(ctx)
	if err == nil {
		err = s.CheckWhole(ctx)
	}
	if err == nil {
		err = d.examine(ctx, s)
	}
	return s, err
}

func (d *daemon) openStore(ctx context.Context) (*store.Store, error) {
	if !d.broker.Conn.IsConnected() {
		return nil, errors.Join(errors.New("not connected to NATS"), d.broker.Conn.LastError())
	}
	return store.Open(ctx, d.broker.Conn, store.Options{Domain: d.config.NATS.Domain, Replicas: d.config.Replicas, MaxQueue: d.config.MaxQueue})
}

// pause waits, and reports whether the context is still alive.
func pause(ctx context.Context, wait time.Duration) bool {
	select {
	case <-ctx.Done():
	case <-time.After(wait):
	}
	return ctx.Err() == nil
}

func (d *daemon) work(ctx context.Context, service *wards.Service, httpURL string) error {
	var running sync.WaitGroup
	defer running.Wait()
	workers := newDispatcher(service, d.gate, d.folder.Identity(), d.config.Workers, d.config.Lease)
	workers.mayWork = d.mayWork
	solver := &solver{service: service, gate: d.gate, weigh: workers.weigh,
		taken: make(chan struct{}, max(mostTaken, d.config.Workers)), slots: make(chan struct{}, d.config.Workers)}
	defer solver.wait()
	published := make(chan string, 1024)
	outdated := func(msg *nats.Msg) {
		if ward := strings.Split(msg.Subject, ".")[2]; d.config.NATS.URL != "" && roster.ValidWard(ward) && len(published) < cap(published) {
			published <- ward
		}
	}
	for _, subscribe := range []func() (*nats.Subscription, error){
		func() (*nats.Subscription, error) {
			return d.broker.Conn.Subscribe(store.RequestPrefix+"*", func(msg *nats.Msg) { workers.nudge(strings.TrimPrefix(msg.Subject, store.RequestPrefix)) })
		},
		func() (*nats.Subscription, error) {
			return d.broker.Conn.QueueSubscribe(store.SolveSubject, "rosterd", func(msg *nats.Msg) { solver.start(ctx, msg) })
		},
		func() (*nats.Subscription, error) {
			return d.broker.Conn.Subscribe(store.EventPrefix+"*.published", outdated)
		},
		func() (*nats.Subscription, error) {
			return d.broker.Conn.Subscribe(store.EventPrefix+"*.withdrawn", outdated)
		},
	} {
		subscription, err := subscribe()
		if err != nil {
			return err
		}
		defer subscription.Unsubscribe()
	}

	timers := d.startSchedules(ctx, service)
	defer func() { <-timers.Stop().Done() }()
	d.syncFiles(ctx, service)
	running.Go(func() { workers.run(ctx) })
	running.Go(func() { d.watchStore(ctx, service.Store, &workers.stalls) })
	running.Go(func() { d.keepHouse(ctx, service) })
	d.startMail(ctx, service, &running)
	d.broker.Conn.Flush()
	d.service.Store(service)
	d.Log.Info().Str("version", d.Version).Str("http", httpURL).Str("nats", d.broker.URL).Str("data", d.folder.Path).Msg("ready")
	if d.Started != nil {
		d.Started(httpURL, d.broker.URL)
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case ward := <-published: // Another worker's roster belongs in this one's out folder too.
			d.syncWard(ctx, service, ward)
		}
	}
}

func (d *daemon) complain(ctx context.Context, err error, ward, message string) {
	if err != nil && ctx.Err() == nil {
		d.Log.Warn().Str("ward", ward).Err(err).Msg(message)
	}
}

// startSchedules starts the wards' schedules and the syncing of files. Each schedule
// is also looked at now and every few seconds, which makes up for missed runs.
func (d *daemon) startSchedules(ctx context.Context, service *wards.Service) *cron.Cron {
	logger := cron.PrintfLogger(stdlog.New(d.Log, "", 0))
	// In this order a panic ends one run, and does not stop the job for good.
	guarded := cron.NewChain(cron.SkipIfStillRunning(cron.DiscardLogger), cron.Recover(logger))
	timers := cron.New(cron.WithLogger(logger))
	for _, w := range d.config.Wards {
		if w.Schedule == nil {
			continue
		}
		tick := guarded.Then(cron.FuncJob(func() {
			if d.mayWork() {
				d.complain(ctx, service.Tick(ctx, w), w.Name, "cannot follow the schedule, will try again")
			}
		}))
		tick.Run()
		timers.Schedule(w.Schedule, tick)
		timers.Schedule(cron.Every(15*time.Second), tick)
		d.Log.Info().Str("ward", w.Name).Time("next", w.Schedule.Next(d.Now())).Msg("scheduled")
	}
	follow := guarded.Then(cron.FuncJob(func() {
		if d.mayWork() {
			d.complain(ctx, service.FollowProfiles(ctx), "", "cannot follow a schedule or finish a deletion, will try again")
		}
	}))
	follow.Run()
	timers.Schedule(cron.Every(15*time.Second), follow)
	timers.Schedule(cron.Every(time.Minute), guarded.Then(cron.FuncJob(func() { d.syncFiles(ctx, service) })))
	timers.Start()
	return timers
}

func (d *daemon) syncFiles(ctx context.Context, service *wards.Service) {
	if !d.mayWork() {
		return
	}
	names, err := service.Store.Wards(ctx)
	d.complain(ctx, err, "", "cannot list the wards")
	for _, ward := range names {
		d.syncWard(ctx, service, ward)
	}
}

func (d *daemon) syncWard(ctx context.Context, service *wards.Service, ward string) {
	d.complain(ctx, service.SyncFiles(ctx, ward), ward, "cannot bring the out folder up to date")
}
