package presolve

import (
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/check"
	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// TableAt evaluates the presolved forms at a candidate.
func (r *Problem) TableAt(c *check.Candidate) *form.Table {
	return new(form.NewTable(dense.Product(r.Points, c.Basis), c.Scalars))
}

// Lift turns a point of the presolved problem into an instance of the original.
func (r *Problem) Lift(c *check.Candidate) *form.Instance {
	basis := c.Basis
	for round, recession := range slices.Backward(r.recessions) {
		basis = recession.restore(basis, c.Scalars)
		if round > 0 {
			basis = widened(basis)
		}
	}
	basis = dense.Product(r.basis, basis)
	points := dense.Product(dense.FromRows(r.Original.Points, r.Original.Dim), basis)
	return &form.Instance{Basis: basis.RowSlices(), Points: points.RowSlices(), Scalars: c.Scalars[:r.Original.Scalars]}
}

// LiftRay is lift for a ray, whose vectors may be too few to carry the freed ones.
func (r *Problem) LiftRay(ray *check.Candidate) *form.Instance {
	if len(r.recessions) > 0 {
		ray.Basis = widened(ray.Basis)
	}
	return r.Lift(ray)
}

// LiftMultipliers gives the multipliers of the original rows and matrices.
func (r *Problem) LiftMultipliers(p *conic.Program, multipliers []float64) (rows []float64, matrices [][]float64) {
	rows = make([]float64, len(r.Reduced.Rows))
	for k, row := range p.Rows {
		if opposite, paired := r.opposites[row]; paired && multipliers[k] < 0 {
			rows[opposite.row] = multipliers[k] * opposite.factor
		} else {
			rows[row] = multipliers[k]
		}
	}
	for _, b := range p.Blocks {
		packed := slices.Clone(b.Part(multipliers))
		form.ForEachEntry(b.Size, func(entry, i, j int) {
			if i != j {
				packed[entry] /= math.Sqrt2
			}
		})
		matrices = append(matrices, packed)
	}
	return rows, matrices
}

// Audit gives what presolve's own errors could be worth below and above the bracket of a candidate.
func (r *Problem) Audit(c *check.Candidate, lifted *form.Instance, multipliers []float64, matrices [][]float64, feasibility float64) (below, above float64) {
	if !r.reshaped && len(r.implied) == 0 {
		return 0, 0
	}
	table := r.TableAt(c)
	if r.reshaped {
		above = r.EliminationRounding(c, multipliers)
		below = r.auditLift(table, lifted, multipliers, matrices, feasibility) + above
	}
	if !r.auditImplied(table, feasibility) {
		below = math.Inf(1)
	}
	return below, above
}

// auditImplied reports whether the rows that presolve set aside hold.
func (r *Problem) auditImplied(table *form.Table, feasibility float64) bool {
	for _, k := range r.implied {
		row := &r.Reduced.Rows[k]
		value, magnitude := table.Linear(&row.Form)
		value += row.Const
		if row.Equal {
			value = math.Abs(value)
		}
		if !(value <= feasibility*(r.rowSizes[k]+magnitude)) {
			return false
		}
	}
	return true
}

// auditLift compares every original form, at the lifted points, with its presolved counterpart.
// It returns what the differences could be worth to the objective, or infinity if one is too large.
func (r *Problem) auditLift(table *form.Table, lifted *form.Instance, multipliers []float64, matrices [][]float64, feasibility float64) float64 {
	original := form.Precise(lifted)
	effect := 0.0
	compare := func(before, after *form.Form, size, multiplier float64) {
		value, magnitude := table.Linear(after)
		drift := math.Abs(original(before) - value)
		effect += math.Abs(multiplier) * drift
		if !(drift <= feasibility*(size+magnitude)) {
			effect = math.Inf(1)
		}
	}
	compare(&r.Original.Objective, &r.Reduced.Objective, r.ObjectiveSize, 1)
	for k := range r.Reduced.Rows {
		compare(&r.Original.Rows[k].Form, &r.Reduced.Rows[k].Form, r.rowSizes[k], multipliers[k])
	}
	for b, m := range r.Reduced.Matrices {
		sizes := r.diagonalSizes[b]
		form.ForEachEntry(m.Size, func(entry, i, j int) {
			compare(&r.Original.Matrices[b].Entries[entry], &m.Entries[entry], math.Sqrt(sizes[i]*sizes[j]), 2*matrices[b][entry])
		})
	}
	return check.Caution * effect
}

// EliminationRounding bounds what rounding errors in the presolved points are worth to the objective.
// Eliminating vectors can cancel most of a point, and the presolved problem no longer shows that.
func (r *Problem) EliminationRounding(c *check.Candidate, multipliers []float64) float64 {
	if !r.rounded {
		return 0
	}
	table, basis := r.TableAt(c), c.Basis
	for _, recession := range slices.Backward(r.recessions) {
		basis = dense.Product(recession.kept, basis)
	}
	spreads := check.SpreadsOf(dense.FromRows(r.Original.Points, r.Original.Dim), dense.RowNorms(dense.Product(r.basis, basis)), table.Norms)
	magnitude := func(f *form.Form) (sum float64) {
		for _, p := range f.Products {
			sum += math.Abs(p.Coef) * (table.Norms[p.Left]*spreads[p.Right] + table.Norms[p.Right]*spreads[p.Left])
		}
		return sum
	}
	weight := magnitude(&r.Reduced.Objective)
	for k, multiplier := range multipliers {
		weight += math.Abs(multiplier) * magnitude(&r.Reduced.Rows[k].Form)
	}
	return settings.flushed * weight
}
