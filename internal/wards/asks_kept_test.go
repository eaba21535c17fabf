package wards

import (
	"bytes"
	"fmt"
	"reflect"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/roster"
)

var (
	drQuill    = Person{ID: "a", Name: "Ann Quill"}
	drQuillElm = Person{ID: "b", Name: "Ann Quill Elm"}
)

// asking returns a ward in which two doctors with like names have wished, asked and swapped.
func asking(t *testing.T, first, second Person) *bench {
	b, ctx := newBench(t), t.Context()
	p := inTurn(1, 8)
	p.Doctors[0].Name = first.Name
	p.Doctors[1].Name = second.Name
	p.Shifts[1].Name = "Clinic of " + first.Name
	b.rostered(p)
	for _, doctor := range []Person{first, second} {
		b.check(b.Wish(ctx, "w", doctor, WishRequest{Dates: []roster.Date{inMarch(7), inMarch(90)}, Kind: store.Never}))
		storetest.Must(b.Look(ctx, "w", doctor, b.rosters()))
		ask := storetest.Must(b.AskForLeave(ctx, "w", doctor, marchDays(100, 101), "with "+first.Name))
		storetest.Must(b.ApproveLeave(ctx, "w", ask.ID, Decision{Reason: "so is " + first.Name}))
	}
	b.work()
	b.offer("b", 2, "c", 0)
	b.offer("c", 3, "a", 0)
	b.check(b.ApproveSwap(ctx, "w", b.agreed("a", 1, "d", 0), Decision{}))
	return b
}

func TestErasureTakesADoctorsAsksAndLeavesTheirColleagues(t *testing.T) {
	t.Parallel()
	for _, colleague := range []Person{{ID: "b", Name: "Bo Beech"}, drQuillElm} {
		b := asking(t, drQuill, colleague)
		b.at("2027-03-20T00:00:00Z")
		storetest.Must(b.Erase(t.Context(), "w", "a", "ann"))
		state := b.state()
		b.equal(b.wishesOf(drQuill)+"; "+b.wishesOf(colleague), "; 03-07 never, 05-29 never")
		if len(state.Leave) != 1 || len(state.Entries) != 1 || len(state.Swaps) != 1 || state.Leave[0].Note != "(erased)" {
			t.Errorf("%s is left with %+v, %+v and %+v", colleague.Name, state.Leave, state.Entries, state.Swaps)
		}
		if traces := b.traces("Quill"); colleague != drQuillElm && len(traces) > 0 {
			t.Errorf("the name is in %q", traces)
		}
		b.checkSound()
	}
}

func TestADoctorOfWhomOnlyAsksAreLeftCanBeErased(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	b.check(b.Wish(ctx, "w", drQuill, WishRequest{Dates: []roster.Date{inMarch(1)}, Kind: store.Want}))
	b.askLeave("Bo Beech", 1, 1)
	for _, name := range []string{"Ann Quill", "Bo Beech"} {
		_, err := b.Erase(ctx, "w", name, "ann")
		b.check(err)
	}
	if traces := b.traces("Quill", "Beech"); len(traces) > 0 {
		t.Errorf("the names are in %q", traces)
	}
}

func TestAsksAreBackedUpExpireAndGoWithTheirWard(t *testing.T) {
	t.Parallel()
	source, b, ctx := asking(t, drQuill, drQuillElm), newBench(t), t.Context()
	var backup bytes.Buffer
	storetest.Must(source.Store.Backup(ctx, &backup))
	storetest.Must(b.Store.Restore(ctx, bytes.NewReader(backup.Bytes())))
	all := func(b *bench) diaries { return storetest.Must(b.diaries(ctx, "w")) }
	if !reflect.DeepEqual(b.state().Ward, source.state().Ward) || len(all(b)) != 2 || !reflect.DeepEqual(all(b).of(drQuill), all(source).of(drQuill)) {
		t.Errorf("restoring gave %+v and %+v", b.state(), all(b))
	}
	b.equal(b.kindsSince(0), source.kindsSince(0))

	b.RetentionDays = 30
	left := func(now string) string {
		b.at(now)
		b.check(b.Expire(ctx, "w"))
		return fmt.Sprint(len(all(b)), len(b.state().Leave), len(b.state().Swaps), " ", b.wishesOf(drQuill))
	}
	b.equal(left("2027-05-01T00:00:00Z"), "2 2 0 05-29 never")
	b.equal(left("2027-08-01T00:00:00Z"), "0 0 0 ")
	b.checkSound()

	source.now = b.now
	if !storetest.Must(source.Delete(ctx, "w", "ann")) || len(source.traces("Quill", "never")) > 0 {
		t.Errorf("deleting left %q", source.traces("Quill", "never"))
	}
}

func TestADamagedDiaryHoldsUpRostersUntilItIsSetAside(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	storetest.Must(b.conn.Request("roster.state."+string(store.DiaryKey("w", "a")), []byte("nonsense"), time.Minute))
	if err := b.Process(ctx, &store.Request{ID: "one", Ward: "w", Body: b.small()}, nil); err == nil || len(b.events()) > 0 {
		t.Errorf("a roster was made without it: %v", err)
	}
	storetest.Must(b.Store.Repair(ctx, store.Remedies{SetAside: true}))
	b.rostered(inTurn(1, 4))
}
