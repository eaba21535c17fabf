package ingest

import (
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// A complaint says what is wrong with a cell's value, and what to do about it.
type complaint struct{ cause, remedy string }

func (c complaint) Error() string { return c.cause }

func complaintOf(err error) complaint {
	c := complaint{err.Error(), "correct it"}
	errors.As(err, &c)
	return c
}

// asWritten reads a cell's text with its line breaks, which separate a list's entries.
func (c cell) asWritten() (string, error) { return c.text, nil }

// usable refuses the cells that hold no value at all.
func (c cell) usable() error {
	switch c.kind {
	case errorCell:
		return complaint{"is a formula's error", "mend the formula, or type the value"}
	case uncalculatedCell:
		return complaint{"is a formula with no stored result", "open the workbook in a spreadsheet program and save it, or type the value"}
	}
	return nil
}

var (
	decimal   = regexp.MustCompile(`^[-+]?(\d+[.,]?\d*|[.,]\d+)$`)
	thousands = regexp.MustCompile(`^[1-9]\d{0,2},\d{3}$`)
)

// decimalText returns a number in a cell as Go would write it.
func (c cell) decimalText() (string, error) {
	text := strings.TrimPrefix(plain(c.text), "'")
	switch {
	case c.kind == dateCell || c.kind == timeCell:
		return "", complaint{"is formatted as a date or time, where a number belongs", "format the cell as a number and type it again"}
	case c.kind == boolCell || !decimal.MatchString(text):
		return "", complaint{"is not a number", "write a number, or leave the cell empty"}
	case thousands.MatchString(text):
		return "", complaint{"could be a decimal or thousands", "write it without the comma, or with a decimal point"}
	}
	return strings.Replace(text, ",", ".", 1), nil
}

func (c cell) number() (float64, error) {
	text, err := c.decimalText()
	if err != nil {
		return 0, err
	}
	f, _ := strconv.ParseFloat(text, 64)
	if f < 0 || f > 1e9 {
		return 0, complaint{"is negative or too large", "write a number from 0 up"}
	}
	return f, nil
}

func (c cell) count() (int, error) {
	f, err := c.number()
	if err == nil && f != math.Trunc(f) {
		err = complaint{"is not a whole number", "round it"}
	}
	return int(f), err
}

// fte reads 0.8 or 80%. In a column of percentages it also reads 80.
func (c cell) fte(percentages bool) (float64, error) {
	text, percent := strings.CutSuffix(c.text, "%")
	c.text = strings.TrimSpace(text)
	f, err := c.number()
	if percent || percentages && f > 2 {
		f /= 100
	}
	switch {
	case err != nil:
		return 0, complaint{complaintOf(err).cause, "write a part of a full post, such as 0.8 or 80%"}
	case f > 2:
		return 0, complaint{"is more than two full posts", "write a part of a full post, such as 0.8 or 80%"}
	}
	return f, nil
}

var (
	hoursAndMinutes = regexp.MustCompile(`^(\d{1,4}) ?[:h] ?([0-5]\d)(?::00| ?m| ?mins?)?$`)
	hoursUnit       = regexp.MustCompile(` ?(h|hrs?|hours?)$`)
)

// hours reads 37.5, "37:30", "11 h" or a cell formatted as a duration.
func (c cell) hours() (float64, error) {
	if days, ok := c.serial(); ok && c.kind == timeCell && days >= 0 && days < 1e4 {
		return math.Round(days*24*60) / 60, nil
	}
	if m := hoursAndMinutes.FindStringSubmatch(plain(c.text)); m != nil {
		return float64(atoi(m[1])*60+atoi(m[2])) / 60, nil
	}
	c.text = hoursUnit.ReplaceAllString(plain(c.text), "")
	return c.number()
}

// atoi reads digits that a pattern has matched, and 0 for none.
func atoi(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

var clockText = regexp.MustCompile(`^(?:\d{4}-\d\d-\d\dt)?(\d{1,2})(?: ?[:.,h]? ?(\d\d)(?::00(?:\.0+)?z?)?)? ?(?:([ap])\.? ?m?\.?|h|hrs?|uhr)?$`)

// clock reads a time of day, from 0:00 to 24:00.
func (c cell) clock() (time.Duration, error) {
	bad := complaint{"is not a time of day", "write it as 08:00 or 20:30"}
	text := plain(c.text)
	if f, ok := c.serial(); ok {
		if c.kind == numberCell && (f >= 1 || f == 0) && f == math.Trunc(f) {
			return clockOf(text, bad)
		}
		return numericClock(f, c.kind != numberCell, bad)
	}
	switch _, decimals, _ := strings.Cut(strings.Replace(text, ",", ".", 1), "."); {
	case text == "noon" || text == "midday":
		return 12 * time.Hour, nil
	case text == "midnight":
		return 0, nil
	case decimal.MatchString(text) && decimals != "" && len(decimals) != 2:
		f, _ := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
		return numericClock(f, false, bad)
	}
	return clockOf(text, bad)
}

func clockOf(text string, bad complaint) (time.Duration, error) {
	m := clockText.FindStringSubmatch(text)
	if m == nil {
		return 0, bad
	}
	hour, minute := atoi(m[1]), atoi(m[2])
	if m[3] != "" && (hour < 1 || hour > 12) || minute > 59 || hour*60+minute > 24*60 {
		return 0, bad
	}
	if m[3] != "" {
		hour %= 12
	}
	if m[3] == "p" {
		hour += 12
	}
	return time.Duration(hour*60+minute) * time.Minute, nil
}

// numericClock reads a number with decimals. Unless it is formatted as a time,
// it may be a part of a day, hours and minutes (8.3 typed as 8.30) or decimal
// hours, and only a reading that lands on five minutes is believed.
func numericClock(f float64, formatted bool, bad complaint) (time.Duration, error) {
	whole, part := math.Modf(f)
	if formatted && f >= 0 {
		if f == 1 {
			part = 1
		} else if whole > 1 && (whole < 1400 || part == 0 && whole > 1462) {
			return 0, bad // Hours typed as a plain number, or a date, into a cell formatted as a time.
		}
		return time.Duration(math.Round(part*24*60)) * time.Minute, nil
	}
	candidates := []float64{whole*60 + part*60}
	if whole == 0 {
		candidates = []float64{part * 24 * 60}
	}
	if part < 0.595 && (whole > 0 || part < 0.25) {
		candidates = append(candidates, whole*60+part*100)
	}
	var found []time.Duration
	for _, minutes := range candidates {
		if rounded := math.Round(minutes); math.Abs(minutes-rounded) < 0.01 && int(rounded)%5 == 0 && f >= 0 && rounded <= 24*60 {
			found = append(found, time.Duration(rounded)*time.Minute)
		}
	}
	switch len(found) {
	case 0:
		return 0, bad
	case 1:
		return found[0], nil
	}
	show := func(d time.Duration) string { return time.Time{}.Add(d).Format("15:04") }
	return 0, complaint{"could mean " + show(found[0]) + " or " + show(found[1]), "write it with a colon"}
}
