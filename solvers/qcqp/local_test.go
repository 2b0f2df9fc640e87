package qcqp

import (
	"context"
	"math"
	"reflect"
	"runtime"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/internal/multistart"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// The points of a small problem: v is a multiple of u, and w is free.
const (
	pointV int32 = iota
	pointU
	pointW
)

func inner(coef float64, left, right int32) sdp.Product {
	return sdp.Product{Left: left, Right: right, Coef: coef}
}

func formOf(constant float64, products ...sdp.Product) sdp.Form {
	return sdp.Form{Products: products, Const: constant}
}

func threeVectors(lower, upper float64, objective sdp.Form, rows ...sdp.Form) *Problem {
	p := &sdp.Problem{Dim: 3, Points: [][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, Objective: objective}
	for _, row := range rows {
		p.Rows = append(p.Rows, sdp.Row{Form: row})
	}
	return &Problem{Problem: p, Multiples: []Multiple{{Vector: pointV, Unit: pointU, Lower: lower, Upper: upper}}}
}

// hill has the objective 2s/size - (s/size)^2, which peaks at s = size with the value 1.
func hill(lower, upper, size float64) *Problem {
	return threeVectors(lower, upper, formOf(0, inner(2/size, pointV, pointU), inner(-1/(size*size), pointV, pointV)))
}

func requireAttained(t *testing.T, p *Problem, got *Solution, want float64) {
	t.Helper()
	if got.Status != sdp.Solved || math.Abs(got.Lower-want) > 2e-5*math.Abs(want) || got.Upper < got.Lower {
		t.Fatalf("got %v in [%v, %v] at %v, want %v", got.Status, got.Lower, got.Upper, got.Factors, want)
	}
	at := got.Instance
	for j, m := range p.Multiples {
		s, unit := got.Factors[j], at.Points[m.Unit]
		miss := floats.Distance(at.Points[m.Vector], floats.ScaleTo(slices.Clone(unit), s, unit), 2)
		if s < m.Lower || s > m.Upper || miss > 1e-9*(1+math.Abs(s)) || math.Abs(floats.Norm(unit, 2)-1) > 1e-7 {
			t.Errorf("multiple %d is off by %g at s = %g, with a unit of length %g", j, miss, s, floats.Norm(unit, 2))
		}
	}
	value := func(form sdp.Form) float64 {
		sum := form.Const
		for _, product := range form.Products {
			sum += product.Coef * floats.Dot(at.Points[product.Left], at.Points[product.Right])
		}
		for _, term := range form.Scalars {
			sum += term.Coef * at.Scalars[term.Index]
		}
		return sum
	}
	for k, row := range p.Rows {
		if value(row.Form) > 1e-7 {
			t.Errorf("row %d is violated by %g", k, value(row.Form))
		}
	}
	if value(p.Objective) < got.Lower-1e-12 {
		t.Errorf("the instance attains %v, less than Lower = %v", value(p.Objective), got.Lower)
	}
}

func TestLocalFindsKnownMaxima(t *testing.T) {
	inf := math.Inf(1)
	// |<w, u>| <= 1 as a matrix: [1, <w, u>; <w, u>, 1] is semidefinite.
	withMatrix := threeVectors(0, 2, formOf(0, inner(1, pointV, pointW)))
	withMatrix.Matrices = []sdp.Matrix{{Size: 2, Entries: []sdp.Form{formOf(1), formOf(0, inner(1, pointW, pointU)), formOf(1)}}}
	// v = s u and w = r u with s r as large as s + 2 r <= 4 allows.
	sharedUnit := threeVectors(0, inf, formOf(0, inner(1, pointV, pointW)), formOf(-4, inner(1, pointV, pointU), inner(2, pointW, pointU)))
	sharedUnit.Multiples = append(sharedUnit.Multiples, Multiple{Vector: pointW, Unit: pointU, Upper: inf})
	// v = s u = r w with s <= 3: the second multiple has to eliminate a unit.
	sharedVector := threeVectors(1, 3, formOf(0, inner(1, pointV, pointW)))
	sharedVector.Multiples = append(sharedVector.Multiples, Multiple{Vector: pointV, Unit: pointW, Lower: 1, Upper: 5})

	for name, c := range map[string]struct {
		problem *Problem
		want    float64
	}{
		"inside":        {hill(0, inf, 1), 1},
		"huge factor":   {hill(0, inf, 1e7), 1},
		"tiny factor":   {hill(0, inf, 1e-7), 1},
		"negative":      {hill(-inf, inf, -3), 1},
		"at a bound":    {hill(0, 0.5, 1), 0.75},
		"pinned":        {hill(1.5, 1.5, 1), 0.75},
		"at zero":       {threeVectors(0, inf, formOf(1, inner(-1, pointV, pointU))), 1},
		"feasible edge": {threeVectors(0, 1, formOf(0, inner(1, pointV, pointU)), formOf(-1e-4, inner(1, pointV, pointV))), 0.01},
		"two peaks":     {threeVectors(-1, 1.2, formOf(0, inner(1, pointV, pointV))), 1.44},
		"matrix":        {withMatrix, 2},
		"shared unit":   {sharedUnit, 2},
		"shared vector": {sharedVector, 3},
	} {
		t.Run(name, func(t *testing.T) {
			requireAttained(t, c.problem, Local(t.Context(), c.problem, Options{}), c.want)
		})
	}
}

func TestLocalReportsUnboundedAndInfeasible(t *testing.T) {
	unbounded := Local(t.Context(), threeVectors(1, 2, formOf(0, inner(1, pointV, pointW))), Options{})
	if unbounded.Status != sdp.Unbounded || len(unbounded.Ray.Basis) != 3 {
		t.Errorf("a free w gives %v", unbounded.Status)
	}
	infeasible := Local(t.Context(), threeVectors(2, 3, formOf(0), formOf(-1, inner(1, pointV, pointV))), Options{})
	if infeasible.Status != sdp.Infeasible {
		t.Errorf("s >= 2 with |v| <= 1 gives %v", infeasible.Status)
	}
	endless := Local(t.Context(), threeVectors(0, math.Inf(1), formOf(0, inner(1, pointV, pointU))), Options{})
	if endless.Status == sdp.Solved {
		t.Errorf("a value that grows with s is solved at %v", endless.Lower)
	}
}

func TestClimbStaysOnItsOwnPeak(t *testing.T) {
	p := threeVectors(-1, 1.2, formOf(0, inner(1, pointV, pointV)))
	got := multistart.Climb(t.Context(), p, []float64{-0.8}, sdp.Options{Tolerance: sdp.DefaultTolerance, MemoryLimit: sdp.DefaultMemoryLimit})
	requireAttained(t, p, &Solution{Solution: got.Solution, Factors: got.Factors}, 1)
}

func TestLocalIgnoresScheduling(t *testing.T) {
	p := smoothSetProblem(2, 0, 5)
	parallel := Local(t.Context(), p, Options{Seed: 7})
	requireAttained(t, p, parallel, 0.205186)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	if serial := Local(t.Context(), p, Options{Seed: 7}); serial.Lower != parallel.Lower || !reflect.DeepEqual(serial.Factors, parallel.Factors) {
		t.Errorf("one core finds %v, and several find %v", serial.Factors, parallel.Factors)
	}
}

func TestLocalStopsWithTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got := Local(ctx, hill(0, 2, 1), Options{Progress: func(p Progress) {
		if p.Lower > 0.9 {
			cancel()
		}
	}})
	if got.Status != sdp.Stopped || got.Lower < 0.9 || got.Lower > 1 {
		t.Errorf("got %v at %v", got.Status, got.Lower)
	}
}

func TestLocalKeepsToTheMemoryLimit(t *testing.T) {
	if got := Local(t.Context(), hill(0, 2, 1), Options{MemoryLimit: 10}); got.Status != sdp.TooLarge || got.NeededBytes <= 10 {
		t.Errorf("got %v, needing %v bytes", got.Status, got.NeededBytes)
	}
}

func TestFixedKeepsRowsAndMultipliers(t *testing.T) {
	// With |w|^2 <= 4 the maximum of <v, w> + |w|^2 is 2s + 4, and the row's multiplier is s/4 + 1.
	p := threeVectors(0, math.Inf(1), formOf(0, inner(1, pointV, pointW), inner(1, pointW, pointW)), formOf(-4, inner(1, pointW, pointW)))
	for _, s := range []float64{0, 3, 1e9} {
		fixed := Fixed(p, []float64{s})
		got := sdp.Solve(t.Context(), fixed, sdp.Options{})
		if fixed.Dim != 2 || got.Status != sdp.Solved || math.Abs(got.Upper/(2*s+4)-1) > 1e-5 || math.Abs(got.Multipliers[0]/(s/4+1)-1) > 1e-2 {
			t.Errorf("s = %g: %v in %d dimensions, value %v, multipliers %v", s, got.Status, fixed.Dim, got.Upper, got.Multipliers)
		}
	}
}
