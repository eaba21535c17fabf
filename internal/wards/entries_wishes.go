package wards

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/rosterd/rosterd/allocate"
	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// A wishlist is what doctors have wished for a period, and how it is to be applied.
type wishlist struct {
	diaries diaries
	// barsOnly leaves the values as they are, so that a roster is always judged by
	// the wishes for which it was planned.
	barsOnly bool
	// spared are seats that stay possible although they have been ruled out.
	spared []roster.Assignment
	// around are the shifts of other dates that the problem will be given.
	around []roster.Worked
}

// wishlist reads the wishes about some dates.
func (c *recall) wishlist(ctx context.Context, dates roster.Period) (w wishlist, err error) {
	if dates.IsZero() {
		return w, nil
	}
	all, err := c.diaries(ctx, c.state.Name)
	for _, diary := range all {
		if wishes := diary.Wishes.In(dates); len(wishes) > 0 {
			w.diaries = append(w.diaries, store.Diary{Person: diary.Person, Wishes: wishes})
		}
	}
	return w, err
}

func (w wishlist) rulesOut() bool {
	return slices.ContainsFunc(w.diaries, func(d store.Diary) bool { return d.Wishes.RuledOut() > 0 })
}

// wishesFor reads the wishes for a new roster.
func (c *recall) wishesFor(ctx context.Context, in *roster.Instance) (wishlist, error) {
	w, err := c.wishlist(ctx, in.Period())
	if err != nil || !w.rulesOut() {
		return w, err
	}
	h, err := c.neighbours(ctx, in)
	w.around = slices.DeleteFunc(h.Previous, func(worked roster.Worked) bool {
		_, listed := in.FindDoctor(worked.Doctor)
		return !listed
	})
	return w, err
}

// ruledOut reads the wishes that bind a change to a roster of some dates. To rule
// out a day does not take away a shift that is published.
func (c *recall) ruledOut(ctx context.Context, dates roster.Period) (wishlist, error) {
	w, err := c.wishlist(ctx, dates)
	w.barsOnly = true
	if err == nil && w.rulesOut() {
		w.spared, err = c.assignments(ctx, c.state.Timeline.Within(dates))
	}
	return w, err
}

// digest changes with the wishes. It is "" if there are none.
func (w wishlist) digest() string {
	var lines []string
	for _, diary := range w.diaries {
		for k, wish := range diary.Wishes {
			lines = append(lines, fmt.Sprintf("%q %d %s %q %s", diary.Doctor, k, wish.Date, wish.Shift, wish.Kind))
		}
	}
	if lines == nil {
		return ""
	}
	slices.Sort(lines)
	return store.Digest(fmt.Append(nil, lines))
}

// kinds returns what some wishes say of each shift.
func (v *vocabulary) kinds(wishes store.Wishes) map[int]store.WishKind {
	kinds := map[int]store.WishKind{}
	for _, wish := range wishes {
		for _, s := range v.about(wish) {
			kinds[s] = wish.Kind
		}
	}
	return kinds
}

// addWishes puts doctors' own wishes over those of the input. None lifts the
// input's leave, or what it rules out.
func (a *assembly) addWishes(in *roster.Instance, list wishlist) {
	if len(list.diaries) == 0 {
		return
	}
	known := newVocabulary(in)
	var bars []bar
	for _, diary := range list.diaries {
		d := slices.IndexFunc(a.Doctors, func(d roster.Doctor) bool { return personOf(d).is(diary.Person) })
		if d < 0 {
			a.warn(fmt.Sprintf("%s has entered wishes, and is not among the doctors. If their name has changed, they need a new link and must enter them again.", diary.Name))
			continue
		}
		for _, wish := range diary.Wishes {
			if !known.knows(wish.Shift) {
				a.warn(fmt.Sprintf("%s has entered wishes about %q, and no shift is called that any more. Ask them to enter those again.", diary.Name, wish.Shift))
			}
		}
		kinds := known.kinds(diary.Wishes)
		if !list.barsOnly {
			a.setValues(in, &a.Doctors[d], kinds)
		}
		spared := shiftsOf(a.Doctors[d].ID, list.spared)
		for _, s := range slices.Sorted(maps.Keys(kinds)) {
			id := a.Shifts[s].ID
			if kinds[s] == store.Never && !spared[id] && !slices.Contains(a.Doctors[d].Unavailable, id) {
				bars = append(bars, bar{doctor: d, shift: s})
			}
		}
	}
	a.addBars(in, bars, list.around)
}

// setValues gives the words the values that they have in a workbook.
func (a *assembly) setValues(in *roster.Instance, d *roster.Doctor, kinds map[int]store.WishKind) {
	values := map[string]roster.Value{}
	maps.Copy(values, d.Values)
	for s, kind := range kinds {
		id := a.Shifts[s].ID
		switch kind {
		case store.Want:
			values[id] = max(values[id], 2*roster.One, in.ShiftValue(s)+roster.One)
		case store.Avoid:
			values[id] = 0
		}
	}
	d.Values = values
	a.wished = true
}

// compile makes an instance of the assembly. It gives up an algorithm that the
// input names if doctors' wishes do not meet its conditions.
func (a *assembly) compile(stated *roster.Instance) (*roster.Instance, error) {
	if len(a.entered) == 0 && !a.wished {
		return stated, nil
	}
	in, err := roster.Compile(a.Problem)
	if err != nil || allocate.Validate(in) == nil || allocate.Validate(stated) != nil {
		return in, err
	}
	a.warn(fmt.Sprintf("The algorithm %s does not apply with what has been entered on the page, so one that does was chosen.", a.Algorithm))
	a.Algorithm = roster.Auto
	return roster.Compile(a.Problem)
}
