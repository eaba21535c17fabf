package web_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/rosterd/rosterd/internal/daemontest"
	"github.com/rosterd/rosterd/internal/wardtest"
)

// onPhone waits for a page that is in plain words, and fits the screen.
func (b tab) onPhone(text string) {
	b.t.Helper()
	b.reads(text)
	b.holds("the page with "+text+" fits the screen", `innerWidth == 360 && document.documentElement.scrollWidth <= innerWidth`)
}

// The names are made up.
func TestDoctorsWishAndSwapOnAPhone(t *testing.T) {
	t.Parallel()
	january := strings.NewReplacer("'2027-03", "'2027-01", "0.5", "1").Replace(wardtest.SmallWard)
	c, pages := staffedWard(t, january)
	b := newTab(t)
	open := func(path, text string) {
		t.Helper()
		b.do(chromedp.Navigate(c.HTTP + path))
		b.onPhone(text)
	}
	tap := func(date string) { b.do(chromedp.Click(fmt.Sprintf(`label:has([value="%s"])`, date))) }
	b.do(chromedp.EmulateViewport(360, 740))

	open(pages["Dr Ash"], "Your next shift")
	b.press("Enter your wishes for February 2027")
	b.onPhone("Tap days")
	tap("2027-02-03")
	b.fill("[name=until]", "2027-02-28")
	b.choose("button[value=want]")
	b.onPhone("Want to work any shift: Wed\u00a03, Wed\u00a010, Wed\u00a017, Wed\u00a024")
	tap("2027-02-05")
	tap("2027-02-12")
	b.fill("[name=shift]", "Clinic")
	b.choose("button[value=avoid]")
	b.onPhone("Avoid Clinic: Fri\u00a05, Fri\u00a012")
	tap("2027-02-01")
	b.choose("button[value=never]")
	b.onPhone("used 1 of your 5 days")

	// The schedule comes round.
	workbook := filepath.Join(t.TempDir(), "small.xlsx")
	if err := os.WriteFile(workbook, wardtest.Workbook(t, january), 0o600); err != nil {
		t.Fatal(err)
	}
	c.Stop()
	c = newClient(t, "--data", c.Data, fmt.Sprintf(`--wards=[{name: small, workbook: %q, schedule: "@every 1s", timezone: Europe/London}]`, workbook))
	february := func(doctor string) []string {
		return slices.DeleteFunc(c.shiftsOf(pages[doctor]), func(id string) bool { return id < "2027-02" })
	}
	daemontest.Eventually(t, "the scheduled roster", func() bool {
		return strings.Contains(string(c.do("GET "+smallAPI, nil).body), `"to":"2027-02-28"},"key"`)
	})
	c.expect(200, `"source":"schedule"`, "GET "+smallAPI+"/rosters/2027-02-01/1")
	if got := fmt.Sprint(february("Dr Ash")); got != "[2027-02-03/Clinic 2027-02-10/Clinic 2027-02-17/Clinic 2027-02-24/Clinic]" {
		t.Fatalf("Dr Ash wanted the Wednesdays, and has %s", got)
	}
	open(pages["Dr Ash"], "The roster for February 2027 is out")
	b.sees("6 met and 0 missed")

	// Dr Ash gives a Wednesday for the last shift of Dr Beech.
	theirs := february("Dr Beech")
	taken := theirs[len(theirs)-1]
	b.choose(`[aria-label="Swap Clinic, Wed 10 Feb"]`)
	b.onPhone("Offer it to everybody")
	b.press("Dr Beech")
	b.onPhone("In return you work")
	b.choose(fmt.Sprintf(`button[value="%s"]`, taken))
	b.onPhone("Waits for a colleague")

	open(pages["Dr Beech"], "1 offer that you could take")
	b.press("1 offer")
	b.onPhone("You would work Clinic, Wed 10 Feb")
	b.press("Accept")
	b.onPhone("Waits for the rota office")

	open("/wards/small", "1 swap")
	b.choose("#asks")
	b.onPhone("It keeps the rules")
	b.press("Approve")
	b.onPhone("The swap is published")

	open(pages["Dr Beech"], "Wed 10 Feb")
	if !slices.Contains(february("Dr Ash"), taken) || !slices.Contains(february("Dr Beech"), "2027-02-10/Clinic") {
		t.Errorf("after the swap Dr Ash has %v, and Dr Beech %v", february("Dr Ash"), february("Dr Beech"))
	}
	b.press("Leave")
	b.onPhone("Ask for leave")
	b.press("Who is on")
	b.onPhone("Who is on now")
}
