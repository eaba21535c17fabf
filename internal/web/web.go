// Package web is the admin's pages, each doctor's private pages, and the HTTP API.
//
// Pages are rendered on the server and work without scripts. The page and the
// API share their handlers wherever only the form of the answer differs.
package web

import (
	"context"
	"embed"
	"net/http"
	"strings"
	"time"

	"github.com/rs/zerolog"

	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

//go:embed static templates
var assets embed.FS

// Options connect the server to the daemon.
type Options struct {
	Settings config.HTTP
	// Service returns nil while the store is being set up.
	Service func() *wards.Service
	Ready   func(context.Context) error
	// Metrics returns the handler for a caller who may see some wards.
	Metrics func(may func(ward string) bool) http.Handler
	Log     zerolog.Logger
}

type server struct {
	Options
	// logins counts attempts to sign in, and visits what each private link asks for.
	logins, visits limiter
	origins        *http.CrossOriginProtection
}

// New returns the handler for every route.
func New(options Options) http.Handler {
	s := &server{Options: options, origins: http.NewCrossOriginProtection()}
	if s.Settings.PublicURL != "" {
		s.origins.AddTrustedOrigin(s.Settings.PublicURL) // The settings were validated.
	}
	mux := http.NewServeMux()
	for _, r := range routes {
		mux.Handle(r.pattern, s.serve(r))
	}
	mux.Handle("/", s.serve(route{"", nothing, func(c *call) error {
		for _, method := range []string{http.MethodGet, http.MethodPost, http.MethodDelete} {
			probe := *c.r
			probe.Method = method
			if _, pattern := mux.Handler(&probe); pattern != "/" {
				c.w.Header().Add("Allow", method)
			}
		}
		if c.w.Header().Get("Allow") != "" {
			return refusal{http.StatusMethodNotAllowed, "This address does not take " + c.r.Method + "."}
		}
		return wards.ErrNotFound
	}}))
	return mux
}

const policy = "default-src 'none'; style-src 'self'; script-src 'self'; img-src 'self'; form-action 'self'; frame-ancestors 'none'; base-uri 'none'"

func (s *server) serve(route route) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h.Set("Content-Security-Policy", policy)
		h.Set("X-Content-Type-Options", "nosniff")
		h.Set("Referrer-Policy", "same-origin")
		h.Set("Cache-Control", "no-store")
		h.Set("X-Robots-Tag", "noindex")
		c := &call{server: s, w: w, r: r, ctx: r.Context(), service: s.Service(), ward: r.PathValue("ward"), api: strings.HasPrefix(r.URL.Path, "/api/")}
		c.zones = map[string]*time.Location{}
		if c.secure() {
			h.Set("Strict-Transport-Security", "max-age=31536000")
		}
		r.Body = http.MaxBytesReader(w, r.Body, c.uploadLimit()+64<<10) // Room for a form's other fields.
		defer func() {
			if p := recover(); p != nil {
				c.fail(panicError(p))
			}
		}()
		err := c.admit(route)
		if err == nil {
			err = route.handle(c)
		}
		if err != nil {
			c.fail(err)
		}
	})
}

// admit applies everything that a route needs before it may run.
func (c *call) admit(route route) (err error) {
	if err = c.checkSource(); err != nil || route.need == nothing {
		return err
	}
	if route.need == anAdmin {
		if c.user, err = c.authenticate(); err != nil {
			return err
		}
		if c.ward != "" && !c.user.may(c.ward) {
			return errOtherWard
		}
	}
	switch {
	case c.ward != "" && !roster.ValidWard(c.ward):
		return wards.ErrNotFound
	case c.service == nil && route.pattern != "GET /metrics":
		return errStarting
	}
	if access, isPrivate := accessFor[route.need]; isPrivate {
		return c.admitVisitor(access)
	}
	return c.checkOpen()
}

func metrics(c *call) error {
	c.Metrics(c.user.may).ServeHTTP(c.w, c.r)
	return nil
}

func readiness(c *call) error {
	if err := c.Ready(c.ctx); err != nil {
		http.Error(c.w, "not ready: "+err.Error(), http.StatusServiceUnavailable)
		return nil
	}
	return c.text("ready")
}

func staticFile(c *call) error {
	name := "static/" + c.r.PathValue("file")
	if _, err := assets.ReadFile(name); err != nil {
		return wards.ErrNotFound
	}
	c.w.Header().Set("Cache-Control", "max-age=300")
	http.ServeFileFS(c.w, c.r, assets, name)
	return nil
}
