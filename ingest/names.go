package ingest

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

func isASCII(s string) bool { return !strings.ContainsFunc(s, func(r rune) bool { return r > '~' }) }

// tidy drops invisible characters and leaves single spaces between words. A
// line break stays, because it separates the entries of a list.
func tidy(s string) string {
	if !isASCII(s) {
		s = strings.Map(func(r rune) rune {
			if unicode.Is(unicode.Cf, r) && r != '\u200c' && r != '\u200d' {
				return -1
			}
			return r
		}, norm.NFC.String(s))
	}
	var lines []string
	for line := range strings.SplitSeq(s, "\n") {
		if fields := strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }); len(fields) > 0 {
			lines = append(lines, strings.Join(fields, " "))
		}
	}
	return strings.Join(lines, "\n")
}

// oneLine returns a cell's text as a name.
func oneLine(s string) string { return strings.ReplaceAll(s, "\n", " ") }

// plain lowers the case and replaces typographic characters by ordinary ones.
func plain(s string) string {
	if isASCII(s) {
		return oneLine(strings.ToLower(strings.ReplaceAll(s, "`", "'")))
	}
	s = strings.Map(func(r rune) rune {
		switch {
		case strings.ContainsRune("’‘ʼʻ`´′‛", r):
			return '\''
		case unicode.Is(unicode.Pd, r) || r == '−':
			return '-'
		case unicode.Is(unicode.Cf, r):
			return -1
		}
		return r
	}, s)
	return oneLine(cases.Fold().String(norm.NFKC.String(s)))
}

// fold returns the key under which two spellings of one name are equal. Accents
// still count.
func fold(s string) string { return strings.ReplaceAll(plain(s), " ", "") }

// label reduces a header or a sheet's name to lower-case words, without
// punctuation or a remark in brackets.
func label(s string) string {
	if before, _, remark := strings.Cut(s, "("); remark && before != "" {
		s = before
	}
	return allWords(s)
}

func allWords(s string) string {
	return strings.Join(strings.FieldsFunc(plain(s), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), " ")
}

// splitList splits a list of names. If known accepts the whole text, or all the
// parts between semicolons, commas are taken to be part of the names.
func splitList(text string, known func(name string) bool) (names []string) {
	if known(text) {
		return []string{text}
	}
	for part := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ';' || r == '\n' || r == '|' }) {
		pieces := []string{part}
		if !known(part) {
			pieces = strings.Split(part, ",")
		}
		for _, piece := range pieces {
			if piece = strings.TrimSpace(piece); piece != "" {
				names = append(names, piece)
			}
		}
	}
	return names
}

// A directory finds entries by any spelling of their names.
type directory struct {
	byKey map[string][]int
	exact map[string]int
	names []string // For suggestions.
}

func (d *directory) add(name string, entry int) {
	if d.byKey == nil {
		d.byKey = map[string][]int{}
	}
	key := fold(name)
	if known := d.byKey[key]; len(known) == 0 {
		d.names = append(d.names, name)
	} else if known[len(known)-1] == entry {
		return
	}
	d.byKey[key] = append(d.byKey[key], entry)
}

// prefer makes one exact spelling mean a single entry, whatever else it matches.
func (d *directory) prefer(name string, entry int) {
	if d.exact == nil {
		d.exact = map[string]int{}
	}
	d.exact[name] = entry
}

func (d *directory) find(name string) []int {
	if entry, ok := d.exact[name]; ok {
		return []int{entry}
	}
	return d.byKey[fold(name)]
}

func (d *directory) has(name string) bool { return len(d.find(name)) > 0 }
