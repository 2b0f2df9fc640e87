package nlp

import (
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/bilinear"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// hill has v = s u and w = r u, and the objective 2s - s^2 - (r - s)^2, which peaks at s = r = 1 with the value 1.
func hill() *Model {
	const v, u, w = 0, 1, 2
	objective := sdp.Form{Products: []sdp.Product{
		{Left: v, Right: u, Coef: 2}, {Left: v, Right: v, Coef: -2}, {Left: v, Right: w, Coef: 2}, {Left: w, Right: w, Coef: -1},
	}}
	return NewModel(&bilinear.Problem{
		Problem:   &sdp.Problem{Dim: 3, Points: [][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, Objective: objective},
		Multiples: []bilinear.Multiple{{Vector: v, Unit: u, Upper: 2}, {Vector: w, Unit: u, Upper: 2}},
	}, nil)
}

func limits(cutoff float64) Options {
	return Options{Tolerance: 1e-6, Cutoff: cutoff, MemoryLimit: 1e9, MaxSteps: 400}
}

func TestAscentGivesUpOnlyBelowItsCutoff(t *testing.T) {
	for cutoff, want := range map[float64]Ending{0.999: Converged, 1.1: CutOff} {
		if got := hill().NewAscent([]float64{0.3, 0.3}, 1, false).Run(t.Context(), limits(cutoff)); got != want {
			t.Errorf("an ascent to 1 against %v ends %v, want %v", cutoff, got, want)
		}
	}
}

func TestPausedAscentKeepsOnlyItsIterate(t *testing.T) {
	a := hill().NewAscent([]float64{0.5, 0.5}, 1, true)
	end := a.Run(t.Context(), limits(math.Inf(-1)))
	if end != Paused || a.Value() > 0.8 || a.table.Gram.Data != nil {
		t.Fatalf("at a fixed level: %v at %v, keeping %d inner products", end, a.Value(), len(a.table.Gram.Data))
	}
	end = a.Run(t.Context(), limits(math.Inf(-1)))
	if end != Converged || a.Best.Lower > 1 || a.Best.Lower < 1-1e-5 {
		t.Errorf("once free: %v at %v", end, a.Best.Lower)
	}
}

func TestAtLevelReachesTheLevel(t *testing.T) {
	m, factors := hill(), []float64{0.3, 0.6}
	for _, ratio := range []float64{0.5, 1.5} {
		want := ratio * m.Level(factors)
		if got := m.Level(m.AtLevel(factors, want)); math.Abs(got-want) > 1e-12 {
			t.Errorf("got the level %v, want %v", got, want)
		}
	}
}

func TestCheckRefusesWhatIsNoMultiple(t *testing.T) {
	m, instance := hill(), &sdp.Instance{Points: [][]float64{{1}, {1}, {1}}}
	if got := m.attained(m.given, instance, []float64{1, 1}, []float64{0}, 1e-6); got != 1 {
		t.Errorf("the maximum is checked as %v", got)
	}
	if got := m.attained(m.given, instance, []float64{1, 1.001}, []float64{0}, 1e-6); !math.IsInf(got, -1) {
		t.Errorf("a wrong factor is checked as %v", got)
	}
}
