package extended

import (
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
	"github.com/pepsmith/pepsmith/solvers/internal/verified"
)

// interval maximizes t, with the matrix [[|u|^2, t], [t, 1]] semidefinite and sign |u|^2 + constant <= 0.
func interval(sign, constant float64) *verified.Model {
	square, t := []form.Product{{Coef: 1}}, form.Form{Scalars: []form.Term{{Coef: 1}}}
	return &verified.Model{Kept: dense.Identity(1, 1), Free: dense.New(1, 0), Sizes: []float64{1}, Problem: &form.Problem{
		Scalars: 1, Objective: t, Rows: []form.Row{{Form: form.Form{Products: []form.Product{{Coef: sign}}, Const: constant}}},
		Matrices: []form.Matrix{{Size: 2, Entries: []form.Form{{Products: square}, t, {Const: 1}}}},
	}}
}

func TestEachEndOfASolve(t *testing.T) {
	solve := func(m *verified.Model) *Outcome {
		return Solve(t.Context(), m, []int32{0}, nil, Options{Gap: 1e-15, Observe: func(_, _, _, _ float64) {}})
	}
	if got := solve(interval(1, -2)); got.Lower > math.Sqrt2 || got.Upper < math.Sqrt2 || got.Upper-got.Lower > 2e-15 {
		t.Errorf("got %+v, want the root of 2", got.Bracket)
	}
	if got := solve(interval(1, 1e-12)); !math.IsInf(got.Upper, -1) {
		t.Errorf("got %+v, want no feasible point", got.Bracket)
	}
	growing := interval(-1, 1)
	growing.Objective = form.Form{Products: []form.Product{{Coef: 1}}}
	if got := solve(growing); got.Ray == nil {
		t.Errorf("got %+v, want a ray", got.Bracket)
	}
}
