package config

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func load(t *testing.T, file string, args ...string) (*Config, error) {
	path := filepath.Join(t.TempDir(), "rosterd.yaml")
	os.WriteFile(path, []byte(file), 0o600)
	os.WriteFile(filepath.Join(filepath.Dir(path), "w.xlsx"), nil, 0o600)
	c, flags := &Config{}, pflag.NewFlagSet("", pflag.ContinueOnError)
	c.ServeFlags(flags)
	return c, errors.Join(flags.Parse(append(args, "--config", path)), c.Load(flags), c.Validate())
}

func TestAFlagBeatsAVariableWhichBeatsTheFile(t *testing.T) {
	t.Setenv("ROSTERD_WORKERS", "2")
	t.Setenv("ROSTERD_MAX_QUEUE", "2")
	c, err := load(t, "workers: 3\nmax_queue: 3\nmax-upload-mb: 3\ndata: state\nnats-listen: 127.0.0.1:1\nwards:\n- {name: w, workbook: w.xlsx, schedule: '0 6 31 * *'}", "--workers=1", "--nats-url=nats://127.0.0.1:2")
	if err != nil || fmt.Sprint(c.Workers, c.MaxQueue, c.HTTP.MaxUploadMB) != "1 2 3" || c.NATS.Listen != "" || c.Data != filepath.Join(filepath.Dir(c.File), "state") {
		t.Errorf("%+v, %v", c, err)
	}
	if warnings := fmt.Sprint(c.Warnings); !strings.Contains(warnings, "skips the months") || !strings.Contains(warnings, "runs in UTC") {
		t.Errorf("the warnings are %s", warnings)
	}
}

func TestBadSettingsStopStartUp(t *testing.T) {
	ward := func(more string) string { return "wards:\n- name: w\n  " + more }
	for file, says := range map[string]string{
		"wrokers: 2":                            `line 1: "wrokers" is not a setting; did you mean "workers"?`,
		"lease: soon":                           `cannot be "soon"`,
		"http: [":                               "not valid YAML",
		"http: 8080":                            "host:port",
		"http: 0.0.0.0:8080":                    "no authentication",
		"http: ':8080'":                         "no authentication",
		"public-url: https://example.org":       "behind a proxy",
		"proxy-header: X-User":                  "needs trusted-proxies",
		"trusted-proxies: [0.0.0.0/0]":          "the proxy's own address",
		"nats-listen: 0.0.0.0:4222":             "no credentials",
		"replicas: 3":                           "needs a cluster",
		"tls-cert: missing.pem":                 "tls-cert and tls-key",
		"admins: [{name: a, wards: [w]}]":       "password_hash",
		"tokens: [{name: t, sha256: abc}]":      "has no wards",
		"wards: [{name: a.b}]":                  "letters, digits",
		"wards: [{name: w}, {name: w}]":         "listed twice",
		ward("shedule: x"):                      `did you mean "schedule"?`,
		ward("workbook: missing.xlsx"):          "cannot be read",
		ward("timezone: London"):                "not known",
		ward("schedule: 0 6 20 *"):              "not valid",
		ward("schedule: 0 6 30 2 *"):            "never fires",
		ward("schedule: TZ=UTC"):                "under timezone",
		ward("schedule: '@every 0s'"):           "a second or more",
		ward("schedule: '@daily'\n  period: x"): "next-month",
	} {
		if _, err := load(t, file); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("%q: want %q, got: %v", file, says, err)
		}
	}
}

func TestTheExampleNamesEverySetting(t *testing.T) {
	example, _ := os.ReadFile("../../configs/rosterd.yaml")
	for _, name := range settingNames() {
		if name != "config" && !strings.Contains(string(example), name+":") {
			t.Errorf("configs/rosterd.yaml lacks %s", name)
		}
	}
}

func TestRedactHidesCredentialsInAURL(t *testing.T) {
	if got := (NATS{URL: "nats://a:secret@h:1,token@h:2"}).Redact(`parse "nats://a:secret@h:1" and token@h:2`); got != `parse "nats://***@h:1" and ***@h:2` {
		t.Error(got)
	}
}
