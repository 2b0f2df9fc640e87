package nlp

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/internal/bilinear"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
	"github.com/pepsmith/pepsmith/solvers/internal/interval"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Model is a problem as every ascent sees it: rows alone, each of about unit size.
type Model struct {
	given *bilinear.Problem
	// flat is the given problem with its matrices written as rows.
	flat *bilinear.Problem
	// Box has the factors' intervals.
	Box interval.Box
	// rows are those of flat, then the units' lengths, then from firstBound on the factors' bounds,
	// where the factors are numbered after the scalars.
	rows       []sdp.Row
	firstBound int
	objective  sdp.Form

	// ObjectiveSize and rowSizes are what the forms were divided by.
	ObjectiveSize          float64
	rowSizes               []float64
	basisSizes, pointSizes []float64
	// scalarSizes covers the scalars and then the factors.
	scalarSizes []float64
}

// NewModel takes no unknown to be smaller than it is in an instance, if there is one.
func NewModel(p *bilinear.Problem, instance *sdp.Instance) *Model {
	m := &Model{given: p, flat: &bilinear.Problem{Problem: withMatricesAsRows(p.Problem), Multiples: p.Multiples}, Box: bilinear.Box(p)}
	m.rows = slices.Concat(m.flat.Rows, bilinear.UnitRows(p.Multiples))
	m.firstBound = len(m.rows)
	m.objective = sdp.Form{Products: p.Objective.Products, Scalars: p.Objective.Scalars}
	m.findSizes(instance)
	for j, multiple := range p.Multiples {
		size := m.pointSizes[multiple.Vector]
		if width := multiple.Upper - multiple.Lower; width > 0 && (width < size || size == 0) {
			size = width
		}
		if size == 0 || math.IsInf(size, 0) {
			size = 1
		}
		m.scalarSizes = append(m.scalarSizes, size)
		m.addBound(j, -1, multiple.Lower)
		m.addBound(j, 1, multiple.Upper)
	}
	m.objective, m.ObjectiveSize = m.normalized(m.objective)
	m.rowSizes = make([]float64, len(m.rows))
	for k := range m.rows {
		m.rows[k].Form, m.rowSizes[k] = m.normalized(m.rows[k].Form)
	}
	return m
}

func (m *Model) addBound(j int, sign, end float64) {
	if m.Box[j].Width() > 0 && !math.IsInf(end, 0) {
		bound := sdp.Form{Scalars: []sdp.Term{{Index: int32(m.flat.Scalars + j), Coef: sign}}, Const: -sign * end}
		m.rows = append(m.rows, sdp.Row{Form: bound})
	}
}

// FactorSize is the estimated order of magnitude of a factor.
func (m *Model) FactorSize(j int) float64 { return m.scalarSizes[m.flat.Scalars+j] }

// Cost gives the arithmetic of one Newton step, and the bytes of a running ascent and of a paused one.
func (m *Model) Cost() (flops, running, paused float64) {
	dim, rows, points := float64(max(0, m.flat.Dim-len(m.Box))), float64(len(m.rows)), float64(len(m.flat.Points))
	n := dim*(dim+1)/2 + float64(len(m.scalarSizes))
	paused = 8 * (3*rows + 3*points*float64(m.flat.Dim))
	return n * n * (rows + n/3), 8*(n*(rows+2*n)+2*points*points) + paused, paused
}

// withMatricesAsRows says that a matrix is semidefinite by making it the Gram matrix of new vectors.
func withMatricesAsRows(p *sdp.Problem) *sdp.Problem {
	if len(p.Matrices) == 0 {
		return p
	}
	flat := &sdp.Problem{Dim: p.Dim, Scalars: p.Scalars, Objective: p.Objective, Rows: slices.Clone(p.Rows)}
	for _, matrix := range p.Matrices {
		first := len(p.Points) + flat.Dim - p.Dim
		form.ForEachEntry(matrix.Size, func(entry, i, j int) {
			row := sdp.Row{Form: matrix.Entries[entry], Equal: true}
			row.Products = append(slices.Clip(row.Products), sdp.Product{Left: int32(first + i), Right: int32(first + j), Coef: -1})
			flat.Rows = append(flat.Rows, row)
		})
		flat.Dim += matrix.Size
	}
	flat.Points = append(dense.FromRows(p.Points, flat.Dim).RowSlices(), dense.Identity(flat.Dim, 1).RowSlices()[p.Dim:]...)
	return flat
}

// normalized divides a form by the natural size of its largest term.
func (m *Model) normalized(f sdp.Form) (scaled sdp.Form, size float64) {
	size = math.Abs(f.Const)
	for _, product := range f.Products {
		size = max(size, math.Abs(product.Coef)*m.pointSizes[product.Left]*m.pointSizes[product.Right])
	}
	for _, term := range f.Scalars {
		size = max(size, math.Abs(term.Coef)*m.scalarSizes[term.Index])
	}
	size = cmp.Or(size, 1)
	scaled = sdp.Form{Products: slices.Clone(f.Products), Scalars: slices.Clone(f.Scalars), Const: f.Const / size}
	for t := range scaled.Products {
		scaled.Products[t].Coef /= size
	}
	for t := range scaled.Scalars {
		scaled.Scalars[t].Coef /= size
	}
	return scaled, size
}

// findSizes estimates how large each unknown is, so that an ascent takes the same path in any units.
// It asks the terms of each row to be of one size, by least squares on their logarithms.
func (m *Model) findSizes(least *sdp.Instance) {
	p := m.flat
	var logs []float64
	for range settings.fits {
		fit := logFit{dense.New(p.Dim+p.Scalars+1, p.Dim+p.Scalars+1), logs}
		m.addToFit(fit)
		logs = fit.solve()
	}
	sizes := make([]float64, p.Dim+p.Scalars)
	for i := range sizes {
		sizes[i] = math.Exp(logs[i])
	}
	m.basisSizes, m.scalarSizes = sizes[:p.Dim], sizes[p.Dim:]
	if least != nil {
		for i, vector := range least.Basis {
			m.basisSizes[i] = max(m.basisSizes[i], floats.Norm(vector, 2))
		}
		for i, scalar := range least.Scalars {
			m.scalarSizes[i] = max(m.scalarSizes[i], math.Abs(scalar))
		}
	}
	m.pointSizes = make([]float64, len(p.Points))
	for a, point := range p.Points {
		for i, coef := range point {
			m.pointSizes[a] = math.Hypot(m.pointSizes[a], coef*sizes[i])
		}
	}
}

func (m *Model) addToFit(fit logFit) {
	p := m.flat
	pointLogs := make([][]float64, len(p.Points))
	for a, point := range p.Points {
		var terms [][]float64
		for i, coef := range point {
			if coef != 0 {
				terms = append(terms, fit.term(coef, i))
			}
		}
		pointLogs[a] = fit.equate(terms, 1)
	}
	// The units' sizes are known, so they outweigh the rows.
	for _, multiple := range p.Multiples {
		if log := pointLogs[multiple.Unit]; log != nil {
			fit.equate([][]float64{slices.Clone(log), fit.term(1)}, float64(len(m.rows)))
		}
	}
	for _, row := range slices.Concat(m.rows, []sdp.Row{{Form: m.objective}}) {
		var terms [][]float64
		for _, product := range row.Products {
			if left, right := pointLogs[product.Left], pointLogs[product.Right]; product.Coef != 0 && left != nil && right != nil {
				term := fit.term(product.Coef)
				dense.Axpy(1, left, term)
				dense.Axpy(1, right, term)
				terms = append(terms, term)
			}
		}
		for _, term := range row.Scalars {
			if term.Coef != 0 {
				terms = append(terms, fit.term(term.Coef, p.Dim+int(term.Index)))
			}
		}
		if row.Const != 0 {
			terms = append(terms, fit.term(row.Const))
		}
		fit.equate(terms, 1)
	}
}

// logFit holds normal equations. A term is an affine function of the unknown logarithms, with its constant last.
type logFit struct {
	normal dense.Matrix
	// earlier is the last fit, if any, followed by 1.
	earlier []float64
}

// shares discounts the terms that the last fit left far below the largest: they are small by nature, like a tiny mu.
func (f logFit) shares(terms [][]float64) []float64 {
	shares := make([]float64, len(terms))
	for t, term := range terms {
		shares[t] = dense.Dot(f.earlier, term)
	}
	largest := slices.Max(shares)
	for t, log := range shares {
		shares[t] = math.Pow(max(1, (largest-log)/settings.smallLog), settings.smallPower)
	}
	return shares
}

func (f logFit) term(coef float64, unknowns ...int) []float64 {
	term := make([]float64, f.normal.Cols)
	term[len(term)-1] = math.Log(math.Abs(coef))
	for _, i := range unknowns {
		term[i] = 1
	}
	return term
}

// equate asks terms to be equal, and gives their mean, or nil if there are none.
func (f logFit) equate(terms [][]float64, weight float64) []float64 {
	if len(terms) == 0 {
		return nil
	}
	mean, shares := f.term(1), f.shares(terms)
	for t, term := range terms {
		dense.Axpy(shares[t]/floats.Sum(shares), term, mean)
	}
	for t, term := range terms {
		dense.Axpy(-1, mean, term)
		for i, coef := range term {
			if coef != 0 {
				dense.Axpy(weight*shares[t]*coef, term, f.normal.Row(i))
			}
		}
	}
	return mean
}

func (f logFit) solve() []float64 {
	n := f.normal.Rows - 1
	matrix, logs := f.normal.View(0, 0, n, n), slices.Clone(f.normal.Row(n)[:n])
	matrix.AddToDiagonal(settings.fitRidge)
	dense.CholeskyFloor(matrix, slices.Repeat([]float64{settings.fitFloor}, n))
	dense.SolveLower(false, matrix, logs)
	dense.SolveLower(true, matrix, logs)
	floats.Scale(-1, logs)
	return append(logs, 1)
}
