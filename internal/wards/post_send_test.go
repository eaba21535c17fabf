package wards

import (
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/emersion/go-smtp"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
)

func TestLettersOutlastAServerThatIsDownAndGoAsThingsThenStand(t *testing.T) {
	m := newMailroom(t)
	m.server.SetDown(true)
	m.publish(m.preview())
	m.expect()
	if status := m.status(); status.Waiting != 6 || !strings.HasPrefix(status.Fault, "Mail waits, because the mail server") {
		t.Errorf("the status is %+v", status)
	}
	m.check(m.Relink(t.Context(), m.state(), []string{"a", "b"}, []string{"a"}))
	m.save("cork@", "cora@")
	m.check(m.Discard(t.Context(), Ref{"w", march, 2}))
	m.wait(7 * 24 * time.Hour)
	m.expect()

	m.server.SetDown(false)
	m.restart()
	m.expect("ash: "+linkSubject, "ash: "+marchSubject, "cora: "+linkSubject, "cora: "+marchSubject)
	m.says("ash", m.linkOf("a").Token)
	if status := m.status(); status.Waiting != 0 || status.Fault != "" {
		t.Errorf("the status is %+v", status)
	}
	m.restart()
	m.expect()
}

func TestAServerThatIsDownIsTriedLessAndLessOften(t *testing.T) {
	m := newMailroom(t)
	m.server.SetDown(true)
	m.run(store.Request{Body: m.workbook()})
	var waits []time.Duration
	for range 11 {
		m.expect()
		waits = append(waits, m.post.due["w"].Sub(m.now))
		m.now = m.post.due["w"]
	}
	if got := fmt.Sprint(waits); got != "[1s 2s 4s 8s 16s 32s 1m4s 2m8s 4m16s 5m0s 5m0s]" {
		t.Errorf("it waits %s", got)
	}
}

func TestARefusedAddressHoldsUpNoOther(t *testing.T) {
	m := newMailroom(t)
	var sent, failed int
	m.post.Sent = func() { sent++ }
	m.post.Failed = func() { failed++ }
	m.server.Refuse("ash@example.org", 550, smtp.EnhancedCode{5, 1, 1})
	m.server.Refuse("beech@example.org", 452, smtp.EnhancedCode{4, 2, 2})
	m.run(store.Request{Body: m.workbook()})
	m.expect("cork: "+linkSubject, "cork: "+marchSubject)
	m.server.Refuse("beech@example.org", 0, smtp.NoEnhancedCode)
	m.expect()
	m.wait(time.Minute)
	m.expect("beech: "+linkSubject, "beech: "+marchSubject)
	const fault = "A letter to Dr Ash did not go, because the mail server answered 550 5.1.1. Check the address."
	if status := m.status(); sent != 4 || failed != 2 || status.Waiting != 0 || status.Fault != fault {
		t.Errorf("%d sent, %d failed, %+v", sent, failed, status)
	}
	if log := m.log.String(); strings.Contains(log, "@") || strings.Contains(log, m.linkOf("a").Token) || !strings.Contains(log, "550 5.1.1") {
		t.Errorf("the log is\n%s", log)
	}

	m.server.Refuse("ann@example.org", 452, smtp.EnhancedCode{4, 2, 2})
	m.publish(m.preview("ash@", "ann@"))
	m.expect()
	m.wait(giveUpAfter)
	m.expect()
	if status := m.status(); failed != 3 || status.Waiting != 0 {
		t.Errorf("%d failed, %+v", failed, status)
	}
}

func TestALetterThatIsSentAgainKeepsItsMessageID(t *testing.T) {
	m := newMailroom(t)
	m.run(store.Request{Body: m.workbook()})
	m.server.LoseAck()
	m.expect("ash: " + linkSubject)
	first := m.letters[0]
	m.restart()
	m.expect(slices.Concat(toAll(linkSubject), toAll(marchSubject))...)
	ids := map[string]bool{}
	for _, l := range m.letters {
		ids[l.Header.Get("Message-ID")] = true
	}
	if again := m.letters[5]; len(ids) != 6 || again.Header.Get("Message-ID") != first.Header.Get("Message-ID") || again.Body != first.Body {
		t.Errorf("first %+v, then %+v", first, m.letters)
	}
}

func TestOfSeveralDaemonsOneSendsEachLetter(t *testing.T) {
	m := newMailroom(t)
	const doctors = mostAtOnce // Each gets two letters, which takes more than a round.
	var more strings.Builder
	for k := range doctors - 3 {
		fmt.Fprintf(&more, "Dr No %d|1|n%[1]d|n%[1]d@example.org\n", k)
	}
	m.publish(m.preview("# Shifts", more.String()+"# Shifts"))
	var daemons sync.WaitGroup
	for k := range 3 {
		daemons.Go(func() {
			post := NewPost(m.Service, m.settings, fmt.Sprint(k))
			for range 3 {
				post.Deliver(t.Context())
			}
		})
	}
	daemons.Wait()
	got := m.deliver()
	if len(got) != 2*doctors || len(slices.Compact(got)) != 2*doctors {
		t.Errorf("got %q", got)
	}
}

func TestADaemonTakesOverFromOneThatDiedWhileSending(t *testing.T) {
	m := newBusyMailroom(t)
	box := storetest.Must(store.OutboxKey("w").Get(t.Context(), m.Store))
	box.Value.Sender = "dead"
	box.Value.Until = m.now.Add(mailLease)
	storetest.Must(store.OutboxKey("w").Put(t.Context(), m.Store, box.Value, box.Version))
	m.handOver(mailedAsh, mailedBeech)
	m.expect()
	m.wait(mailLease)
	m.expect("ash: your shifts have changed", "beech: your shifts have changed")
}
