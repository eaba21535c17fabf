// Package words holds the phrasing that rosterd's messages share: counts,
// lists and "did you mean" suggestions.
package words

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// Count gives "1 seat" or "3 seats".
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

// Number writes x with at most two decimals and no trailing zeros.
func Number(x float64) string {
	rounded := math.Round(x*100) / 100
	if rounded == 0 {
		return "0"
	}
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

// List gives "a, b and c". Items beyond the first most become "and 4 more".
func List(items []string, most int) string {
	switch {
	case len(items) == 0:
		return ""
	case len(items) == 1:
		return items[0]
	case len(items) > most:
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items[:len(items)-1], ", ") + " and " + items[len(items)-1]
}

// Nearest returns the candidate that takes the fewest edits to reach from
// word, ignoring case, and that number of edits. Ties go to the first. With no
// candidate it returns "" and [math.MaxInt].
func Nearest(word string, candidates []string) (nearest string, edits int) {
	const longest = 80 // Keeps the cost bounded on absurd input.
	fold := func(s string) []rune {
		r := []rune(strings.ToLower(s[:min(len(s), 4*longest)]))
		return r[:min(len(r), longest)]
	}
	edits = math.MaxInt
	w := fold(word)
	for _, c := range candidates {
		if d := distance(w, fold(c)); d < edits {
			nearest, edits = c, d
		}
	}
	return nearest, edits
}

// Suggest puts `did you mean "x"?` before remedy if a candidate is close
// enough to word to be what its author meant.
func Suggest(word string, candidates []string, remedy string) string {
	nearest, edits := Nearest(word, candidates)
	if edits > max(2, len([]rune(nearest))/2) {
		return remedy
	}
	return fmt.Sprintf("did you mean %q? If not, %s", nearest, remedy)
}

// distance counts insertions, deletions, replacements and swaps of neighbours.
func distance(a, b []rune) int {
	cells := make([]int, 3*(len(b)+1))
	older, last, row := cells[:len(b)+1], cells[len(b)+1:2*len(b)+2], cells[2*len(b)+2:]
	for j := range last {
		last[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		for j := 1; j <= len(b); j++ {
			replace := last[j-1]
			if a[i-1] != b[j-1] {
				replace++
			}
			row[j] = min(replace, last[j]+1, row[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
