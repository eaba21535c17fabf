package wards

import (
	"fmt"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
)

func TestNewsIsWhatChangedSinceTheLastLookAndOutlastsAReload(t *testing.T) {
	t.Parallel()
	b := swapping(t, store.Policy{})
	lookAfter := func(hours time.Duration) string {
		b.now = b.now.Add(hours * time.Hour)
		news := storetest.Must(b.Look(t.Context(), "w", dr("a"), b.rosters()))
		return fmt.Sprintf("%d new, +%s -%s", len(news.Published), Describe(news.Gained), Describe(news.Lost))
	}
	const none, swapped = "0 new, + -", "1 new, +day, Tue 2 Mar -day, Mon 1 Mar"
	b.equal(lookAfter(0), none)
	b.byHand(1, "a", "b")
	b.byHand(2, "b", "a")
	b.byHand(3, "c", "d")
	b.rostered(inTurn(9, 12))
	b.equal(lookAfter(100), swapped)
	b.equal(lookAfter(11), swapped)
	b.equal(lookAfter(1), none)

	b.byHand(5, "a", "b")
	if news := storetest.Must(b.Look(t.Context(), "w", dr("a"), []Current{{}})); !news.IsEmpty() {
		t.Errorf("a damaged roster gave %+v", news)
	}
	b.at("2027-03-03T00:00:00Z") // The shift that has been worked is not lost.
	b.equal(lookAfter(0), "0 new, + -day, Fri 5 Mar")
}
