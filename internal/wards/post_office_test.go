package wards

import (
	"strings"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/roster"
)

func TestTheCoordinatorHearsOfWhatWaitsForReview(t *testing.T) {
	m := newBusyMailroom(t)
	const waits = "office: the roster for April 2027 waits for review"
	m.run(store.Request{Period: "2027-04", Body: m.workbook("Shift|Days|Start|End", "Shift|Days|Start|End|Need", "17:00", "17:00|4")})
	m.expect(waits)
	m.says("office", "April 2027 is incomplete.", "https://rosters.example.org/wards/w/rosters/2027-04-01/1\n")

	m.publish(m.preview())
	m.preview("'2027-03", "'2027-04")
	m.preview("'2027-03", "'2027-04")
	m.expect()
	m.wait(ownWorkDelay)
	m.expect(waits)
	m.says("office", "/2027-04-01/3\n")
}

func TestTheCoordinatorHearsOfAVacancyThatIsTaken(t *testing.T) {
	m := newMailroom(t)
	m.publish(m.preview("Shift|Days|Start|End", "Shift|Days|Start|End|Need", "17:00", "17:00|4"))
	shift := m.shiftsOf(mailedAsh)[0]
	storetest.Must(m.Accept(t.Context(), Ref{"w", march, 1}, []roster.Change{{Shift: shift.ID, From: "a"}}, Decision{By: "ann", Reason: "seen"}))
	m.deliver()
	storetest.Must(m.TakeVacant(t.Context(), "w", mailedAsh, shift.ID))
	m.expect("office: a swap waits for your approval")
	m.says("office", "Dr Ash would like to fill a vacancy.")
}

func TestTheCoordinatorHearsOfAProgramsRequestsButNotOfThousands(t *testing.T) {
	m := newMailroom(t)
	m.run(store.Request{ID: "a b/c", Body: m.workbook("0.5", "pregnant")})
	const failed, waits = "office: a request has failed", "office: the undated roster waits for review"
	m.expect(failed)
	if body := m.says("office", "/wards/w/requests/a%20b%2Fc\n"); strings.Contains(body, "pregnant") {
		t.Errorf("a cell is quoted in\n%s", body)
	}
	for k := range 2 * mostByCause {
		m.run(store.Request{Body: []byte(`{"doctors": [{"id": "a"}], "shifts": [{"id": "x", "need": 2}]}`)})
		m.run(store.Request{Body: []byte("nonsense")})
		var want []string
		if k < mostByCause {
			want = append(want, waits)
		}
		if k < mostByCause-1 {
			want = append(want, failed)
		}
		m.expect(want...)
	}
	m.wait(24 * time.Hour)
	m.expect(waits, failed)
}
