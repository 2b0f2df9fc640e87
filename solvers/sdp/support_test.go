package sdp

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

func dot(a, b int, coef float64) Product { return Product{Left: int32(a), Right: int32(b), Coef: coef} }

func term(index int32, coef float64) Term { return Term{Index: index, Coef: coef} }

func basisProblem(dim, scalars int) *Problem {
	return &Problem{Dim: dim, Scalars: scalars, Points: dense.Identity(dim, 1).RowSlices()}
}

func require(p *Problem, constant float64, scalars []Term, products ...Product) {
	p.Rows = append(p.Rows, Row{Form: Form{Products: products, Scalars: scalars, Const: constant}})
}

func requireZero(p *Problem, constant float64, scalars []Term, products ...Product) {
	p.Rows = append(p.Rows, Row{Form: Form{Products: products, Scalars: scalars, Const: constant}, Equal: true})
}

// gradientMethod maximizes f(xn) for x(k+1) = xk - sum_j h[k][j] gj / l on mu-strongly convex
// l-smooth functions. Points 2k and 2k+1 are xk and gk, and the last two are x* and g*.
func gradientMethod(h [][]float64, mu, l, radius float64) *Problem {
	n := len(h)
	p := &Problem{Dim: n + 2, Scalars: n + 1, Objective: Form{Scalars: []Term{term(int32(n), 1)}}}
	x := make([]float64, p.Dim)
	x[0] = 1
	for k := 0; k <= n; k++ {
		g := make([]float64, p.Dim)
		g[k+1] = 1
		p.Points = append(p.Points, slices.Clone(x), g)
		if k < n {
			floats.AddScaled(x[1:k+2], -1/l, h[k])
		}
	}
	p.Points = append(p.Points, make([]float64, p.Dim), make([]float64, p.Dim))
	require(p, -radius*radius, nil, dot(0, 0, 1))
	c := 1 / (2 * (l - mu))
	for i := 0; i <= n+1; i++ {
		for j := 0; j <= n+1; j++ {
			if i == j {
				continue
			}
			var values []Term
			if j <= n {
				values = append(values, term(int32(j), 1))
			}
			if i <= n {
				values = append(values, term(int32(i), -1))
			}
			xi, gi, xj, gj := 2*i, 2*i+1, 2*j, 2*j+1
			products := []Product{dot(gj, xi, 1+2*c*mu), dot(gj, xj, -1-2*c*mu), dot(gi, gi, c), dot(gj, gj, c), dot(gi, gj, -2*c)}
			if mu > 0 {
				products = append(products, dot(gi, xi, -2*c*mu), dot(gi, xj, 2*c*mu), dot(xi, xi, c*mu*l), dot(xj, xj, c*mu*l), dot(xi, xj, -2*c*mu*l))
			}
			require(p, 0, values, products...)
		}
	}
	return p
}

func schedule(steps ...float64) [][]float64 {
	h := make([][]float64, len(steps))
	for k, step := range steps {
		h[k] = append(make([]float64, k), step)
	}
	return h
}

func constantSteps(n int, step float64) [][]float64 {
	return schedule(slices.Repeat([]float64{step}, n)...)
}

// optimizedGradient gives Kim and Fessler's steps and their worst case.
func optimizedGradient(n int) ([][]float64, float64) {
	h, theta := make([][]float64, n), 1.0
	for k := range h {
		next := (1 + math.Sqrt(1+4*theta*theta)) / 2
		if k == n-1 {
			next = (1 + math.Sqrt(1+8*theta*theta)) / 2
		}
		h[k] = make([]float64, k+1)
		if k > 0 {
			floats.AddScaled(h[k][:k], (theta-1)/next, h[k-1])
			h[k][k-1] -= (theta - 1) / next
		}
		h[k][k], theta = 1+(2*theta-1)/next, next
	}
	return h, 1 / (2 * theta * theta)
}

func valueAt(f Form, at *Instance) float64 {
	value := f.Const
	for _, product := range f.Products {
		value += product.Coef * floats.Dot(at.Points[product.Left], at.Points[product.Right])
	}
	for _, term := range f.Scalars {
		value += term.Coef * at.Scalars[term.Index]
	}
	return value
}

// lagrangian is the objective less the weighted constraints, which is at most the upper bound anywhere.
func lagrangian(p *Problem, s *Solution) (gram *mat.SymDense, scalars []float64, constant float64) {
	gram, scalars = mat.NewSymDense(max(1, p.Dim), nil), make([]float64, p.Scalars)
	add := func(f Form, weight float64) {
		for _, product := range f.Products {
			left, right := mat.NewVecDense(p.Dim, p.Points[product.Left]), mat.NewVecDense(p.Dim, p.Points[product.Right])
			gram.RankTwo(gram, weight*product.Coef/2, left, right)
		}
		for _, term := range f.Scalars {
			scalars[term.Index] += weight * term.Coef
		}
		constant += weight * f.Const
	}
	add(p.Objective, 1)
	for k, row := range p.Rows {
		add(row.Form, -s.Multipliers[k])
	}
	for b, m := range p.Matrices {
		form.ForEachEntry(m.Size, func(entry, i, j int) {
			add(m.Entries[entry], s.MatrixMultipliers[b][entry]*conic.PackedWeight(i, j)*conic.PackedWeight(i, j))
		})
	}
	return gram, scalars, constant
}

func mustSolve(t *testing.T, p *Problem, options Options, want float64) *Solution {
	t.Helper()
	s := Solve(context.Background(), p, options)
	slack := 1e-9 * math.Abs(want)
	if s.Status != Solved || s.Lower > want+slack || s.Upper < want-slack || s.Upper-s.Lower > 1e-6*math.Abs(want) {
		t.Fatalf("got %v in [%.12g, %.12g], want %.12g", s.Status, s.Lower, s.Upper, want)
	}
	return s
}

// mustBeBacked repeats the solver's checks with none of its code, on a problem of unit size.
func mustBeBacked(t *testing.T, p *Problem, s *Solution) {
	t.Helper()
	const tolerance = 1e-6
	for k, row := range p.Rows {
		value := valueAt(row.Form, s.Instance)
		if value > tolerance || row.Equal && value < -tolerance || !row.Equal && s.Multipliers[k] < 0 {
			t.Fatalf("row %d has value %g and multiplier %g", k, value, s.Multipliers[k])
		}
	}
	if value := valueAt(p.Objective, s.Instance); value < s.Lower-1e-12 {
		t.Errorf("the instance gives %g, below the lower bound %g", value, s.Lower)
	}
	gram, scalars, constant := lagrangian(p, s)
	var eigen mat.EigenSym
	eigen.Factorize(gram, false)
	if top := floats.Max(eigen.Values(nil)); top > tolerance || floats.Norm(scalars, 2) > tolerance || constant > s.Upper+1e-12 {
		t.Errorf("the multipliers leave eigenvalue %g, scalars %v and constant %g for the bound %g", top, scalars, constant, s.Upper)
	}
}
