package witness

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

const (
	// roundoff is the relative violation at which polishing has nothing more to gain.
	roundoff = 1e-15
	// maxJacobian bounds the memory of one step.
	maxJacobian = 2e7
)

// instance gives coordinates in some dimension to a problem's vectors.
type instance struct {
	basis, points [][]float64
	scalars       []float64
}

func newInstance(p *sdp.Problem, basis [][]float64, scalars []float64) *instance {
	x := &instance{basis: basis, scalars: scalars}
	for _, coefs := range p.Points {
		point := make([]float64, x.rank())
		for i, coef := range coefs {
			if coef != 0 {
				floats.AddScaled(point, coef, basis[i])
			}
		}
		x.points = append(x.points, point)
	}
	return x
}

func (x *instance) rank() int {
	if len(x.basis) == 0 {
		return 1
	}
	return len(x.basis[0])
}

func (x *instance) value(form sdp.Form) float64 { return form.At(x.points, x.scalars) }

// residual is a constraint divided by its size.
type residual struct {
	value, size float64
	form        sdp.Form
	equal       bool
	// A vector that must vanish has a residual for each axis, and no form: its square would halve the digits.
	point, axis int
}

// polisher moves an instance onto a problem's constraints, in its own dimension.
type polisher struct {
	problem *sdp.Problem
	sizes   model.Sizes
}

func newPolisher(p *sdp.Problem, x *instance) polisher {
	return polisher{p, model.SizesAt(p, x.basis, x.scalars)}
}

// residuals leaves out the inequalities that hold by the margin or more.
func (p polisher) residuals(x *instance, margin float64) []residual {
	var all []residual
	add := func(form sdp.Form, size float64, equal bool) {
		if value := x.value(form) / size; equal || !(value <= -margin) {
			all = append(all, residual{value: value, size: size, form: form, equal: equal, point: -1})
		}
	}
	for _, row := range p.problem.Rows {
		if !model.Vanishes(row) {
			add(row.Form, p.sizes.Of(row.Form), row.Equal)
		} else if point := int(row.Products[0].Left); p.sizes.Points[point] > 0 {
			for axis, coordinate := range x.points[point] {
				all = append(all, residual{value: coordinate / p.sizes.Points[point], size: p.sizes.Points[point], equal: true, point: point, axis: axis})
			}
		}
	}
	for _, matrix := range p.problem.Matrices {
		size := 0.0
		for _, entry := range matrix.Entries {
			size = max(size, p.sizes.Of(entry))
		}
		for _, form := range negativePart(matrix, x) {
			add(form, size, true)
		}
	}
	return all
}

// negativePart gives the entries of a matrix on the span of its negative eigenvectors.
func negativePart(matrix sdp.Matrix, x *instance) (forms []sdp.Form) {
	values := mat.NewSymDense(matrix.Size, nil)
	for i := range matrix.Size {
		for j := range i + 1 {
			values.SetSym(i, j, x.value(matrix.Entries[i*(i+1)/2+j]))
		}
	}
	eigenvalues, vectors, ok := eigen(values)
	if !ok {
		return []sdp.Form{{Const: math.NaN()}}
	}
	for a := 0; a < matrix.Size && eigenvalues[a] < 0; a++ {
		for b := range a + 1 {
			var form sdp.Form
			for i := range matrix.Size {
				for j := range matrix.Size {
					entry := max(i, j)*(max(i, j)+1)/2 + min(i, j)
					addScaled(&form, vectors.At(i, a)*vectors.At(j, b), matrix.Entries[entry])
				}
			}
			forms = append(forms, form)
		}
	}
	return forms
}

// eigen gives the eigenvalues in rising order.
func eigen(m *mat.SymDense) (values []float64, vectors *mat.Dense, ok bool) {
	var e mat.EigenSym
	if sum := mat.Sum(m); math.IsNaN(sum) || math.IsInf(sum, 0) || !e.Factorize(m, true) {
		return nil, nil, false
	}
	vectors = &mat.Dense{}
	e.VectorsTo(vectors)
	return e.Values(nil), vectors, true
}

func addScaled(sum *sdp.Form, scale float64, form sdp.Form) {
	sum.Const += scale * form.Const
	for _, p := range form.Products {
		sum.Products = append(sum.Products, sdp.Product{Left: p.Left, Right: p.Right, Coef: scale * p.Coef})
	}
	for _, t := range form.Scalars {
		sum.Scalars = append(sum.Scalars, sdp.Term{Index: t.Index, Coef: scale * t.Coef})
	}
}

func norms(residuals []residual) (euclidean, largest float64) {
	for _, r := range residuals {
		euclidean, largest = math.Hypot(euclidean, r.value), max(largest, math.Abs(r.value))
	}
	return euclidean, largest
}

// violation is the largest excess of a constraint, as a share of the size of its terms.
func (p polisher) violation(x *instance) float64 {
	_, largest := norms(p.residuals(x, 0))
	return largest
}

// polish runs Levenberg-Marquardt on the violated constraints, until they hold or it stalls.
func (p polisher) polish(ctx context.Context, x *instance) *instance {
	const steps, patience, leastDamping = 100, 10, 1e-14
	damping := 1e-6
	norm, largest := norms(p.residuals(x, 0))
	for step, earlier := 1, norm; step <= steps && largest > roundoff && ctx.Err() == nil; step++ {
		next := p.step(x, p.residuals(x, 3*math.Sqrt(largest)), damping)
		nextNorm, nextLargest := math.Inf(1), 0.0
		if next != nil {
			nextNorm, nextLargest = norms(p.residuals(next, 0))
		}
		if nextNorm < norm {
			x, norm, largest, damping = next, nextNorm, nextLargest, max(damping/8, leastDamping)
		} else {
			damping *= 10
		}
		if step%patience == 0 {
			if !(norm < 0.7*earlier) {
				break
			}
			earlier = norm
		}
	}
	return x
}

// step is nil if it cannot be computed, or would cost too much.
func (p polisher) step(x *instance, residuals []residual, damping float64) *instance {
	rank, firstScalar := x.rank(), len(x.basis)*x.rank()
	rows, columns := len(residuals), firstScalar+len(x.scalars)
	if entries := float64(rows) * float64(columns); entries == 0 || entries > maxJacobian {
		return nil
	}
	gradients := make([][]float64, rows)
	for i, r := range residuals {
		gradients[i] = make([]float64, columns)
		p.gradient(x, r, gradients[i])
	}
	move := leastExcess(gradients, residuals, damping)
	if move == nil {
		return nil
	}
	basis, scalars := make([][]float64, len(x.basis)), slices.Clone(x.scalars)
	for i, vector := range x.basis {
		basis[i] = floats.AddScaledTo(make([]float64, rank), vector, -p.sizes.Basis[i], move[i*rank:][:rank])
	}
	for i := range scalars {
		scalars[i] -= p.sizes.Scalars[i] * move[firstScalar+i]
	}
	return newInstance(p.problem, basis, scalars)
}

// gradient measures each unknown in units of its size.
func (p polisher) gradient(x *instance, r residual, into []float64) {
	rank := x.rank()
	add := func(point int, scale float64, direction []float64) {
		for i, coef := range p.problem.Points[point] {
			if coef != 0 {
				floats.AddScaled(into[i*rank:][:rank], scale*coef*p.sizes.Basis[i]/r.size, direction)
			}
		}
	}
	if r.point >= 0 {
		axis := make([]float64, rank)
		axis[r.axis] = 1
		add(r.point, 1, axis)
	}
	for _, product := range r.form.Products {
		add(int(product.Left), product.Coef, x.points[product.Right])
		add(int(product.Right), product.Coef, x.points[product.Left])
	}
	for _, t := range r.form.Scalars {
		into[len(x.basis)*rank+int(t.Index)] += t.Coef * p.sizes.Scalars[t.Index] / r.size
	}
}
