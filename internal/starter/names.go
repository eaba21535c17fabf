package starter

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rosterd/rosterd/publish"
	"github.com/rosterd/rosterd/roster"
)

var (
	// listMark is a bullet or a number that begins a line of a list.
	listMark = regexp.MustCompile(`^\s*(?:[-*•–]\s+|•|\d+[.)]\s+|\d+\t)`)
	// bracketedAddress follows a name, and ends its entry. A bare one may stand anywhere in it.
	bracketedAddress = regexp.MustCompile(`<([^<>\s]+@[^<>\s]+)>\s*,?`)
	bareAddress      = regexp.MustCompile(`\(?(?:mailto:)?([^\s<>(),;:"]+@[^\s<>(),;:"]+)\)?`)
	semicolonAddress = regexp.MustCompile(`;\s*([^\s<>;]+@[^\s<>;]+)\s*(;|$)`)
	// partTime ends an entry. A bare whole number after a space belongs to the name, as in Registrar 1.
	partTime = regexp.MustCompile(`(?i)(?:[\s,(:–-]+(\d*[.,]\d+\s*%?|\d+\s*%|\d+\s*[fw]te)|\s*[,(\t]\s*(\d+))\s*(?:[fw]te)?\)?$`)
	heading  = regexp.MustCompile(`(?i)^(?:names?|doctors?|staff|first name)(?:\t.*)?$`)
	// figure is a cell, or what follows a semicolon, that can only be an FTE.
	figure          = regexp.MustCompile(`^[\d.,]+\s*%?$`)
	semicolonFigure = regexp.MustCompile(`;\s*([\d.,]+\s*%?)\s*(\t\S+@\S+)?$`)
)

const entryPadding = " \t,\u00a0"

// ReadNames reads doctors as they are pasted from a spreadsheet or an e-mail:
// one to a line or with semicolons between, each with an optional FTE or percentage
// and mail address. A doctor who is listed twice counts once.
func ReadNames(text string) (doctors []publish.TemplateDoctor, mistakes roster.Mistakes) {
	known := map[string]float64{}
	for _, entry := range entries(text) {
		doctor := readDoctor(entry)
		key := strings.ToLower(doctor.Name)
		fte, twice := known[key]
		refuse := func(cause, remedy string) {
			mistakes = append(mistakes, roster.Mistake{Path: "doctors", Value: fmt.Sprintf("%.100s", entry), Cause: cause, Remedy: remedy})
		}
		switch {
		case doctor.Name == "":
			refuse("has no name", "write the name before the FTE, on the same line")
		case strings.Count(doctor.Name, ",") > 1:
			refuse("looks like several doctors", "put each on a line of their own")
		case doctor.FTE <= 0 || doctor.FTE > 1:
			refuse("has a number that is not a part of a full post", "write it as 0.8 or 80%, or leave it out")
		case twice && fte != doctor.FTE:
			refuse("is listed twice, with different FTEs", "keep one line, or tell the two doctors apart by their names")
		case !twice:
			known[key] = doctor.FTE
			doctors = append(doctors, doctor)
		}
	}
	return doctors, mistakes
}

// entries splits pasted text into one piece for each doctor.
func entries(text string) (all []string) {
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\n' || r == '\r' }) {
		line = listMark.ReplaceAllString(line, "")
		line = semicolonAddress.ReplaceAllString(line, "\t$1$2")
		line = bracketedAddress.ReplaceAllString(line, " $1;")
		line = strings.TrimSpace(semicolonFigure.ReplaceAllString(line, "\t$1$2"))
		if len(all) == 0 && heading.MatchString(line) {
			continue
		}
		if isRowOfNames(line) {
			line = strings.ReplaceAll(line, "\t", ";")
		}
		for entry := range strings.SplitSeq(line, ";") {
			entry = strings.Trim(entry, entryPadding)
			if entry != "" {
				all = append(all, entry)
			}
		}
	}
	return all
}

// isRowOfNames reports whether a line has more cells than a first name and a surname, and no FTE or address.
func isRowOfNames(line string) bool {
	cells := strings.Split(line, "\t")
	return len(cells) > 3 && !slices.ContainsFunc(cells, figure.MatchString) && !bareAddress.MatchString(line)
}

// readDoctor gives an FTE of 0 if it cannot be read.
func readDoctor(entry string) publish.TemplateDoctor {
	var email string
	if match := bareAddress.FindStringSubmatch(entry); match != nil {
		email = match[1]
		entry = strings.Trim(bareAddress.ReplaceAllString(entry, ""), entryPadding)
	}
	cells := strings.Split(entry, "\t")
	if k := slices.IndexFunc(cells, figure.MatchString); k >= 0 { // Later columns are not the name.
		entry = strings.Join(cells[:k], " ") + "\t" + cells[k]
	}
	fte := 1.0
	if match := partTime.FindStringSubmatch(entry); match != nil {
		entry = strings.TrimSuffix(entry, match[0])
		fte = readFTE(match[1] + match[2])
	}
	return publish.TemplateDoctor{Name: strings.Trim(strings.Join(strings.Fields(entry), " "), `"`), FTE: fte, Email: email}
}

func readFTE(text string) float64 {
	const leastPercentage = 10
	digits := strings.ReplaceAll(strings.TrimRight(text, " %fwteFWTE"), ",", ".")
	number, _ := strconv.ParseFloat(digits, 64)
	if strings.Contains(text, "%") || number >= leastPercentage {
		return number / 100
	}
	return number
}
