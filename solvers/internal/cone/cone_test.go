package cone

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestStepKeepsBothSidesOnOneDiagonal(t *testing.T) {
	c := NewPSD([]float64{1, 1}, 1)
	if !c.Prepare(1, []float64{1, 0.5 * math.Sqrt2, 0}, []float64{0, -0.25 * math.Sqrt2, 2}) {
		t.Fatal("the step left the cone")
	}
	c.Commit()
	primal, dual := make([]float64, 3), make([]float64, 3)
	c.StoreLambda(primal)
	c.StoreLambda(dual)
	c.Congruence(primal, c.Root, false)
	c.Congruence(dual, c.Inverse, true)
	if !floats.EqualApprox(primal, []float64{2, 0.5 * math.Sqrt2, 1}, 1e-12) || !floats.EqualApprox(dual, []float64{1, -0.25 * math.Sqrt2, 3}, 1e-12) {
		t.Errorf("got the sides %v and %v", primal, dual)
	}
}

func TestShrinkRateFindsTheBoundary(t *testing.T) {
	c, down := NewPSD([]float64{1, 1}, 1), []float64{-4, 0, 1}
	if rate := c.ShrinkRate(down); math.Abs(rate-4) > 1e-6 || c.Prepare(0.3, down, down) {
		t.Errorf("got the rate %g, or a step past it", rate)
	}
}
