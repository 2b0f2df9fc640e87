package kkt

import (
	"math"

	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
)

// expander writes parts of the scaled operator out in full, with one column for each unknown.
type expander struct {
	it    *Scaling
	stars *conic.Stars
}

func newExpander(it *Scaling) expander { return expander{it, conic.NewStars(it.Program)} }

// scaledRows sets out to consecutive inequalities or equalities, starting with first.
func (e expander) scaledRows(out dense.Matrix, first int) {
	dense.InChunks(out.Rows, 30*float64(out.Rows*out.Cols), func(from, to int) {
		ray := make([]float64, e.it.Dim())
		for i := from; i < to; i++ {
			e.expand(out.Row(i), first+i, 1/e.it.RowUnits[first+i], ray)
		}
	})
}

// scaledColumns gives, in each row, a block's scaled matrix for one of the first count unknowns.
func (e expander) scaledColumns(c *blockCone, count int) dense.Matrix {
	columns := dense.New(count, conic.Triangle(c.Size))
	row, ray := make([]float64, conic.Triangle(e.it.Dim())+e.it.Scalars()), make([]float64, e.it.Dim())
	for entry := range columns.Cols {
		e.expand(row, c.Offset+entry, 1, ray)
		for i, value := range row[:count] {
			columns.Set(i, entry, value)
		}
	}
	for i := range count {
		if dense.Norm(columns.Row(i)) > 0 {
			c.Congruence(columns.Row(i), c.Inverse, false)
		}
	}
	return columns
}

// expand sets out to weight times form k.
func (e expander) expand(out []float64, k int, weight float64, ray []float64) {
	it := e.it
	clear(out)
	for star := e.stars.First[k]; star < e.stars.First[k+1]; star++ {
		centre := it.Coords.Row(int(e.stars.Centres[star]))
		clear(ray)
		points, coefs := e.stars.Rays.Row(int(star))
		for t, point := range points {
			dense.Axpy(weight*coefs[t]/math.Sqrt2, it.Coords.Row(int(point)), ray)
		}
		conic.AddPackedProduct(out, 1, centre, ray)
	}
	scalars := out[conic.Triangle(it.Dim()):]
	index, coef := it.Linear.Row(k)
	for t, j := range index {
		scalars[j] += weight * coef[t] * it.ScalarUnits[j]
	}
}
