package search

import (
	"math"
	"math/bits"
)

// An rng is a wyrand generator. The search draws from it hundreds of millions
// of times, and must get the same numbers on every machine.
type rng uint64

func (r *rng) next() uint64 {
	*r += 0xa0761d6478bd642f
	hi, lo := bits.Mul64(uint64(*r), uint64(*r)^0xe7037ed1a0b428db)
	return hi ^ lo
}

// below returns a number from 0 to n-1.
func (r *rng) below(n int) int32 { return int32(r.next() >> 32 * uint64(n) >> 32) }

func (r *rng) pick(from []int32) int32 { return from[r.below(len(from))] }

// exponential holds quantiles of the exponential distribution, in 256ths.
// Rounding them hides any last-bit difference between processors.
var exponential = func() (table [4096]uint16) {
	for k := range table {
		table[k] = uint16(math.Round(-256 * math.Log((float64(k)+0.5)/float64(len(table)))))
	}
	return table
}()

// slack draws the most by which a move may raise the energy at a temperature.
func (r *rng) slack(temperature int64) int64 {
	return temperature * int64(exponential[r.next()>>52]) >> 8
}

// between goes from a to b as done goes from 0 to total, evenly in 1/x. It
// uses only operations that round alike on every processor.
func between(a, b int64, done, total int) int64 {
	part := float64(done) / float64(total)
	return max(1, int64(1/((1-part)/float64(max(1, a))+part/float64(max(1, b)))))
}
