package model

import (
	"math"
	"slices"
)

const (
	// rounding is the share of its terms that a sum of a method's weights may lose.
	rounding = 0x1p-45
	// mostRounding is the share beyond which no accumulated error passes for rounding.
	mostRounding = 1e-7
)

// rounded is a sum, with the size of the terms that went into it.
type rounded struct{ value, size float64 }

func (r *rounded) addProduct(a, b rounded) {
	r.value += a.value * b.value
	r.size += max(math.Abs(a.value)*b.size, a.size*math.Abs(b.value))
}

func exactly(value float64) rounded { return rounded{value, math.Abs(value)} }

// entry is a term of an affine function of the unknowns. The constant is at index 0.
type entry struct {
	index int
	rounded
}

// shifts is a linear system that is solved as its equations arrive. Unknown k+1 is the multiple of a translation
// by which basis vector k moves: 1 for a point, and 0 for a direction.
type shifts struct {
	// solved gives each unknown that has been eliminated in terms of earlier ones.
	solved     [][]entry
	eliminated []bool
	// sum is the affine function that is being put together.
	sum []rounded
	// gain is about the largest weight by which a step multiplies the errors of earlier ones.
	gain float64
	// drift is the largest share of its terms that an equation has missed by.
	drift float64
}

func newShifts(dim int, gain float64) *shifts {
	return &shifts{solved: make([][]entry, dim+1), eliminated: make([]bool, dim+1), sum: make([]rounded, dim+1), gain: gain}
}

// tolerance lets a step add its own rounding to a multiple of that before it. A method that uses the origin
// misses at once by more, however many steps come before.
func (s *shifts) tolerance() float64 { return min(s.gain*(rounding+4*s.drift), mostRounding) }

func (s *shifts) add(weight rounded, function []entry) {
	for _, e := range function {
		s.sum[e.index].addProduct(weight, e.rounded)
	}
}

// take returns the sum in the unknowns that are left, newest first and without what is only rounding, and clears it.
func (s *shifts) take() (function []entry) {
	tolerance := s.tolerance()
	for k := len(s.sum) - 1; k >= 0; k-- {
		switch term := s.sum[k]; {
		case term.value == 0:
		case s.eliminated[k]:
			s.add(term, s.solved[k])
		case math.Abs(term.value) > tolerance*term.size:
			function = append(function, entry{k, term})
		case k == 0:
			s.drift = max(s.drift, math.Abs(term.value)/term.size)
		}
		s.sum[k] = rounded{}
	}
	return function
}

// require makes the sum zero, and reports whether the system still has a solution.
func (s *shifts) require() bool {
	function := s.take()
	if len(function) == 0 {
		return true
	}
	pivot, rest := function[0], function[1:]
	if pivot.index == 0 {
		return false
	}
	for i := range rest {
		rest[i].rounded = rounded{-rest[i].value / pivot.value, rest[i].size / math.Abs(pivot.value)}
	}
	s.solved[pivot.index], s.eliminated[pivot.index] = rest, true
	return true
}

// plain reports whether a solution is found in which each unknown is a point or a direction.
func (s *shifts) plain() bool {
	// An eliminated unknown depends only on earlier ones, so a wrong choice soon shows.
	budget := 100 * len(s.sum)
	values := make([]float64, len(s.sum))
	values[0] = 1
	var choose func(k int) bool
	choose = func(k int) bool {
		if budget--; k == len(values) || budget < 0 {
			return budget >= 0
		}
		var shift rounded
		for _, e := range s.solved[k] {
			shift.addProduct(e.rounded, exactly(values[e.index]))
		}
		return slices.ContainsFunc([]float64{0, 1}, func(value float64) bool {
			values[k] = value
			return (!s.eliminated[k] || math.Abs(shift.value-value) <= s.tolerance()*shift.size) && choose(k+1)
		})
	}
	return choose(1)
}
