package presolve

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// formReader reads whole forms on random instances of natural size.
type formReader struct {
	probes
	scalars     dense.Matrix
	scalarSizes []float64
	pointSizes  []float64
}

func newFormReader(r *Problem) formReader {
	return formReader{newProbes(r.Points), randomMatrix(len(r.ScalarSizes), 2), r.ScalarSizes, r.pointSizes}
}

// measure gives the size of a form without its constant, which is zero if the form is constant.
func (f formReader) measure(whole *form.Form) float64 {
	values := f.read(whole.Products)
	magnitude := productsMagnitude(whole.Products, f.pointSizes)
	for _, term := range whole.Scalars {
		coef := term.Coef * f.scalarSizes[term.Index]
		magnitude += math.Abs(coef)
		for i, random := range (*reading)(f.scalars.Row(int(term.Index))) {
			values[i] += coef * random
		}
	}
	size := values.rootMeanSquare()
	if size <= settings.negligible*magnitude {
		return 0
	}
	return size
}

// sortRows finds every form's natural size, and sorts the rows into those to solve with and those implied.
func (r *Problem) sortRows() {
	reader := newFormReader(r)
	r.rowSizes = make([]float64, len(r.Reduced.Rows))
	for k := range int32(len(r.Reduced.Rows)) {
		row := &r.Reduced.Rows[k]
		size := reader.measure(&row.Form)
		r.rowSizes[k] = math.Hypot(size, row.Const)
		if size == 0 {
			r.rowSizes[k] += productsMagnitude(row.Products, r.pointSizes)
		}
		switch {
		case size == 0 && (math.Abs(row.Const) <= settings.negligible*r.rowSizes[k] || row.Const < 0 && !row.Equal):
			r.implied = append(r.implied, k)
		case row.Equal:
			r.Equalities = append(r.Equalities, k)
		default:
			r.Inequalities = append(r.Inequalities, k)
		}
	}
	r.sizeMatrices(reader)
	size := reader.measure(&r.Reduced.Objective)
	r.ObjectiveSize = cmp.Or(size, productsMagnitude(r.Reduced.Objective.Products, r.pointSizes), 1)
}

// sizeMatrices gives each diagonal entry a size, large enough to cover the entries beside it.
func (r *Problem) sizeMatrices(reader formReader) {
	for _, m := range r.Reduced.Matrices {
		sizes := make([]float64, len(m.Entries))
		largest := 0.0
		for entry := range m.Entries {
			size := reader.measure(&m.Entries[entry])
			sizes[entry] = math.Hypot(size, m.Entries[entry].Const)
			largest = max(largest, sizes[entry])
		}
		own := conic.Block{Size: m.Size}.Diagonal(sizes)
		for i, size := range own {
			own[i] = cmp.Or(size, largest, 1)
		}
		diagonal := slices.Clone(own)
		form.ForEachEntry(m.Size, func(entry, i, j int) {
			ratio := math.Sqrt(own[i] / own[j])
			diagonal[i], diagonal[j] = max(diagonal[i], sizes[entry]*ratio), max(diagonal[j], sizes[entry]/ratio)
		})
		r.diagonalSizes = append(r.diagonalSizes, diagonal)
	}
}

const probeCount = 8

// reading holds a form's values on a few random one-dimensional instances. They tell, at the
// cost of one evaluation, how large a form is, and whether it is empty or indefinite.
type reading [probeCount]float64

// probes holds the points of those instances.
type probes struct{ points dense.Matrix }

// randomMatrix is the same on every call, so that solves are reproducible.
func randomMatrix(rows int, stream uint64) dense.Matrix {
	m, random := dense.New(rows, probeCount), rand.New(rand.NewPCG(1, stream))
	for i := range m.Data {
		m.Data[i] = random.NormFloat64()
	}
	return m
}

func newProbes(points dense.Matrix) probes {
	return probes{dense.Product(points, randomMatrix(points.Cols, 1))}
}

func (p probes) read(products []form.Product) (values reading) {
	for _, product := range products {
		left := (*reading)(p.points.Data[int(product.Left)*probeCount:])
		right := (*reading)(p.points.Data[int(product.Right)*probeCount:])
		for i := range values {
			values[i] += product.Coef * left[i] * right[i]
		}
	}
	return values
}

func (r *reading) rootMeanSquare() float64 {
	squares := 0.0
	for _, value := range r {
		squares += value * value
	}
	return math.Sqrt(squares / probeCount)
}

// signs reports whether any value is clearly positive, and whether any is clearly negative.
func (r *reading) signs(noise float64) (positive, negative bool) {
	for _, value := range r {
		positive, negative = positive || value > noise, negative || value < -noise
	}
	return positive, negative
}

// productsMagnitude sums the sizes of products of points with the given norms.
func productsMagnitude(products []form.Product, norms []float64) float64 {
	sum := 0.0
	for _, product := range products {
		sum += math.Abs(product.Coef) * norms[product.Left] * norms[product.Right]
	}
	return sum
}
