package store_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/publish"
)

func TestAWardOfFormat1IsMigratedAndItsQueueFenced(t *testing.T) {
	t.Parallel()
	s, conn := storetest.New(t)
	ctx := t.Context()
	write := func(key, record string) {
		storetest.Must(conn.Request("roster.state."+key, []byte(`{"format": 1, "record": `+record+`}`), time.Minute))
	}
	write("ward.w", `{"commits": 3, "workbook": {"period": "2027-03-01", "revision": 1, "by": "ann"}, "periods": {
		"2027-03-01": {"period": {"from": "2027-03-01", "to": "2027-03-31"}, "latest": 2, "published": 2, "published_at": "2027-02-01T00:00:00Z", "settled": ["a", "b", "c"]},
		"2027-03-10": {"period": {"from": "2027-03-10", "to": "2027-03-10"}, "latest": 1, "published": 1, "published_at": "2027-02-02T00:00:00Z", "settled": ["d"]}}}`)
	write(string(store.ClaimKey("w")), `{"sequence": 7, "worker": "old", "attempts": 2}`)

	record := storetest.Must(store.WardKey("w").Get(ctx, s))
	march := record.Value.Periods["2027-03-01"]
	got := fmt.Sprint(march.Inputs, " ", march.Workbook.By)
	for _, h := range record.Value.Timeline {
		got += fmt.Sprintf(" %s:%d", store.PeriodText(h.Dates), h.Revision)
	}
	if want := "{a b c  } ann 2027-03-01..2027-03-09:2 2027-03-10..2027-03-10:1 2027-03-11..2027-03-31:2"; got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}

	storetest.Must(s.PutWard(ctx, "w", record.Value, record))
	claim := storetest.Must(store.ClaimKey("w").Get(ctx, s))
	if claim.Format != 2 || claim.Value != (store.Claim{Sequence: 7, Worker: "old", Attempts: 2}) {
		t.Errorf("a worker of format 1 would still take the queue: %+v", claim)
	}
	storetest.Must(store.ClockKey("w").Put(ctx, s, store.Clock{}, 0))
	if clock := storetest.Must(store.ClockKey("w").Get(ctx, s)); clock.Format != 1 {
		t.Errorf("a record that has not changed has format %d", clock.Format)
	}
}

func TestARecordLargerThanAMessageIsKeptWithItsObjects(t *testing.T) {
	t.Parallel()
	s, _ := storetest.New(t)
	ctx := t.Context()
	name := "w/2027-03-01/1-" + strings.Repeat("A", 26) + ".json"
	if err := s.PutOutput(ctx, name, []byte("{}")); err != nil {
		t.Fatal(err)
	}
	w := store.Ward{Periods: map[string]store.Period{}, Pending: &store.Commit{Revision: &store.Revision{Objects: publish.Objects{JSON: name}}}}
	for k := range 12_000 {
		w.Periods[fmt.Sprint(k)] = store.Period{Inputs: store.Inputs{Published: store.Digest(fmt.Append(nil, k))}}
	}
	storetest.Must(s.PutWard(ctx, "w", w, store.Record[store.Ward]{}))
	storetest.Must(s.Sweep(ctx, time.Now().Add(time.Hour)))
	if got := storetest.Must(store.WardKey("w").Get(ctx, s)).Value; len(got.Periods) != len(w.Periods) {
		t.Errorf("%d periods came back", len(got.Periods))
	}
	if _, err := s.Output(ctx, name); err != nil {
		t.Errorf("the sweep took an object that the record names: %v", err)
	}
}
