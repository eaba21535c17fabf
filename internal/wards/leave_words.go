package wards

import "github.com/rosterd/rosterd/roster"

// DescribeDates words some dates with their weekdays, as "Mon 1 Mar to Fri 5 Mar 2027".
func DescribeDates(dates roster.Period) string {
	last := max(dates.From, dates.To).Time().Format("Mon 2 Jan 2006")
	if dates.To <= dates.From {
		return last
	}
	return dates.From.Label() + " to " + last
}
