package sensitivity

import (
	"errors"
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/bilinear"
	"github.com/pepsmith/pepsmith/solvers/internal/interval"
	"github.com/pepsmith/pepsmith/solvers/internal/nlp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// quotient maximizes t under x t <= |g|^2 <= 1, so its maximum is 1 / x.
func quotient(x []float64) (*bilinear.Problem, error) {
	scalar := func(coef float64) []sdp.Term { return []sdp.Term{{Coef: coef}} }
	return &bilinear.Problem{Problem: &sdp.Problem{
		Dim: 1, Points: [][]float64{{1}}, Scalars: 1, Objective: sdp.Form{Scalars: scalar(1)},
		Rows: []sdp.Row{
			{Form: sdp.Form{Scalars: scalar(x[0]), Products: []sdp.Product{{Coef: -1}}}},
			{Form: sdp.Form{Products: []sdp.Product{{Coef: 1}}, Const: -1}},
		},
	}}, nil
}

func TestSlopesOfAQuotient(t *testing.T) {
	x := []float64{2}
	p, _ := quotient(x)
	solution := sdp.Solve(t.Context(), p.Problem, sdp.Options{})
	gradient, err := Gradient(t.Context(), quotient, interval.Box{{Lower: 1, Upper: 2}}, x, x, p, nlp.Result{Solution: *solution}, 0)
	if err != nil || len(gradient) != 1 || math.Abs(gradient[0]+0.25) > 1e-4 {
		t.Errorf("the gradient is %v, with the error %v", gradient, err)
	}

	linear := Linearize(p.Problem, solution, []sdp.Slope{{Rows: []sdp.RowSlope{{Form: sdp.Form{Scalars: []sdp.Term{{Coef: 1}}}}}}})
	step, predicted, err := linear.Step(t.Context(), []float64{-0.1}, []float64{0.1}, sdp.Options{})
	if err != nil || len(step) != 1 || math.Abs(step[0]-0.1) > 1e-4 || math.Abs(predicted-0.475) > 1e-4 {
		t.Errorf("the step is %v to %v, with the error %v", step, predicted, err)
	}
	_, _, err = linear.Step(t.Context(), []float64{-0.1}, []float64{0.1}, sdp.Options{MemoryLimit: 1})
	if large, ok := errors.AsType[*TooLargeError](err); !ok || large.NeededBytes <= 1 {
		t.Errorf("a step within one byte gives %v", err)
	}
}
