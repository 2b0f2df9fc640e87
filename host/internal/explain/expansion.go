package explain

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// expansion is a weighted sum of forms, written in the basis vectors and the scalars.
// Each coefficient comes with the sum of the magnitudes that went into it.
type expansion struct {
	points                 [][]float64
	matrix, matrixSizes    *mat.Dense
	scalars, scalarSizes   []float64
	constant, constantSize float64
}

func newExpansion(p *sdp.Problem, points [][]float64) *expansion {
	dim := max(p.Dim, 1) // gonum has no empty matrix
	return &expansion{
		points: points, matrix: mat.NewDense(dim, dim, nil), matrixSizes: mat.NewDense(dim, dim, nil),
		scalars: make([]float64, p.Scalars), scalarSizes: make([]float64, p.Scalars),
	}
}

func (e *expansion) add(weight float64, form sdp.Form) {
	if weight == 0 {
		return
	}
	e.constant, e.constantSize = e.constant+weight*form.Const, e.constantSize+math.Abs(weight*form.Const)
	for _, term := range form.Scalars {
		e.scalars[term.Index] += weight * term.Coef
		e.scalarSizes[term.Index] += math.Abs(weight * term.Coef)
	}
	for _, p := range form.Products {
		e.addProduct(weight*p.Coef/2, e.points[p.Left], e.points[p.Right])
		e.addProduct(weight*p.Coef/2, e.points[p.Right], e.points[p.Left])
	}
}

func (e *expansion) addProduct(weight float64, left, right []float64) {
	for i, a := range left {
		if a == 0 {
			continue
		}
		row, sizes := e.matrix.RawRowView(i), e.matrixSizes.RawRowView(i)
		for j, b := range right {
			row[j] += weight * a * b
			sizes[j] += math.Abs(weight * a * b)
		}
	}
}

// units gives each basis vector the length at which its largest term is 1. Unlike the lengths in a worst case,
// which may be zero, they hide no term.
func (e *expansion) units() []float64 {
	dim, _ := e.matrix.Dims()
	units := slices.Repeat([]float64{1}, dim)
	for i := range units {
		if size := e.matrixSizes.At(i, i); size > 0 {
			units[i] = 1 / math.Sqrt(size)
		}
	}
	for range settings.balancings {
		earlier := slices.Clone(units)
		for i := range units {
			largest := 0.0
			for j, size := range e.matrixSizes.RawRowView(i) {
				largest = max(largest, size*earlier[i]*earlier[j])
			}
			if largest > 0 {
				units[i] /= math.Sqrt(largest)
			}
		}
	}
	return units
}

// square is a weight times the squared norm of a combination of the basis vectors, which is 1 at pivot.
type square struct {
	weight float64
	pivot  int
	coefs  []float64
}

// squares completes squares in the order of the run, passing over pivots that would lose digits.
// It drops parts below a share of their terms, and gives the largest share that the squares then miss.
func (e *expansion) squares(negligible float64) (squares []square, residual float64) {
	units := e.units()
	var rest mat.Dense
	rest.Apply(func(i, j int, v float64) float64 { return v * units[i] * units[j] }, e.matrix)
	diagonal := make([]float64, len(units))
	for range units {
		for i := range diagonal {
			diagonal[i] = rest.At(i, i)
		}
		top := slices.Max(diagonal)
		if !(top > negligible) {
			break
		}
		pivot := slices.IndexFunc(diagonal, func(d float64) bool { return d >= settings.stable*top && d > negligible })
		column := mat.Col(nil, pivot, &rest)
		s := square{diagonal[pivot] / units[pivot] / units[pivot], pivot, make([]float64, len(units))}
		for i := range column {
			if math.Abs(column[i]) <= negligible {
				column[i] = 0
			}
			s.coefs[i] = column[i] / diagonal[pivot] * units[pivot] / units[i]
		}
		s.coefs[pivot] = 1
		squares = append(squares, s)
		rest.RankOne(&rest, -1/diagonal[pivot], mat.NewVecDense(len(column), column), mat.NewVecDense(len(column), column))
	}
	return squares, max(mat.Max(&rest), -mat.Min(&rest))
}
