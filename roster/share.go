package roster

import (
	"fmt"
	"maps"
	"math"
	"slices"
)

// Share returns the doctor's fair share of category c: its seats times her
// weight over all weights. Her weight is her FTE times the seats for which she
// has the skill and is not on leave, or 0 if a cap of 0 bars her.
func (in *Instance) Share(d, c int) float64 { return in.doctors[d].share[c] }

// Target returns her share of category c after carry has moved it.
func (in *Instance) Target(d, c int) float64 { return in.doctors[d].target[c] }

// Band returns her target for category c, rounded down and up. With c equal to
// [Instance.Categories] it returns the same for her total.
func (in *Instance) Band(d, c int) (low, high int) {
	const rounding = 1e-9 // A target this near a whole number is that number.
	target := in.doctors[d].target[c]
	return int(math.Floor(target + rounding)), int(math.Ceil(target - rounding))
}

// shares fills each doctor's share, target and carry. The first two have an
// entry for every category and one more for the total.
func (c *compiler) shares() {
	categories := c.Categories()
	seats := make([]int, categories)
	for _, s := range c.shifts {
		seats[s.category] += s.need
	}
	whole := make([]float64, categories)
	for d := range c.doctors {
		doc := &c.doctors[d]
		cells := make([]float64, 3*(categories+1))
		doc.share, doc.target, doc.carry = cells[:categories+1], cells[categories+1:2*categories+2], cells[2*categories+2:]
		present := slices.Clone(seats)
		for s := 0; doc.absent != nil && s < len(c.shifts); s++ {
			if doc.absent.has(s) {
				present[c.shifts[s].category] -= c.shifts[s].need
			}
		}
		for category := range categories {
			weight := doc.fte * int64(present[category])
			for set := category; set >= 0; set = c.tree.parent[set] {
				if doc.caps[set] == 0 {
					weight = 0
				}
			}
			doc.share[category] = float64(weight)
			whole[category] += float64(weight)
		}
	}
	c.indexCarry()
	for category := range categories {
		for d := range c.doctors {
			if share := c.doctors[d].share; whole[category] > 0 {
				share[category] = share[category] * float64(seats[category]) / whole[category]
			}
		}
		c.setTargets(category, float64(seats[category]))
	}
	for d := range c.doctors {
		doc := &c.doctors[d]
		for category := range categories {
			doc.share[categories] += doc.share[category]
			doc.target[categories] += doc.target[category]
		}
	}
}

func (c *compiler) indexCarry() {
	for _, id := range slices.Sorted(maps.Keys(c.problem.Carry)) {
		d, ok := c.doctorOf[id]
		if !ok {
			c.warn("The carry of %q is dropped, because she is not a doctor of this period.", id)
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(c.problem.Carry[id])) {
			seats := c.problem.Carry[id][name]
			if !(math.Abs(seats) <= MaxSeats) {
				c.fail("carry."+id+"."+name, fmt.Sprint(seats), "is not a usable carry", "write the seats above or below her share")
			} else if category, ok := c.tree.index[name]; ok && category < c.Categories() {
				c.doctors[d].carry[category] = seats
			}
		}
	}
}

// setTargets subtracts the carry from each share of a category. The targets
// must still add up to its seats, although carry need not add up to zero once
// a doctor has left, and nobody can work less than nothing. What is left over
// is spread in proportion to the shares.
func (c *compiler) setTargets(category int, seats float64) {
	var active []*doctor
	for d := range c.doctors {
		if c.doctors[d].share[category] > 0 {
			active = append(active, &c.doctors[d])
		}
	}
	for settled := false; !settled; {
		var shares, carried float64
		for _, doc := range active {
			shares, carried = shares+doc.share[category], carried+doc.carry[category]
		}
		before := len(active)
		active = slices.DeleteFunc(active, func(doc *doctor) bool {
			target := float64(doc.share[category]*((seats+carried)/shares)) - doc.carry[category]
			doc.target[category] = max(0, target)
			return target < 0
		})
		settled = len(active) == before
	}
}

// Loads returns each doctor's load in each category. Shares are of the seats
// that were filled, so empty seats put nobody in debt.
func (in *Instance) Loads(r Roster) [][]Load {
	seats, filled := make([]float64, in.Categories()), make([]float64, in.Categories())
	for _, s := range in.shifts {
		seats[s.category] += float64(s.need)
	}
	loads := make([][]Load, len(r))
	for d, held := range r {
		loads[d] = make([]Load, in.Categories())
		for _, s := range held {
			loads[d][in.shifts[s].category].Seats++
			filled[in.shifts[s].category]++
		}
	}
	for d := range loads {
		for c := range loads[d] {
			loads[d][c].Share = thousandths(in.Share(d, c) * (filled[c] / max(1, seats[c])))
		}
	}
	return loads
}

// thousandths rounds to three decimals, and never to minus zero.
func thousandths(x float64) float64 { return float64(int64(math.Round(x*1000))) / 1000 }

// judgeBalance fills in the seats off share, the carry and the year to date.
// What was carried in a category that has no shift now is passed on.
func (in *Instance) judgeBalance(r Roster, res *Result) {
	res.Carry = make(Carry, len(r))
	if !in.period.IsZero() {
		res.YearToDate = make(Ledger, len(r))
	}
	for d, loads := range in.Loads(r) {
		id, carry := in.problem.Doctors[d].ID, make(map[string]float64, len(loads))
		maps.Copy(carry, in.problem.Carry[id])
		if res.YearToDate != nil {
			res.YearToDate[id] = maps.Clone(in.problem.YearToDate[id])
		}
		for c, load := range loads {
			name := in.SetName(c)
			if carry[name] = thousandths(carry[name] + float64(load.Seats) - load.Share); res.YearToDate != nil {
				res.YearToDate.Add(id, name, load)
			}
		}
		res.Carry[id], res.OffShare = carry, res.OffShare+in.OffShare(d, r[d])
	}
}

// OffShare returns the seats by which a doctor's shifts fall outside her
// bands, in each category and in total.
func (in *Instance) OffShare(d int, shifts []int) int {
	off := in.offBand(d, in.Categories(), len(shifts))
	for c, held := range in.counts(shifts)[:in.Categories()] {
		off += in.offBand(d, c, held)
	}
	return off
}

func (in *Instance) offBand(d, c, held int) int {
	low, high := in.Band(d, c)
	return max(0, low-held, held-high)
}
