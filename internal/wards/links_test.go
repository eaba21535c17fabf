package wards

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

// month publishes one shift in a month of 2027, for doctor k and doctor d. A name of "-" leaves d out.
func (b *bench) month(month time.Month, name string) {
	b.t.Helper()
	first := roster.NewDate(2027, month, 1)
	p := &roster.Problem{Period: roster.Month(first), Doctors: []roster.Doctor{{ID: "k"}}, Shifts: []roster.Shift{wardtest.Shift(first, "day", 8, 16)}}
	if name != "-" {
		p.Doctors = append(p.Doctors, roster.Doctor{ID: "d", Name: name})
	}
	if e := b.run(store.Request{Body: wardtest.JSON(p)}); e.Result == nil {
		b.t.Fatalf("got %+v", e)
	}
}

// shows returns the months that a link shows, or "ended".
func (b *bench) shows(token string) string {
	_, holdings, err := b.DoctorOf(b.t.Context(), b.state(), token)
	if errors.Is(err, ErrNotFound) {
		return "ended"
	}
	b.check(err)
	var months []string
	for _, h := range holdings {
		months = append(months, h.Dates.From.Time().Format("Jan"))
	}
	return strings.Join(months, " ")
}

func (b *bench) link(doctor string) string {
	b.check(b.Relink(b.t.Context(), b.state(), []string{doctor}, []string{doctor}))
	links := storetest.Must(b.Links(b.t.Context(), b.state()))
	return links[len(links)-1].Token
}

func TestALinkEndsWithItsDoctorAndPassesToNobody(t *testing.T) {
	t.Parallel()
	for name, tt := range map[string]struct {
		march, april, may         string // Who has the id.
		inMarch, inMay, ofFormat1 string
	}{
		"stays":                  {"Ann Ash", "Dr Ann Ash-Elm", "ann ash", "Mar Apr May", "Mar Apr May", "Mar Apr May"},
		"leaves":                 {"Ann Ash", "-", "-", "Mar", "ended", "ended"},
		"is followed at once":    {"Ann Ash", "Ann Elm", "Ann Elm", "Mar", "ended", "ended"},
		"is followed, nameless":  {"", "-", "", "Mar", "ended", "ended"},
		"comes back after a gap": {"Ann Ash", "-", "Ann Ash", "Mar", "ended", "May"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := newBench(t)
			b.month(time.March, tt.march)
			token := b.link("d")
			b.month(time.April, tt.april)
			b.month(time.May, tt.may)
			b.at("2027-03-20T12:00:00Z")
			got := []string{b.shows(token)}
			b.at("2027-05-10T12:00:00Z")
			got = append(got, b.shows(token))
			storetest.Must(b.conn.Request("roster.state.links.w", []byte(`{"format": 1, "record": {"all": [{"doctor": "d", "token": "old"}]}}`), time.Minute))
			got = append(got, b.shows("old"))
			if want := []string{tt.inMarch, tt.inMay, tt.ofFormat1}; fmt.Sprint(got) != fmt.Sprint(want) {
				t.Errorf("got %q, want %q", got, want)
			}
			if tt.may != "-" && tt.april == "-" && b.shows(b.link("d")) != "May" {
				t.Error("a newcomer's link shows the leaver's shifts")
			}
		})
	}
}

func TestALinkDoesNotComeBackWithItsID(t *testing.T) {
	t.Parallel()
	b := newBench(t)
	b.month(time.March, "")
	b.month(time.April, "")
	token := b.link("d")
	b.month(time.February, "-")
	if got := b.shows(token); got != "Mar Apr" {
		t.Fatalf("after an earlier month without them, the link shows %q", got)
	}
	b.at("2027-04-10T12:00:00Z")
	b.month(time.April, "-")
	b.month(time.April, "")
	if got := b.shows(token); got != "ended" {
		t.Errorf("the link shows %q", got)
	}
}

func TestAnOldLinkOnlyReadsAlsoOnceItIsUpgraded(t *testing.T) {
	t.Parallel()
	b, ctx := newBench(t), t.Context()
	b.month(time.March, "Ann Ash")
	storetest.Must(b.conn.Request("roster.state.links.w", []byte(`{"format": 1, "record": {"all": [{"doctor": "d", "token": "old"}]}}`), time.Minute))
	access := func(tokens ...string) (granted []store.Access) {
		for _, token := range tokens {
			link, _, _ := b.DoctorOf(ctx, b.state(), token)
			granted = append(granted, link.Grants(token))
		}
		return granted
	}
	b.check(b.Relink(ctx, b.state(), nil, []string{"d"}))
	b.equal(fmt.Sprint(access("old", "")), fmt.Sprint([]store.Access{store.MayRead, store.NoAccess}))

	b.check(b.UpgradeLinks(ctx, b.state()))
	link := storetest.Must(b.Links(ctx, b.state()))[0]
	b.check(b.UpgradeLinks(ctx, b.state()))
	b.equal(fmt.Sprint(access("old", link.Token, link.Feed)), fmt.Sprint([]store.Access{store.MayRead, store.MayAct, store.MaySubscribe}))
	b.link("d")
	b.equal(fmt.Sprint(access("old", link.Token, link.Feed)), fmt.Sprint(make([]store.Access, 3)))
}
