package wards

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/roster"
)

// handOver has the coordinator give a doctor's first shift in March to another, and returns it.
func (m *mailroom) handOver(from, to Person) store.NamedShift {
	m.wait(time.Second)
	shift := m.shiftsOf(from)[0]
	change := roster.Change{Shift: shift.ID, From: from.ID, To: to.ID}
	ref := Ref{"w", march, m.state().Periods[march].Published}
	storetest.Must(m.Accept(m.t.Context(), ref, []roster.Change{change}, Decision{By: "ann", Reason: "shingles"}))
	return shift
}

func TestDoctorsHearOfTheirOwnShiftsAndNoOthers(t *testing.T) {
	m := newMailroom(t)
	m.run(store.Request{Body: m.workbook("Clinic|Mon, Wed, Fri|09:00|17:00", "Night|Mon, Wed, Fri|20:00|08:00")})
	m.expect(slices.Concat(toAll(linkSubject), toAll(marchSubject))...)
	link := m.linkOf("a")
	own := m.shiftsOf(mailedAsh)
	first := fmt.Sprintf("  %s, 20:00 to %s 08:00, Night\n", own[0].Day().Label(), own[0].End.Format("Mon"))
	body := m.says("ash", "Dear Dr Ash,", fmt.Sprintf("You have %d shifts:\n", len(own))+first,
		"\nhttps://rosters.example.org/me/w/"+link.Token+"\n", "\nhttps://rosters.example.org/me/w/"+link.Feed+"/calendar.ics\n")
	if strings.Count(body, ", Night\n") != len(own) || strings.Contains(body, "Beech") {
		t.Errorf("Dr Ash is told\n%s", body)
	}

	m.handOver(mailedAsh, mailedBeech)
	m.expect("ash: your shifts have changed", "beech: your shifts have changed")
	m.says("ash", "You are no longer rostered for:\n"+first+"\n")
	if body := m.says("beech", "You now work:\n"+first+"\n"); strings.Contains(body, "shingles") || strings.Contains(body, "Ash") {
		t.Errorf("Dr Beech is told\n%s", body)
	}

	m.check(m.Withdraw(t.Context(), Ref{"w", march, 2}, "ann"))
	m.expect(toAll("the roster for March 2027 is withdrawn")...)
	m.says("beech", first)
	storetest.Must(m.Restore(t.Context(), Ref{"w", march, 1}, Decision{By: "ann"}))
	m.expect(toAll(marchSubject)...)
	m.at("2027-05-01T12:00:00Z")
	m.expect()
}

func TestChangesThatWaitBecomeOneLetterOrNone(t *testing.T) {
	m := newBusyMailroom(t)
	m.server.SetDown(true)
	shift := m.handOver(mailedAsh, mailedBeech)
	m.expect()
	storetest.Must(m.Accept(t.Context(), Ref{"w", march, 2}, []roster.Change{{Shift: shift.ID, From: "b", To: "c"}}, Decision{By: "ann", Reason: "seen"}))
	other := m.handOver(mailedAsh, mailedCork)
	m.server.SetDown(false)
	m.wait(time.Minute)
	m.expect("ash: your shifts have changed", "cork: your shifts have changed")
	m.says("cork", shiftLine(shift), shiftLine(other))
}
