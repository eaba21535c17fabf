package wards

import (
	"bytes"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
)

// leaveAfterMarch has Dr Cork make an offer, lose their link, and be in no later roster.
func (m *mailroom) leaveAfterMarch() {
	storetest.Must(m.OfferSwap(m.t.Context(), "w", mailedCork, Offer{Give: m.shiftsOf(mailedCork)[0].ID}))
	m.deliver()
	m.check(m.Relink(m.t.Context(), m.state(), []string{"c"}, nil))
	m.run(store.Request{Period: "2027-08", Body: m.workbook("Dr Cork|0.5|c|cork@example.org\n", "")})
	m.at("2027-07-10T12:00:00Z")
}

func TestErasureTakesADoctorOutOfTheOutboxAndKeepsTheOthers(t *testing.T) {
	m := newBusyMailroom(t)
	m.leaveAfterMarch()
	m.check(m.Relink(t.Context(), m.state(), []string{"b"}, nil))
	storetest.Must(m.Erase(t.Context(), "w", "Dr Cork", "ann"))
	if traces := m.traces("cork", `"cause":"c"`); len(traces) > 0 {
		t.Errorf("there is left %q", traces)
	}
	m.expect("ash: your roster for August 2027")
	m.checkSound()
}

func TestAddressesOutlastTheWorkbookThatAnErasureDeletes(t *testing.T) {
	m := newBusyMailroom(t)
	m.at("2027-04-10T12:00:00Z")
	storetest.Must(m.Erase(t.Context(), "w", "Dr Cork", "ann"))
	m.expect()
	m.check(m.Relink(t.Context(), m.state(), []string{"a"}, []string{"a"}))
	m.expect("ash: " + linkSubject)
}

func TestRetentionForgetsTheAddressOfADoctorWhoHasLeft(t *testing.T) {
	m := newBusyMailroom(t)
	m.leaveAfterMarch()
	m.RetentionDays = 62
	m.check(m.Expire(t.Context(), "w"))
	if traces := m.traces("cork@", `"cause":"c"`); len(traces) > 0 {
		t.Errorf("there is left %q", traces)
	}
	m.expect("ash: your roster for August 2027", "beech: your roster for August 2027")
}

func TestDeletingAWardDeletesItsOutbox(t *testing.T) {
	m := newBusyMailroom(t)
	late := storetest.Must(store.OutboxKey("w").Get(t.Context(), m.Store)).Value
	storetest.Must(m.Delete(t.Context(), "w", "ann"))
	if traces := m.traces("@example.org"); len(traces) > 0 {
		t.Errorf("there is left %q", traces)
	}
	m.check(store.OutboxKey("w").Create(t.Context(), m.Store, late)) // As by a round that began before.
	m.expect()
	if traces := m.traces("@example.org"); len(traces) > 0 {
		t.Errorf("a late round has left %q", traces)
	}
}

func TestABackupHasTheLettersThatWaitAndKnowsThoseSent(t *testing.T) {
	m := newBusyMailroom(t)
	m.server.SetDown(true)
	m.handOver(mailedAsh, mailedBeech)
	m.expect()
	var backup bytes.Buffer
	storetest.Must(m.Store.Backup(t.Context(), &backup))
	m.Store, m.conn = storetest.New(t)
	storetest.Must(m.Store.Restore(t.Context(), bytes.NewReader(backup.Bytes())))
	m.checkSound()
	m.server.SetDown(false)
	m.restart()
	m.expect("ash: your shifts have changed", "beech: your shifts have changed")
}
