package web_test

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"maps"
	"mime"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/rosterd/rosterd/allocate"
	"github.com/rosterd/rosterd/api"
	"github.com/rosterd/rosterd/internal/daemontest"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/roster"
)

// A client calls a daemon, and holds every answer of the API against openapi.json.
type client struct {
	*daemontest.Daemon
	t       *testing.T
	headers []string // Names and values.
	http    *http.Client
}

func newClient(t *testing.T, args ...string) client {
	return client{Daemon: daemontest.Start(t, args...), t: t,
		http: &http.Client{CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }}}
}

func (c client) with(headers ...string) client {
	c.headers = append(slices.Clone(c.headers), headers...)
	return c
}

type answer struct {
	*http.Response
	body []byte
}

func (c client) do(line string, body []byte) answer {
	c.t.Helper()
	method, path, _ := strings.Cut(line, " ")
	r := storetest.Must(http.NewRequest(method, c.HTTP+path, bytes.NewReader(body)))
	for pair := range slices.Chunk(c.headers, 2) {
		if r.Header.Set(pair[0], pair[1]); pair[0] == "Host" {
			r.Host = pair[1]
		}
	}
	response := storetest.Must(c.http.Do(r))
	defer response.Body.Close()
	a := answer{response, storetest.Must(io.ReadAll(response.Body))}
	if rest, isAPI := strings.CutPrefix(r.URL.EscapedPath(), "/api/v1"); isAPI {
		c.conform(strings.ToLower(method), rest, a)
	}
	return a
}

func (c client) expect(status int, says, line string, body ...byte) answer {
	c.t.Helper()
	a := c.do(line, body)
	if a.StatusCode != status || !bytes.Contains(a.body, []byte(says)) {
		c.t.Fatalf("%s: %d, want %d and %q: %.600s", line, a.StatusCode, status, says, a.body)
	}
	return a
}

func decode[T any](a answer) (value T) {
	if err := json.Unmarshal(a.body, &value); err != nil {
		panic(err)
	}
	return value
}

type operation struct {
	Responses map[string]struct {
		Content map[string]struct{ Schema json.RawMessage }
	}
}

// described maps "get /wards" to its operation.
var described = func() map[string]operation {
	all := map[string]operation{}
	for path, item := range decode[struct {
		Paths map[string]map[string]json.RawMessage
	}](answer{body: storetest.Must(api.Files.ReadFile("openapi.json"))}).Paths {
		for method, raw := range item {
			if method != "parameters" {
				all[method+" "+path] = decode[operation](answer{body: raw})
			}
		}
	}
	return all
}()

var wildcard = regexp.MustCompile(`\{\w+\}`)

func (c client) conform(method, path string, a answer) {
	c.t.Helper()
	mediaType, _, _ := mime.ParseMediaType(a.Header.Get("Content-Type"))
	if a.StatusCode >= 400 {
		if daemontest.Conforms(c.t, "openapi.json#/components/responses/Problem/content/application~1problem+json/schema", a.body); mediaType != "application/problem+json" {
			c.t.Errorf("%s %s failed with %s", method, path, mediaType)
		}
		return
	}
	for _, key := range slices.Sorted(maps.Keys(described)) { // Wildcards sort last.
		if !regexp.MustCompile("^" + wildcard.ReplaceAllString(key, "[^/]+") + "$").MatchString(method + " " + path) {
			continue
		}
		content, ok := described[key].Responses[fmt.Sprint(a.StatusCode)].Content[mediaType]
		tried.Store(key, true)
		if !ok {
			c.t.Errorf("%s answered %d with %s, which is not described", key, a.StatusCode, mediaType)
		} else if content.Schema != nil {
			pointer := url.PathEscape(strings.ReplaceAll(key[len(method)+1:], "/", "~1"))
			daemontest.Conforms(c.t, fmt.Sprintf("openapi.json#/paths/%s/%s/responses/%d/content/application~1json/schema", pointer, method, a.StatusCode), a.body)
		}
		return
	}
	c.t.Errorf("%s %s is not described", method, path)
}

// finish waits for a queued request, and returns how it ended.
func (c client) finish(queued answer) (a answer) {
	c.t.Helper()
	daemontest.Eventually(c.t, "the request", func() bool {
		a = c.expect(200, "", "GET "+queued.Header.Get("Location"))
		return !bytes.Contains(a.body, []byte(`"state":"queued"`))
	})
	return a
}

func (c client) preview(ward string, body []byte) string {
	c.t.Helper()
	ended := decode[struct {
		Period   string
		Revision int
	}](c.finish(c.expect(202, "queued", "POST /api/v1/wards/"+ward+"/requests", body...)))
	return fmt.Sprintf("/wards/%s/rosters/%s/%d", ward, ended.Period, ended.Revision)
}

type links struct {
	Links []struct{ Doctor, URL, Calendar string }
}

func TestTheAPIDoesTheWholeJobAsDescribed(t *testing.T) {
	t.Parallel()
	c := newClient(t, "--max-upload-mb", "1")
	const ward = "/api/v1/wards/small"
	c.expect(200, `"openapi"`, "GET /api/v1/openapi.json")
	c.expect(200, "PK", "GET /api/v1/template?period=2027-05")
	c.expect(404, "", "GET "+ward)
	c.expect(405, "", "PUT "+ward)
	c.expect(413, "1 MB", "POST "+ward+"/requests", make([]byte, 1<<20+1)...)
	c.expect(422, "not a period", "POST "+ward+"/requests?period=May", 'x')
	c.expect(422, "the file itself", "POST "+ward+"/requests", []byte(`{"object": "another-wards"}`)...)

	keyed := c.with("Idempotency-Key", "a/b")
	bad := keyed.expect(202, "", "POST "+ward+"/requests", wardtest.Workbook(t, strings.Replace(wardtest.SmallWard, "0.5", "half", 1))...)
	if ended := c.finish(bad); !bytes.Contains(ended.body, []byte(`"cell":"B4"`)) {
		t.Errorf("got %s", ended.body)
	}
	c.expect(200, "PK", "GET "+bad.Header.Get("Location")+"/marked.xlsx")
	c.expect(200, `"last_failure"`, "GET "+ward)
	keyed.expect(409, "different input", "POST "+ward+"/requests", 'x')

	workbook := wardtest.Workbook(t, wardtest.SmallWard)
	first, second := "/api/v1"+c.preview("small", workbook), "/api/v1"+c.preview("small", workbook)
	c.expect(404, "", "GET "+ward+"/workbook")
	c.expect(200, `"waiting"`, "POST "+second+"/save")
	c.expect(200, string(workbook), "GET "+ward+"/workbook")
	c.expect(200, `"closed"`, "POST "+second+"/discard")
	c.expect(409, "discarded", "POST "+second+"/publish")
	c.expect(400, "unknown field", "POST "+first+"/publish", []byte(`{"raison": ""}`)...)
	c.expect(200, `"links":[]`, "GET "+ward+"/links")
	c.expect(200, `"state":"published"`, "POST "+first+"/publish")
	c.expect(200, `"published":1`, "GET /api/v1/wards")
	if got := c.expect(200, "", "GET "+ward).body; bytes.Contains(got, []byte("last_failure")) {
		t.Errorf("a failure outlives a success: %s", got)
	}
	c.expect(200, `"by":"local user"`, "GET "+first)
	for _, file := range []string{"roster.xlsx", "notice.xlsx", "roster.csv", "roster.ics"} {
		c.expect(200, "", "GET "+first+"/files/"+file)
	}
	res := decode[roster.Result](c.expect(200, "", "GET "+first+"/files/roster.json"))

	seat := res.Assignments[0]
	link := decode[links](c.expect(200, "/me/small/", "POST "+ward+"/links?doctor="+url.QueryEscape(seat.Doctor))).Links
	feed := strings.TrimPrefix(link[slices.IndexFunc(link, func(l struct{ Doctor, URL, Calendar string }) bool { return l.URL != "" })].Calendar, c.HTTP)
	uids := func() []string {
		return regexp.MustCompile(`UID:\S+`).FindAllString(string(c.expect(200, "", "GET "+feed).body), -1)
	}
	before := uids()
	cover := decode[allocate.Cover](c.expect(200, "", "GET "+first+"/cover?"+url.Values{"doctor": {seat.Doctor}, "shift": {seat.Shift}}.Encode()))
	change := fmt.Appendf(nil, `{"reason": "ill", "changes": [{"shift": %q, "from": %q, "to": %q}]}`, seat.Shift, seat.Doctor, cover.Options[0].Doctor)
	c.expect(201, `"revision":3`, "POST "+first+"/changes", change...)
	c.expect(409, "now revision 3", "POST "+first+"/changes", change...)
	if after := uids(); !slices.Equal(after, before[1:]) {
		t.Errorf("her calendar's ids went from %v to %v", before, after)
	}
	c.expect(200, "", "DELETE "+ward+"/links?doctor="+url.QueryEscape(seat.Doctor))
	c.expect(404, "", "GET "+feed)

	third := strings.TrimSuffix(first, "1") + "3"
	c.finish(c.expect(202, "", "POST "+third+"/edit", c.do("GET "+first+"/files/roster.xlsx", nil).body...))
	c.expect(200, "undoes an accepted change", "GET "+strings.TrimSuffix(first, "1")+"4/files/roster.json")
	c.finish(c.expect(202, "", "POST "+first+"/again"))
	c.expect(200, `"revision":5`, "GET "+ward+"/rosters/2027-03-01")
	c.expect(409, "current roster", "POST "+first+"/harder")
	c.expect(422, "not a length of time", "POST "+third+"/harder", []byte(`{"effort": "long"}`)...)
	c.expect(422, "not a length of time", "POST "+ward+"/requests?effort=-1s", workbook...)
	c.finish(c.expect(202, "queued", "POST "+third+"/harder", []byte(`{"effort": "50ms"}`)...))
	c.expect(200, `"source":"effort"`, "GET "+strings.TrimSuffix(first, "1")+"6")
	c.expect(409, "shifts to come", "POST "+ward+"/erasures", []byte(`{"doctor": "Dr Cork"}`)...)
	c.preview("small", wardtest.Workbook(t, strings.Replace(wardtest.SmallWard, "Dr Cork", "Dr Elm", 1)))
	c.expect(201, `"kind":"erasure"`, "POST "+ward+"/erasures", []byte(`{"doctor": "dr elm"}`)...)
	c.expect(200, `"by":"local user"`, "GET "+ward+"/removals")
}

func TestARosterThatIsNotFairNeedsAReason(t *testing.T) {
	t.Parallel()
	c := newClient(t)
	path := c.preview("w", []byte(`{"doctors": [{"id": "a"}], "shifts": [{"id": "x", "need": 2}]}`))
	c.expect(200, "x needs 2 and only 1 can work", "GET "+path)
	c.expect(422, "say why", "POST "+path+"/publish")
	c.with("Content-Type", "application/x-www-form-urlencoded").expect(303, "", "POST "+path+"/publish", []byte("reason=a+locum+comes")...)
	c.expect(200, "a locum comes", "GET "+path)
	if e := c.Events(2)[1]; e.NATSSubject != "roster.event.w.published" || e.Data.Status != roster.Incomplete {
		t.Errorf("got %s", e.Raw)
	}
}

func TestNamesStayTextAndAnAnswerNamesNobodyElse(t *testing.T) {
	t.Parallel()
	const name = `<script>alert("x")</script>`
	c := newClient(t)
	p := wardtest.Ward(12, roster.Period{From: wardtest.March.From, To: wardtest.March.From + 6}, 1)
	p.Doctors[0].ID, p.Shifts[0].Name, p.Shifts[1].Need = name, name, new(13)
	path := c.preview("w", wardtest.JSON(p))
	c.expect(200, "", "POST /api/v1"+path+"/publish", fmt.Appendf(nil, `{"reason": %q}`, name)...)
	link := strings.TrimPrefix(decode[links](c.expect(200, "", "POST /api/v1/wards/w/links")).Links[0].URL, c.HTTP)
	rejected := c.expect(202, "", "POST /api/v1/wards/w/requests", fmt.Appendf(nil, `{%q: 1}`, name)...)
	c.finish(rejected)
	held := decode[roster.Result](c.do("GET "+path+"/files/roster.json", nil)).Assignments
	shift := held[slices.IndexFunc(held, func(a roster.Assignment) bool { return a.Doctor == name })].Shift
	cover := path + "/cover?doctor=" + url.QueryEscape(name)
	for _, page := range []string{path, path + "?view=calendar", path + "/answer?doctor=" + url.QueryEscape(name), path + "?view=doctors", path + "?view=workload", path + "?view=fairness", path + "?view=amend", cover, cover + "&shift=" + shift,
		"/wards/w/links", "/wards/w/links/sheet", "/wards/w/doctors", link, link + "/wishes", link + "/swaps", link + "/now",
		link + "/swaps/options?give=" + url.QueryEscape(p.Shifts[0].ID), strings.TrimPrefix(rejected.Header.Get("Location"), "/api/v1")} {
		a := c.expect(200, "&lt;script&gt;", "GET "+page)
		if bytes.Contains(a.body, []byte("<script>")) || !strings.HasPrefix(a.Header.Get("Content-Security-Policy"), "default-src 'none'") {
			t.Errorf("%s has a script, or no policy", page)
		}
	}
	_, verdict, _ := strings.Cut(string(c.expect(200, "Was I treated fairly?", "GET "+link).body), "Was I treated fairly?")
	verdict, _, _ = strings.Cut(verdict, "</section>")
	if regexp.MustCompile(`\bd0\d\d\b|leave|/wards/`).MatchString(verdict) {
		t.Errorf("the answer tells of others: %s", verdict)
	}
}
