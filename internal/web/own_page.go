package web

import (
	"errors"
	"net/http"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/rosterd/rosterd/internal/wards"
	"github.com/rosterd/rosterd/roster"
)

// An ownTab leads to one of a doctor's pages.
type ownTab struct {
	Name, Path string
	Current    bool
}

func (c *call) ownTabs() (tabs []ownTab) {
	if c.visitor == nil || !c.visitor.acts {
		return nil
	}
	current, _, _ := strings.Cut(strings.TrimPrefix(c.r.URL.Path, c.visitor.path+"/"), "/")
	if current == "vacancies" {
		current = "swaps"
	}
	for _, t := range []tab{{"", "Shifts"}, {"wishes", "Wishes"}, {"leave", "Leave"}, {"swaps", "Swaps"}, {"now", "Who is on"}} {
		path := strings.TrimSuffix(c.visitor.path+"/"+t.Key, "/")
		tabs = append(tabs, ownTab{t.Name, path, t.Key == current})
	}
	return tabs
}

// An ownHead is what each of a doctor's pages starts with.
type ownHead struct {
	Path string
	// Notice says what was done, and Complaints why nothing was.
	Notice     string
	Complaints []string
	status     int
}

var ownNotices = map[string]string{
	"wished":    "Saved.",
	"answered":  "Thank you. The rota office can see that you have answered.",
	"asked":     "Your request has gone to the rota office.",
	"withdrawn": "Withdrawn.",
	"offered":   "Offered. The shift stays yours until this page says that the swap is done.",
	"declined":  "Declined.",
	"agreed":    "Agreed. Nothing changes until the rota office has approved it.",
	"approved":  "Done. The roster has changed.",
}

// ownHead puts a refusal of what was posted on top of the page, so that the form
// is not lost. Any other error is returned.
func (c *call) ownHead(refused error) (ownHead, error) {
	head := ownHead{Path: c.visitor.path, status: http.StatusOK}
	if refused == nil {
		head.Notice = ownNotices[c.r.FormValue("done")]
		return head, nil
	}
	var mistakes roster.Mistakes
	switch {
	case c.api:
		return head, refused
	case errors.As(refused, &mistakes):
		head.status = http.StatusUnprocessableEntity
		for _, m := range mistakes {
			head.Complaints = append(head.Complaints, complaintOf(m))
		}
	case errors.As(refused, new(wards.Conflict)):
		head.status = http.StatusConflict
		head.Complaints = []string{refused.Error()}
	default:
		return head, refused
	}
	return head, nil
}

// complaintOf words a mistake in two sentences, without the name of its field.
func complaintOf(m roster.Mistake) string {
	cause := m.Cause
	if m.Value != "" {
		cause = "“" + m.Value + "” " + cause
	}
	return sentence(cause) + " " + sentence(m.Remedy)
}

func sentence(text string) string {
	first, size := utf8.DecodeRuneInString(text)
	if size == 0 {
		return ""
	}
	return string(unicode.ToUpper(first)) + text[size:] + "."
}

// showOwn answers with a view as JSON, or as a page under its head.
func showOwn[View any](c *call, name, title string, head ownHead, v View) error {
	if c.api {
		return reply(c, http.StatusOK, v)
	}
	return render(c, head.status, name, frame{Title: title}, struct {
		Head ownHead
		View View
	}{head, v})
}
