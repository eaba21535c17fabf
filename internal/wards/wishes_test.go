package wards

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

// inMarch returns a day of March 2027, which begins on a Monday. The 32nd is 1 April.
func inMarch(day int) roster.Date { return wardtest.March.From + roster.Date(day-1) }

func marchDays(first, last int) roster.Period {
	return roster.Period{From: inMarch(first), To: inMarch(last)}
}

// dayShift returns the id of a shift of [inTurn].
func dayShift(day int) string { return wardtest.Shift(inMarch(day), "day", 8, 16).ID }

// inTurn is a ward with one shift a day, which the doctors a to d want, and so get, in turn.
func inTurn(first, last int) *roster.Problem {
	p := &roster.Problem{Period: marchDays(first, last), Rules: roster.Rules{Rest: []roster.Rest{{Hours: 11}}}}
	for _, id := range []string{"a", "b", "c", "d"} {
		p.Doctors = append(p.Doctors, roster.Doctor{ID: id, Values: map[string]roster.Value{}})
	}
	for day := first; day <= last; day++ {
		p.Shifts = append(p.Shifts, wardtest.Shift(inMarch(day), "day", 8, 16))
		p.Doctors[(day-first)%4].Values[dayShift(day)] = 9 * roster.One
	}
	return p
}

func dr(id string) Person { return Person{ID: id} }

// rostered publishes a problem's roster, whatever its status.
func (b *bench) rostered(p *roster.Problem) *roster.Result {
	b.t.Helper()
	receipt := b.outcomeOf(store.Request{Body: wardtest.JSON(p)})
	if len(receipt.Mistakes) > 0 {
		b.t.Fatal(receipt.Mistakes)
	}
	if len(b.state().Timeline.Of(receipt.Period, receipt.Revision)) == 0 {
		b.check(b.Publish(b.t.Context(), Ref{"w", receipt.Period, receipt.Revision}, Decision{Reason: "it will do"}))
	}
	return b.report(receipt.Period, receipt.Revision).Result
}

func (b *bench) wish(doctor string, kind store.WishKind, shift string, days ...int) error {
	r := WishRequest{Kind: kind, Shift: shift}
	for _, day := range days {
		r.Dates = append(r.Dates, inMarch(day))
	}
	return b.Wish(b.t.Context(), "w", dr(doctor), r)
}

// wishesOf lists a diary's wishes, as "03-01 night never".
func (b *bench) wishesOf(doctor Person) string {
	var lines []string
	for _, w := range storetest.Must(b.Diary(b.t.Context(), "w", doctor)).Wishes {
		lines = append(lines, strings.Join(strings.Fields(fmt.Sprint(w.Date.String()[5:], " ", w.Shift, " ", w.Kind)), " "))
	}
	return strings.Join(lines, ", ")
}

// refused fails the test unless an error is one for people, and has some words.
func (b *bench) refused(err error, says string) {
	b.t.Helper()
	forPeople := errors.As(err, new(Conflict)) || errors.As(err, new(roster.Mistakes)) || errors.Is(err, ErrNotFound)
	if !forPeople || !strings.Contains(err.Error(), says) {
		b.t.Errorf("got %v, want a refusal with %q", err, says)
	}
}

func (b *bench) equal(got, want string) {
	b.t.Helper()
	if got != want {
		b.t.Errorf("got %q, want %q", got, want)
	}
}

func TestWishesRepeatWeeklyAndAreTakenBack(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	b.check(b.Wish(ctx, "w", dr("a"), WishRequest{Dates: []roster.Date{inMarch(17)}, Kind: store.Avoid, Weekly: true}))
	b.check(b.Wish(ctx, "w", dr("a"), WishRequest{Dates: []roster.Date{inMarch(31)}, Kind: store.Want, Weekly: true, Until: inMarch(44)}))
	b.check(b.wish("a", store.NoWish, "", 24))
	const want = "03-17 avoid, 03-31 want, 04-07 want"
	b.equal(b.wishesOf(dr("a")), want)

	day := []roster.Date{inMarch(1)}
	for says, r := range map[string]WishRequest{
		"is not a wish":       {Dates: day, Kind: "leave"},
		"no day is chosen":    {Kind: store.Want},
		"is over":             {Dates: []roster.Date{inMarch(1), inMarch(-60)}, Kind: store.Want},
		"too far ahead":       {Dates: []roster.Date{inMarch(900)}, Kind: store.Want},
		"ends no weekly wish": {Dates: day, Kind: store.Want, Until: inMarch(9)},
		"is no shift":         {Dates: day, Kind: store.Want, Shift: "night"},
	} {
		b.refused(b.Wish(ctx, "w", dr("a"), r), says)
	}
	b.equal(b.wishesOf(dr("a")), want)
}

func TestTheDeadlineAndTheLimitBindADoctorAndNoAdmin(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	p := inTurn(-7, 0)
	p.Timezone = "Pacific/Auckland"
	b.rostered(p)
	b.check(b.SetPolicy(ctx, "w", store.Policy{DeadlineDay: 15}, "ann"))

	b.at("2027-02-15T10:59:00Z") // It is a minute to midnight on the ward.
	b.check(b.wish("a", store.Never, "", 1, 2, 3, 4))
	b.refused(b.wish("a", store.Never, "", 5, 6), "6 days of March 2027, and the ward allows 5")
	b.check(b.wish("a", store.Never, "day", 5, 32))
	b.check(b.Wish(ctx, "w", dr("a"), WishRequest{Dates: []roster.Date{inMarch(6), inMarch(7)}, Kind: store.Never, By: "ann"}))
	b.check(b.wish("a", store.NoWish, "", 1))
	b.refused(b.wish("a", store.Never, "", 1), "the ward allows 5")

	b.at("2027-02-15T11:00:00Z")
	b.refused(b.wish("a", store.Want, "", 33, 9), "closed on Mon 15 Feb")
	b.refused(b.wish("a", store.NoWish, "", 2), "closed")
	b.check(b.wish("a", store.Want, "", 34))
	b.check(b.Wish(ctx, "w", dr("a"), WishRequest{Dates: []roster.Date{inMarch(2)}, Kind: store.NoWish, By: "ann"}))
	b.equal(b.wishesOf(dr("a")), "03-03 never, 03-04 never, 03-05 day never, 03-06 never, 03-07 never, 04-01 day never, 04-03 want")
}
