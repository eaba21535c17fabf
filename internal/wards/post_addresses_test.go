package wards

import (
	"slices"
	"strings"
	"testing"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
)

func TestAddressesComeOnlyFromWorkbooksThatArePublishedOrSaved(t *testing.T) {
	m := newMailroom(t)
	first := m.preview("cork@example.org", "")
	m.expect()
	m.publish(first)
	m.expect("ash: "+linkSubject, "beech: "+linkSubject, "ash: "+marchSubject, "beech: "+marchSubject)
	if link := m.linkOf("c"); link.Token != "" || !slices.Equal(m.status().Addressed, []string{"a", "b"}) {
		t.Errorf("a doctor without an address has %+v, and the status is %+v", link, m.status())
	}

	second := m.preview("ash@", "ann@", "beech@example.org", "")
	m.expect()
	m.check(m.SaveWorkbook(t.Context(), Ref{"w", march, second.Revision}, "ann"))
	m.expect("ann: "+linkSubject, "cork: "+linkSubject)
	if got := m.status().Addressed; !slices.Equal(got, []string{"a", "c"}) {
		t.Errorf("%v have an address", got)
	}
}

func TestACorrectedAddressOutlastsTheOldWorkbook(t *testing.T) {
	m := newMailroom(t)
	old := m.workbook()
	m.run(store.Request{Body: old})
	m.deliver()
	m.save("ash@", "ann@")
	m.expect("ann: " + linkSubject)
	m.run(store.Request{Period: "2027-04", Body: old})
	const april = ": your roster for April 2027"
	m.expect("ann"+april, "beech"+april, "cork"+april)
}

func TestAddressesAreFoundBehindAChangeByHand(t *testing.T) {
	m := newMailroom(t)
	m.run(store.Request{Body: m.workbook()})
	m.handOver(mailedAsh, mailedBeech)
	m.expect(slices.Concat(toAll(linkSubject), toAll(marchSubject))...)
}

func TestARevokedLinkDoesNotComeBackByItself(t *testing.T) {
	m := newBusyMailroom(t)
	ctx := t.Context()
	old := m.linkOf("a")
	m.check(m.Relink(ctx, m.state(), []string{"a"}, nil))
	m.run(store.Request{Period: "2027-04", Body: m.workbook("ash@", "ann@")})
	m.restart()
	m.expect("beech: your roster for April 2027", "cork: your roster for April 2027")
	m.publish(m.preview("Dr Ash|1|a|ash@example.org\n", "")) // It leaves them out by mistake.
	m.publish(m.preview("Dr Ash|1|a|ash@example.org\n", "", "'2027-03", "'2027-04"))
	m.deliver()
	m.publish(m.preview("ash@", "ann@"))
	m.publish(m.preview("ash@", "ann@", "'2027-03", "'2027-04"))
	m.deliver()
	if link := m.linkOf("a"); link.Token != "" || len(m.traces(old.Token, old.Feed)) > 0 {
		t.Fatalf("there is %+v, and %v", link, m.traces(old.Token, old.Feed))
	}
	m.check(m.Relink(ctx, m.state(), nil, []string{"a"}))
	m.expect("ann: " + linkSubject)
	m.says("ann", m.linkOf("a").Token)
}

func TestMailGivesAReadOnlyLinksDoctorAnotherThatActs(t *testing.T) {
	m := newMailroom(t)
	m.run(store.Request{Body: m.workbook("beech@example.org", "")})
	m.check(store.LinksKey("w").Create(t.Context(), m.Store, store.Links{All: []store.Link{{Doctor: "a", Token: "old-a"}, {Doctor: "b", Token: "old-b"}}}))
	m.deliver()
	link := m.linkOf("a")
	if body := m.says("ash", link.Token); strings.Contains(body, "old-a") || link.Grants("old-a") != store.MayRead || link.Grants(link.Token) != store.MayAct {
		t.Errorf("%+v\n%s", link, body)
	}
	if link := m.linkOf("b"); link.Acts || link.Token != "old-b" {
		t.Errorf("a doctor without an address has %+v", link)
	}
}

func TestASuccessorUnderAnIdNeverGetsThePredecessorsLink(t *testing.T) {
	m := newBusyMailroom(t)
	old := m.linkOf("a")
	successor := []string{"Dr Ash", "Dr Elm", "ash@", "elm@"}
	m.save(successor...)
	m.expect()
	m.check(m.Discard(t.Context(), Ref{"w", march, 2}))
	m.run(store.Request{Period: "2027-04", Body: m.workbook(successor...)})
	m.expect("beech: your roster for April 2027", "cork: your roster for April 2027")

	lost := m.handOver(mailedAsh, mailedBeech)
	m.expect("ash: your shifts have changed", "beech: your shifts have changed")
	m.says("ash", old.Token, shiftLine(lost))

	m.at("2027-04-02T12:00:00Z")
	m.expect("elm: " + linkSubject)
	if body := m.says("elm", m.linkOf("a").Token); strings.Contains(body, old.Token) || strings.Contains(body, old.Feed) {
		t.Errorf("the successor is sent\n%s", body)
	}
	outbox := storetest.Must(store.OutboxKey("w").Get(t.Context(), m.Store)).Value
	if slices.ContainsFunc(outbox.Recipients, func(r store.Recipient) bool { return r.Name == "Dr Ash" }) {
		t.Errorf("the predecessor stays in %+v", outbox)
	}
}
