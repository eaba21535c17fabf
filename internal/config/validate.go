package config

import (
	"cmp"
	"crypto/tls"
	"encoding/hex"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/crypto/bcrypt"

	"github.com/rosterd/rosterd/internal/schedule"
	"github.com/rosterd/rosterd/roster"
)

// A checker collects what is wrong with the settings.
type checker []error

// require records a fault unless ok.
func (c *checker) require(ok bool, format string, args ...any) bool {
	if !ok {
		*c = append(*c, fmt.Errorf(format, args...))
	}
	return ok
}

// Validate reports everything that would stop the daemon or leave it open to
// strangers, and parses the wards' schedules.
func (c *Config) Validate() error {
	var check checker
	check.require(c.Data != "", "data is empty; name a folder")
	check.require(c.Workers >= 1 && c.MaxQueue >= 1 && c.HTTP.MaxUploadMB >= 1, "workers, max-queue and max-upload-mb must each be 1 or more")
	check.require(c.TimeLimit >= 0 && c.Lease >= 300*time.Millisecond, "time-limit must not be negative, and lease must be 300ms or more")
	check.require(c.MemoryMB >= 256, "memory-mb is %d; allow 256 or more", c.MemoryMB)
	check.require(c.RetentionDays == 0 || c.RetentionDays >= 62, "retention-days is %d; use 62 or more, which a roster needs for its history, or 0 to keep everything", c.RetentionDays)
	check.require(c.Replicas >= 0 && c.Replicas <= 5, "replicas is %d; use 1 for one server and 3 for a cluster", c.Replicas)
	check.require(slices.Contains([]string{"debug", "info", "warn", "error"}, c.LogLevel), "log-level %q is not known; use debug, info, warn or error", c.LogLevel)
	check.require(slices.Contains([]string{"auto", "json", "text"}, c.LogFormat), "log-format %q is not known; use auto, json or text", c.LogFormat)
	_, err := roster.ParsePacks(strings.Join(c.Rules, ","))
	check.require(err == nil, "%w", err)
	c.validateNATS(&check)
	c.validateHTTP(&check)
	c.validateAccess(&check)
	c.validateSMTP(&check)
	for k := range c.Wards {
		c.validateWard(&check, k)
	}
	return errors.Join(check...)
}

// IsLoopback reports whether a host name or address is this machine's own.
func IsLoopback(host string) bool {
	ip, err := netip.ParseAddr(strings.Trim(host, "[]"))
	return strings.EqualFold(host, "localhost") || err == nil && ip.IsLoopback()
}

// exposed checks a listening address, and reports whether other machines can reach it.
func (c *checker) exposed(name, address string) bool {
	host, port, err := net.SplitHostPort(address)
	if err == nil {
		_, err = strconv.ParseUint(port, 10, 16)
	}
	return c.require(err == nil, "%s %q is not an address; write host:port, such as 127.0.0.1:8080", name, address) && !IsLoopback(host)
}

func (c *checker) keyPair(prefix, cert, key string) {
	if cert != "" || key != "" {
		_, err := tls.LoadX509KeyPair(cert, key)
		c.require(err == nil, "%s-cert and %[1]s-key cannot be used (%v); name both, as PEM files", prefix, err)
	}
}

func (c *checker) readable(name, path string) {
	f, err := os.Open(path)
	if err == nil {
		defer f.Close()
		if info, failed := f.Stat(); failed == nil && info.IsDir() {
			err = fmt.Errorf("%s is a folder", path)
		}
	}
	c.require(err == nil, "%s cannot be read (%v); correct the path, which is relative to the configuration file", name, err)
}

func (c *Config) validateNATS(check *checker) {
	n := &c.NATS
	check.keyPair("nats", n.Cert, n.Key)
	check.require((n.User == "") == (n.Password == ""), "nats-user and nats-password go together; set both")
	check.require(n.Token == "" || n.User == "", "nats-token and nats-user are both set; keep one")
	check.require(!strings.ContainsAny(n.Domain, ".*> \t"), "nats-domain %q is not usable; write the name that the server's jetstream block gives", n.Domain)
	if n.CA != "" {
		check.readable("nats-ca", n.CA)
	}
	if n.URL != "" {
		check.require(n.Listen == "", "nats-url and nats-listen are both set; keep nats-url to join a server, or nats-listen to embed one")
		if n.Creds != "" {
			check.readable("nats-creds", n.Creds)
		}
		return
	}
	check.require(n.Creds == "", "nats-creds needs nats-url; the embedded server takes nats-token, or nats-user and nats-password")
	check.require(c.Replicas <= 1, "replicas above 1 needs a cluster; name it with nats-url")
	n.Listen = cmp.Or(n.Listen, DefaultNATS)
	guarded := n.Token != "" || n.User != ""
	switch {
	case n.Listen == Off:
		n.Listen = ""
	case check.exposed("nats-listen", n.Listen):
		check.require(guarded, "nats-listen %s is beyond loopback and has no credentials; set nats-token, or nats-user and nats-password", n.Listen)
	case !guarded && c.HTTP.HasLogin():
		c.Warnings = append(c.Warnings, fmt.Sprintf("the web page needs a login, but any user of this machine can read and change every ward through NATS at %s; set nats-token, or nats-listen: off", n.Listen))
	}
}

func (c *Config) validateHTTP(check *checker) {
	h := &c.HTTP
	if h.Addr == Off {
		return
	}
	check.keyPair("tls", h.Cert, h.Key)
	const remedy = "add admins or tokens to the configuration (rosterd config password and rosterd config token make them)"
	if check.exposed("http", h.Addr) && check.require(h.HasLogin(), "http %s is beyond loopback and has no authentication; %s", h.Addr, remedy) &&
		h.Cert == "" && !strings.HasPrefix(h.PublicURL, "https:") {
		c.Warnings = append(c.Warnings, "the web page is served beyond loopback without TLS; set tls-cert and tls-key, or put it behind a proxy that has them")
	}
	if h.PublicURL != "" || h.ProxyHeader != "" || len(h.TrustedProxies) > 0 {
		check.require(h.HasLogin(), "the web page is behind a proxy and has no authentication; %s", remedy)
	}
	h.validatePublicURL(check)
	check.require(h.ProxyHeader == "" || len(h.TrustedProxies) > 0, "proxy-header needs trusted-proxies, or else anybody could send it")
	for _, proxy := range h.TrustedProxies {
		network, err := ParseNetwork(proxy)
		check.require(err == nil && network.Bits() > 0, "trusted-proxies has %q; write the proxy's own address or range, such as 192.0.2.7 or 192.0.2.0/24", proxy)
	}
}

func (h *HTTP) validatePublicURL(check *checker) {
	h.PublicURL = strings.TrimSuffix(h.PublicURL, "/")
	if h.PublicURL == "" {
		return
	}
	u, err := url.Parse(h.PublicURL)
	check.require(err == nil && (u.Scheme == "http" || u.Scheme == "https") && u.Host != "" && h.PublicURL == u.Scheme+"://"+u.Host,
		"public-url %q is not usable; write it as https://rosters.example.org, with no path", h.PublicURL)
}

// ParseNetwork reads a CIDR range or a single address.
func ParseNetwork(text string) (netip.Prefix, error) {
	if ip, err := netip.ParseAddr(text); err == nil {
		return ip.Unmap().Prefix(ip.Unmap().BitLen())
	}
	return netip.ParsePrefix(text)
}

func (c *Config) validateAccess(check *checker) {
	var names []string
	entry := func(kind, name string, wards []string) {
		check.require(name != "" && !slices.Contains(names, name), "%s %q needs a name of its own", kind, name)
		check.require(len(wards) > 0, `%s %q has no wards; list them, or write wards: ["*"] for all`, kind, name)
		for _, ward := range wards {
			check.require(ward == "*" || roster.ValidWard(ward), "%s %q has the ward %q, which is not a valid name", kind, name, ward)
		}
		names = append(names, name)
	}
	for _, a := range c.HTTP.Admins {
		entry("admin", a.Name, a.Wards)
		_, err := bcrypt.Cost([]byte(a.PasswordHash))
		check.require(err == nil || a.PasswordHash == "" && c.HTTP.ProxyHeader != "", "admin %q has no valid password_hash; make one with rosterd config password", a.Name)
	}
	for _, t := range c.HTTP.Tokens {
		entry("token", t.Name, t.Wards)
		sum, err := hex.DecodeString(t.SHA256)
		check.require(err == nil && len(sum) == 32, "token %q has no valid sha256; make one with rosterd config token", t.Name)
	}
}

func (c *Config) validateWard(check *checker, k int) {
	w := &c.Wards[k]
	check.require(roster.ValidWard(w.Name), "ward %q needs a name of up to 64 letters, digits, - and _", w.Name)
	check.require(!slices.ContainsFunc(c.Wards[:k], func(other Ward) bool { return other.Name == w.Name }), "ward %q is listed twice; keep one", w.Name)
	if w.Workbook != "" {
		check.readable(fmt.Sprintf("ward %q: the workbook", w.Name), w.Workbook)
	}
	_, err := roster.ParsePacks(strings.Join(w.Rules, ","))
	check.require(err == nil, "ward %q: %w", w.Name, err)
	c.validateEffort(check, w)
	zone, err := roster.LoadZone(w.Timezone)
	if !check.require(err == nil, "ward %q: timezone %q is not known; use a name such as Europe/London", w.Name, w.Timezone) {
		zone = time.UTC
	}
	if w.Spec == "" {
		check.require(w.Period == "", "ward %q has a period and no schedule; add one", w.Name)
		return
	}
	if w.Schedule, err = schedule.Parse(w.Spec, zone, cmp.Or(schedule.Target(w.Period), schedule.NextMonth)); !check.require(err == nil, "ward %q: %w", w.Name, err) {
		return
	}
	for _, warning := range w.Schedule.Warnings {
		c.Warnings = append(c.Warnings, fmt.Sprintf("ward %q, schedule %q: %s", w.Name, w.Spec, warning))
	}
	if w.Timezone == "" {
		c.Warnings = append(c.Warnings, fmt.Sprintf("ward %q has no timezone, so its schedule runs in UTC", w.Name))
	}
	if w.Workbook == "" {
		c.Warnings = append(c.Warnings, fmt.Sprintf("ward %q has no workbook, so its runs fail until one is uploaded and saved", w.Name))
	}
}

func (c *Config) validateEffort(check *checker, w *Ward) {
	if w.Effort == "" {
		return
	}
	effort, err := time.ParseDuration(w.Effort)
	check.require(err == nil && effort >= 0, "ward %q: effort %q is not a length of time; write one such as 60s or 5m", w.Name, w.Effort)
	check.require(w.Spec != "", "ward %q has an effort and no schedule; add one", w.Name)
	if c.TimeLimit > 0 && effort > c.TimeLimit {
		c.Warnings = append(c.Warnings, fmt.Sprintf("ward %q has an effort of %s, and time-limit allows %s", w.Name, effort, c.TimeLimit))
	}
}
