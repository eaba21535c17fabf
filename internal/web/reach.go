package web

import (
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/rosterd/rosterd/internal/config"
)

// localDomains are not in the public DNS.
var localDomains = []string{".local", ".internal", ".intranet", ".lan", ".home", ".home.arpa", ".corp", ".localdomain"}

// reachWarning says why links that start with an origin would not serve on a phone,
// or gives "". It goes by the address alone, and tries nothing.
func reachWarning(origin string) string {
	const remedy = " Ask whoever runs rosterd to set public-url to an https address that phones can reach."
	u, err := url.Parse(origin)
	if err != nil {
		return ""
	}
	host := strings.ToLower(strings.TrimSuffix(u.Hostname(), "."))
	address, err := netip.ParseAddr(host)
	isName := err != nil
	hasLocalDomain := slices.ContainsFunc(localDomains, func(domain string) bool { return strings.HasSuffix(host, domain) })
	isLocalName := isName && (hasLocalDomain || !strings.Contains(host, "."))
	switch {
	case config.IsLoopback(host), address.IsUnspecified(), strings.HasSuffix(host, ".localhost"):
		return "A phone cannot open these links: " + origin + " works only on the computer that runs rosterd." + remedy
	case isLocalName, address.IsPrivate(), address.IsLinkLocalUnicast():
		return "A phone can open these links only on the same network as " + origin + ", and calendar services cannot." + remedy
	case u.Scheme != "https":
		return "These links are not encrypted, so anybody on a doctor's network could copy one." + remedy
	}
	return ""
}
