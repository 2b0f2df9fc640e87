package minimax

import (
	"context"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// fixedStep is the worst objective gap of x(k+1) = x(k) - sum_j H[k][j] g(j) on 1-smooth convex
// functions, from distance one. Its parameters are the diagonal of H, or all of H row by row.
//
// The basis is x0, g0 ... gn. Point 2k is x(k) and point 2k+1 is g(k); the optimum follows as sample n+1.
type fixedStep struct {
	n    int
	full bool
}

// entries lists the row and column in H of each parameter.
func (f fixedStep) entries() (entries [][2]int) {
	for k := range f.n {
		for j := range k + 1 {
			if f.full || j == k {
				entries = append(entries, [2]int{k, j})
			}
		}
	}
	return entries
}

func (f fixedStep) unitSteps() []float64 {
	x := make([]float64, len(f.entries()))
	for i, e := range f.entries() {
		if e[0] == e[1] {
			x[i] = 1
		}
	}
	return x
}

func (f fixedStep) Slopes(context.Context, []float64) ([]sdp.Slope, error) {
	slopes := make([]sdp.Slope, len(f.entries()))
	for i, e := range f.entries() {
		for k := e[0] + 1; k <= f.n; k++ {
			slopes[i].Points = append(slopes[i].Points, sdp.PointSlope{Point: 2 * k, Coefs: []sdp.Term{{Index: int32(1 + e[1]), Coef: -1}}})
		}
	}
	return slopes, nil
}

func (f fixedStep) At(ctx context.Context, x []float64) (*sdp.Problem, error) {
	samples := int32(f.n + 2)
	p := &sdp.Problem{Dim: f.n + 2, Points: dense.New(2*f.n+4, f.n+2).RowSlices(), Scalars: f.n + 1}
	for k := range f.n + 1 {
		p.Points[2*k][0], p.Points[2*k+1][1+k] = 1, 1
	}
	slopes, err := f.Slopes(ctx, x)
	for i, slope := range slopes {
		for _, moved := range slope.Points {
			p.Points[moved.Point][moved.Coefs[0].Index] -= x[i]
		}
	}
	for i := range samples {
		for j := range samples {
			if i == j {
				continue
			}
			xi, gi, xj, gj := 2*i, 2*i+1, 2*j, 2*j+1
			row := sdp.Form{Products: []sdp.Product{
				product(gj, xi, 1), product(gj, xj, -1), product(gi, gi, 0.5), product(gi, gj, -1), product(gj, gj, 0.5),
			}}
			row.Scalars = slices.DeleteFunc([]sdp.Term{{Index: j, Coef: 1}, {Index: i, Coef: -1}},
				func(t sdp.Term) bool { return t.Index == samples-1 })
			p.Rows = append(p.Rows, sdp.Row{Form: row})
		}
	}
	p.Rows = append(p.Rows, sdp.Row{Form: sdp.Form{Products: []sdp.Product{product(0, 0, 1)}, Const: -1}})
	p.Objective.Scalars = []sdp.Term{{Index: int32(f.n), Coef: 1}}
	return p, err
}

func product(left, right int32, coef float64) sdp.Product {
	return sdp.Product{Left: left, Right: right, Coef: coef}
}

// closedForm is a family given by two functions of one parameter.
type closedForm struct {
	at    func(x float64) *sdp.Problem
	slope func(x float64) sdp.Slope
}

func (f closedForm) At(_ context.Context, x []float64) (*sdp.Problem, error) { return f.at(x[0]), nil }

func (f closedForm) Slopes(_ context.Context, x []float64) ([]sdp.Slope, error) {
	return []sdp.Slope{f.slope(x[0])}, nil
}

// unconstrained poses a family with no bounds on its parameters.
func unconstrained(family Family, parameters int) Problem {
	return Problem{
		Model: Semidefinite{Family: family},
		Lower: slices.Repeat([]float64{math.Inf(-1)}, parameters),
		Upper: slices.Repeat([]float64{math.Inf(1)}, parameters),
	}
}
