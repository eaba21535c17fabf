package roster

// The largest problem that [Compile] accepts.
const (
	MaxDoctors = 2000
	MaxSeats   = 100_000
	MaxDays    = 400
)

// A Problem is a ward's doctors, shifts and rules for one period. Only Doctors
// and Shifts are required. A nil pointer means the default, or no limit.
type Problem struct {
	// Ward has letters, digits, - and _. The default is "ward".
	Ward string `json:"ward,omitempty"`
	// Timezone is an IANA name. The default is UTC.
	Timezone string `json:"timezone,omitempty"`
	// Period defaults to the dates on which the first and last shifts start.
	Period Period `json:"period,omitzero"`
	// Categories declares categories that may have no shift in this period.
	Categories []string `json:"categories,omitempty"`
	// Groups name sets of categories and other groups. Any two are nested or
	// disjoint, so that a doctor's caps form a laminar matroid.
	Groups  map[string][]string `json:"groups,omitempty"`
	Doctors []Doctor            `json:"doctors"`
	Shifts  []Shift             `json:"shifts"`
	Rules   Rules               `json:"rules,omitzero"`
	// Holidays are the dates whose shifts are holiday work.
	Holidays []Date `json:"holidays,omitempty"`
	// HolidayNames, by dates such as "2027-03-26", are only shown. Any that is not
	// for one of Holidays is passed over.
	HolidayNames map[string]string `json:"holiday_names,omitempty"`
	// Weekend is the span in which any minute of work makes a weekend worked.
	// Without it, a shift must start on a Saturday or Sunday, or cover all of one.
	Weekend *Weekend `json:"weekend,omitempty"`

	Balance   Balance   `json:"balance,omitempty"`
	Envy      Envy      `json:"envy,omitempty"`
	Algorithm Algorithm `json:"algorithm,omitempty"`
	// Improve, if false, stops the search at the first fair roster.
	Improve *bool `json:"improve,omitempty"`
	// Order lists the doctors who take the first turns. The others follow in
	// an order drawn from Seed.
	Order []string `json:"order,omitempty"`
	// Seed defaults to a hash of the ward and the period.
	Seed *int64 `json:"seed,omitempty"`

	// Previous holds shifts worked outside the period, before or after it.
	// They count for overlap, rest and windows.
	Previous []Worked `json:"previous,omitzero"`
	// OpenStart keeps a short run on the first date spared while all of Previous is later.
	OpenStart bool  `json:"open_start,omitempty"`
	Carry     Carry `json:"carry,omitzero"`
	// YearToDate is only reported, with this period added. It steers nothing.
	YearToDate Ledger `json:"year_to_date,omitempty"`
	// LoadCarry moves this period's targets for the four loads. If it is nil, it
	// is estimated from Carry.
	LoadCarry LoadCarry `json:"load_carry,omitzero"`
	// LoadYearToDate is only reported. If it is nil, it is estimated from YearToDate.
	LoadYearToDate LoadLedger `json:"load_year_to_date,omitempty"`
	Baseline       *Baseline  `json:"baseline,omitempty"`
}

// A Doctor has limits, absences and wishes.
type Doctor struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
	// FTE is her part of a full post, to three decimals. The default is 1.
	FTE *float64 `json:"fte,omitempty"`
	// FTEChanges replace FTE from their dates on.
	FTEChanges []FTEChange `json:"fte_changes,omitempty"`
	// A locum gets only pins and seats that would otherwise stay empty. She is
	// outside shares and F-EF1.
	Locum  bool     `json:"locum,omitempty"`
	Skills []string `json:"skills,omitempty"`
	// Caps and Mins bound her seats in a category or group over the period.
	Caps        map[string]int `json:"caps,omitempty"`
	Mins        map[string]int `json:"mins,omitempty"`
	MaxShifts   *int           `json:"max_shifts,omitempty"`
	MaxHours    *float64       `json:"max_hours,omitempty"`
	MaxWeekends *int           `json:"max_weekends,omitempty"`
	// MinHours are her contracted hours, which are met before any seat is filled.
	MinHours *float64 `json:"min_hours,omitempty"`
	// Away is leave by the clock. It bars the shifts that it overlaps.
	Away []Away `json:"away,omitempty"`
	// Leave bars every shift that has a minute on one of its days.
	Leave []Period `json:"leave,omitempty"`
	// Unavailable bars shifts by id. Unlike leave, it does not lower her share.
	Unavailable []string `json:"unavailable,omitempty"`
	// Values replaces the value of shifts, by id.
	Values map[string]Value `json:"values,omitempty"`
}

// An FTEChange gives a doctor another FTE from a date on.
type FTEChange struct {
	From Date    `json:"from"`
	FTE  float64 `json:"fte"`
}

// Away is a stretch of time in which a doctor cannot work.
type Away struct {
	Start Moment `json:"start"`
	End   Moment `json:"end"`
}

// A Weekend runs between two times of the week, each written as "Fri 21:00".
type Weekend struct {
	From string `json:"from"`
	To   string `json:"to"`
}

// A Shift needs one or more doctors. Without Start and End it is an undated
// item, to which only eligibility and caps apply.
type Shift struct {
	ID   string `json:"id"`
	Name string `json:"name,omitempty"`
	// Category defaults to the name, or else to "shift".
	Category string `json:"category,omitempty"`
	Start    Moment `json:"start,omitzero"`
	End      Moment `json:"end,omitzero"`
	// Need is the number of seats. The default is 1.
	Need  *int   `json:"need,omitempty"`
	Skill string `json:"skill,omitempty"`
	// Value holds for doctors who state none. The default is [One].
	Value *Value `json:"value,omitempty"`
	// Pinned doctors must hold a seat.
	Pinned []string `json:"pinned,omitempty"`
	// Block names a set of shifts that the same doctors work.
	Block string `json:"block,omitempty"`
	// Priority ranks its seats: one is filled before any number of a lower priority.
	Priority int `json:"priority,omitempty"`
	// Max leaves room for doctors beyond Need. Each of those takes ExtraCost
	// off what the search maximises.
	Max       *int  `json:"max,omitempty"`
	ExtraCost Value `json:"extra_cost,omitempty"`
	// Standby is a call from home. It may overlap shifts that are not standby,
	// and a rest rule passes over it unless it names its category.
	Standby bool `json:"standby,omitempty"`
	// Credit is the hours that count towards limits and load. The default is
	// the shift's length.
	Credit *float64 `json:"credit,omitempty"`
}

// Worked is a shift that a doctor holds outside the period.
type Worked struct {
	Doctor   string `json:"doctor"`
	Category string `json:"category,omitempty"`
	Start    Moment `json:"start"`
	End      Moment `json:"end"`
	// Block, Standby and Credit are as in [Shift].
	Block   string   `json:"block,omitempty"`
	Standby bool     `json:"standby,omitempty"`
	Credit  *float64 `json:"credit,omitempty"`
}

// Carry holds, by doctor and category, the seats worked above (+) or below (−)
// her share so far.
type Carry map[string]map[string]float64

// A Ledger holds loads by doctor and category.
type Ledger map[string]map[string]Load

// A Load is the seats that a doctor has held, and her share of those filled.
type Load struct {
	Seats int     `json:"seats"`
	Share float64 `json:"share"`
}

// Add counts a load for a doctor and a category.
func (l Ledger) Add(doctor, category string, load Load) {
	if l[doctor] == nil {
		l[doctor] = map[string]Load{}
	}
	sum := l[doctor][category]
	l[doctor][category] = Load{sum.Seats + load.Seats, thousandths(sum.Share + load.Share)}
}

// A Baseline is the roster to re-plan from. Entries for shifts or doctors that
// no longer exist are dropped.
type Baseline struct {
	Assignments []Assignment `json:"assignments"`
	// FrozenBefore makes history of the shifts that start before it: they stay
	// as they are, and a rule that they alone break is only a warning.
	FrozenBefore Moment `json:"frozen_before,omitzero"`
	// Agreed lists changes that people have accepted. The doctor who took a
	// shift keeps it unless a rule forbids that, and the one who gave it up
	// does not get it back.
	Agreed []Change `json:"agreed,omitempty"`
}

// Balance says which counts are held to each doctor's share.
type Balance string

// The kinds of balance. The default is BalanceLoad if any shift has a date, and
// else BalanceCategory.
const (
	BalanceLoad     Balance = "load"     // Holidays, weekends, nights and hours, and then categories.
	BalanceCategory Balance = "category" // Each category, and the total.
	BalanceTotal    Balance = "total"
	BalanceOff      Balance = "off"
)

// Envy says what the search does about pairs of doctors that break F-EF1. The
// check and the status are the same either way.
type Envy string

// The ways to treat envy. The default is EnvyRemove.
const (
	EnvyRemove Envy = "remove"
	EnvyReport Envy = "report" // F-EF1 is no aim of the search.
)

// Algorithm names the allocator that drafts the roster.
type Algorithm string

// The algorithms. Package allocate gives their conditions and guarantees.
const (
	Auto                  Algorithm = "auto"
	CappedRoundRobin      Algorithm = "capped-round-robin"
	BackAndForth          Algorithm = "back-and-forth"
	IdenticalValuations   Algorithm = "identical-valuations"
	RRSquared             Algorithm = "rr-squared"
	PriorityMatching      Algorithm = "priority-matching"
	PerCategoryRoundRobin Algorithm = "per-category-round-robin"
	EnvyCycle             Algorithm = "envy-cycle"
	IteratedSwaps         Algorithm = "iterated-swaps"
	CutAndChoose          Algorithm = "cut-and-choose"
	NashWelfare           Algorithm = "nash-welfare"
)

// Algorithms lists the names that [Problem.Algorithm] accepts.
func Algorithms() []Algorithm {
	return []Algorithm{Auto, CappedRoundRobin, BackAndForth, IdenticalValuations, RRSquared,
		PriorityMatching, PerCategoryRoundRobin, EnvyCycle, IteratedSwaps, CutAndChoose, NashWelfare}
}
