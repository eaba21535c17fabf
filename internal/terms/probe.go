package terms

// A Probe answers what the search for cures, and a doctor's own page, ask of
// the check.
type Probe struct {
	// Hindrances returns what stops doctor d from joining shift s in a roster,
	// and the piece that she would take with it. Holders has each shift's doctors.
	Hindrances func(d int, held []int, s int, holders [][]int) (piece []int, found []Hindrance)
	// Broken returns the hard rules that a doctor's shifts break, as in roster.Breach.
	Broken func(d int, held []int) []string
	// Check judges a roster's rules and minimums, and explains nothing.
	Check func(roster [][]int) (lawful bool, unmet int)
	// Minimums is Check with the seats that each minimum misses.
	Minimums func(roster [][]int) (lawful bool, missing map[Minimum]int)
	// Unworkable marks the shifts that a pack bars to everybody, and Why has a
	// sentence for each kind of them.
	Unworkable map[int]bool
	Why        []string
	// TellMissed has the reasons of roster.Instance.MissedWishes as they are said
	// to doctor d, with "you". A wish is known by its first shift.
	TellMissed func(roster [][]int, d int) map[int]string
}

// A Minimum tells one roster.Unmet from the others of a roster.
type Minimum struct{ Rule, Doctor, Category, Shift string }

// A Hindrance is a hard rule that a doctor would break.
type Hindrance struct {
	// Rule is as in roster.Breach.
	Rule string
	// Pack is set if the rule is a pack's. Otherwise Path, if set, is its place
	// among the ward's rules, and Bound the key there that would be passed.
	Pack, Path, Bound string
	// Set is that of a cap.
	Set int
	// Excess is by how many shifts, dates or started hours, where that is known.
	Excess int
	Shifts []int
	// Tie marks a rule that ties further shifts to the one asked about. Easing it
	// is an alternative to easing all the other hindrances.
	Tie bool
	// Brief completes "the doctors …".
	Brief string
}
