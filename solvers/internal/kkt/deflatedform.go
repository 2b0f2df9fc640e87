package kkt

import (
	"math"

	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// deflatedForm is the multiplier form for the last iterations on a worst case of low rank.
//
// The few directions in which the worst case lives are then huge in scaled coordinates, and their
// products with each other would drown the rest of the matrix in rounding errors. So those
// entries of the Gram matrix are kept out of it, in the border with the scalars.
type deflatedForm struct {
	*multiplierForm
	// directions holds the huge directions in its rows.
	directions dense.Matrix
}

// findDirections picks the directions above the middle of the spectrum, on a logarithmic scale.
// It returns the ratio of the largest that is left to the largest of all.
func (f *deflatedForm) findDirections() float64 {
	it, dim := f.it, f.it.Dim()
	vectors, values := dense.New(dim, dim), make([]float64, dim)
	dense.Gemm(true, false, 1, it.Gram.Root, it.Gram.Root, 0, vectors)
	count := 0
	if dim > 0 && dense.Eigen(vectors, values) {
		middle := values[dim-1] * math.Sqrt(max(values[dim/4]/values[dim-1], settings.spread))
		for count < dim-1 && values[dim-1-count] > middle && conic.Triangle(count+1) <= it.Constraints()/2 {
			count++
		}
	}
	f.directions = vectors.View(dim-count, 0, count, dim)
	if count == 0 {
		return 1
	}
	return max(values[dim-1-count]/values[dim-1], settings.spread)
}

func (f *deflatedForm) factor() {
	it := f.it
	f.scalarWeight = f.findDirections()
	along, rest := dense.New(it.Coords.Rows, f.directions.Rows), it.Coords.Clone()
	dense.Gemm(false, true, 1, it.Coords, f.directions, 0, along)
	dense.Gemm(false, false, -1, along, f.directions, 1, rest)

	f.saddle.setBorders(it.Scalars(), conic.Triangle(along.Cols))
	f.schur.FillWithout(f.saddle.main, rest, along)
	f.addConesAndScalars()
	pairValues := make([]float64, len(it.Pairs))
	form.ForEachEntry(along.Cols, func(entry, i, j int) {
		for u, p := range it.Pairs {
			left, right := along.Row(int(p.Left)), along.Row(int(p.Right))
			pairValues[u] = conic.PackedWeight(i, j) * (left[i]*right[j] + left[j]*right[i]) / 2
		}
		row := f.saddle.border.Row(it.Scalars() + entry)
		for k := range row {
			row[k] = it.Products.Dot(k, pairValues)
		}
	})
	f.saddle.factor()
}

func (f *deflatedForm) solve(out, right Vector) {
	scalars := len(right.Scalars)
	border := make([]float64, f.saddle.border.Rows)
	copy(border, right.Scalars)
	copy(out.Gram, right.Gram)
	f.exchangeHugePart(out.Gram, border[scalars:])
	f.solveBordered(out, right, border)
	f.exchangeHugePart(out.Gram, border[scalars:])
}

// exchangeHugePart swaps a packed matrix's part in the huge directions with a small packed matrix.
func (f *deflatedForm) exchangeHugePart(packed, small []float64) {
	whole, count := f.it.Gram.A, f.directions.Rows
	conic.Unpack(whole, packed)
	change, old := dense.New(count, count), dense.New(count, count)
	conic.Unpack(change, small)
	dense.Gemm(false, true, 1, dense.Product(f.directions, whole), f.directions, 0, old)
	conic.Pack(small, old)
	dense.Axpy(-1, old.Data, change.Data)
	dense.Gemm(true, false, 1, f.directions, dense.Product(change, f.directions), 1, whole)
	conic.Pack(packed, whole)
}
