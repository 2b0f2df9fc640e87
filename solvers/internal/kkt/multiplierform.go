package kkt

import (
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
)

// multiplierForm eliminates the Gram matrix and factors in the multipliers, bordered by the scalars.
type multiplierForm struct {
	it      *Scaling
	saddle  *saddle
	schur   *conic.Schur
	columns conic.SparseRows
	packed  []float64
	// denseScalars is set if a matrix product adds the scalars' part faster than a sparse loop.
	denseScalars bool
	// scalarWeight multiplies the scalars' part, which is there only to make the matrix definite.
	scalarWeight float64
}

func newMultiplierForm(it *Scaling) *multiplierForm {
	m := it.Constraints()
	f := &multiplierForm{
		it:           it,
		saddle:       newSaddle(m, it.Scalars()),
		schur:        conic.NewSchur(it.Program),
		columns:      it.Linear.Transposed(0, m, it.Scalars()),
		packed:       make([]float64, conic.Triangle(it.Dim())),
		scalarWeight: settings.scalarWeight,
	}
	sparseWork := 0
	for j := range it.Scalars() {
		rows, _ := f.columns.Row(j)
		sparseWork += len(rows) * len(rows)
	}
	f.denseScalars = 20*sparseWork > m*m*it.Scalars()
	return f
}

func (f *multiplierForm) factor() {
	f.schur.Fill(f.saddle.main, f.it.Coords)
	f.addConesAndScalars()
	f.saddle.factor()
}

func (f *multiplierForm) addConesAndScalars() {
	it, main := f.it, f.saddle.main
	for k, unit := range it.RowUnits[:it.Inequalities] {
		main.Row(k)[k] += unit * unit
	}
	for _, c := range it.Cones {
		addBlockScaling(main, c)
	}
	f.addScalars()
}

func (f *multiplierForm) addScalars() {
	main, border := f.saddle.main, f.saddle.border.View(0, 0, f.it.Scalars(), f.saddle.main.Rows)
	border.Zero()
	for j, unit := range f.it.ScalarUnits {
		f.columns.AddTo(j, unit, border.Row(j))
	}
	if f.denseScalars {
		dense.GemmLower(true, false, f.scalarWeight, border, border, 1, main)
		return
	}
	for j, unit := range f.it.ScalarUnits {
		rows, coefs := f.columns.Row(j)
		for s, k := range rows {
			out, weight := main.Row(int(k)), f.scalarWeight*unit*unit*coefs[s]
			for t, l := range rows {
				if l > k {
					break
				}
				out[l] += weight * coefs[t]
			}
		}
	}
}

// addBlockScaling adds the map X -> W X W, with W = root*root', in packed coordinates.
func addBlockScaling(main dense.Matrix, c *blockCone) {
	w := c.A
	dense.Gemm(false, true, 1, c.Root, c.Root, 0, w)
	for entry := range conic.Triangle(c.Size) {
		conic.AddCongruenceRow(main.Row(c.Offset + entry)[c.Offset:], w, entry)
	}
}

func (f *multiplierForm) solve(out, right Vector) {
	copy(out.Gram, right.Gram)
	f.solveBordered(out, right, slices.Clone(right.Scalars))
}

// solveBordered takes the Gram part of the right-hand side from out, and the border's from border,
// which it replaces by the border's unknowns.
func (f *multiplierForm) solveBordered(out, right Vector, border []float64) {
	it := f.it
	known := it.FormSpace[:len(out.Rows)]
	copy(known, right.Rows)
	it.ScaleSlacks(known, true)
	copy(out.Scalars, right.Scalars)
	dense.Scale(f.scalarWeight, out.Scalars)
	it.evaluateScaled(out.Rows, out)
	dense.Axpy(-1, known, out.Rows)

	f.saddle.solve(out.Rows, border)
	dense.Scale(-1, border)
	copy(out.Scalars, border)

	it.Combine(it.Gram.A, it.scalarSpace, out.Rows)
	conic.Pack(f.packed, it.Gram.A)
	dense.Axpy(-1, f.packed, out.Gram)
	it.scaleMultipliers(out.Rows, false)
}
