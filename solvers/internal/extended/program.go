// Package extended is the interior-point method in double-double arithmetic, for small problems that doubles cannot decide.
// It writes every row out in full, so it has none of the structure that makes package ipm fast.
package extended

import (
	"cmp"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/dd"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
	"github.com/pepsmith/pepsmith/solvers/internal/verified"
)

// program is a model in standard form. Each matrix constraint says that its entries are the inner products of new vectors.
type program struct {
	model *verified.Model
	// rows gives the model's row for each of the first forms, of which the inequalities come first.
	rows         []int32
	inequalities int
	// forms has the constraints and last the objective. linear has their scalars, and sizes their natural sizes.
	forms  []*form.Form
	linear [][]verified.Coefficient
	sizes  []float64
	// combinations writes the points in the basis.
	combinations dense.Matrix
	// blocks gives where the vectors of each block begin, and the last ends: first the kept ones, then those of each matrix.
	// blockOf is the matrix's block for a form that is an entry of one, and otherwise 0.
	blocks, blockOf []int
	// reach is the largest size, in natural units, at which a constant can stop an instance.
	reach float64
	// free lists the scalars that are unknowns. The others stay zero, since these can stand in for them.
	free []int
	// ray, if set, moves the scalars so as to change the objective and no constraint.
	ray []dd.Float
}

// Flops estimates one iteration on a model with so many rows, in operations on double-doubles.
func Flops(m *verified.Model, rows int) float64 {
	kept, constraints, scalars := float64(m.Kept.Cols), float64(rows), float64(m.AllScalars())
	dim := kept
	for _, matrix := range m.Matrices {
		dim, constraints = dim+float64(matrix.Size), constraints+float64(len(matrix.Entries))
	}
	return constraints*(constraints*(kept*kept/4+constraints/6+scalars/2)+10*dim*dim+scalars*scalars) + 10*dim*dim*dim
}

func newProgram(m *verified.Model, inequalities, equalities []int32) *program {
	p := &program{model: m, rows: slices.Concat(inequalities, equalities), inequalities: len(inequalities)}
	for _, k := range p.rows {
		p.forms = append(p.forms, &m.Rows[k].Form)
	}
	added := 0
	for _, matrix := range m.Matrices {
		for entry := range matrix.Entries {
			p.forms = append(p.forms, &matrix.Entries[entry])
		}
		added += matrix.Size
	}
	p.forms = append(p.forms, &m.Objective)
	p.linear = m.Linear(p.forms)
	norms, freedom := dense.RowNorms(m.Kept), make([]float64, len(p.forms))
	for k, f := range p.forms {
		size := 0.0
		for _, product := range f.Products {
			size = max(size, math.Abs(product.Coef)*norms[product.Left]*norms[product.Right])
		}
		for _, c := range p.linear[k] {
			size = max(size, c.Magnitude)
		}
		if size > 0 {
			p.reach = max(p.reach, math.Abs(f.Const)/size)
		}
		size = cmp.Or(max(size, math.Abs(f.Const)), 1)
		p.sizes, freedom[k] = append(p.sizes, size), verified.SparseFirst(f, p.linear[k])
	}
	p.addMatrixVectors(added)
	p.findFreeScalars(freedom)
	return p
}

func (p *program) constraints() int { return len(p.forms) - 1 }

func (p *program) addMatrixVectors(count int) {
	kept := p.model.Kept
	p.combinations = dense.New(kept.Rows+count, kept.Cols+count)
	p.combinations.View(0, 0, kept.Rows, kept.Cols).CopyFrom(kept)
	k, first := len(p.rows), 0
	p.blocks, p.blockOf = []int{0, kept.Cols}, make([]int, len(p.forms))
	for _, matrix := range p.model.Matrices {
		lengths := make([]float64, matrix.Size)
		for i := range lengths {
			lengths[i] = math.Sqrt(p.sizes[k+i*(i+3)/2])
			p.combinations.Set(kept.Rows+first+i, kept.Cols+first+i, lengths[i])
		}
		form.ForEachEntry(matrix.Size, func(_, i, j int) {
			entry := *p.forms[k]
			entry.Products = append(slices.Clip(entry.Products), form.Product{Left: int32(kept.Rows + first + i), Right: int32(kept.Rows + first + j), Coef: -1})
			p.forms[k], p.sizes[k] = &entry, max(p.sizes[k], lengths[i]*lengths[j])
			p.blockOf[k] = len(p.blocks) - 1
			k++
		})
		first += matrix.Size
		p.blocks = append(p.blocks, kept.Cols+first)
	}
}

func (p *program) findFreeScalars(freedom []float64) {
	m := p.constraints()
	e := p.model.Eliminate(p.linear[:m], freedom[:m])
	for q, pivot := range e.Pivots {
		if pivot >= 0 {
			p.free = append(p.free, q)
		} else if change, significant := e.Change(p.linear[m], q); significant {
			p.ray = make([]dd.Float, len(e.Pivots))
			dd.Axpy(dd.Of(math.Copysign(1, change.Hi)), e.Direction(q), p.ray)
		}
	}
}

// multipliers states those of the constraints for the model.
func (p *program) multipliers(y []dd.Float) verified.Multipliers {
	stated := verified.Multipliers{Rows: make([]dd.Float, len(p.model.Rows))}
	for k, row := range p.rows {
		stated.Rows[row] = y[k]
	}
	y = y[len(p.rows):]
	for _, matrix := range p.model.Matrices {
		packed := make([]dd.Float, len(matrix.Entries))
		form.ForEachEntry(matrix.Size, func(entry, i, j int) {
			packed[entry] = y[entry].Times(-0.5)
			if i == j {
				packed[entry] = y[entry].Neg()
			}
		})
		stated.Matrices, y = append(stated.Matrices, packed), y[len(packed):]
	}
	return stated
}

// point gives a value to every unknown: coordinates to the basis vectors and the points, and all scalars.
type point struct {
	basis, points dd.Matrix
	scalars       []dd.Float
}

// size is that of the largest unknown, in natural units.
func (at point) size() float64 {
	largest := dd.Norm(at.scalars)
	for _, vector := range at.basis {
		largest = max(largest, math.Pow(dd.Norm(vector), 2))
	}
	return largest
}

func (p *program) pointAt(basis dd.Matrix, scalars []dd.Float) point {
	at := point{basis, dd.NewMatrix(p.combinations.Rows, len(basis)), scalars}
	for a, coords := range at.points {
		for i, coef := range p.combinations.Row(a) {
			dd.Axpy(dd.Of(coef), basis[i], coords)
		}
	}
	return at
}

// evaluate gives form k at a point, without its constant, and the sum of the sizes of its terms.
func (p *program) evaluate(k int, at point) (value dd.Float, magnitude float64) {
	for _, product := range p.forms[k].Products {
		left, right := at.points[product.Left], at.points[product.Right]
		value = value.Add(dd.Dot(left, right).Times(product.Coef))
		magnitude += math.Abs(product.Coef) * dd.Norm(left) * dd.Norm(right)
	}
	for _, c := range p.linear[k] {
		value = value.Add(c.Value.Mul(at.scalars[c.Index]))
		magnitude += c.Magnitude * at.scalars[c.Index].Abs()
	}
	return value, magnitude
}

// violation is how far constraint k is from holding where it has a value.
func (p *program) violation(k int, value dd.Float) float64 {
	if k < p.inequalities {
		return max(0, value.Hi)
	}
	return value.Abs()
}
