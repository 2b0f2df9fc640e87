package sdktest

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pepsmith/pepsmith/sdk/wire"
)

// An error is put down to rounding up to this share of the terms' size, plus the absolute amount.
const (
	relativeRounding = 1e-9
	absoluteRounding = 1e-14
)

// beyondRounding takes the unit of the absolute amount.
func beyondRounding(excess, size, unit float64) bool {
	return !(excess <= relativeRounding*size+absoluteRounding*unit) || math.IsInf(excess, 1)
}

// instance gives numbers to the points and scalars of a system.
type instance struct {
	dimension int
	points    [][]float64
	scalars   []float64
}

// definitions finds the terms of the points that a system adds.
type definitions struct {
	*wire.Points
	starts []uint32
}

func newDefinitions(points *wire.Points) definitions {
	starts := []uint32{0}
	for i, count := range points.GetTermCounts() {
		starts = append(starts, starts[i]+count)
	}
	return definitions{points, starts}
}

func (d definitions) terms(i uint32) (points []uint32, coefs []float64) {
	return d.TermPoints[d.starts[i]:d.starts[i+1]], d.TermCoefs[d.starts[i]:d.starts[i+1]]
}

// combine sums the terms. A point that has no value yet counts as zero.
func (in *instance) combine(points []uint32, coefs []float64) []float64 {
	x := make([]float64, in.dimension)
	for t, point := range points {
		if in.points[point] != nil {
			floats.AddScaled(x, coefs[t], in.points[point])
		}
	}
	return x
}

// evaluate returns each form's value, and the size of its terms.
func (in *instance) evaluate(forms *wire.Forms) (values, sizes []float64) {
	norms := make([]float64, len(in.points))
	for i, x := range in.points {
		norms[i] = norm(x)
	}
	product, scalar := 0, 0
	for i, value := range forms.GetConstants() {
		size := math.Abs(value)
		for range forms.ProductCounts[i] {
			coef, left, right := forms.ProductCoefs[product], forms.ProductLeft[product], forms.ProductRight[product]
			value += coef * floats.Dot(in.points[left], in.points[right])
			size += math.Abs(coef) * norms[left] * norms[right]
			product++
		}
		for range forms.ScalarCounts[i] {
			term := forms.ScalarCoefs[scalar] * in.scalars[forms.ScalarIndices[scalar]]
			value, size = value+term, size+math.Abs(term)
			scalar++
		}
		values, sizes = append(values, value), append(sizes, size)
	}
	return values, sizes
}

// judge finds the constraint that is broken most. The system's labels refer to the samples.
func (in *instance) judge(system *wire.System, samples []Sample, unit float64) Finding {
	var worst Finding
	note := func(violation, size float64, condition string, numbers ...uint32) {
		if !beyondRounding(violation, size, unit) || violation <= worst.Violation || math.IsNaN(worst.Violation) {
			return
		}
		worst = Finding{Violation: violation, Condition: condition}
		for _, number := range numbers {
			if number > 0 {
				worst.Samples = append(worst.Samples, samples[number-1])
			}
		}
	}
	values, sizes := in.evaluate(system.Rows)
	for i, value := range values {
		if system.Equalities[i] {
			value = math.Abs(value)
		}
		labels := system.Labels
		note(value, sizes[i], labels.Names[labels.NameIndices[i]], labels.FirstSamples[i], labels.SecondSamples[i])
	}
	for _, m := range system.Matrices {
		entries, sizes := in.evaluate(m.Entries)
		note(-leastEigenvalue(int(m.Size), entries), slices.Max(sizes), m.Name)
	}
	for _, m := range system.Multiples {
		v, unit := in.points[m.Vector], in.points[m.Unit]
		factor := max(m.Lower, min(m.Upper, floats.Dot(v, unit)))
		note(max(math.Abs(norm(unit)-1), norm(plus(v, -factor, unit))), 1+norm(v), m.Name)
	}
	return worst
}

// leastEigenvalue takes the lower triangle, row by row.
func leastEigenvalue(size int, entries []float64) float64 {
	if sum := floats.Sum(entries); math.IsNaN(sum) || math.IsInf(sum, 0) {
		return math.NaN()
	}
	matrix := mat.NewSymDense(size, nil)
	for i := range size {
		for j := range i + 1 {
			matrix.SetSym(i, j, entries[i*(i+1)/2+j])
		}
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(matrix, false) {
		return math.NaN()
	}
	return eigen.Values(nil)[0]
}
