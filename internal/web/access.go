package web

import (
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/store"
)

// A user is whoever makes a call.
type user struct {
	name  string
	wards []string
	// session is true if she signed in with a password, and so can sign out.
	session bool
}

func (u user) may(ward string) bool {
	return slices.Contains(u.wards, "*") || slices.Contains(u.wards, ward)
}

// checkSource turns away what a web page elsewhere could make a browser send.
// Without a login, being on this machine is the only credential, so it also
// turns away other host names, which may resolve here, and anything proxied.
func (c *call) checkSource() error {
	if err := c.origins.Check(c.r); err != nil {
		return refusal{http.StatusForbidden, "This request came from another site. Use rosterd's own page."}
	}
	if c.Settings.HasLogin() {
		return nil
	}
	host, _, err := net.SplitHostPort(c.r.Host)
	if err != nil {
		host = c.r.Host
	}
	proxied := slices.ContainsFunc([]string{"Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip"}, func(name string) bool { return c.r.Header.Get(name) != "" })
	if !config.IsLoopback(host) || proxied {
		return refusal{http.StatusForbidden, "Without a login, rosterd answers only at localhost, and not through a proxy. Add admins to its settings."}
	}
	return nil
}

func (c *call) authenticate() (user, error) {
	if !c.Settings.HasLogin() {
		return user{name: "local user", wards: []string{"*"}}, nil
	}
	if scheme, token, _ := strings.Cut(c.r.Header.Get("Authorization"), " "); strings.EqualFold(scheme, "Bearer") {
		digest := store.Digest([]byte(strings.TrimSpace(token)))
		for _, t := range c.Settings.Tokens {
			if subtle.ConstantTimeCompare([]byte(digest), []byte(strings.ToLower(t.SHA256))) == 1 {
				return user{name: t.Name, wards: t.Wards}, nil
			}
		}
	}
	if names := c.r.Header.Values(c.Settings.ProxyHeader); len(names) == 1 && c.trusts(c.peer()) {
		if admin, listed := c.admin(names[0]); listed {
			return user{name: admin.Name, wards: admin.Wards}, nil
		}
		return user{}, refusal{http.StatusForbidden, "You are signed in, but are not listed as an admin in rosterd's settings."}
	}
	return c.session()
}

func (s *server) admin(name string) (config.Admin, bool) {
	if k := slices.IndexFunc(s.Settings.Admins, func(a config.Admin) bool { return a.Name == name }); k >= 0 {
		return s.Settings.Admins[k], true
	}
	return config.Admin{}, false
}

func (s *server) hasPasswords() bool {
	return slices.ContainsFunc(s.Settings.Admins, func(a config.Admin) bool { return a.PasswordHash != "" })
}

func (c *call) peer() netip.Addr {
	address, _ := netip.ParseAddrPort(c.r.RemoteAddr)
	return address.Addr().Unmap()
}

func (s *server) trusts(address netip.Addr) bool {
	return slices.ContainsFunc(s.Settings.TrustedProxies, func(proxy string) bool {
		network, _ := config.ParseNetwork(proxy)
		return network.Contains(address)
	})
}

// client returns the nearest address that is not a trusted proxy's.
func (c *call) client() netip.Addr {
	address := c.peer()
	for _, hop := range slices.Backward(strings.Split(strings.Join(c.r.Header.Values("X-Forwarded-For"), ","), ",")) {
		earlier, err := netip.ParseAddr(strings.TrimSpace(hop))
		if err != nil || !c.trusts(address) {
			break
		}
		address = earlier.Unmap()
	}
	return address
}

func (c *call) secure() bool {
	return c.r.TLS != nil || strings.HasPrefix(c.Settings.PublicURL, "https:")
}

// origin returns the start of the addresses that people are given.
func (c *call) origin() string {
	switch {
	case c.Settings.PublicURL != "":
		return c.Settings.PublicURL
	case c.secure():
		return "https://" + c.r.Host
	}
	return "http://" + c.r.Host
}
