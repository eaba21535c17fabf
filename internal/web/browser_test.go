package web_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/rosterd/rosterd/ingest"
	"github.com/rosterd/rosterd/internal/daemontest"
	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
)

func TestAnAdminsFirstRosterInABrowser(t *testing.T) {
	t.Parallel()
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(wardtest.Tool(t, "chromium", "chromium-browser", "google-chrome")),
		chromedp.Flag("disable-component-update", true), chromedp.Flag("disable-quic", true), chromedp.WSURLReadTimeout(time.Minute),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox)
	}
	d, dir := daemontest.Start(t), t.TempDir()
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	defer cancel()
	ctx, cancel = chromedp.NewContext(ctx)
	defer cancel()

	do := func(steps ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		if err := chromedp.Do(ctx, steps...); err != nil {
			t.Fatal(err)
		}
	}
	sees := func(text string) {
		t.Helper()
		daemontest.Eventually(t, "the page to say "+text, func() bool {
			page, _ := chromedp.Run(ctx, chromedp.Evaluate[string]("document.readyState == 'complete' ? document.body.innerText : ''"))
			return strings.Contains(page, text)
		})
	}
	press := func(label string) {
		t.Helper()
		// By keyboard: the control takes the focus, and Enter works it.
		storetest.Must(chromedp.Run(ctx, chromedp.Evaluate[bool](fmt.Sprintf(`[...document.querySelectorAll("a, button")].find(e => e.innerText.includes(%q)).focus(), true`, label))))
		do(chromedp.KeyEvent("\r"))
	}

	do(chromedp.Navigate(d.HTTP))
	sees("Download the template")
	faulty := filepath.Join(dir, "faulty.xlsx")
	os.WriteFile(faulty, wardtest.Workbook(t, strings.Replace(wardtest.SmallWard, "0.5", "half", 1)), 0o600)
	do(chromedp.SetUploadFiles("input[type=file]", []string{faulty}))
	press("Make a preview")
	sees("Doctors\tB4\thalf is not a number\twrite a part of a full post")

	// The good one is dropped, not picked.
	good := wardtest.Workbook(t, strings.Replace(wardtest.SmallWard, "Dr Ash", "<script>document.body.remove()</script>", 1))
	storetest.Must(chromedp.Run(ctx, chromedp.Evaluate[bool](fmt.Sprintf(`{
		const dataTransfer = new DataTransfer();
		dataTransfer.items.add(new File([new Uint8Array(%s)], "good.xlsx"));
		document.querySelector(".drop").dispatchEvent(new DragEvent("drop", {dataTransfer})); }`, strings.ReplaceAll(fmt.Sprint(good), " ", ",")))))
	press("Make a preview")
	sees("Fair: every seat is filled")
	sees("<script>document.body.remove()</script>")
	if events := d.Events(2); len(events) != 2 || events[1].NATSSubject != "roster.event.small.review" {
		t.Fatalf("a preview led to %s", events[len(events)-1].NATSSubject)
	}
	press("Publish")
	sees("Published.")

	storetest.Must(chromedp.CallBrowser(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir}))
	press("Workbook")
	daemontest.Eventually(t, "the download", func() bool {
		data, _ := os.ReadFile(filepath.Join(dir, "small-2027-03-01-r1-roster.xlsx"))
		past, err := ingest.ReadPast(data)
		return err == nil && len(past.Assignments) == 14
	})

	press("Make a change")
	sees("drops out")
	press("Choose her shift")
	sees("give up?")
	press("Clinic")
	sees("None of these breaks a rule")
	press("Accept and publish")
	sees("revision 2, published")

	press("private links")
	sees("Make links")
	press("Make links")
	sees("/me/small/")
	press("/me/small/")
	sees("Was I treated fairly?")
	sees("09:00–17:00")
}
