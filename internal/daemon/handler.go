package daemon

import (
	"context"
	"errors"
	"net/http"
	"time"
)

// ready returns nil if the daemon can take and finish work now.
func (d *daemon) ready(ctx context.Context) error {
	service := d.service.Load()
	if service == nil {
		return errors.New("waiting for NATS with JetStream")
	}
	ctx, cancel := context.WithTimeout(ctx, 2*time.Second)
	defer cancel()
	return service.Store.Ping(ctx)
}

func (d *daemon) handler() http.Handler {
	mux := http.NewServeMux()
	mux.HandleFunc("GET /healthz", func(http.ResponseWriter, *http.Request) {})
	mux.HandleFunc("GET /readyz", func(w http.ResponseWriter, r *http.Request) {
		if err := d.ready(r.Context()); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
		}
	})
	mux.Handle("GET /metrics", d.metrics.handler())
	return mux
}
