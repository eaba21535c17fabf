// Package terms restates a compiled problem for the search: the rules that
// roster.Limits cannot express, and the shares to aim at. Package roster fills
// it in. It is plain data with no logic, so the check and the search agree on
// what was asked and share no code that judges it.
//
// Doctors, shifts and categories have the numbers of the roster.Instance. Times
// are Unix seconds, dates are roster.Date values, and costs are thousandths of
// a wish point.
//
// A doctor's stints are in order of start, and then of number, with those
// outside the period last. What history alone breaks or bends costs nothing,
// except a run or a weekend that open shifts could have finished.
package terms

// Terms are what a roster must keep and should aim at, besides roster.Limits.
type Terms struct {
	Shifts  []Shift
	Doctors []Doctor
	// OpenStart spares a short run that touches the period's first date.
	OpenStart bool

	// Rests has those that roster.Limits.Clash leaves out: the preferences, and
	// the rules for some doctors only.
	Rests          []Rest
	Runs           []Run
	WeekendWindows []WeekendWindow
	WholeWeekends  []WholeWeekend
	Breaks         []Break
	SoftBudgets    []SoftBudget
	Blocks         []Block
	Mixes          []Mix
}

// A Stint is a stretch of work, inside the period or outside it.
type Stint struct {
	Start, End int64
	Day        int32 // The date on which it starts, or 0 if it is undated.
	Credit     int64 // The seconds that count towards limits and load.
	Category   int
	Standby    bool
	Night      bool
	// It counts as work on Weekends weekends in a row, the first of which has
	// the date Saturday.
	Saturday, Weekends int32
}

// A Shift is a stint of this period.
type Shift struct {
	Stint
	Holiday   bool
	Priority  int
	Most      int // The doctors that it has room for: its need or more.
	ExtraCost int64
}

// A Doctor has what the search needs to know of one.
type Doctor struct {
	Locum      bool
	MinSeconds int64
	// Outside holds her stints before and after the period, by start.
	Outside []Stint
}

// A Scope says whom a rule binds, and how firmly.
type Scope struct {
	Doctors []bool // By doctor, or nil for all.
	// Soft marks a preference, which costs Weight for each step of a breach.
	Soft   bool
	Weight int64
}

// Binds reports whether the rule applies to doctor d.
func (s Scope) Binds(d int) bool { return s.Doctors == nil || s.Doctors[d] }

// A Filter picks the stints that a rule speaks of. It is never nil, and looks
// only at the stint's fields.
type Filter func(Stint) bool

// A Rest lies between a stint of After and each later one of Before. A step is
// a started hour of the later stint's worst shortfall.
type Rest struct {
	Scope
	Seconds       int64
	After, Before Filter
}

// A Run is roster.Run. A step is a date too many or too few, or a started hour
// of missing rest.
type Run struct {
	Scope
	Counts   Filter
	Off      bool
	Min, Max int // 0 means no bound.
	Rest     int64
	RestFrom int // At least 1.
}

// A WeekendWindow allows Most weekends among any Span in a row. A step is a
// worked weekend that, with those before it, is one too many.
type WeekendWindow struct {
	Scope
	Counts     Filter
	Span, Most int
	// Inside leaves out stints outside the period. It serves max_weekends where
	// a shift touches several weekends, which a roster.Spread cannot express.
	Inside bool
}

// A WholeWeekend is roster.WholeWeekends. A step is a split weekend.
type WholeWeekend struct {
	Scope
	Counts Filter
}

// A Break is a free stretch of Free seconds, due within Every seconds of the
// last. A step is a started hour by which a stretch of work runs over.
type Break struct {
	Scope
	Free, Every int64
}

// A SoftBudget is a roster.Budget that may be overdrawn. Each account's
// overdraft is counted in started Steps, and costs Weight for each step by
// which it exceeds that of the account before it. So overlapping windows pay
// once for one breach. History is already taken from the allowances, which are
// never negative, so a shift that has started has no charge.
type SoftBudget struct {
	Weight, Step int64
	Accounts     int
	Allowance    func(d, account int) int64
	// Charge takes amount from each of the accounts from to to-1.
	Charge func(s int) (from, to int, amount int64)
}

// A Block is a set of shifts of which a doctor holds all or none. Shifts that
// have already started are left out.
type Block struct {
	Shifts []int
	// Splittable is true if sickness has broken into it, so that holding a part
	// is only a warning.
	Splittable bool
	// Ahead is how the block is likely to go on after the period, to judge by
	// its like a week earlier.
	Ahead []Stint
}

// A Mix bounds the Members on each of Shifts. A step is a doctor too many or
// too few. Min asks for no more than a shift's need.
type Mix struct {
	Members  []bool // By doctor.
	Shifts   []int
	Min, Max int // Max is roster.Unlimited if there is none.
	Soft     bool
	Weight   int64
}

// BlockReach is the most days between a block and a shift of another period
// that is part of it. Further off, its name has been used again.
const BlockReach = 7
