package ingest

import (
	"fmt"
	"testing"
	"time"

	"github.com/rosterd/rosterd/roster"
)

var march = calendar{around: roster.NewDate(2027, time.March, 16)}

// dateSpellings gives the day-first reading, or "" for text that is no date.
var dateSpellings = map[string]string{
	"2027-03-07": "2027-03-07", "2027/3/7": "2027-03-07", "7.3.27": "2027-03-07", "Sunday, 7th of March 2027": "2027-03-07", "Mar 7": "2027-03-07",
	"07-MAR-2027": "2027-03-07", "7 Sept": "2027-09-07", "28 Dec": "2026-12-28", "7/3/2027 00:00": "2027-03-07", "29 Feb 2028": "2028-02-29",
	"8-12 Mar": "2027-03-08..2027-03-12", "March 8 – 12, 2027": "2027-03-08..2027-03-12", "28 Dec to 3 Jan 2028": "2027-12-28..2028-01-03",
	"2027-03-08..2027-03-12": "2027-03-08..2027-03-12", "8/3/2027-12/3/2027": "2027-03-08..2027-03-12", "2027-03-08 - 2027-03-12": "2027-03-08..2027-03-12",
	"29 Feb 2027": "", "27-03-07": "", "7": "", "March": "", "2027-03": "", "7 Mar 2027 14:00": "", "0/0/0": "", "1 2 3 4": "",
}

func TestDateSpellings(t *testing.T) {
	for text, want := range dateSpellings {
		got := ""
		if s, err := march.stretch(cell{text: text}); err == nil {
			if got = s.from[dayFirst].String(); s.from != s.to {
				got += ".." + s.to[dayFirst].String()
			}
		}
		if got != want {
			t.Errorf("%q is %q, want %q", text, got, want)
		}
	}
}

var clockSpellings = map[cell]string{
	{text: "08:00"}: "8h0m0s", {text: "8.30"}: "8h30m0s", {text: "8,50"}: "8h50m0s", {text: "0830"}: "8h30m0s", {text: "830"}: "8h30m0s", {text: "8h30"}: "8h30m0s",
	{text: "8 PM"}: "20h0m0s", {text: "12:15am"}: "15m0s", {text: "12 pm"}: "12h0m0s", {text: "24:00"}: "24h0m0s", {text: "20:30:00"}: "20h30m0s", {text: "0.30"}: "30m0s",
	{text: "0.3125", kind: timeCell}: "7h30m0s", {text: "0.333333333333333", kind: numberCell}: "8h0m0s", {text: "1", kind: timeCell}: "24h0m0s",
	{text: "8.75", kind: numberCell}: "8h45m0s", {text: "0.5", kind: numberCell}: "12h0m0s", {text: "46447.5", kind: dateCell}: "12h0m0s",
	{text: "24:01"}: "", {text: "8:60"}: "", {text: "13 pm"}: "", {text: "8.25", kind: numberCell}: "", {text: "8", kind: timeCell}: "", {text: "-1", kind: numberCell}: "",
}

func TestClockSpellings(t *testing.T) {
	for c, want := range clockSpellings {
		if got, err := c.clock(); err == nil && got.String() != want || err != nil && want != "" {
			t.Errorf("%+v is %s (%v), want %q", c, got, err, want)
		}
	}
}

func FuzzDate(f *testing.F) {
	for text := range dateSpellings {
		f.Add(text, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		c := cell{text: tidy(text), kind: cellKind(kind % 4)}
		march.month(c)
		parseWeekdays(c.text)
		s, err := march.stretch(c)
		for _, d := range []roster.Date{s.from[0], s.from[1], s.to[0], s.to[1]} {
			if again, _ := march.date(cell{text: d.String()}); err == nil && d != 0 && again[0] != d {
				t.Fatalf("%q gave %d, which is no usable date", text, d)
			}
		}
	})
}

func FuzzClock(f *testing.F) {
	for c := range clockSpellings {
		f.Add(c.text, uint8(c.kind))
	}
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		c := cell{text: tidy(text), kind: cellKind(kind % 4)}
		if d, err := c.clock(); err == nil && (d < 0 || d > 24*time.Hour || d%time.Minute != 0) {
			t.Fatalf("%q gave %s", text, d)
		}
		if hours, err := c.hours(); err == nil && !(hours >= 0 && hours <= 1e9) {
			t.Fatalf("%q gave %g hours", text, hours)
		}
	})
}

func FuzzWish(f *testing.F) {
	for _, text := range []string{"want", "NEVER", "0,125", "X", "1e3", "-0", ".5"} {
		f.Add(text, uint8(0))
	}
	f.Fuzz(func(t *testing.T, text string, kind uint8) {
		w, err := plainWish(cell{text: tidy(text), kind: cellKind(kind % 5)})
		if again, _ := roster.ParseValue(fmt.Sprint(w.value)); err == nil && (w.value < 0 || again != w.value) {
			t.Fatalf("%q gave %s", text, w.value)
		}
	})
}
