package search

import (
	"math/bits"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// A state is a roster with its scores, kept up to date seat by seat. It breaks
// no doctor's rule. Only while prices are in force may a shift be overstaffed.
type state struct {
	*model
	holds   []uint64  // Bit rows by doctor, fixed seats included.
	held    [][]int32 // By doctor, without fixed seats.
	holders [][]int32 // By shift, without fixed seats.
	lack    []int32   // By shift: empty seats, or minus the surplus.
	gaps    []int32   // The shifts with empty seats.
	gapAt   []int32
	left    []int64   // By doctor and account.
	tagged  [][]int32 // By spread, then doctor and tag: her shifts with it.
	spanned [][]int32 // By spread, then doctor: her different tags.
	counts  []int32   // By doctor and set.

	energy       int64
	empty, short int // Seats empty, and seats short of minimums.

	journal []edit
	work    int // Effort spent, in units of about one simple move.
}

// An edit gives (+1) or takes (-1) a seat.
type edit struct{ doctor, shift, sign int32 }

// newState returns the roster that has only the fixed seats.
func newState(m *model) *state {
	st := &state{model: m, holds: make([]uint64, m.doctors*m.words), held: make([][]int32, m.doctors),
		holders: make([][]int32, m.shifts), lack: slices.Clone(m.need), gapAt: make([]int32, m.shifts),
		left: slices.Clone(m.room), counts: make([]int32, m.doctors*m.sets)}
	for _, sp := range m.spreads {
		st.tagged = append(st.tagged, make([]int32, m.doctors*sp.tags))
		st.spanned = append(st.spanned, make([]int32, m.doctors))
	}
	for s, need := range m.need {
		if need > 0 {
			st.gapAt[s], st.gaps = int32(len(st.gaps)), append(st.gaps, int32(s))
		}
	}
	st.empty, st.energy = m.seats, int64(m.seats)*m.coverWeight
	for _, g := range m.goals {
		st.energy, st.short = st.energy+m.cost(g, 0), st.short+int(g.least)
	}
	for d, held := range m.in.Fixed() {
		for _, s := range held {
			st.account(edit{int32(d), m.position[s], 1})
		}
	}
	return st
}

func (st *state) has(d, s int32) bool { return st.holds[int(d)*st.words+int(s>>6)]>>(s&63)&1 != 0 }

// free reports whether the search may give the shift to the doctor, her other
// shifts aside.
func (st *state) free(d, s int32) bool {
	w := int(d)*st.words + int(s>>6)
	return (st.open[w]&^st.holds[w])>>(s&63)&1 != 0
}

func (st *state) give(d, s int32) { st.record(edit{d, s, 1}) }
func (st *state) take(d, s int32) { st.record(edit{d, s, -1}) }

func (st *state) record(e edit) {
	st.journal = append(st.journal, e)
	st.apply(e)
}

// undo takes back every edit after the first mark ones of the journal.
func (st *state) undo(mark int) {
	for _, e := range slices.Backward(st.journal[mark:]) {
		st.apply(edit{e.doctor, e.shift, -e.sign})
	}
	st.journal = st.journal[:mark]
}

func (st *state) apply(e edit) {
	d, s := e.doctor, e.shift
	if e.sign > 0 {
		st.held[d], st.holders[s] = append(st.held[d], s), append(st.holders[s], d)
	} else {
		st.held[d], st.holders[s] = remove(st.held[d], s), remove(st.holders[s], d)
	}
	st.work += 2 + (len(st.held[d])+len(st.holders[s]))/64
	st.account(e)
}

func remove(list []int32, x int32) []int32 {
	last := len(list) - 1
	list[slices.Index(list, x)] = list[last]
	return list[:last]
}

// account updates every score and counter for an edit.
func (st *state) account(e edit) {
	d, s, sign := int(e.doctor), e.shift, e.sign
	st.holds[d*st.words+int(s>>6)] ^= 1 << (s & 63)
	st.energy -= int64(sign) * st.gain(e.doctor, s)

	before := st.lack[s]
	st.lack[s] -= sign
	if change := max(0, st.lack[s]) - max(0, before); change != 0 {
		st.empty += int(change)
		st.energy += int64(change) * st.coverWeight
		if before == 0 {
			st.gapAt[s], st.gaps = int32(len(st.gaps)), append(st.gaps, s)
		} else if st.lack[s] == 0 {
			last := st.gaps[len(st.gaps)-1]
			st.gaps[st.gapAt[s]], st.gapAt[last] = last, st.gapAt[s]
			st.gaps = st.gaps[:len(st.gaps)-1]
		}
	}
	for _, set := range st.paths[st.category[s]] {
		k := d*st.sets + int(set)
		g, count := st.goals[k], st.counts[k]
		st.counts[k] += sign
		st.energy += st.cost(g, count+sign) - st.cost(g, count)
		st.short += int(max(0, g.least-count-sign) - max(0, g.least-count))
	}
	left := st.left[d*len(st.accounts):]
	for _, c := range st.charges[s] {
		accounts, amount := left[c.from:c.to], int64(sign)*c.amount
		for k := range accounts {
			accounts[k] -= amount
		}
	}
	for k := range st.spreads {
		if sp := &st.spreads[k]; sp.tag[s] >= 0 {
			count := &st.tagged[k][d*sp.tags+int(sp.tag[s])]
			st.spanned[k][d] += min(1, *count+sign) - min(1, *count)
			*count += sign
		}
	}
}

// A dropList holds the shifts that a doctor gives up to take another.
type dropList struct {
	shifts [6]int32
	n      int
}

func dropping(s int32) dropList { return dropList{shifts: [6]int32{s}, n: 1} }

func (l *dropList) all() []int32 { return l.shifts[:l.n] }

func (l *dropList) has(s int32) bool { return slices.Contains(l.all(), s) }

// evict adds a shift of the doctor's to the list, unless that would make it
// longer than most or the seat is fixed.
func (st *state) evict(d, s int32, drops *dropList, most int) bool {
	if drops.n >= most || !st.isOpen(d, s) {
		return false
	}
	drops.shifts[drops.n] = s
	drops.n++
	return true
}

// fits reports whether the doctor can add a free shift as things stand.
func (st *state) fits(d, s int32) bool {
	var none dropList
	return st.makeRoom(d, s, &none, 0, nil)
}

// makeRoom reports whether the doctor can add a free shift once she has given
// up the drops. It lengthens them as the rules demand, to at most most shifts,
// and chooses at random where there is a choice.
func (st *state) makeRoom(d, s int32, drops *dropList, most int, r *rng) bool {
	return st.clearClashes(d, s, drops, most) && st.clearSpreads(d, s, drops, most, r) && st.clearBudgets(d, s, drops, most, r)
}

func (st *state) clearClashes(d, s int32, drops *dropList, most int) bool {
	mask := &st.clashes[s]
	row := st.holds[int(d)*st.words+mask.first:]
	for w, clash := range mask.bits {
		for hit := clash & row[w]; hit != 0; hit &= hit - 1 {
			t := int32((mask.first+w)<<6 + bits.TrailingZeros64(hit))
			if !drops.has(t) && !st.evict(d, t, drops, most) {
				return false
			}
		}
	}
	return true
}

func (st *state) clearSpreads(d, s int32, drops *dropList, most int, r *rng) bool {
	for k := range st.spreads {
		sp := &st.spreads[k]
		tag := sp.tag[s]
		if tag < 0 {
			continue
		}
		counts := st.tagged[k][int(d)*sp.tags:]
		over := st.spanned[k][d] + 1 - min(1, counts[tag]) - sp.most[d]
		for i := 0; over > 0 && i < drops.n; i++ {
			if t := sp.tag[drops.shifts[i]]; t >= 0 && t != tag && sp.count(drops.shifts[:i+1], t) == counts[t] {
				over--
			}
		}
		if over <= 0 {
			continue
		}
		if over > 1 || drops.n >= most {
			return false
		}
		victim := st.victim(d, drops, r, func(t int32) bool { return sp.tag[t] >= 0 && sp.tag[t] != tag })
		if victim < 0 {
			return false
		}
		for _, t := range sp.with[sp.tag[victim]] {
			if st.has(d, t) && !drops.has(t) && !st.evict(d, t, drops, most) {
				return false
			}
		}
	}
	return true
}

func (sp *spread) count(shifts []int32, tag int32) (n int32) {
	for _, s := range shifts {
		if sp.tag[s] == tag {
			n++
		}
	}
	return n
}

func (st *state) clearBudgets(d, s int32, drops *dropList, most int, r *rng) bool {
	st.work++
	left := st.left[int(d)*len(st.accounts):]
	for _, c := range st.charges[s] {
		for k, room := range left[c.from:c.to] {
			if room >= c.amount {
				continue
			}
			account := c.from + int32(k)
			for _, t := range drops.all() {
				room += st.charged(t, account)
			}
			for room < c.amount {
				if drops.n >= most {
					return false
				}
				victim := st.victim(d, drops, r, func(t int32) bool { return st.charged(t, account) > 0 })
				if victim < 0 || !st.evict(d, victim, drops, most) {
					return false
				}
				room += st.charged(victim, account)
			}
		}
	}
	return true
}

// victim returns one of the doctor's movable shifts that helps, or -1.
func (st *state) victim(d int32, drops *dropList, r *rng, helps func(s int32) bool) int32 {
	held := st.held[d]
	for _, try := range [2]int32{r.below(len(held)), 0} {
		for _, s := range held[try:] {
			if st.work++; helps(s) && !drops.has(s) {
				return s
			}
		}
	}
	return -1
}

// goalChange returns what the doctor's goals would cost more if she added
// shift s, or none if s is -1, and gave up the drops.
func (st *state) goalChange(d, s int32, drops []int32) (change int64) {
	if len(drops) == 1 && s >= 0 && st.category[s] == st.category[drops[0]] {
		return 0
	}
	counts, goals := st.counts[int(d)*st.sets:], st.goals[int(d)*st.sets:]
	for _, t := range drops {
		for _, set := range st.paths[st.category[t]] {
			change += st.cost(goals[set], counts[set]-1) - st.cost(goals[set], counts[set])
			counts[set]--
		}
	}
	if s >= 0 {
		for _, set := range st.paths[st.category[s]] {
			change += st.cost(goals[set], counts[set]+1) - st.cost(goals[set], counts[set])
		}
	}
	for _, t := range drops {
		for _, set := range st.paths[st.category[t]] {
			counts[set]++
		}
	}
	return change
}

// exchange makes the doctor give up the drops and take shift s.
func (st *state) exchange(d, s int32, drops []int32) {
	for _, t := range drops {
		st.take(d, t)
	}
	st.give(d, s)
}

// load replaces the movable seats with those of r that break no rule.
func (st *state) load(r roster.Roster) {
	for d := range int32(st.doctors) {
		for len(st.held[d]) > 0 {
			st.take(d, st.held[d][0])
		}
	}
	for d, shifts := range r {
		for _, original := range shifts {
			if d, s := int32(d), st.position[original]; st.lack[s] > 0 && st.free(d, s) && st.fits(d, s) {
				st.give(d, s)
			}
		}
	}
	st.journal = st.journal[:0]
}

// bundle appends all the doctor's shifts, by their numbers in the instance.
func (st *state) bundle(to []int, d int32) []int {
	to = append(to, st.in.Fixed()[d]...)
	for _, s := range st.held[d] {
		to = append(to, st.original[s])
	}
	return to
}

func (st *state) roster() roster.Roster {
	r := make(roster.Roster, st.doctors)
	for d := range r {
		r[d] = st.bundle(nil, int32(d))
		slices.Sort(r[d])
	}
	return r
}
