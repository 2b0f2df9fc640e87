package multistart

import (
	"io"
	"math"
	"strings"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/bilinear"
	"github.com/pepsmith/pepsmith/solvers/internal/nlp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// twoHills has the maximum 10 + |s - 3| - (s - 3)^2 / 2 + s / 20 at each s, through a w of length at most 1.
// It peaks at s = 2.05 with the value 10.60125, and at s = 4.05 with 10.70125.
func twoHills(starts ...[]float64) *Search {
	const v, u, w = 0, 1, 2
	p := &sdp.Problem{
		Dim: 3, Points: [][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
		Objective: sdp.Form{Const: 5.5, Products: []sdp.Product{
			{Left: v, Right: w, Coef: 1}, {Left: u, Right: w, Coef: -3}, {Left: v, Right: v, Coef: -0.5}, {Left: v, Right: u, Coef: 3.05},
		}},
		Rows: []sdp.Row{{Form: sdp.Form{Const: -1, Products: []sdp.Product{{Left: w, Right: w, Coef: 1}}}}},
	}
	return New(&bilinear.Problem{Problem: p, Multiples: []bilinear.Multiple{{Vector: v, Unit: u, Upper: math.Inf(1)}}},
		Options{Convex: sdp.Options{Tolerance: 1e-6, MemoryLimit: 1e9}, Starts: starts, Found: func(float64) {}, Log: io.Discard})
}

func requireIncumbent(t *testing.T, s *Search, want float64, from string) {
	t.Helper()
	if got, start := s.Outcome(t.Context()); got.Status != sdp.Solved || math.Abs(got.Lower-want) > 2e-5*want || start != from {
		t.Fatalf("got %v at %v from %q, want %v from %q", got.Status, got.Lower, start, want, from)
	}
}

func TestContinuationLeavesALowerMaximum(t *testing.T) {
	s := twoHills([]float64{2})
	s.fromGivenStarts(t.Context())
	requireIncumbent(t, s, 10.60125, "given")
	s.levels = settings.mostLevels
	s.continueInLevel(t.Context())
	requireIncumbent(t, s, 10.70125, "freed level")
}

func TestPausedAscentsStayWithinTheMemoryLimit(t *testing.T) {
	var log strings.Builder
	s := twoHills()
	_, running, paused := s.model.Cost()
	s.options.Convex.MemoryLimit, s.options.Log = running+2*paused, &log
	s.Run(t.Context())
	if got := strings.Count(log.String(), "fixed level"); got != 2 {
		t.Errorf("%d levels were sampled, with room for 2:\n%s", got, &log)
	}
}

func TestSampleEstimatesItsOwnLevel(t *testing.T) {
	s := twoHills()
	s.keep(maximum{Result: nlp.NoResult()})
	got := s.sampleAt(t.Context(), sample{logLevel: math.Log(s.model.Level([]float64{3.5})), factors: []float64{1}})
	if got.ascent == nil || math.Abs(got.factors[0]-3.5) > 0.05 || math.Abs(got.value-10.55) > 0.03 {
		t.Errorf("a sample at s = 3.5 has the value %v at %v, want 10.55", got.value, got.factors)
	}
}
