package bilinear

import (
	"math"
	"reflect"
	"slices"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// shared has v = s u and w = r u, and the points v, u, w and v + w.
func shared() *Problem {
	return &Problem{
		&sdp.Problem{Dim: 3, Points: [][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {1, 0, 1}}},
		[]Multiple{{0, 1, -1, 2}, {2, 1, 0, math.Inf(1)}},
	}
}

func TestOneEliminationServesAllFactors(t *testing.T) {
	p := shared()
	e := Eliminate(p, []float64{0, 0})
	for _, factors := range [][]float64{{0, 0}, {2, 1e9}} {
		fixed := e.At(factors).Program(p)
		want := [][]float64{{factors[0]}, {1}, {factors[1]}, {factors[0] + factors[1]}}
		if !reflect.DeepEqual(fixed.Points, want) || len(fixed.Rows) != 1 {
			t.Errorf("at %v the points are %v, with %d rows", factors, fixed.Points, len(fixed.Rows))
		}
	}
}

func TestOuterEndsAreThoseOfFiniteIntervals(t *testing.T) {
	var got []float64
	for _, e := range OuterEnds(shared()) {
		got = append(got, *e.In(Box(shared())))
	}
	if !slices.Equal(got, []float64{-1, 2}) {
		t.Errorf("got %v", got)
	}
}
