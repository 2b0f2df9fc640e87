package extended

import (
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/dd"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// iterate is a point of the homogeneous self-dual embedding, in a basis where the Gram matrix is the identity
// and the slack matrix is diagonal. Each form is divided by its size.
//
// A vector of the cones has the lower triangle of each block of the Gram matrix, then the inequalities. A triangle is not weighted,
// so on the dual side an entry off the diagonal stands for both of its places.
type iterate struct {
	*program
	point
	// diagonal locates each diagonal entry in such a vector, and starts where each block begins and the last ends.
	diagonal, starts []int
	// x and z are the two sides in the cones. Only y, the multipliers, needs all digits of the dual side.
	x, y       []dd.Float
	z          []float64
	tau, kappa dd.Float
	mu         float64
	// margin' * margin is what the slack matrix keeps to spare, as in package ipm.
	margin dense.Matrix

	// gram has the forms' coefficients of the triangle, and border those of the free scalars.
	gram, border dd.Matrix
	consts       []dd.Float
	// The residuals of the constraints, of z and of the free scalars.
	primal, dual, slopes []dd.Float
}

func (it *iterate) dim() int     { return len(it.basis) }
func (it *iterate) entries() int { return it.starts[len(it.starts)-1] }
func (it *iterate) degree() int  { return it.dim() + it.inequalities + 1 }

func (it *iterate) forEachEntry(visit func(entry, i, j int)) {
	for b, first := range it.blocks[:len(it.blocks)-1] {
		form.ForEachEntry(it.blocks[b+1]-first, func(entry, i, j int) { visit(it.starts[b]+entry, first+i, first+j) })
	}
}

func newIterate(p *program) *iterate {
	dim, m := p.combinations.Cols, p.constraints()
	it := &iterate{
		program: p, point: p.pointAt(dd.FromDense(dense.Identity(dim, 1)), make([]dd.Float, p.model.AllScalars())),
		y: make([]dd.Float, m), tau: dd.Of(1), kappa: dd.Of(1), border: dd.NewMatrix(m+1, len(p.free)),
	}
	it.starts, it.diagonal = []int{0}, make([]int, dim)
	for b, end := range p.blocks[1:] {
		it.starts = append(it.starts, it.starts[b]+(end-p.blocks[b])*(end-p.blocks[b]+1)/2)
	}
	it.forEachEntry(func(entry, i, _ int) { it.diagonal[i] = entry })
	it.gram = dd.NewMatrix(m+1, it.entries())
	it.z = append(make([]float64, it.entries()), slices.Repeat([]float64{1}, p.inequalities)...)
	for i := range dim {
		it.z[it.diagonal[i]] = 1
	}
	it.x = dd.Vector(it.z)
	for k, f := range p.forms {
		p.sizes[k] = math.Exp2(math.Round(math.Log2(p.sizes[k]))) // so that dividing by it is exact
		it.consts = append(it.consts, dd.Of(f.Const/p.sizes[k]))
		for _, c := range p.linear[k] {
			if j, free := slices.BinarySearch(p.free, int(c.Index)); free {
				it.border[k][j] = c.Value.Times(1 / p.sizes[k])
			}
		}
	}
	it.refresh()
	return it
}

// refresh writes the forms out in the present basis, and computes the residuals.
func (it *iterate) refresh() {
	dense.InChunks(len(it.forms), 100*float64(len(it.forms)*it.entries()), func(from, to int) {
		for k := from; k < to; k++ {
			it.expand(k)
		}
	})
	m := it.constraints()
	it.primal = it.forward(it.x, it.freeScalars())
	dd.Axpy(it.tau, it.consts[:m], it.primal)
	it.dual, it.slopes = it.backward(append(slices.Clip(it.y), it.tau.Neg()))
	spare := dense.New(it.dim(), it.dim())
	if it.margin.Rows > 0 {
		dense.Gemm(true, false, it.tau.Hi, it.margin, it.margin, 0, spare)
	}
	it.forEachEntry(func(entry, i, j int) { it.dual[entry] = it.dual[entry].Sub(dd.Of(places(i, j) * spare.At(i, j))) })
	products := it.tau.Hi * it.kappa.Hi
	for i, z := range it.z {
		it.dual[i], products = it.dual[i].Sub(dd.Of(z)), products+z*it.x[i].Hi
	}
	it.mu = products / float64(it.degree())
}

// places is how often an entry of a triangle stands in its matrix.
func places(i, j int) float64 {
	if i == j {
		return 1
	}
	return 2
}

func (it *iterate) expand(k int) {
	row := it.gram[k]
	clear(row)
	// Products that share their left point cost one outer product together.
	partner, products := make([]dd.Float, it.dim()), it.forms[k].Products
	for t, product := range products {
		dd.Axpy(dd.Of(product.Coef/it.sizes[k]), it.points[product.Right], partner)
		if t+1 < len(products) && products[t+1].Left == product.Left {
			continue
		}
		left := it.points[product.Left]
		first, end := it.blocks[0], it.blocks[1]
		if int(product.Left) >= it.model.Kept.Rows {
			first, end = it.blocks[it.blockOf[k]], it.blocks[it.blockOf[k]+1]
		}
		for i := first; i < end; i++ {
			dd.Axpy(left[i], partner[first:i+1], row[it.diagonal[i]-i+first:])
			dd.Axpy(partner[i], left[first:i], row[it.diagonal[i]-i+first:])
		}
		clear(partner)
	}
}

func (it *iterate) freeScalars() []dd.Float {
	values := make([]dd.Float, len(it.free))
	for j, index := range it.free {
		values[j] = it.scalars[index]
	}
	return values
}

// forward gives the constraints without their constants.
func (it *iterate) forward(x, scalars []dd.Float) []dd.Float {
	out := make([]dd.Float, it.constraints())
	for k := range out {
		out[k] = dd.Dot(it.gram[k], x).Add(dd.Dot(it.border[k], scalars))
		if k < it.inequalities {
			out[k] = out[k].Add(x[it.entries()+k])
		}
	}
	return out
}

// backward is the adjoint of forward. A further weight is the objective's.
func (it *iterate) backward(weights []dd.Float) (cones, scalars []dd.Float) {
	cones, scalars = append(make([]dd.Float, it.entries()), weights[:it.inequalities]...), make([]dd.Float, len(it.free))
	for k, weight := range weights {
		dd.Axpy(weight, it.gram[k], cones)
		dd.Axpy(weight, it.border[k], scalars)
	}
	return cones, scalars
}

// advance takes a step, and changes to the basis of the new point. It reports whether that point is inside the cones.
func (it *iterate) advance(step float64, d *direction) bool {
	dim := it.dim()
	dd.Axpy(dd.Of(step), d.x, it.x)
	root, slack := dd.NewMatrix(dim, dim), dense.New(dim, dim)
	for i := range it.z {
		it.z[i] += step * d.z[i].Hi
	}
	it.forEachEntry(func(entry, i, j int) {
		root[i][j], it.x[entry] = it.x[entry], dd.Float{}
		slack.Set(i, j, it.z[entry]/places(i, j))
		it.z[entry] = 0
	})
	slack.MirrorLower()
	if !dd.Cholesky(root, 0) {
		return false
	}
	axes, values, rounded := dense.New(dim, dim), make([]float64, dim), root.Dense(dim)
	dense.Gemm(true, false, 1, rounded, dense.Product(slack, rounded), 0, axes)
	for b, first := range it.blocks[:len(it.blocks)-1] {
		size := it.blocks[b+1] - first
		block := axes.View(first, first, size, size).Clone()
		if size > 0 && !(dense.Eigen(block, values[first:first+size]) && values[first] > 0) {
			return false
		}
		axes.View(first, first, size, size).CopyFrom(block)
	}
	// The new basis is the old one times root times axes', and these must be orthogonal to all digits.
	change := dd.NewMatrix(dim, dim)
	for j, axis := range orthonormal(dd.FromDense(axes)) {
		it.x[it.diagonal[j]], it.z[it.diagonal[j]] = dd.Of(1), values[j]
		for i, row := range root {
			change[i][j] = dd.Dot(row[:i+1], axis)
		}
	}
	basis := dd.NewMatrix(dim, dim)
	for i, vector := range it.basis {
		for j, coordinate := range vector {
			dd.Axpy(coordinate, change[j], basis[i])
		}
	}
	for j, index := range it.free {
		it.scalars[index] = it.scalars[index].Add(d.scalars[j].Times(step))
	}
	it.point = it.pointAt(basis, it.scalars)
	if it.margin.Rows > 0 {
		it.margin = dense.Product(it.margin, change.Dense(dim))
	}
	dd.Axpy(dd.Of(step), d.y, it.y)
	it.tau, it.kappa = it.tau.Add(dd.Product(step, d.tau)), it.kappa.Add(dd.Product(step, d.kappa))
	return true
}

// orthonormal is Gram-Schmidt on rows that nearly are.
func orthonormal(rows dd.Matrix) dd.Matrix {
	for i, row := range rows {
		for _, earlier := range rows[:i] {
			dd.Axpy(dd.Dot(row, earlier).Neg(), earlier, row)
		}
		length := dd.Dot(row, row).Sqrt()
		for j := range row {
			row[j] = row[j].Div(length)
		}
	}
	return rows
}

// priceMargin scales the margin so that it takes at most cost from the scaled dual objective.
func (it *iterate) priceMargin(cost float64) {
	if it.margin.Rows == 0 {
		it.margin = dense.New(it.dim(), it.dim())
		for i := range it.dim() {
			it.margin.Set(i, i, math.Sqrt(settings.largestMargin*it.z[it.diagonal[i]]/it.tau.Hi))
		}
	}
	dense.Scale(min(1, math.Sqrt(cost*it.tau.Hi)/dense.Norm(it.margin.Data)), it.margin.Data)
}
