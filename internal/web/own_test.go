package web_test

import (
	"encoding/json"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
)

const smallAPI = "/api/v1/wards/small"

// post sends JSON to the API.
func (c client) post(status int, says, path, format string, values ...string) answer {
	c.t.Helper()
	for _, value := range values {
		format = strings.Replace(format, "$", string(storetest.Must(json.Marshal(value))), 1)
	}
	return c.expect(status, says, "POST "+path, []byte(format)...)
}

// paths returns the pages and the calendar feeds of an answer about links, by doctor.
func (c client) paths(a answer) (pages, feeds map[string]string) {
	pages, feeds = map[string]string{}, map[string]string{}
	for _, link := range decode[links](a).Links {
		pages[link.Doctor] = strings.TrimPrefix(link.URL, c.HTTP)
		feeds[link.Doctor] = strings.TrimPrefix(link.Calendar, c.HTTP)
	}
	return pages, feeds
}

// staffedWard publishes a workbook for ward small, and returns its doctors' pages.
func staffedWard(t *testing.T, workbook string) (client, map[string]string) {
	c := newClient(t)
	c.post(200, "", "/api/v1"+c.preview("small", wardtest.Workbook(t, workbook))+"/publish", `{"reason": "it is a test"}`)
	pages, _ := c.paths(c.expect(200, "", "POST "+smallAPI+"/links"))
	return c, pages
}

// shiftsOf returns the ids of the shifts on a doctor's page.
func (c client) shiftsOf(page string) (ids []string) {
	c.t.Helper()
	for _, shift := range decode[struct{ Shifts []struct{ ID string } }](c.expect(200, "", "GET /api/v1"+page)).Shifts {
		ids = append(ids, shift.ID)
	}
	return ids
}

func idOf(a answer) string { return decode[struct{ ID string }](a).ID }

func TestADoctorsMonth(t *testing.T) {
	t.Parallel()
	ward := strings.Replace(wardtest.SmallWard, "Shift|Days|Start|End\nClinic|Mon, Wed, Fri|09:00|17:00", "Shift|Days|Start|End|Doctors\nClinic|Mon, Wed, Fri|09:00|17:00|2", 1)
	c, pages := staffedWard(t, ward+"# Leave\nDoctor|From|To\nDr Ash|2027-03-29|2027-03-31\nDr Cork|2027-03-08|2027-03-09\n")
	month := decode[struct {
		Next struct {
			ID   string
			With []struct{ Doctors []string }
		}
		Leave  []struct{ From, To string }
		Totals []struct {
			Loads []struct {
				Load string
				Held float64
			}
		}
	}](c.expect(200, "", "GET /api/v1"+pages["Dr Ash"]))
	own := c.shiftsOf(pages["Dr Ash"])
	if month.Next.ID != own[0] || len(month.Next.With) != 1 || len(month.Next.With[0].Doctors) != 1 {
		t.Fatalf("the next shift is %+v, and the first %s", month.Next, own[0])
	}
	if partner := month.Next.With[0].Doctors[0]; partner == "Dr Ash" || !slices.Contains(c.shiftsOf(pages[partner]), own[0]) {
		t.Errorf("%s is said to work with Dr Ash", partner)
	}
	if got := fmt.Sprint(month.Leave); got != "[{2027-03-29 2027-03-31}]" {
		t.Errorf("the leave is %s", got)
	}
	if got, want := fmt.Sprint(month.Totals[0].Loads[0]), fmt.Sprintf("{hours %d}", 8*len(own)); got != want {
		t.Errorf("the totals start with %s, want %s", got, want)
	}
	c.expect(200, "Enter your wishes for April 2027", "GET "+pages["Dr Ash"])
	c.expect(200, `"next":[{"shift":"2027-03-01/Clinic"`, "GET /api/v1"+pages["Dr Ash"]+"/now?at=2027-03-20T10:00:00Z")
}

func TestWishesThroughALink(t *testing.T) {
	t.Parallel()
	c, pages := staffedWard(t, wardtest.SmallWard)
	page := pages["Dr Ash"] + "/wishes"
	wishes := "/api/v1" + page
	c.expect(200, `"rule_out_days":5`, "GET "+smallAPI+"/policy")
	c.post(422, "1 to 28", smallAPI+"/policy", `{"deadline_day": 31}`)
	c.post(200, `"deadline_months":1`, smallAPI+"/policy", `{"deadline_day": 5, "rule_out_days": 1}`)

	c.post(200, `{"date":"2027-04-28","shift":"Clinic","wish":"want"}`, wishes, `{"date": "2027-04-07", "wish": "want", "shift": "clinic", "weekly": true}`)
	c.post(200, `"ruled_out":1`, wishes, `{"date": "2027-04-05", "wish": "never"}`)
	c.post(422, "the ward allows 1", wishes, `{"date": "2027-04-12", "wish": "never"}`)
	c.post(422, "is not a date", wishes, `{"date": "5 April", "wish": "want"}`)
	c.post(422, "is not a wish", wishes, `{"date": "2027-04-12", "wish": "perhaps"}`)
	c.post(422, "no day is chosen", wishes, `{"wish": "want"}`)
	c.post(422, "Clinic", wishes, `{"date": "2027-04-12", "wish": "want", "shift": "Clinik"}`)
	c.post(400, "unknown field", wishes, `{"date": "2027-04-12", "wish": "want", "doctor": "Dr Beech"}`)
	c.expect(422, "is not a month", "GET "+wishes+"?month=April")

	// A refusal on the page keeps what was tapped.
	refused := c.form(422, "That would rule out 2 days of April 2027", "POST "+page, "month=2027-04&date=2027-04-12&wish=never")
	if !strings.Contains(string(refused.body), `aria-label="Mon 12 Apr" checked`) {
		t.Error("the day is no longer ticked")
	}

	// The deadline binds a doctor, and not the coordinator.
	c.post(409, "closed on Tue 5 Jan", wishes, `{"date": "2027-02-10", "wish": "avoid"}`)
	c.expect(200, "closed on Tue 5 Jan", "GET "+page+"?month=2027-02")
	c.post(200, `"by_admin":true`, smallAPI+"/wishes", `{"doctor": "dr ash", "date": "2027-02-10", "wish": "avoid"}`)
	c.post(422, "Dr Ash", smallAPI+"/wishes", `{"doctor": "Dr Asj", "date": "2027-02-10", "wish": "avoid"}`)

	c.post(200, `"answered":true`, "/api/v1"+pages["Dr Beech"]+"/wishes/done", `{"month": "2027-04"}`)
	c.expect(200, `"name":"Dr Cork","answered":false`, "GET "+smallAPI+"/wishes")
	c.expect(200, "<strong>Not yet:</strong> Dr Cork.", "GET /wards/small/doctors")
	c.expect(200, `"wishes":[]`, "GET /api/v1"+pages["Dr Beech"]+"/wishes")
}

func TestThePolicyFormStoresWhatItShows(t *testing.T) {
	t.Parallel()
	c, _ := staffedWard(t, wardtest.SmallWard)
	c.form(303, "", "POST /wards/small/policy", "deadline_day=12&deadline_months=2&rule_out_days=0&auto_swaps=on&notify=a@example.org,+b@example.org")
	c.expect(200, `{"deadline_day":12,"deadline_months":2,"rule_out_days":0,"auto_swaps":true,"notify":["a@example.org","b@example.org"]}`, "GET "+smallAPI+"/policy")
	c.expect(200, `name="auto_swaps" checked`, "GET /wards/small/settings")
	c.form(422, "0 to 31", "POST /wards/small/policy", "deadline_months=1&rule_out_days=some")
	c.post(404, "", "/api/v1/wards/nowhere/policy", `{}`)
}

func TestLeaveThroughALink(t *testing.T) {
	t.Parallel()
	c, pages := staffedWard(t, wardtest.SmallWard+"# Leave\nDoctor|From|To\nDr Beech|2027-03-10|2027-03-10\nDr Cork|2027-03-10|2027-03-10\n")
	leave := "/api/v1" + pages["Dr Ash"] + "/leave"
	c.post(422, "is not a date", leave, `{"from": "soon"}`)
	c.form(422, `value="A course"`, "POST "+pages["Dr Ash"]+"/leave", "from=2027-03-12&to=2027-03-11&note=A+course")

	// Nobody else can work that day.
	short := "/leave/" + idOf(c.post(201, `"state":"open"`, leave, `{"from": "2027-03-10", "note": "<b>A course</b>"}`))
	c.expect(200, "1 request for leave", "GET /wards/small")
	c.expect(200, "&lt;b&gt;A course", "GET /wards/small/doctors")
	c.expect(200, `"gaps":1,"gaps_without":0`, "GET "+smallAPI+short)
	c.expect(200, "The ward would be short", "GET /wards/small"+short)
	c.post(200, `"state":"declined"`, smallAPI+short+"/decline", `{"reply": "Two are away"}`)
	c.post(409, "declined meanwhile", smallAPI+short+"/approve", ``)
	c.expect(200, "Two are away", "GET "+pages["Dr Ash"]+"/leave")
	c.expect(200, "Your leave for Wed 10 Mar 2027 was declined", "GET "+pages["Dr Ash"])

	id := idOf(c.post(201, "", leave, `{"from": "2027-04-12"}`))
	c.post(200, `"state":"withdrawn"`, leave+"/"+id+"/withdraw", ``)

	week := "/leave/" + idOf(c.post(201, "", leave, `{"from": "2027-03-15", "to": "2027-03-26"}`))
	c.expect(200, "The ward can still be staffed", "GET /wards/small"+week)
	c.finish(c.post(202, "", smallAPI+week+"/approve", ``))
	c.expect(200, "", "POST "+smallAPI+"/rosters/2027-03-01/2/publish")
	for _, shift := range c.shiftsOf(pages["Dr Ash"]) {
		if shift >= "2027-03-15" && shift < "2027-03-27" {
			t.Errorf("Dr Ash works %s while on leave", shift)
		}
	}
	c.expect(200, `"leave":[{"from":"2027-03-15","to":"2027-03-26"}]`, "GET "+leave)
	c.expect(200, `"state":"approved"`, "GET "+smallAPI+"/leave")
}

func TestSwapsThroughLinks(t *testing.T) {
	t.Parallel()
	c, pages := staffedWard(t, wardtest.SmallWard)
	ash, beech, cork := "/api/v1"+pages["Dr Ash"]+"/swaps", "/api/v1"+pages["Dr Beech"]+"/swaps", "/api/v1"+pages["Dr Cork"]+"/swaps"
	own, theirs := c.shiftsOf(pages["Dr Ash"]), c.shiftsOf(pages["Dr Beech"])

	// Every option that is listed can be offered, and is then what was listed.
	type swap struct {
		ID, Take     string
		To           struct{ Doctor string }
		Gives, Takes []struct{ ID string }
	}
	options := decode[struct{ Options []swap }](c.expect(200, `"to_all"`, "GET "+ash+"/options?to=Dr+Beech&give="+url.QueryEscape(own[0]))).Options
	if len(options) != 1+len(theirs) {
		t.Errorf("there are %d options, and Dr Beech has %d shifts", len(options), len(theirs))
	}
	for _, option := range options {
		offer := decode[swap](c.post(201, `"state":"open"`, ash, `{"give": $, "to": $, "take": $}`, own[0], option.To.Doctor, option.Take))
		if !slices.Equal(offer.Gives, option.Gives) || !slices.Equal(offer.Takes, option.Takes) {
			t.Errorf("%+v was listed, and %+v is offered", option, offer)
		}
		c.post(200, `"state":"withdrawn"`, ash+"/"+offer.ID+"/withdraw", ``)
	}

	offer := func(give, to string) string {
		return "/" + idOf(c.post(201, "", ash, `{"give": $, "to": $}`, give, to))
	}
	c.post(200, `"state":"declined"`, beech+offer(own[0], "Dr Beech")+"/decline", ``)
	refused := offer(own[0], "Dr Beech")
	c.post(409, "No colleague has accepted", smallAPI+"/swaps"+refused+"/approve", ``)
	c.post(200, `"state":"agreed"`, beech+refused+"/accept", ``)
	c.post(200, `"state":"declined"`, smallAPI+"/swaps"+refused+"/decline", ``)

	toAll, lapsing := offer(own[0], ""), offer(own[1], "Dr Cork")
	c.expect(200, "2 offers that you could take", "GET "+pages["Dr Cork"])
	c.post(200, `"revision":3`, beech+toAll+"/accept", ``)
	c.post(409, "quicker", cork+toAll+"/accept", ``)
	c.expect(200, "Dr Ash lost 8 hours. Dr Beech gained 8 hours.", "GET /wards/small/doctors")
	c.expect(200, `"source":"swap"`, "GET "+smallAPI+"/rosters/2027-03-01/3")
	if !slices.Equal(c.shiftsOf(pages["Dr Ash"]), own) {
		t.Error("the roster changed before the coordinator had approved")
	}
	c.post(200, `"state":"approved"`, smallAPI+"/swaps"+toAll+"/approve", ``)
	if !slices.Equal(c.shiftsOf(pages["Dr Ash"]), own[1:]) || !slices.Contains(c.shiftsOf(pages["Dr Beech"]), own[0]) {
		t.Error("the shift has not changed hands")
	}
	c.expect(200, `"lost":[{"id":"`+own[0], "GET /api/v1"+pages["Dr Ash"])
	c.form(409, "This offer has lapsed", "POST "+pages["Dr Cork"]+"/swaps"+lapsing+"/accept", "")
	c.expect(200, `"state":"lapsed"`, "GET "+smallAPI+"/swaps")

	c.post(200, "", smallAPI+"/policy", `{"auto_swaps": true}`)
	c.post(200, `"state":"approved"`, cork+offer(own[1], "Dr Cork")+"/accept", ``)
}

func TestARefusedSwapDoesNotSayWhy(t *testing.T) {
	t.Parallel()
	c, pages := staffedWard(t, wardtest.SmallWard+"# Leave\nDoctor|From|To\nDr Beech|2027-03-01|2027-03-15\n")
	own := c.shiftsOf(pages["Dr Ash"])
	swaps := "/api/v1" + pages["Dr Ash"] + "/swaps"
	onLeave := c.post(422, "", swaps, `{"give": $, "to": "Dr Beech"}`, own[0])
	c.post(200, "", "/api/v1"+pages["Dr Cork"]+"/wishes", `{"date": $, "wish": "never"}`, own[0][:10])
	ruledOut := c.post(422, "", swaps, `{"give": $, "to": "Dr Cork"}`, own[0])
	if string(onLeave.body) != string(ruledOut.body) || strings.Contains(string(onLeave.body), "Dr ") {
		t.Errorf("leave gives %s, and a day ruled out %s", onLeave.body, ruledOut.body)
	}
	c.expect(200, "No swap of this shift", "GET "+pages["Dr Ash"]+"/swaps/options?give="+url.QueryEscape(own[0]))
}

func TestAVacantShiftIsTakenThroughALink(t *testing.T) {
	t.Parallel()
	c, pages := staffedWard(t, wardtest.SmallWard)
	shift := c.shiftsOf(pages["Dr Ash"])[0]
	c.post(201, `"incomplete"`, smallAPI+"/rosters/2027-03-01/1/changes", `{"reason": "ill", "changes": [{"shift": $, "from": "Dr Ash"}]}`, shift)
	c.expect(200, `"vacant":[{"to":{"doctor":"Dr Cork"`, "GET /api/v1"+pages["Dr Cork"]+"/swaps")
	c.expect(200, "Take it", "GET "+pages["Dr Cork"]+"/swaps")
	id := idOf(c.post(201, `"state":"agreed"`, "/api/v1"+pages["Dr Cork"]+"/vacancies", `{"shift": $}`, shift))
	c.post(409, "not vacant", "/api/v1"+pages["Dr Beech"]+"/vacancies", `{"shift": $}`, shift)
	c.expect(200, "which is vacant", "GET /wards/small/doctors")
	c.post(200, "", smallAPI+"/swaps/"+id+"/approve", ``)
	if !slices.Contains(c.shiftsOf(pages["Dr Cork"]), shift) {
		t.Error("the shift is still vacant")
	}
}

func TestADoctorSeesTheirShiftsWhileTheStoreIsFull(t *testing.T) {
	t.Parallel()
	c, pages := staffedWard(t, wardtest.SmallWard)
	info := storetest.Must(c.JS.Stream(t.Context(), "ROSTER_STATE")).CachedInfo()
	info.Config.MaxBytes = int64(info.State.Bytes) + 200
	storetest.Must(c.JS.UpdateStream(t.Context(), info.Config))
	c.expect(200, "cannot be listed just now", "GET "+pages["Dr Ash"])
	c.expect(200, `"news_unavailable":true`, "GET /api/v1"+pages["Dr Ash"])
	if len(c.shiftsOf(pages["Dr Ash"])) == 0 {
		t.Error("no shift is shown")
	}
	c.post(503, "Try again", "/api/v1"+pages["Dr Ash"]+"/leave", `{"from": "2027-04-05"}`)
}

func TestALinkOnARosterWithoutDates(t *testing.T) {
	t.Parallel()
	c := newClient(t)
	c.post(200, "", "/api/v1"+c.preview("w", []byte(`{"doctors": [{"id": "a"}, {"id": "b"}], "shifts": [{"id": "x", "need": 2}]}`))+"/publish", ``)
	pages, _ := c.paths(c.expect(200, "", "POST /api/v1/wards/w/links"))
	c.expect(200, "with b", "GET "+pages["a"])
	for _, page := range []string{"", "/wishes", "/leave", "/swaps", "/now"} {
		c.expect(200, "", "GET "+pages["a"]+page)
		c.expect(200, "", "GET /api/v1"+pages["a"]+page)
	}
	c.post(422, "none of your published shifts", "/api/v1"+pages["a"]+"/swaps", `{"give": "x"}`)
}
