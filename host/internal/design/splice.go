package design

import (
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/minimax"
)

// schedule is a value for each tuned parameter at n steps. Its entries run row by row.
type schedule struct {
	n      int
	params []param
	// value is the worst case, where it is known.
	value float64
}

// param is one tuned parameter of a schedule.
type param struct {
	shape   wire.Param_Type
	entries []float64
}

// triangleIndex is the place of an entry among the packed rows of a triangular parameter.
func triangleIndex(row, column int) int { return row*(row+1)/2 + column }

// own returns the index of the entry that weighs the newest information at step k,
// or false if the parameter does not vary by step.
func (p param) own(k int) (int, bool) {
	if p.shape == wire.Param_TRIANGULAR {
		return triangleIndex(k, k), true
	}
	return k, p.shape == wire.Param_PER_STEP
}

func (s *schedule) has(shape wire.Param_Type) bool {
	return slices.ContainsFunc(s.params, func(p param) bool { return p.shape == shape })
}

// length measures step k, to compare it with other steps of the schedule.
func (s *schedule) length(k int) float64 {
	length := 0.0
	for _, p := range s.params {
		if i, ok := p.own(k); ok {
			length += math.Abs(p.entries[i])
		}
	}
	return length
}

// total is the length of the steps from <= k < to.
func (s *schedule) total(from, to int) float64 {
	total := 0.0
	for k := from; k < to; k++ {
		total += s.length(k)
	}
	return total
}

// guess returns step k, lengthened by a factor, as a first guess at another step.
func (s *schedule) guess(k int, factor float64) piece {
	return piece{schedule: s, from: k, to: k + 1, guessed: true, gain: factor - 1}
}

// longest returns the longest of the first count steps.
func (s *schedule) longest(count int) int {
	longest := 0
	for k := range count {
		if s.length(k) > s.length(longest) {
			longest = k
		}
	}
	return longest
}

// shortSteps returns the first and last steps, and those that are shorter than both neighbours.
func (s *schedule) shortSteps() []int {
	var short []int
	for k := range s.n {
		if k == 0 || k == s.n-1 || s.length(k) < min(s.length(k-1), s.length(k+1)) {
			short = append(short, k)
		}
	}
	return short
}

// piece is the steps from <= k < to of a schedule.
type piece struct {
	*schedule
	from, to int
	// guessed says that the steps stand in for others, of unknown length.
	guessed bool
	// gain is the share by which the steps are lengthened.
	gain float64
}

// splice runs the pieces one after another. Parameters that do not vary by step come from the first.
func splice(pieces ...piece) minimax.Start {
	var start minimax.Start
	for i, first := range pieces[0].params {
		if _, varies := first.own(0); !varies {
			start.X = append(start.X, first.entries...)
			continue
		}
		steps := 0
		for _, p := range pieces {
			source := p.params[i]
			for k := p.from; k < p.to; k++ {
				if source.shape == wire.Param_TRIANGULAR {
					// A row keeps its weights on the latest steps, and gives none to steps older than it knew.
					older := source.entries[triangleIndex(k, max(0, k-steps)):triangleIndex(k, k)]
					start.X = append(start.X, make([]float64, steps-len(older))...)
					start.X = append(start.X, older...)
				}
				if p.guessed {
					start.Guessed = append(start.Guessed, len(start.X))
				}
				own, _ := source.own(k)
				start.X = append(start.X, (1+p.gain)*source.entries[own])
				steps++
			}
		}
	}
	return start
}
