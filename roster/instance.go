package roster

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"time"
)

// Unlimited is the cap of a doctor who has none.
const Unlimited = math.MaxInt32

// An Instance is a valid [Problem], indexed for work. Doctors (d) and shifts
// (s) are numbered from 0 in the problem's order, and categories (c) in order
// of first appearance. It is safe for concurrent use. Neither the problem nor
// any slice that a method returns may be changed.
type Instance struct {
	problem  *Problem
	ward     string
	zone     *time.Location
	period   Period
	weekend  *weekendSpan // Nil for the default.
	seed     int64
	order    []int
	doctors  []doctor
	shifts   []shift
	base     []Value // Each shift's own value.
	doctorOf map[string]int
	shiftOf  map[string]int
	tree     tree
	byDay    map[Date][]int // The shifts that start on each date.
	opens    Date           // The first date that is not wholly history.
	earlier  bool           // Whether a previous shift starts before the period.
	rules    []rule
	tying    tyingRules
	mixes    []*mix
	blocks   []*block
	fixed    Roster
	baseline Roster // Nil unless this is a re-plan.
	warnings []string
	dated    bool // Whether any shift has times.
	loads    *loadState
}

type doctor struct {
	fte        int64     // Thousandths, and the mean over the period.
	fteSteps   []fteStep // By date. Nil if her FTE never changes.
	locum      bool
	minSeconds int64 // Her min_hours.
	caps       []int // By set. Doctors who have none share it.
	mins       []Minimum
	leave      []stint // Her leave, and the times when she is away.
	values     valueRow
	absent     bitset // Shifts for which they lack the skill or are on leave.
	barred     bitset // Those, and the ones she has ruled out. Nil if there are none.
	previous   []stint
	pins       []int
	agreed     []int // Shifts that she took in an agreed change.
	released   []int // Shifts that she gave up in an agreed change.
	share      []float64
	target     []float64
	carry      []float64
}

type shift struct {
	stint
	need    int
	most    int    // The doctors that it has room for: need or more.
	block   *block // Nil if it is in none.
	holiday bool
	frozen  bool
}

// A Minimum is the least number of seats that a doctor should hold in a set.
type Minimum struct{ Set, Seats int }

// Problem returns the problem that was compiled.
func (in *Instance) Problem() *Problem { return in.problem }

// Ward returns the ward's name, or the default.
func (in *Instance) Ward() string { return in.ward }

// Zone returns the ward's time zone.
func (in *Instance) Zone() *time.Location { return in.zone }

// Period returns the stated period, or else the one that the shifts span.
func (in *Instance) Period() Period { return in.period }

// Seed returns the stated seed, or the default.
func (in *Instance) Seed() int64 { return in.seed }

// Order returns all doctors in the order of their turns.
func (in *Instance) Order() []int { return in.order }

// Warnings lists what is odd about the problem without being wrong.
func (in *Instance) Warnings() []string { return in.warnings }

// Doctors returns the number of doctors.
func (in *Instance) Doctors() int { return len(in.doctors) }

// Shifts returns the number of shifts.
func (in *Instance) Shifts() int { return len(in.shifts) }

// FindDoctor returns the number of the doctor with an id.
func (in *Instance) FindDoctor(id string) (d int, ok bool) {
	d, ok = in.doctorOf[id]
	return d, ok
}

// FindShift returns the number of the shift with an id.
func (in *Instance) FindShift(id string) (s int, ok bool) {
	s, ok = in.shiftOf[id]
	return s, ok
}

// DoctorName returns the doctor's name, or else her id.
func (in *Instance) DoctorName(d int) string {
	return cmp.Or(in.problem.Doctors[d].Name, in.problem.Doctors[d].ID)
}

// DoctorLabels returns each doctor's name, with her id in brackets if that is
// needed to tell her from another.
func (in *Instance) DoctorLabels() []string {
	labels, uses := make([]string, len(in.doctors)), map[string]int{}
	key := func(d int) string { return strings.ToLower(strings.Join(strings.Fields(in.DoctorName(d)), "")) }
	for d := range labels {
		uses[key(d)]++
	}
	for d := range labels {
		if labels[d] = in.DoctorName(d); uses[key(d)] > 1 {
			labels[d] += " (" + in.problem.Doctors[d].ID + ")"
		}
	}
	return labels
}

// Locum reports whether the doctor is a locum, who is outside shares and F-EF1.
func (in *Instance) Locum(d int) bool { return in.doctors[d].locum }

// ShiftName returns the shift's name, or else its id without the date.
func (in *Instance) ShiftName(s int) string {
	raw := &in.problem.Shifts[s]
	if day := in.shifts[s].day; raw.Name == "" && day != 0 && len(raw.ID) > 11 && raw.ID[:11] == day.String()+"/" {
		return raw.ID[11:]
	}
	return cmp.Or(raw.Name, raw.ID)
}

// ShiftLabel names the shift for a person: "Fri 5 Mar, Night".
func (in *Instance) ShiftLabel(s int) string {
	if day := in.shifts[s].day; day != 0 {
		return day.Label() + ", " + in.ShiftName(s)
	}
	return in.ShiftName(s)
}

// Day returns the date on which the shift starts, or zero if it is undated.
func (in *Instance) Day(s int) Date { return in.shifts[s].day }

// Span returns the shift's start and end in the ward's zone, or zero times if
// it is undated.
func (in *Instance) Span(s int) (start, end time.Time) {
	if t := in.shifts[s]; t.day != 0 {
		return time.Unix(t.start, 0).In(in.zone), time.Unix(t.end, 0).In(in.zone)
	}
	return start, end
}

// InTimeOrder returns a copy of shifts sorted by start, with undated ones first.
func (in *Instance) InTimeOrder(shifts []int) []int {
	return slices.SortedFunc(slices.Values(shifts), func(a, b int) int {
		x, y := in.shifts[a], in.shifts[b]
		return cmp.Or(cmp.Compare(x.day, y.day), cmp.Compare(x.start, y.start), a-b)
	})
}

// Need returns the shift's number of seats.
func (in *Instance) Need(s int) int { return in.shifts[s].need }

// Max returns the number of doctors that the shift has room for, which is its
// need or more.
func (in *Instance) Max(s int) int { return in.shifts[s].most }

// Frozen reports whether the shift is history, which a re-plan leaves alone.
func (in *Instance) Frozen(s int) bool { return in.shifts[s].frozen }

// Category returns the shift's category.
func (in *Instance) Category(s int) int { return in.shifts[s].category }

// ShiftValue returns the value of the shift to a doctor who states none.
func (in *Instance) ShiftValue(s int) Value { return in.base[s] }

// Value returns what the shift is worth to the doctor.
func (in *Instance) Value(d, s int) Value { return in.doctors[d].values.at(in.base, s) }

// Values returns what every shift is worth to the doctor, for loops too hot for
// [Instance.Value]. It is nil if the problem is too large to keep such a row for her.
func (in *Instance) Values(d int) []Value {
	if in.doctors[d].values.plain() {
		return in.base
	}
	return in.doctors[d].values.dense
}

// HasWishes reports whether any of the doctor's values differs from the shift's own.
func (in *Instance) HasWishes(d int) bool { return !in.doctors[d].values.plain() }

// Eligible reports whether the doctor has the shift's skill, is not on leave
// during it and has not ruled it out.
func (in *Instance) Eligible(d, s int) bool { return !in.doctors[d].barred.has(s) }

// AlwaysEligible reports whether the doctor is eligible for every shift.
func (in *Instance) AlwaysEligible(d int) bool { return in.doctors[d].barred == nil }

// Minimums returns the doctor's minimums above zero.
func (in *Instance) Minimums(d int) []Minimum { return in.doctors[d].mins }

// Fixed returns the seats that every roster must keep: history, pins, agreed
// changes, and the rest of the blocks that those or another period began.
func (in *Instance) Fixed() Roster { return in.fixed }

// Baseline returns the roster that a re-plan starts from, or nil.
func (in *Instance) Baseline() Roster { return in.baseline }

type bitset []uint64

func (b bitset) has(i int) bool { return b != nil && b[i>>6]>>(i&63)&1 != 0 }

// add sets bit i of size, allocating on first use.
func (b *bitset) add(i, size int) {
	if *b == nil {
		*b = make(bitset, (size+63)/64)
	}
	(*b)[i>>6] |= 1 << (i & 63)
}
