package web

import (
	"bytes"
	"fmt"
	"html/template"
	"io/fs"
	"path"
	"strings"
	"time"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster/words"
)

// A frame is what surrounds a page.
type frame struct {
	Title string
	// Ward, if set, is linked in the header.
	Ward string
	// Private pages are a doctor's, and link to nothing of the admin's.
	Private bool
	// Tabs lead to the others, if the doctor's link can act.
	Tabs []ownTab
	// Refresh reloads the page every second.
	Refresh bool

	// User is set by render if there is a session to end, and WardTitle if there is a ward.
	User, WardTitle string
}

var functions = template.FuncMap{
	"count":   words.Count,
	"minus":   func(a, b int) int { return a - b },
	"list":    words.List,
	"shifts":  wards.Describe,
	"span":    wards.DescribeDates,
	"days":    daysInMonth,
	"wishes":  wishLines,
	"join":    strings.Join,
	"request": requestPathOf,
	"when":    func(t time.Time) string { return t.Format("Mon 2 Jan 2006, 15:04 MST") },
	"tenths":  func(x float64) string { return fmt.Sprintf("%.1f", x) },
	"signed": func(x float64) string {
		if text := fmt.Sprintf("%+.1f", x); text[1:] != "0.0" {
			return strings.Replace(text, "-", "−", 1)
		}
		return "0.0"
	},
	"source": func(s store.Source) string { return sourceNames[s] },
}

var sourceNames = map[store.Source]string{
	store.FromNATS:     "Request",
	store.FromSchedule: "Schedule",
	store.FromUpload:   "Upload",
	store.FromEdit:     "Edited roster",
	store.FromCover:    "Change by hand",
	store.FromEffort:   "Longer search",
	store.FromAbsence:  "Absence",
	store.FromRestore:  "Restored",
	store.FromSwap:     "Swap",
}

// pages holds each page's template, joined with the layout and the parts that pages share.
var pages = func() map[string]*template.Template {
	names, _ := fs.Glob(assets, "templates/*.html")
	shared := template.Must(template.New("layout.html").Funcs(functions).ParseFS(assets, "templates/layout.html", "templates/parts/*.html"))
	all := map[string]*template.Template{}
	for _, name := range names {
		all[strings.TrimSuffix(path.Base(name), ".html")] = template.Must(template.Must(shared.Clone()).ParseFS(assets, name))
	}
	return all
}()

func render[Page any](c *call, status int, name string, f frame, page Page) error {
	f.Private = strings.HasPrefix(c.r.URL.Path, "/me/")
	f.Tabs = c.ownTabs()
	if c.user.session {
		f.User = c.user.name
	}
	if f.Ward != "" {
		f.WardTitle = c.wardTitle()
	}
	var html bytes.Buffer
	if err := pages[name].Execute(&html, struct {
		Frame frame
		Page  Page
	}{f, page}); err != nil {
		return err
	}
	c.w.Header().Set("Content-Type", "text/html; charset=utf-8")
	c.w.WriteHeader(status)
	html.WriteTo(c.w)
	return nil
}
