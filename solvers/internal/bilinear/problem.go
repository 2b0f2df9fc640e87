// Package bilinear states a semidefinite program in which some vectors are multiples of unit vectors,
// and substitutes factors into it. Package qcqp exports Multiple and Problem, so they have no exported methods.
package bilinear

import (
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/interval"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Multiple is the constraint Vector = s * Unit for some factor s in [Lower, Upper].
// Vector and Unit are points of the program. |Unit| = 1 is implied, and is not among its rows.
type Multiple struct {
	Vector, Unit int32
	Lower, Upper float64
}

// Problem asks for the maximum of a program under some Multiples.
type Problem struct {
	*sdp.Problem
	Multiples []Multiple
}

// Box gives the intervals of the factors.
func Box(p *Problem) interval.Box {
	box := make(interval.Box, len(p.Multiples))
	for j, m := range p.Multiples {
		box[j] = interval.Interval{Lower: m.Lower, Upper: m.Upper}
	}
	return box
}

// UnitRows says that each distinct unit has length 1.
func UnitRows(multiples []Multiple) []sdp.Row {
	var rows []sdp.Row
	for j, m := range multiples {
		if !slices.ContainsFunc(multiples[:j], func(earlier Multiple) bool { return earlier.Unit == m.Unit }) {
			length := sdp.Form{Products: []sdp.Product{{Left: m.Unit, Right: m.Unit, Coef: 1}}, Const: -1}
			rows = append(rows, sdp.Row{Form: length, Equal: true})
		}
	}
	return rows
}

// OuterEnd is an end of a finite interval that faces away from zero: the upper one if Sign is 1, the lower if -1.
type OuterEnd struct {
	Multiple int
	Sign     float64
	// Objective is Sign times the factor, which grows towards the end.
	Objective sdp.Form
}

// OuterEnds lists those of a problem.
func OuterEnds(p *Problem) []OuterEnd {
	var ends []OuterEnd
	box := Box(p)
	for j, m := range p.Multiples {
		for _, sign := range [...]float64{-1, 1} {
			e := OuterEnd{j, sign, sdp.Form{Products: []sdp.Product{{Left: m.Vector, Right: m.Unit, Coef: sign}}}}
			if width := box[j].Width(); width != 0 && !math.IsInf(width, 0) && *e.In(box)*sign > 0 {
				ends = append(ends, e)
			}
		}
	}
	return ends
}

// In points at the end's value in a box.
func (e OuterEnd) In(box interval.Box) *float64 {
	if e.Sign > 0 {
		return &box[e.Multiple].Upper
	}
	return &box[e.Multiple].Lower
}
