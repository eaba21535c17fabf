package web_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/rosterd/rosterd/internal/store/storetest"
	"github.com/rosterd/rosterd/internal/wardtest"
)

func TestAScannerReadsEveryLinkOffTheSheet(t *testing.T) {
	t.Parallel()
	scanner := wardtest.Tool(t, "zbarimg")
	c, pages := staffedWard(t, wardtest.SmallWard)
	c.expect(200, `"warning":"A phone cannot open these links`, "DELETE "+smallAPI+"/links?doctor=Dr+Cork")
	b := newTab(t)
	b.do(chromedp.EmulateViewport(1280, 900), chromedp.Navigate(c.HTTP+"/wards/small/links/sheet"))
	b.reads("no slip: Dr Cork")
	b.sees("A phone cannot open these links")

	picture := filepath.Join(t.TempDir(), "sheet.png")
	if err := os.WriteFile(picture, storetest.Must(chromedp.Run(b.ctx, chromedp.CaptureScreenshot())), 0o600); err != nil {
		t.Fatal(err)
	}
	scanned := strings.Fields(string(storetest.Must(exec.Command(scanner, "--quiet", "--raw", "--nodbus", picture).Output())))
	want := []string{c.HTTP + pages["Dr Ash"], c.HTTP + pages["Dr Beech"]}
	slices.Sort(scanned)
	slices.Sort(want)
	if !slices.Equal(scanned, want) {
		t.Errorf("scanned %v, want %v", scanned, want)
	}
}
