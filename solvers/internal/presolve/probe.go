package presolve

import (
	"math"
	"math/rand/v2"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

const probeCount = 8

// reading holds a form's values on a few random one-dimensional instances. They tell, at the
// cost of one evaluation, how large a form is, and whether it is empty, indefinite or a repeat.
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
