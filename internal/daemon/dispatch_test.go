package daemon

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wards"
)

const problem = `{"doctors": [{"id": "a"}], "shifts": [{"id": "x"}]}`

func TestAJobThatKeepsFailingIsRejectedAndAPassingFaultIsNot(t *testing.T) {
	s, conn := storetest.New(t)
	d := newDispatcher(&wards.Service{Store: s, OutDir: t.TempDir(), Now: time.Now}, "worker", 2, time.Second)
	tries := map[string]int{}
	d.backOff = time.Millisecond
	d.process = func(ctx context.Context, r *store.Request, progress func(string, float64)) error {
		if tries[r.ID]++; r.ID == "poison" {
			panic("a bug")
		} else if r.ID == "hiccup" && tries[r.ID] < 3 {
			return errors.New("a passing fault")
		}
		return d.Process(ctx, r, progress)
	}
	for _, id := range []string{"poison", "hiccup", "fine"} {
		s.Submit(t.Context(), store.Request{ID: id, Ward: "w", Body: []byte(problem)})
	}
	d.drain(t.Context(), "w")
	events := storetest.Must(storetest.Events(t, conn, 0))
	if len(events) != 3 || !strings.Contains(events[0].Data.Errors[0].Cause, "failed 8 times") || events[1].Data.Revision != 1 || fmt.Sprint(tries) != "map[fine:1 hiccup:3 poison:8]" {
		t.Errorf("%d events after the tries %v", len(events), tries)
	}
}

func TestAClaimHoldsWhileItIsRenewedAndNoLonger(t *testing.T) {
	s, conn := storetest.New(t)
	service := &wards.Service{Store: s, OutDir: t.TempDir(), Now: time.Now}
	s.Submit(t.Context(), store.Request{ID: "one", Ward: "w", Body: []byte(problem)})
	storetest.Must(store.ClaimKey("w").Put(t.Context(), s, store.Claim{Sequence: 1, RequestID: "one", Worker: "dead", Attempts: 1}, 0))
	started := make(chan string, 10)
	var workers sync.WaitGroup
	for _, name := range []string{"first", "second"} {
		d := newDispatcher(service, name, 1, time.Second)
		d.process = func(ctx context.Context, r *store.Request, progress func(string, float64)) error {
			started <- name
			time.Sleep(2 * d.lease)
			return d.Process(ctx, r, progress)
		}
		workers.Go(func() { d.drain(t.Context(), "w") })
	}
	workers.Wait()
	if events := storetest.Must(storetest.Events(t, conn, 0)); len(started) != 1 || len(events) != 1 {
		t.Errorf("%d workers took the dead one's job, and it ended in %d events", len(started), len(events))
	}
}
