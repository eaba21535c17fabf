package web

import (
	"cmp"
	"errors"
	"io"
	"net/http"
	"strconv"
	"strings"

	"github.com/rosterd/rosterd/internal/starter"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/internal/view"
	"github.com/rosterd/rosterd/job"
	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

// A startForm is the page that sets up a ward, with what has been typed into it.
type startForm struct {
	starter.Form
	Patterns []patternChoice
	Packs    []packChoice
	Mistakes roster.Mistakes
}

type patternChoice struct {
	starter.Pattern
	Fields []neededField
}

// A neededField asks how many doctors a shift needs.
type neededField struct {
	publish.TemplateShift
	ID, Typed string
}

type packChoice struct{ ID, Title string }

var packTitles = map[string]string{"england-2016": "England, 2016 contract", "acgme": "ACGME (United States)", "eu-working-time": "EU working time"}

// Wrong returns the mistakes in a field.
func (f startForm) Wrong(field string) (found roster.Mistakes) {
	for _, m := range f.Mistakes {
		if m.Path == field {
			found = append(found, m)
		}
	}
	return found
}

// startForm reads the page's form. A field that was not sent has its default.
func (c *call) startForm() startForm {
	typed := func(field, otherwise string) string {
		if value := c.r.PostFormValue(field); c.r.PostForm.Has(field) {
			return value
		}
		return otherwise
	}
	f := startForm{Form: starter.Form{
		Ward:     typed("ward", ""),
		Timezone: typed("timezone", ""),
		Month:    typed("month", monthKey(job.NextMonth(c.service.Now()).From)),
		Doctors:  typed("doctors", ""),
		Pattern:  typed("pattern", starter.Patterns[0].ID),
		Rules:    typed("rules", ""),
		Needed:   map[string]int{},
	}}
	for _, pattern := range starter.Patterns {
		choice := patternChoice{Pattern: pattern}
		for k, shift := range pattern.Shifts {
			id := "needed-" + pattern.ID + "-" + strconv.Itoa(k+1)
			field := neededField{shift, id, typed(id, strconv.Itoa(shift.Needed))}
			choice.Fields = append(choice.Fields, field)
			if pattern.ID == f.Pattern {
				f.Needed[shift.Name] = numberOr(field.Typed, -1)
			}
		}
		f.Patterns = append(f.Patterns, choice)
	}
	for _, pack := range roster.Packs() {
		f.Packs = append(f.Packs, packChoice{pack, cmp.Or(packTitles[pack], pack)})
	}
	return f
}

func numberOr(text string, otherwise int) int {
	if number, err := strconv.Atoi(strings.TrimSpace(text)); err == nil {
		return number
	}
	return otherwise
}

func startPage(c *call) error {
	return render(c, http.StatusOK, "start", frame{Title: "Set up a ward"}, c.startForm())
}

func startFromPage(c *call) error {
	form := c.startForm()
	err := c.start(form.Form)
	if errors.Is(err, errOtherWard) {
		err = roster.Mistakes{{Path: "ward", Value: form.Ward, Cause: "is not among the wards that you may run", Remedy: "ask whoever runs rosterd to add it to your wards"}}
	}
	if errors.As(err, &form.Mistakes) {
		return render(c, http.StatusUnprocessableEntity, "start", frame{Title: "Set up a ward"}, form)
	}
	return err
}

func startFromAPI(c *call) error {
	form, err := readBody[starter.Form](c)
	if err != nil {
		return err
	}
	return c.start(form)
}

// start makes a new ward, and queues its first preview.
func (c *call) start(form starter.Form) error {
	workbook, err := form.Workbook()
	if err != nil {
		return err
	}
	name := view.OneLine(form.Ward)
	r := store.Request{Ward: roster.WardID(name), Source: store.FromUpload, Body: workbook}
	if err := c.checkRequest(r); err != nil {
		return err
	}
	if err := c.service.Create(c.ctx, name); err != nil {
		return err
	}
	return c.enqueue(r)
}

func blankTemplate(c *call) error {
	blank := publish.TemplateWard{Month: job.NextMonth(c.service.Now()).From}
	return c.download("ward.xlsx", xlsxType, func(w io.Writer) error { return publish.WriteTemplateFor(w, blank) })
}
