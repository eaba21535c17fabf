package web_test

import (
	"archive/zip"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
	"github.com/rosterd/rosterd/internal/web"
)

// releasedStore starts a daemon on what the first release stored, with the links that it made.
func releasedStore(t *testing.T) client {
	archive := storetest.Must(zip.OpenReader("../released/testdata/0.1.0.zip"))
	defer archive.Close()
	data := t.TempDir()
	if err := os.CopyFS(data, storetest.Must(fs.Sub(archive, "data"))); err != nil {
		t.Fatal(err)
	}
	c := newClient(t, "--data", data)
	c.Events(1)
	return c
}

// A trespass is all that Dr Ash has, for other links to try their luck on.
type trespass struct{ shift, leave, swap string }

// try sends a route what would make sense from Dr Ash, with another token.
func (x trespass) try(c client, pattern, token string) answer {
	c.t.Helper()
	id := x.swap
	if strings.Contains(pattern, "/leave/") {
		id = x.leave
	}
	line := strings.NewReplacer("{ward}", "small", "{token}", token, "{id}", id).Replace(pattern)
	if strings.HasPrefix(line, "GET") {
		return c.do(line+"?month=2027-07&give="+url.QueryEscape(x.shift), nil)
	}
	fields := map[string][]string{
		"wishes":    {"date", "2027-07-05", "wish", "ok"},
		"done":      {"month", "2027-08"},
		"leave":     {"from", "2027-08-02"},
		"swaps":     {"give", x.shift},
		"vacancies": {"shift", x.shift},
	}[path.Base(pattern)]
	form := url.Values{}
	var members []string
	for pair := range slices.Chunk(fields, 2) {
		form.Set(pair[0], pair[1])
		members = append(members, fmt.Sprintf("%q: %q", pair[0], pair[1]))
	}
	if strings.Contains(pattern, "/api/") {
		return c.do(line, []byte("{"+strings.Join(members, ", ")+"}"))
	}
	return c.with("Content-Type", "application/x-www-form-urlencoded").do(line, []byte(form.Encode()))
}

func TestEveryDoctorsRouteWithALinkThatIsNotGoodEnough(t *testing.T) {
	t.Parallel()
	c := releasedStore(t)
	released, _ := c.paths(c.expect(200, `"read_only":true`, "GET "+smallAPI+"/links"))
	c.post(403, "can only show your shifts", "/api/v1"+released["Dr Ash"]+"/wishes", `{"date": "2027-07-05", "wish": "want"}`)
	c.expect(200, "reads only", "GET /wards/small/links")
	upgraded, _ := c.paths(c.expect(200, "", "POST "+smallAPI+"/links/upgrade"))
	c.expect(200, "", "DELETE "+smallAPI+"/links?doctor=Dr+Beech")
	pages, feeds := c.paths(c.expect(200, "", "POST "+smallAPI+"/links"))

	ash := "/api/v1" + pages["Dr Ash"]
	c.post(200, "", ash+"/wishes", `{"date": "2027-07-05", "wish": "never"}`)
	x := trespass{leave: idOf(c.post(201, "", ash+"/leave", `{"from": "2027-09-20", "note": "Surgery"}`))}
	for _, shift := range c.shiftsOf(pages["Dr Ash"]) {
		if offer := c.do("POST "+ash+"/swaps", fmt.Appendf(nil, `{"give": %q, "to": "Dr Beech"}`, shift)); offer.StatusCode == 201 {
			x.shift, x.swap = shift, idOf(offer)
			break
		}
	}
	everything := func() (all string) {
		for _, page := range []string{"", "/wishes?month=2027-07", "/wishes?month=2027-08", "/leave", "/swaps"} {
			all += string(c.expect(200, "", "GET "+ash+page).body)
		}
		return all
	}
	before := everything()
	if x.swap == "" || !strings.Contains(before, "Surgery") {
		t.Fatalf("Dr Ash has only %s", before)
	}

	isFeed := func(pattern string) bool { return strings.HasSuffix(pattern, ".ics") }
	only := func(allowed bool) []int {
		if allowed {
			return []int{200}
		}
		return []int{403}
	}
	gone := func(string) []int { return []int{404} }
	secrets := []string{"Surgery", "2027-09-20", "20 Sep", `"wish":"never"`, "Can&#39;t work", x.leave, x.swap, path.Base(pages["Dr Ash"])}
	for _, link := range []struct {
		name, token string
		statuses    func(pattern string) []int
	}{
		{"revoked", path.Base(upgraded["Dr Beech"]), gone},
		{"revoked and released", path.Base(released["Dr Beech"]), gone},
		{"released", path.Base(released["Dr Ash"]), func(pattern string) []int { return only(isFeed(pattern) || strings.HasSuffix(pattern, "{token}")) }},
		{"feed", path.Base(path.Dir(feeds["Dr Ash"])), func(pattern string) []int { return only(isFeed(pattern)) }},
		{"colleague's", path.Base(pages["Dr Cork"]), func(pattern string) []int {
			switch {
			case strings.Contains(pattern, "{id}"):
				return []int{404}
			case strings.HasSuffix(pattern, "/options"), strings.HasPrefix(pattern, "POST") && strings.HasSuffix(pattern, "/swaps"):
				return []int{422}
			case strings.HasSuffix(pattern, "/vacancies"):
				return []int{409}
			}
			return []int{200, 201, 303} // These are about the colleague alone.
		}},
	} {
		for _, pattern := range web.Patterns() {
			if !strings.Contains(pattern, "/me/") {
				continue
			}
			a := x.try(c, pattern, link.token)
			if !slices.Contains(link.statuses(pattern), a.StatusCode) {
				t.Errorf("%s with a %s link: %d, %.300s", pattern, link.name, a.StatusCode, a.body)
			}
			for _, secret := range secrets {
				if strings.Contains(string(a.body), secret) {
					t.Errorf("%s shows %q to a %s link", pattern, secret, link.name)
				}
			}
		}
	}
	if after := everything(); after != before {
		t.Errorf("Dr Ash had %s\nand now has %s", before, after)
	}
	if page := string(c.expect(200, "Dr Ash", "GET "+released["Dr Ash"]).body); strings.Contains(page, "Dr Beech") || strings.Contains(page, "Dr Cork") {
		t.Errorf("a released link now shows colleagues: %s", page)
	}
	c.expect(404, "", "GET "+strings.Replace(pages["Dr Ash"], "small", "papers", 1))

	told := c.Log()
	for _, e := range c.Events(1) {
		told += string(e.Raw)
	}
	for _, secret := range []string{"Surgery", "2027-09-20", "2027-07-05", path.Base(pages["Dr Ash"]), path.Base(pages["Dr Cork"]), path.Base(released["Dr Ash"])} {
		if strings.Contains(told, secret) {
			t.Errorf("the log or an event has %q", secret)
		}
	}
}

func TestALinkIsLimitedInSizeAndRate(t *testing.T) {
	t.Parallel()
	c, pages := staffedWard(t, wardtest.SmallWard)
	page := pages["Dr Ash"]
	long := strings.Repeat("x", 9000)
	c.post(413, "8 KiB", "/api/v1"+page+"/leave", `{"from": "2027-04-05", "note": $}`, long)
	c.form(413, "8 KiB", "POST "+page+"/leave", "from=2027-04-05&note="+long)
	c.post(422, "500 characters", "/api/v1"+page+"/leave", `{"from": "2027-04-05", "note": $}`, long[:501])
	for range 97 {
		c.form(404, "", "POST "+page+"/swaps/none/accept", "")
	}
	if a := c.post(429, "too often", "/api/v1"+page+"/leave", `{"from": "2027-04-05"}`); a.Header.Get("Retry-After") == "" {
		t.Error("it does not say when to try again")
	}
	c.expect(200, `"requests":[]`, "GET /api/v1"+page+"/leave")
	c.post(201, "", "/api/v1"+pages["Dr Beech"]+"/leave", `{"from": "2027-04-05"}`)
}

func TestALinkActsOnlyFromItsOwnPageAndOnAnOpenWard(t *testing.T) {
	t.Parallel()
	c, pages := staffedWard(t, wardtest.SmallWard)
	leave := "POST " + pages["Dr Ash"] + "/leave"
	c.with("Sec-Fetch-Site", "cross-site").form(403, "another site", leave, "from=2027-04-05")
	c.expect(200, "", "POST "+smallAPI+"/archive")
	c.form(409, "This ward is closed", leave, "from=2027-04-05")
	c.expect(200, "Your next shift", "GET "+pages["Dr Ash"])
}
