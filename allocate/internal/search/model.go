package search

import (
	"math/bits"
	"slices"

	"github.com/rosterd/rosterd/roster"
)

// A model is an instance laid out for speed. Its shifts are renumbered in time
// order, so that those which clash with one lie in a few adjacent words of a bit
// row. It knows the rules only through [roster.Limits], and never changes once
// built.
type model struct {
	in              *roster.Instance
	doctors, shifts int
	words           int     // The length of a bit row over shifts.
	original        []int   // By shift: its number in the instance.
	position        []int32 // The reverse.
	need            []int32 // A frozen shift needs just the doctors that it had.
	seats           int
	category        []int32
	byCategory      [][]int32
	open            []uint64 // By doctor: shifts that the search may give her or take away.
	pairs           int      // The bits set in open.

	clashes  []clashMask
	clashing bool
	charges  [][]charge
	accounts []string // The name of each account's budget.
	room     []int64  // By doctor and account, with nothing held.
	spreads  []spread

	objective
}

// A clashMask marks the shifts that clash with one, from word first on.
type clashMask struct {
	first int
	bits  []uint64
}

type charge struct {
	from, to int32
	amount   int64
}

type spread struct {
	name string
	tags int
	tag  []int32 // By shift, or -1.
	most []int32 // By doctor.
	with [][]int32
}

func newModel(in *roster.Instance) *model {
	m := &model{in: in, doctors: in.Doctors(), shifts: in.Shifts(), words: (in.Shifts() + 63) / 64}
	all := make([]int, m.shifts)
	for s := range all {
		all[s] = s
	}
	m.original = in.InTimeOrder(all)
	m.position, m.need, m.category = make([]int32, m.shifts), make([]int32, m.shifts), make([]int32, m.shifts)
	m.byCategory = make([][]int32, in.Categories())
	fixed := in.Fixed().Holders(m.shifts)
	free := make([]uint64, m.words)
	for s, o := range m.original {
		c := in.Category(o)
		m.position[o], m.need[s], m.category[s] = int32(s), int32(in.Need(o)), int32(c)
		if in.Frozen(o) {
			m.need[s] = int32(len(fixed[o]))
		}
		if m.seats += int(m.need[s]); int(m.need[s]) > len(fixed[o]) {
			free[s>>6] |= 1 << (s & 63)
		}
		m.byCategory[c] = append(m.byCategory[c], int32(s))
	}
	limits := in.Limits()
	m.indexOpen(free, limits.Barred)
	m.indexClashes(limits)
	m.indexBudgets(limits.Budgets)
	m.indexSpreads(limits.Spreads)
	m.objective = newObjective(m)
	return m
}

func (m *model) indexOpen(free []uint64, barred [][]int) {
	m.open = slices.Repeat(free, m.doctors)
	for d := range m.doctors {
		row := m.open[d*m.words : (d+1)*m.words]
		shut := func(o int) { row[m.position[o]>>6] &^= 1 << (m.position[o] & 63) }
		for o := 0; !m.in.AlwaysEligible(d) && o < m.shifts; o++ {
			if !m.in.Eligible(d, o) {
				shut(o)
			}
		}
		for _, o := range slices.Concat(barred[d], m.in.Fixed()[d]) {
			shut(o)
		}
		for _, w := range row {
			m.pairs += bits.OnesCount64(w)
		}
	}
}

func (m *model) isOpen(d, s int32) bool { return m.open[int(d)*m.words+int(s>>6)]>>(s&63)&1 != 0 }

// indexClashes builds the masks. Shifts of one category and the same hours
// share a mask, so a mask may mark the shift itself.
func (m *model) indexClashes(limits roster.Limits) {
	type kind struct {
		start, end int64
		category   int32
	}
	m.clashes = make([]clashMask, m.shifts)
	kinds := make([]kind, m.shifts)
	var longest int64
	firstDated := m.shifts
	for s, o := range m.original {
		if start, end := m.in.Span(o); !start.IsZero() {
			kinds[s] = kind{start.Unix(), end.Unix(), m.category[s]}
			longest, firstDated = max(longest, end.Unix()-start.Unix()), min(firstDated, s)
		}
	}
	known := map[kind]clashMask{}
	from := firstDated
	for s := firstDated; s < m.shifts; s++ {
		mask, ok := known[kinds[s]]
		for kinds[from].start+longest+limits.Reach <= kinds[s].start {
			from++
		}
		for t := from; !ok && t < m.shifts && kinds[t].start < kinds[s].end+limits.Reach; t++ {
			if !limits.Clash(m.original[min(s, t)], m.original[max(s, t)]) {
				continue
			}
			if mask.bits == nil {
				mask.first = t >> 6
			}
			for len(mask.bits) <= t>>6-mask.first {
				mask.bits = append(mask.bits, 0)
			}
			mask.bits[t>>6-mask.first] |= 1 << (t & 63)
			m.clashing = m.clashing || t != s
		}
		m.clashes[s], known[kinds[s]] = mask, mask
	}
}

func (m *model) clash(s, t int32) bool {
	mask := &m.clashes[s]
	w := int(t>>6) - mask.first
	return w >= 0 && w < len(mask.bits) && mask.bits[w]>>(t&63)&1 != 0
}

func (m *model) indexBudgets(budgets []roster.Budget) {
	m.charges = make([][]charge, m.shifts)
	for _, b := range budgets {
		offset := len(m.accounts)
		m.accounts = append(m.accounts, slices.Repeat([]string{b.Name}, b.Accounts)...)
		for s, o := range m.original {
			for _, c := range b.Charges(o) {
				m.charges[s] = append(m.charges[s], charge{int32(offset + c.From), int32(offset + c.To), c.Amount})
			}
		}
	}
	m.room = make([]int64, 0, m.doctors*len(m.accounts))
	for d := range m.doctors {
		for _, b := range budgets {
			for account := range b.Accounts {
				m.room = append(m.room, b.Allowance(d, account))
			}
		}
	}
}

// charged returns what shift s takes from an account.
func (m *model) charged(s, account int32) int64 {
	for _, c := range m.charges[s] {
		if c.from <= account && account < c.to {
			return c.amount
		}
	}
	return 0
}

func (m *model) indexSpreads(spreads []roster.Spread) {
	for _, raw := range spreads {
		sp := spread{name: raw.Name, tags: raw.Tags, with: make([][]int32, raw.Tags)}
		for s, o := range m.original {
			tag := raw.Tag(o)
			if sp.tag = append(sp.tag, int32(tag)); tag >= 0 {
				sp.with[tag] = append(sp.with[tag], int32(s))
			}
		}
		for d := range m.doctors {
			sp.most = append(sp.most, int32(raw.Most(d)))
		}
		m.spreads = append(m.spreads, sp)
	}
}
