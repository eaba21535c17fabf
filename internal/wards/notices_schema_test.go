package wards_test

import (
	"strings"
	"testing"

	"github.com/rosterd/rosterd/api"
	"github.com/rosterd/rosterd/internal/daemontest"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wards"
)

// The schema allows a notice no key but its ward and its id.
func TestEachActionHasOneNoticeThatTheAPIDescribes(t *testing.T) {
	t.Parallel()
	subjects := string(storetest.Must(api.Files.ReadFile("asyncapi.yaml")))
	checked := map[string]bool{}
	for _, e := range wards.EventsOfEveryAction(t) {
		kind := strings.TrimPrefix(e.NATSSubject, "roster.event.w.")
		if e.Type != "rosterd.roster."+kind || !strings.Contains(subjects, kind) {
			t.Errorf("%s has the type %s, or is not described", e.NATSSubject, e.Type)
		}
		if !checked[kind] || e.Data.Revision > 0 {
			daemontest.Conforms(t, "event.schema.json", e.Raw)
		}
		checked[kind] = true
	}
}
