package daemon_test

import (
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/daemontest"
	"github.com/rosterd/rosterd/internal/mail/mailtest"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
)

// asAdmin gets a page as the admin whom a proxy has signed in.
func asAdmin(t *testing.T, d *daemontest.Daemon, path string) string {
	t.Helper()
	request := storetest.Must(http.NewRequest(http.MethodGet, d.HTTP+path, nil))
	request.Header.Set("X-User", "ann")
	response := storetest.Must(http.DefaultClient.Do(request))
	defer response.Body.Close()
	if response.StatusCode != http.StatusOK {
		t.Errorf("%s answers %s", path, response.Status)
	}
	return string(storetest.Must(io.ReadAll(response.Body)))
}

func TestMailOutlastsAServerThatIsDownAndARestart(t *testing.T) {
	t.Parallel()
	server := mailtest.Start(t, config.StartTLS)
	server.SetDown(true)
	flags := append(server.Flags(), "--data", t.TempDir(), "--proxy-header=X-User", "--trusted-proxies=127.0.0.1",
		`--admins=[{name: ann, wards: ["*"], email: office@example.org}]`)
	text := strings.NewReplacer("Name|FTE", "Name|FTE|Email", "Dr Ash|1", "Dr Ash|1|ash@example.org").Replace(wardtest.SmallWard)
	workbook := wardtest.Workbook(t, text, func(f *excelize.File) error {
		return f.SetCellStr("Doctors", "A2", "Zoë \"Ash\"\r\nBcc: <x@example.org>")
	})

	first := daemontest.Start(t, flags...)
	first.Send("w", "good", workbook)
	first.Send("w", "bad one/2", []byte("nonsense"))
	if events := first.Events(2); events[0].Type != "rosterd.roster.published" {
		t.Fatalf("the roster is held up: %s", events[0].Raw)
	}
	daemontest.Eventually(t, "three letters to wait", func() bool {
		return strings.Contains(first.Log(), "the letters wait") && strings.Contains(asAdmin(t, first, "/metrics"), "rosterd_mail_waiting 3\n")
	})
	first.Stop()

	server.SetDown(false)
	second := daemontest.Start(t, flags...)
	daemontest.Eventually(t, "the letters to go", func() bool {
		metrics := asAdmin(t, second, "/metrics")
		return strings.Contains(metrics, "rosterd_mail_waiting 0\n") && strings.Contains(metrics, `rosterd_mail_letters_total{outcome="sent"} 3`)
	})
	var got []string
	secrets := []string{mailtest.Password, "ash@", "office@"}
	for _, l := range server.Take() {
		to := storetest.Must(l.Header.AddressList("To"))[0]
		got = append(got, fmt.Sprintf("%s|%s|%s", l.To, to.Name, l.Subject))
		for _, link := range regexp.MustCompile(mailtest.PublicURL+`(/\w+/w/([^/\s]+)\S*)`).FindAllStringSubmatch(l.Body, -1) {
			asAdmin(t, second, link[1])
			if strings.HasPrefix(link[1], "/me/") {
				secrets = append(secrets, link[2])
			}
		}
		if l.Header.Get("Bcc") != "" || strings.Contains(l.Body, "\nBcc") {
			t.Errorf("a name has broken out of its line: %+v", l)
		}
	}
	const ash = `ash@example.org|Zoë "Ash" Bcc: <x@example.org>|w: `
	slices.Sort(got)
	if want := []string{ash + "your link to the roster", ash + "your roster for March 2027", "office@example.org||w: a request has failed"}; !slices.Equal(got, want) {
		t.Errorf("got  %q\nwant %q", got, want)
	}
	log := first.Log() + second.Log()
	if len(secrets) != 6 || slices.ContainsFunc(secrets, func(secret string) bool { return strings.Contains(log, secret) }) {
		t.Errorf("one of %q is in the log:\n%s", secrets, log)
	}
}
