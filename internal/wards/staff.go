package wards

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// A Person is a doctor as a roster lists her.
type Person struct {
	ID    string `json:"id"`
	Name  string `json:"name"`
	Locum bool   `json:"locum,omitempty"`
}

// Label returns her name, or her id if she has none.
func (p Person) Label() string { return cmp.Or(p.Name, p.ID) }

// stored returns the person as an entry names them.
func (p Person) stored() store.Person { return store.Person{Doctor: p.ID, Name: p.Label()} }

// is reports whether an entry means this person. It goes by id, unless that has
// passed to somebody of another name, and by name.
func (p Person) is(named store.Person) bool {
	if p.ID == named.Doctor {
		return p.Name == "" || named.Name == named.Doctor || sameName(p.Name, named.Name)
	}
	return p.ID == named.Name || named.Name == named.Doctor && p.Name == named.Name && p.Name != ""
}

func personOf(d roster.Doctor) Person { return Person{d.ID, d.Name, d.Locum} }

// findPerson returns the place among an instance's doctors of the one who is named, or -1.
func findPerson(in *roster.Instance, named store.Person) (d int, listed bool) {
	d, listed = in.FindDoctor(named.Doctor)
	if !listed || !personOf(in.Problem().Doctors[d]).is(named) {
		return -1, false
	}
	return d, true
}

// people returns the doctors of a revision's problem.
func (s *Service) people(ctx context.Context, r *store.Revision) ([]Person, error) {
	p, err := readJSON[struct{ Doctors []Person }](ctx, s.Store, r.Problem)
	return p.Doctors, err
}

func wordsOf(text string) []string {
	return strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) })
}

// sameName reports whether two names under one id can only be one doctor's: one
// has all the words of the other, as when a title or a second surname is added.
func sameName(a, b string) bool {
	within := func(few, many []string) bool {
		return !slices.ContainsFunc(few, func(word string) bool { return !slices.Contains(many, word) })
	}
	return within(wordsOf(a), wordsOf(b)) || within(wordsOf(b), wordsOf(a))
}

// A crew is who a holding lists.
type crew struct {
	store.Holding
	people  []Person
	leavers []string
	current bool // It has not ended, or is the last.
	// aside is true if it says nothing about those whom it does not list.
	aside   bool
	damaged bool
}

func (c crew) find(id string) (Person, bool) {
	if k := slices.IndexFunc(c.people, func(p Person) bool { return p.ID == id }); k >= 0 {
		return c.people[k], true
	}
	return Person{}, false
}

// staffing is who has worked on a ward, in order of date.
type staffing struct {
	crews []crew
	// horizon is the first date that a link still shows.
	horizon roster.Date
}

// staffing reads the crews from a date on.
func (s *Service) staffing(ctx context.Context, state *State, since roster.Date) (*staffing, error) {
	today := roster.DateOf(s.Now())
	timeline := state.WithWithdrawn() // Nobody leaves because a roster is withdrawn.
	current := s.Recent(timeline, 1)  // The ward's date may lag behind this clock's.
	staff := &staffing{horizon: roster.Month(today - FeedDays).From}
	for _, h := range s.Recent(timeline, max(1, int(today-since))) {
		c := crew{Holding: h, current: slices.Contains(current, h)}
		r, err := s.revisionOf(ctx, state.Name, h)
		if err == nil {
			c.people, err = s.people(ctx, r)
		}
		c.damaged = errors.Is(err, store.ErrDamaged)
		if err != nil && !c.damaged {
			return nil, err
		}
		c.leavers = r.Leavers
		c.aside = r.Partial || h.Dates.IsZero()
		staff.crews = append(staff.crews, c)
	}
	return staff, nil
}

// tenure returns the holdings that a link shows: those that list its doctor, up
// to the first that lacks her or gives her id to somebody else. Lasts is true if
// she is in a current one, and has not left it.
func (s *staffing) tenure(l store.Link) (shown store.Timeline, lasts bool) {
	for _, c := range s.crews {
		p, listed := c.find(l.Doctor)
		switch {
		case !c.Dates.IsZero() && c.Dates.To < l.Since:
		case c.damaged:
			shown = append(shown, c.Holding)
			lasts = lasts || c.current
		case listed && slices.Contains(c.leavers, l.Doctor):
			return shown, lasts
		case listed && sameName(p.Name, l.Name):
			shown = append(shown, c.Holding)
			lasts = lasts || c.current
		case !c.aside:
			return shown, lasts
		}
	}
	return shown, lasts
}

// lasting returns the links whose doctors have not left, each bound to its doctor.
func (s *staffing) lasting(links []store.Link) (kept []store.Link) {
	for _, l := range links {
		if !l.Bound {
			l = s.bound(l)
		}
		shown, lasts := s.tenure(l)
		if !lasts {
			continue
		}
		l.Since = max(l.Since, min(s.horizon, shown[len(shown)-1].Dates.From))
		for _, c := range s.crews {
			if p, _ := c.find(l.Doctor); l.Name == "" && slices.Contains(shown, c.Holding) {
				l.Name = p.Name
			}
		}
		kept = append(kept, l)
	}
	return kept
}

// bound gives a link of format 1 to the first doctor who had its id. Whoever
// comes back after a gap is that doctor only if her name says so.
func (s *staffing) bound(l store.Link) store.Link {
	var first *Person
	away := true
	for _, c := range s.crews {
		p, listed := c.find(l.Doctor)
		if !listed {
			away = away || !c.aside && !c.damaged
			continue
		}
		named := p.Name != "" || strings.Contains(p.ID, " ")
		if first == nil || away && named && sameName(p.Label(), first.Label()) {
			first = &p
			l.Name = p.Name
			l.Since = c.Dates.From
		}
		away = false
	}
	l.Bound = first != nil
	return l
}

// newLink returns a link for the latest doctor with an id, which goes back to
// the start of her unbroken time on the ward.
func (s *staffing) newLink(id string) store.Link {
	l := empowered(store.Link{Doctor: id})
	for _, c := range slices.Backward(s.crews) {
		p, listed := c.find(id)
		if listed && !slices.Contains(c.leavers, id) && sameName(p.Name, l.Name) {
			l.Name = cmp.Or(l.Name, p.Name)
			l.Since = c.Dates.From
			l.Bound = true
		} else if l.Bound && !c.aside {
			break
		}
	}
	return l
}

func (s *staffing) present() (people []Person) {
	place := map[string]int{}
	for _, c := range s.crews {
		for _, p := range c.people {
			if k, seen := place[p.ID]; seen {
				people[k] = p
			} else if c.current && !slices.Contains(c.leavers, p.ID) {
				place[p.ID] = len(people)
				people = append(people, p)
			}
		}
	}
	return people
}
