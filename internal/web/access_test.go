package web_test

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/crypto/bcrypt"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/internal/web"
)

// withLogins has the admin ann and the token "mine" on ward small, and the token "theirs" on ward other.
func withLogins(t *testing.T, args ...string) client {
	hash := storetest.Must(bcrypt.GenerateFromPassword([]byte("right"), bcrypt.MinCost))
	return newClient(t, append(args, fmt.Sprintf(`--admins=[{name: ann, password_hash: %q, wards: [small]}]`, hash),
		fmt.Sprintf(`--tokens=[{name: one, sha256: %s, wards: [small]}, {name: two, sha256: %s, wards: [other]}]`, store.Digest([]byte("mine")), store.Digest([]byte("theirs"))))...)
}

func (c client) form(status int, says, line, form string) answer {
	c.t.Helper()
	return c.with("Content-Type", "application/x-www-form-urlencoded").expect(status, says, line, []byte(form)...)
}

func TestEveryRouteWithoutCredentialsAndWithAnotherWards(t *testing.T) {
	t.Parallel()
	c := withLogins(t)
	mine, theirs := c.with("Authorization", "Bearer mine"), c.with("Authorization", "Bearer theirs")
	mine.expect(200, "", "POST /api/v1"+mine.preview("small", wardtest.Workbook(t, wardtest.SmallWard))+"/publish")
	open := []string{"GET /healthz", "GET /readyz", "GET /static/{file}", "GET /login", "POST /login", "GET /api/v1/{description}"}
	fill := strings.NewReplacer("{$}", "", "{ward}", "small", "{period}", "2027-03-01", "{revision}", "1", "{id}", "x", "{file}", "roster.json", "{token}", "guess", "{description}", "openapi.json")
	for _, pattern := range web.Patterns() {
		line := fill.Replace(pattern)
		switch {
		case slices.Contains(open, pattern):
			continue
		case strings.Contains(pattern, "/me/"):
			c.expect(404, "", line)
			continue
		}
		for _, stranger := range []client{c, c.with("Authorization", "Bearer wrong"), c.with("Cookie", "rosterd_session=ann|1|00"), c.with("X-Forwarded-User", "ann")} {
			if a := stranger.do(line, nil); a.StatusCode != 401 && !strings.HasPrefix(a.Header.Get("Location"), "/login?") {
				t.Errorf("%s with %q: %d", line, stranger.headers, a.StatusCode)
			}
		}
		if a := theirs.do(line, nil); strings.Contains(pattern, "{ward}") && a.StatusCode != 403 || strings.Contains(string(a.body), "wards/small") || strings.Contains(string(a.body), `"small"`) {
			t.Errorf("%s with another ward's token: %d, %.200s", line, a.StatusCode, a.body)
		}
	}
	upload := "--b\r\nContent-Disposition: form-data; name=file; filename=a\r\n\r\n" + string(wardtest.Workbook(t, wardtest.SmallWard)) + "\r\n--b--\r\n"
	theirs.with("Content-Type", "multipart/form-data; boundary=b").expect(403, "", "POST /upload", []byte(upload)...)
	theirs.expect(403, "", "POST /example")
	if events := c.Events(2); len(events) != 2 {
		t.Errorf("strangers caused %d events", len(events)-2)
	}
}

func TestWithoutALoginOnlyThisMachinesOwnPageIsAnswered(t *testing.T) {
	t.Parallel()
	c := newClient(t)
	c.with("Host", "localhost:8080").expect(200, "Try the example ward", "GET /")
	c.with("Host", "rosters.example.org").expect(403, "only at localhost", "GET /")
	c.with("Host", "127.0.0.1.example.org").expect(403, "", "GET /api/v1/wards")
	c.with("X-Forwarded-For", "192.0.2.1").expect(403, "proxy", "GET /")
	c.with("Origin", "https://example.org").expect(403, "another site", "POST /example")
	c.with("Sec-Fetch-Site", "cross-site").expect(403, "", "POST /api/v1/wards/w/requests")
	c.with("Origin", c.HTTP).expect(303, "", "POST /example")
	c.expect(404, "", "GET /wards/a.%3E/rosters/2027-03-01/1")
	c.expect(404, "", "GET /wards/example/rosters/*/1")
}

func TestSigningInAndOut(t *testing.T) {
	t.Parallel()
	c := withLogins(t)
	c.form(401, "is wrong", "POST /login", "name=nobody&password=right")
	a := c.form(303, "", "POST /login", "name=ann&password=right&next=//example.org")
	if cookie := a.Cookies()[0]; a.Header.Get("Location") != "/" || !cookie.HttpOnly || cookie.SameSite != http.SameSiteLaxMode {
		t.Errorf("led to %s with %v", a.Header.Get("Location"), cookie)
	}
	ann := c.with("Cookie", "rosterd_session="+a.Cookies()[0].Value)
	ann.expect(200, "Sign out", "GET /")
	ann.expect(403, "", "GET /wards/other")
	ann.expect(303, "", "POST /logout")
	ann.expect(401, "", "GET /api/v1/wards")
	for range 5 {
		c.form(401, "is wrong", "POST /login", "name=ann&password=wrong")
	}
	c.form(429, "too many", "POST /login", "name=ann&password=right")
}

func TestOnlyATrustedProxyMayNameTheUser(t *testing.T) {
	t.Parallel()
	trusted := withLogins(t, "--proxy-header", "X-User", "--trusted-proxies", "127.0.0.1")
	trusted.with("X-User", "ann").expect(200, "", "GET /api/v1/wards")
	trusted.with("X-User", "ann").expect(403, "", "GET /api/v1/wards/other")
	trusted.with("X-User", "eve").expect(403, "not listed", "GET /api/v1/wards")
	withLogins(t, "--proxy-header", "X-User", "--trusted-proxies", "127.0.0.2").with("X-User", "ann").expect(401, "", "GET /api/v1/wards")
}

func TestTLSOnThePageAndOnNATS(t *testing.T) {
	t.Parallel()
	lender := httptest.NewTLSServer(nil) // Only for its certificate, which is valid for loopback.
	lender.Close()
	cert, key := filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	os.WriteFile(cert, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: lender.Certificate().Raw}), 0o600)
	os.WriteFile(key, pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: storetest.Must(x509.MarshalPKCS8PrivateKey(lender.TLS.Certificates[0].PrivateKey))}), 0o600)
	c := withLogins(t, "--tls-cert", cert, "--tls-key", key, "--nats-cert", cert, "--nats-key", key, "--nats-ca", cert)
	c.http.Transport = lender.Client().Transport
	a := c.form(303, "", "POST /login", "name=ann&password=right")
	c.Send("small", "", []byte("x"))
	if state, err := c.Conn.TLSConnectionState(); !a.Cookies()[0].Secure || a.Header.Get("Strict-Transport-Security") == "" || err != nil || state.Version < tls.VersionTLS12 {
		t.Errorf("cookie %v, NATS %v", a.Cookies()[0], err)
	}
}
