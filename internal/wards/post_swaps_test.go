package wards

import (
	"slices"
	"testing"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
)

// offer makes one of Dr Ash's, and returns it with the subject of its letter.
func (m *mailroom) offer(o Offer) (store.Swap, string) {
	swap := storetest.Must(m.OfferSwap(m.t.Context(), "w", mailedAsh, o))
	return swap, "Dr Ash offers " + Describe(swap.Gives)
}

func TestAnOfferToAllReachesThoseWhoCouldTakeIt(t *testing.T) {
	m := newMailroom(t)
	ctx := t.Context()
	m.run(store.Request{Body: m.workbook("# Rules", "# Leave\nDoctor|From|To\nDr Cork|2027-03-01|2027-03-21\n# Rules")})
	m.deliver()
	swap, subject := m.offer(Offer{Give: m.shiftsOf(mailedAsh)[0].ID})
	m.expect("beech: " + subject)
	m.says("beech", "You would work: "+Describe(swap.Gives), m.linkOf("b").Token+"/swaps\n")

	m.check(m.AcceptSwap(ctx, "w", mailedBeech, swap.ID))
	m.wait(time.Hour)
	m.expect("ash: Dr Beech has accepted your offer", "office: a swap waits for your approval")
	m.says("office", "Dr Beech would work: "+Describe(swap.Gives), "/wards/w/doctors\n")
	m.check(m.ApproveSwap(ctx, "w", swap.ID, Decision{By: "ann"}))
	m.expect("ash: your swap is approved", "beech: your swap is approved")
	m.says("beech", "You now work:\n  "+shiftLine(swap.Gives[0]))
	m.handOver(mailedAsh, mailedBeech)
	m.expect("ash: your shifts have changed", "beech: your shifts have changed")
}

func TestDoctorsHearWhenASwapIsOff(t *testing.T) {
	m := newBusyMailroom(t)
	ctx := t.Context()
	const off = ": your swap is off"
	own := m.shiftsOf(mailedAsh)
	swap, subject := m.offer(Offer{Give: own[1].ID, To: "b", Take: m.shiftsOf(mailedBeech)[0].ID})
	m.expect("beech: " + subject)
	m.says("beech", "You would work: "+Describe(swap.Gives)+"\nYou would give up: "+Describe(swap.Takes))
	m.check(m.EndSwap(ctx, "w", mailedBeech, swap.ID, store.AskDeclined))
	m.expect("ash" + off)
	m.says("ash", "Dr Beech has declined", "You asked to give up: "+Describe(swap.Gives))

	agreed := func() string {
		swap, _ := m.offer(Offer{Give: own[2].ID, To: "b"})
		m.check(m.AcceptSwap(ctx, "w", mailedBeech, swap.ID))
		return swap.ID
	}
	m.check(m.DeclineSwap(ctx, "w", agreed(), "ann"))
	m.expect("ash"+off, "beech"+off)
	m.check(m.EndSwap(ctx, "w", mailedAsh, agreed(), store.AskWithdrawn))
	m.expect("beech" + off)

	m.server.SetDown(true)
	m.offer(Offer{Give: own[3].ID})
	m.expect()
	m.handOver(mailedBeech, mailedCork)
	m.server.SetDown(false)
	m.wait(time.Minute)
	m.expect("ash"+off, "beech: your shifts have changed", "cork: your shifts have changed")
	m.says("ash", "has lapsed")
}

func TestADoctorCannotFloodAColleague(t *testing.T) {
	m := newBusyMailroom(t)
	var offers []Offer
	for _, give := range m.shiftsOf(mailedAsh)[:3] {
		for _, take := range m.shiftsOf(mailedBeech)[:2] {
			offers = append(offers, Offer{Give: give.ID, To: "b", Take: take.ID})
		}
	}
	letters := func(offers ...Offer) (n int) {
		for _, o := range offers {
			swap, _ := m.offer(o)
			n += len(m.deliver())
			m.check(m.EndSwap(t.Context(), "w", mailedAsh, swap.ID, store.AskWithdrawn))
			n += len(m.deliver())
		}
		return n
	}
	if n := letters(slices.Repeat(offers[:1], 3)...); n != 1 {
		t.Errorf("one offer, made three times, brings %d letters", n)
	}
	if n := letters(offers[1:]...); n != mostByCause-1 {
		t.Errorf("five more offers bring %d letters", n)
	}
	_, subject := m.offer(offers[5])
	m.expect()
	m.wait(24 * time.Hour)
	m.expect("beech: " + subject)
}
