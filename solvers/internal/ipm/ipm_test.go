package ipm

import (
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/check"
	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// ball maximizes |v|^2 under sign |v|^2 + constant <= 0.
func ball(sign, constant float64) *conic.Program {
	packer := conic.NewPacker(&conic.Program{Rows: []int32{0}, Inequalities: 1}, dense.Identity(1, 1))
	packer.Add(&form.Form{Products: []form.Product{{Coef: sign}}, Const: constant}, 1, 1)
	return packer.Finish(&form.Form{Products: []form.Product{{Coef: 1}}}, 1)
}

func options() Options {
	return Options{Goal: Goal{Gap: 1e-8, Feasibility: 1e-8}, StartingMu: 1, MemoryLimit: 1e9, Observe: func(Iteration) {}}
}

func TestEachEndOfARun(t *testing.T) {
	if got := Solve(t.Context(), ball(1, -4), options()); !got.Closed || got.Lower > 4 || got.Upper < 4 || got.Upper-got.Lower > 4e-8 {
		t.Errorf("%s in %+v, want 4", got.Reason, got.Bracket)
	}
	if got := Solve(t.Context(), ball(1, 1), options()); !got.Infeasible {
		t.Errorf("%s, want infeasible", got.Reason)
	}
	if got := Solve(t.Context(), ball(-1, 1), options()); got.Ray == nil || !math.IsInf(got.Upper, 1) {
		t.Errorf("%s, want a ray", got.Reason)
	}
}

func TestCallerMayAbortAtARoughSolution(t *testing.T) {
	aborting := options()
	aborting.Abort = func(*check.Candidate) bool { return true }
	if got := Solve(t.Context(), ball(1, -4), aborting); got.Closed || got.Primal == nil {
		t.Errorf("%s in %+v", got.Reason, got.Bracket)
	}
}
