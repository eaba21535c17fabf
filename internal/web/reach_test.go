package web

import (
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/rosterd/rosterd/internal/config"
)

func TestReachWarning(t *testing.T) {
	for want, origins := range map[string][]string{
		"cannot open":   {"http://localhost:8080", "http://127.0.0.1:8080", "https://[::1]", "http://0.0.0.0:80", "http://rota.localhost", "http://LOCALHOST."},
		"same network":  {"https://10.1.2.3", "http://192.168.0.7:8080", "https://rota", "https://rota.hospital.local", "https://[fd00::1]", "https://rota.internal."},
		"not encrypted": {"http://rota.example.org", "http://203.0.113.9"},
		"":              {"https://rota.example.org", "https://local.example.org:8443", "https://[2001:db8::1]"},
	} {
		for _, origin := range origins {
			if got := reachWarning(origin); !strings.Contains(got, want) || want == "" && got != "" {
				t.Errorf("%s gives %q, want %q", origin, got, want)
			}
		}
	}
}

func TestTheWarningNamesASettingThatExists(t *testing.T) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	new(config.Config).ServeFlags(flags)
	_, remedy, _ := strings.Cut(reachWarning("http://localhost"), "to set ")
	setting, _, _ := strings.Cut(remedy, " ")
	if flags.Lookup(setting) == nil {
		t.Errorf("there is no setting %q", setting)
	}
}
