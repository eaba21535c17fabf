package config

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const mailing = "http: 'off'\npublic-url: https://rosters.example.org/\nsmtp-host: mail.example.org\nsmtp-from: Rota <rota@example.org>\n"

func TestMailIsOffUnlessAHostIsNamed(t *testing.T) {
	c, err := load(t, "smtp-from: rota@example.org")
	if err != nil || c.SMTP.On() || !strings.Contains(fmt.Sprint(c.Warnings), "no mail is sent") {
		t.Errorf("%v, %v", c.Warnings, err)
	}
}

func TestTheMailPortFollowsTheSecurity(t *testing.T) {
	for more, want := range map[string]string{
		"":                    "starttls 587 0",
		"smtp-security: tls":  "tls 465 0",
		"smtp-security: none": "none 25 1",
		"smtp-port: 2525":     "starttls 2525 0",
	} {
		c, err := load(t, mailing+more)
		got := fmt.Sprintf("%s %d %d", c.SMTP.Security, c.SMTP.Port, len(c.Warnings))
		if err != nil || got != want || c.HTTP.PublicURL != "https://rosters.example.org" {
			t.Errorf("%q: got %s, want %s; %v", more, got, want, err)
		}
	}
}

func TestTheMailPasswordComesFromAFileOrAVariable(t *testing.T) {
	path := filepath.Join(t.TempDir(), "password")
	os.WriteFile(path, []byte("from a file \r\n"), 0o600)
	c, err := load(t, mailing+"smtp-user: u\nsmtp-password-file: "+path)
	if err != nil || c.SMTP.Password != "from a file " {
		t.Errorf("%q, %v", c.SMTP.Password, err)
	}
	t.Setenv("ROSTERD_SMTP_PASSWORD", "from a variable")
	c, err = load(t, mailing+"smtp-user: u")
	if err != nil || c.SMTP.Password != "from a variable" {
		t.Errorf("%q, %v", c.SMTP.Password, err)
	}
}

func TestBadMailSettingsStopStartUpAndShowNoPassword(t *testing.T) {
	const login = "smtp-user: u\nsmtp-password: hush\n"
	for file, says := range map[string]string{
		"smtp-host: mail.example.org":                   "needs public-url",
		"smtp-host: mail.example.org\n":                 `smtp-from "" is not a mail address`,
		"smtp-host: mail.example.org:587":               "the port under smtp-port",
		"smtp-host: smtp://u:hush@mail.example.org":     "write only its name",
		"smtp-host: h\nhttp: 'off'\npublic-url: h/path": "with no path",
		"admins: [{name: a, email: nobody}]":            `the email "nobody"`,
		mailing + "smtp-security: ssl":                  "use starttls, tls or none",
		mailing + "smtp-port: 70000":                    "from 1 to 65535",
		mailing + "smtp-ca: w.xlsx":                     "has no certificate",
		mailing + "smtp-password: hush":                 "go together",
		mailing + "smtp-password-file: missing":         "smtp-password-file cannot be read",
		mailing + login + "smtp-password-file: w.xlsx":  "both set",
		mailing + login + "smtp-security: none":         "unprotected",
	} {
		_, err := load(t, file)
		if err == nil || !strings.Contains(err.Error(), says) || strings.Contains(err.Error(), "hush") {
			t.Errorf("%q: want %q, got: %v", file, says, err)
		}
	}
}

func TestAWardsCoordinatorsAreItsAdminsWithAnAddress(t *testing.T) {
	c, err := load(t, `proxy-header: X-User
trusted-proxies: [127.0.0.1]
admins:
- {name: all, wards: ["*"], email: "Head <head@example.org>"}
- {name: own, wards: [w], email: own@example.org}
- {name: other, wards: [x], email: other@example.org}
- {name: silent, wards: [w]}`)
	if got := fmt.Sprint(c.HTTP.Coordinators("w")); err != nil || got != "[head@example.org own@example.org]" {
		t.Errorf("%s, %v", got, err)
	}
}
