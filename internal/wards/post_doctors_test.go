package wards

import (
	"strings"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/roster"
)

func TestTheReminderGoesOnceToThoseWhoHaveNotAnswered(t *testing.T) {
	m := newBusyMailroom(t)
	ctx := t.Context()
	april := roster.NewDate(2027, 4, 1)
	m.check(m.SetPolicy(ctx, "w", store.Policy{DeadlineDay: 28, DeadlineMonths: 1}, "ann"))
	m.check(m.Answer(ctx, m.state(), mailedAsh, april))
	m.at("2027-03-24T23:30:00Z")
	m.expect()

	m.at("2027-03-25T00:00:00Z")
	m.server.SetDown(true)
	m.expect()
	m.check(m.Answer(ctx, m.state(), mailedBeech, april))
	m.server.SetDown(false)
	m.at("2027-03-25T00:01:00Z")
	m.expect("cork: wishes for April 2027 close on Sun 28 Mar")
	m.says("cork", m.linkOf("c").Token+"/wishes?month=2027-04\n")
	m.at("2027-03-27T12:00:00Z")
	m.expect()
	if waiting := m.status().Waiting; waiting != 0 {
		t.Errorf("%d letters wait", waiting)
	}
}

func TestLeaveIsAskedAndAnsweredWithoutItsNotes(t *testing.T) {
	m := newBusyMailroom(t)
	ctx := t.Context()
	m.check(m.SetPolicy(ctx, "w", store.Policy{Notify: []string{"OFFICE@example.org", "deputy@example.org"}}, "ann"))
	june := roster.NewDate(2027, 6, 7)
	week := storetest.Must(m.AskForLeave(ctx, "w", mailedAsh, roster.Period{From: june, To: june + 4}, "an operation"))
	day := storetest.Must(m.AskForLeave(ctx, "w", mailedBeech, roster.Period{From: june, To: june}, ""))
	m.expect("office: Dr Ash asks for leave", "office: Dr Beech asks for leave", "deputy: Dr Ash asks for leave", "deputy: Dr Beech asks for leave")
	told := m.says("office", "Mon 7 Jun to Fri 11 Jun 2027", "https://rosters.example.org/wards/w/leave/"+week.ID+"\n")

	storetest.Must(m.ApproveLeave(ctx, "w", week.ID, Decision{By: "ann"}))
	m.check(m.DeclineLeave(ctx, "w", day.ID, Decision{By: "ann", Reason: "Dr Ash has an operation"}))
	m.expect("ash: your leave is approved", "beech: your leave is declined")
	told += m.says("ash", m.linkOf("a").Token+"/leave\n") + m.says("beech", "for Mon 7 Jun 2027.", "a reply on your page")
	if strings.Contains(told, "operation") {
		t.Errorf("a note is in\n%s", told)
	}
}
