package presolve

import (
	"github.com/pepsmith/pepsmith/solvers/internal/check"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// signs records what is known of a scalar.
type signs struct{ atMostZero, atLeastZero bool }

// IsHomogeneous reports whether no constraint has a constant, so that a finite maximum can only be that of the objective.
func (r *Problem) IsHomogeneous() bool {
	for f := range form.All(&r.Reduced) {
		if f.Const != 0 && f != &r.Reduced.Objective {
			return false
		}
	}
	return true
}

// CannotExceedZero reports whether the objective is at most zero for reasons of sign alone, with
// no arithmetic that could hide a tiny value.
func (r *Problem) CannotExceedZero() bool {
	if r.Reduced.Objective.Const != 0 {
		return false
	}
	norms, probes := dense.RowNorms(r.Points), newProbes(r.Points)
	scalarsOnly := func(f *form.Form) bool {
		values := probes.read(f.Products)
		return values.rootMeanSquare() <= 10*check.Roundoff*productsMagnitude(f.Products, norms)
	}
	if !scalarsOnly(&r.Reduced.Objective) {
		return false
	}
	var rows []form.Row
	for k := range r.Reduced.Rows {
		if row := &r.Reduced.Rows[k]; r.reshaped && row.Const == 0 && scalarsOnly(&row.Form) {
			rows = append(rows, *row)
		}
	}
	known := make([]signs, len(r.ScalarSizes))
	for changed := true; changed; {
		changed = false
		for _, row := range rows {
			changed = inferSigns(known, row.Scalars, 1) || changed
			changed = row.Equal && inferSigns(known, row.Scalars, -1) || changed
		}
	}
	for _, term := range r.Reduced.Objective.Scalars {
		if !isNonnegative(known, term, -1) {
			return false
		}
	}
	return true
}

func isNonnegative(known []signs, term form.Term, side float64) bool {
	coef := side * term.Coef
	return coef == 0 || coef > 0 && known[term.Index].atLeastZero || coef < 0 && known[term.Index].atMostZero
}

// inferSigns uses side*sum(terms) <= 0: a term is at most zero if all the others are at least zero.
func inferSigns(known []signs, terms []form.Term, side float64) (changed bool) {
	var open []form.Term
	for _, term := range terms {
		if !isNonnegative(known, term, side) {
			open = append(open, term)
		}
	}
	if len(open) != 1 || isNonnegative(known, open[0], -side) {
		return false
	}
	if side*open[0].Coef > 0 {
		known[open[0].Index].atMostZero = true
	} else {
		known[open[0].Index].atLeastZero = true
	}
	return true
}
