package wards

import (
	"context"
	"fmt"

	"github.com/rosterd/rosterd/internal/store"
	"github.com/rosterd/rosterd/roster"
)

// toDoctor writes nothing to a doctor whose link was revoked, since their mailbox may be the reason.
func (d *desk) toDoctor(ctx context.Context) error {
	var linked bool
	d.link, linked = actingLink(d.links, d.to.Person)
	if !linked || d.to.Address == "" {
		d.to.Knows = d.coming(d.state.Timeline)
		return nil
	}
	d.sendLink()
	d.remind()
	d.answerLeave()
	if err := d.tellOfShifts(ctx); err != nil {
		return err
	}
	return d.tellOfSwaps(ctx)
}

func (d *desk) doctor() Person { return Person{ID: d.to.Doctor, Name: d.to.Name} }

// privateURL returns the address that a token opens.
func (d *desk) privateURL(token string) string {
	return d.settings.HTTP.PublicURL + "/me/" + d.ward + "/" + token
}

// page returns the address of one of the doctor's pages.
func (d *desk) page(path string) string { return d.privateURL(d.link.Token) + path }

func (d *desk) sendLink() {
	id, owed := d.owes("link "+d.link.Token, d.now)
	if !owed {
		return
	}
	d.post(draft{id: id, subject: "your link to the roster", lines: []string{
		"This is your own page for " + d.state.Title() + ". It shows your shifts, and lets you enter wishes, ask for leave and swap. It needs no password.",
		d.page(""),
		"",
		"To see your shifts in your calendar, subscribe to this address there:",
		d.privateURL(d.link.Feed) + "/calendar.ics",
	}})
}

// A reminder is for those who have not answered for a month whose wishes close soon.
type reminder struct {
	month    roster.Period
	deadline roster.Date
	silent   []Person
}

func (r *round) dueReminders(ctx context.Context) (due []reminder, err error) {
	const daysBefore = 3
	for month := r.state.ComingMonth(r.today()); ; month = roster.Month(month.To + 1) {
		deadline := r.policy.Deadline(month.From)
		if deadline == 0 || deadline > r.today()+daysBefore {
			return due, nil
		}
		if deadline < r.today() {
			continue
		}
		silent, err := r.service.Unanswered(ctx, r.state, month)
		if err != nil {
			return nil, err
		}
		due = append(due, reminder{month, deadline, silent})
	}
}

func (d *desk) remind() {
	for _, r := range d.reminders {
		if !isAmong(r.silent, d.to.Person) {
			continue
		}
		id, owed := d.owes(fmt.Sprint("reminder ", r.month, r.deadline), d.now)
		if !owed {
			continue
		}
		d.post(draft{id: id, subject: fmt.Sprintf("wishes for %s close on %s", r.month, r.deadline.Label()), lines: []string{
			fmt.Sprintf("You have until the end of %s to enter your wishes for %s, or to say that you have none:", r.deadline.Label(), r.month),
			d.page("/wishes?month=" + r.month.From.Time().Format("2006-01")),
		}})
	}
}

func (d *desk) answerLeave() {
	for _, ask := range d.state.LeaveAsksOf(d.doctor()) {
		if ask.State != store.AskApproved && ask.State != store.AskDeclined {
			continue
		}
		id, owed := d.owes("leave "+ask.ID, ask.Ended.At)
		if !owed {
			continue
		}
		lines := []string{fmt.Sprintf("The rota office has %s your leave for %s.", ask.State, DescribeDates(ask.Dates))}
		if ask.State == store.AskApproved {
			lines = append(lines, "If you have shifts then, you will hear when they are changed.")
		}
		if ask.Reply != "" {
			lines = append(lines, "There is a reply on your page.")
		}
		d.post(draft{id: id, subject: "your leave is " + string(ask.State), lines: append(lines, "", "Your leave:", d.page("/leave"))})
	}
}
