package wards

import (
	"bytes"
	"flag"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/rs/zerolog"

	"github.com/rosterd/rosterd/internal/config"
	"github.com/rosterd/rosterd/internal/mail/mailtest"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/publish"
)

var showLetters = flag.Bool("letters", false, "log every letter that the tests of mail receive")

// A mailroom is a bench with a post and a real mail server. Its names are made up.
type mailroom struct {
	*bench
	server   *mailtest.Server
	settings *config.Config
	post     *Post
	log      bytes.Buffer
	// letters are those of the last delivery.
	letters []mailtest.Letter
}

const mailedDoctors = `Name|FTE|ID|Email
Dr Ash|1|a|ash@example.org
Dr Beech|1|b|beech@example.org
Dr Cork|0.5|c|cork@example.org
`

var mailedAsh, mailedBeech, mailedCork = Person{ID: "a", Name: "Dr Ash"}, Person{ID: "b", Name: "Dr Beech"}, Person{ID: "c", Name: "Dr Cork"}

func newMailroom(t *testing.T) *mailroom {
	t.Parallel()
	m := &mailroom{bench: newBench(t), server: mailtest.Start(t, config.NoSecurity)}
	m.Mailing = true
	m.Log = zerolog.New(zerolog.SyncWriter(&m.log))
	m.settings = m.server.Config()
	m.settings.HTTP.Admins = []config.Admin{{Name: "ann", Wards: []string{"w"}, Email: "office@example.org"}, {Name: "bob", Wards: []string{"x"}, Email: "bob@example.org"}}
	m.restart()
	return m
}

// newBusyMailroom has published March, and sent the letters about that.
func newBusyMailroom(t *testing.T) *mailroom {
	m := newMailroom(t)
	m.run(store.Request{Body: m.workbook()})
	m.deliver()
	return m
}

func (m *mailroom) restart() { m.post = NewPost(m.Service, m.settings, "one") }

func (m *mailroom) workbook(replacements ...string) []byte {
	text := strings.Replace(wardtest.SmallWard, "Name|FTE\nDr Ash|1\nDr Beech|1\nDr Cork|0.5\n", mailedDoctors, 1)
	return wardtest.Workbook(m.t, strings.NewReplacer(replacements...).Replace(text))
}

func (m *mailroom) preview(replacements ...string) publish.EventData {
	return m.run(store.Request{Source: store.FromUpload, Body: m.workbook(replacements...)})
}

func (m *mailroom) save(replacements ...string) {
	m.check(m.SaveWorkbook(m.t.Context(), Ref{"w", march, m.preview(replacements...).Revision}, "ann"))
}

func (m *mailroom) wait(d time.Duration) { m.now = m.now.Add(d) }

// deliver lets a second pass, and returns each letter that comes as "ash: subject", sorted.
func (m *mailroom) deliver() (got []string) {
	m.wait(time.Second)
	for range 3 {
		m.post.Deliver(m.t.Context())
	}
	m.letters = m.server.Take()
	for _, l := range m.letters {
		_, subject, _ := strings.Cut(l.Subject, ": ")
		got = append(got, strings.TrimSuffix(l.To, "@example.org")+": "+subject)
		if *showLetters {
			m.t.Logf("To: %s\nSubject: %s\n\n%s", l.Header.Get("To"), l.Subject, l.Body)
		}
	}
	slices.Sort(got)
	return got
}

// expect delivers, and fails the test unless exactly some letters come.
func (m *mailroom) expect(want ...string) {
	m.t.Helper()
	slices.Sort(want)
	if got := m.deliver(); !slices.Equal(got, want) {
		m.t.Fatalf("got  %q\nwant %q\nlog: %s", got, want, &m.log)
	}
}

// says fails the test unless the last delivery's letters to somebody have some texts.
func (m *mailroom) says(to string, texts ...string) (body string) {
	m.t.Helper()
	for _, l := range m.letters {
		if l.To == to+"@example.org" {
			body += l.Body
		}
	}
	for _, text := range texts {
		if !strings.Contains(body, text) {
			m.t.Errorf("%s is not told %q, but:\n%s", to, text, body)
		}
	}
	return body
}

func (m *mailroom) linkOf(doctor string) store.Link {
	links := storetest.Must(m.Links(m.t.Context(), m.state()))
	if k := slices.IndexFunc(links, linkOf(doctor)); k >= 0 {
		return links[k]
	}
	return store.Link{}
}

func (m *mailroom) shiftsOf(doctor Person) []store.NamedShift {
	return ShiftsOf(doctor, storetest.Must(m.Rosters(m.t.Context(), "w", m.state().Timeline)))
}

func (m *mailroom) status() MailStatus { return storetest.Must(m.MailStatus(m.t.Context(), m.state())) }

// toAll returns a subject for each of the three doctors.
func toAll(subject string) []string {
	return []string{"ash: " + subject, "beech: " + subject, "cork: " + subject}
}

const (
	linkSubject  = "your link to the roster"
	marchSubject = "your roster for March 2027"
)

func TestTurningMailOnSendsLinksAndNoOldNews(t *testing.T) {
	m := newMailroom(t)
	ctx := t.Context()
	makeNews := func(month string) {
		m.run(store.Request{Period: month, Body: m.workbook()})
		m.preview()
		m.run(store.Request{Body: []byte("nonsense")})
		storetest.Must(m.OfferSwap(ctx, "w", mailedAsh, Offer{Give: m.shiftsOf(mailedAsh)[0].ID}))
		m.wait(time.Hour)
		m.restart()
	}
	makeNews("2027-03")
	m.expect(toAll(linkSubject)...)

	m.check(m.MailOff(ctx))
	makeNews("2027-04")
	m.expect()
	m.run(store.Request{Period: "2027-05", Body: m.workbook()})
	m.restart() // This time mail has stayed on.
	m.expect(toAll("your roster for May 2027")...)
}

func TestAnArchivedWardGetsNoMail(t *testing.T) {
	m := newMailroom(t)
	m.server.SetDown(true)
	m.run(store.Request{Body: m.workbook()})
	m.expect()
	m.check(m.Archive(t.Context(), "w", true, "ann"))
	m.server.SetDown(false)
	m.wait(time.Hour)
	m.expect()
	if status := m.status(); status.Waiting != 0 || status.Fault != "" {
		t.Errorf("the status is %+v", status)
	}
}

func TestADamagedOutboxHoldsUpNoOtherAndCanBeSetAside(t *testing.T) {
	m := newMailroom(t)
	m.check(m.Create(t.Context(), "a"))
	storetest.Must(m.conn.Request("roster.state."+string(store.OutboxKey("a")), []byte("damaged"), time.Minute))
	m.run(store.Request{Body: m.workbook()})
	m.expect(slices.Concat(toAll(linkSubject), toAll(marchSubject))...)
	findings := storetest.Must(m.Store.Verify(t.Context(), store.Everything)).Findings
	if len(findings) != 1 || findings[0].Record != "outbox.a" || strings.Count(m.log.String(), "cannot work out") != 1 {
		t.Errorf("%+v\n%s", findings, &m.log)
	}

	storetest.Must(m.conn.Request("roster.state."+string(store.OutboxKey("w")), []byte("damaged"), time.Minute))
	storetest.Must(m.Store.Repair(t.Context(), store.Remedies{SetAside: true}))
	m.wait((newsDays + 1) * 24 * time.Hour)
	m.expect(toAll(linkSubject)...)
}
