package model

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Vanishes reports whether a row says that one point is zero.
func Vanishes(row sdp.Row) bool {
	return row.Const == 0 && len(row.Scalars) == 0 && len(row.Products) == 1 &&
		row.Products[0].Left == row.Products[0].Right && (row.Equal || row.Products[0].Coef > 0)
}

// Sizes are magnitudes of a problem's unknowns, against which its forms are measured.
type Sizes struct{ Basis, Points, Scalars []float64 }

// SizesAt takes the sizes from an instance. Those far below the typical one are raised, so that noise has no size of its own.
func SizesAt(p *sdp.Problem, basis [][]float64, scalars []float64) Sizes {
	var s Sizes
	for _, vector := range basis {
		s.Basis = append(s.Basis, floats.Norm(vector, 2))
	}
	for _, scalar := range scalars {
		s.Scalars = append(s.Scalars, math.Abs(scalar))
	}
	raise(s.Basis)
	raise(s.Scalars)
	for _, point := range p.Points {
		size := 0.0
		for i, coef := range point {
			size += math.Abs(coef) * s.Basis[i]
		}
		s.Points = append(s.Points, size)
	}
	return s
}

func raise(sizes []float64) {
	const ofMedian, ofLargest = 1e-1, 1e-6
	if len(sizes) == 0 {
		return
	}
	sorted := slices.Sorted(slices.Values(sizes))
	least := cmp.Or(max(ofMedian*sorted[len(sorted)/2], ofLargest*sorted[len(sorted)-1]), 1)
	for i := range sizes {
		sizes[i] = max(sizes[i], least)
	}
}

// Of gives the sum of the magnitudes of a form's terms, or 1 if it has none.
func (s Sizes) Of(form sdp.Form) float64 {
	sum := math.Abs(form.Const)
	for _, p := range form.Products {
		sum += math.Abs(p.Coef) * s.Points[p.Left] * s.Points[p.Right]
	}
	for _, t := range form.Scalars {
		sum += math.Abs(t.Coef) * s.Scalars[t.Index]
	}
	return cmp.Or(sum, 1)
}
