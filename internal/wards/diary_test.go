package wards

import (
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/roster"
)

func TestASuccessorNeitherInheritsADiaryNorLosesTheirOwn(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	ash, elm := Person{ID: "a", Name: "Ann Ash"}, Person{ID: "a", Name: "Ann Elm"}
	b.check(b.Wish(ctx, "w", ash, WishRequest{Dates: []roster.Date{inMarch(1)}, Kind: store.Never}))
	b.equal(b.wishesOf(elm), "")
	b.check(b.Wish(ctx, "w", elm, WishRequest{Dates: []roster.Date{inMarch(5)}, Kind: store.Never}))
	storetest.Must(b.Look(ctx, "w", ash, nil))
	b.equal(b.wishesOf(ash), "03-01 never")
	b.equal(b.wishesOf(Person{ID: "a", Name: "Dr Ann Elm"}), "03-05 never")

	p := inTurn(1, 8)
	p.Doctors[0].Name = elm.Name
	if res := b.rostered(p); holder(res, dayShift(1)) != "a" || holder(res, dayShift(5)) == "a" || !warns(res, "Ann Ash has entered wishes") {
		t.Errorf("got %v with %q", res.Assignments, res.Warnings)
	}
}

func TestADiaryFollowsADoctorWhoIsGivenAnID(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	b.check(b.wish("Dr Ash", store.Never, "", 1, 2))
	numbered := Person{ID: "gmc-1", Name: "Dr Ash"}
	b.check(b.Wish(t.Context(), "w", numbered, WishRequest{Dates: []roster.Date{inMarch(1)}, Kind: store.NoWish}))
	b.equal(b.wishesOf(numbered), "03-02 never")
	if all := storetest.Must(b.diaries(t.Context(), "w")); len(all) != 1 {
		t.Errorf("got %+v", all)
	}
}
