package minimax

import (
	"context"

	"github.com/pepsmith/pepsmith/solvers/internal/sensitivity"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Family is a semidefinite program whose data depend smoothly on parameters.
// It must be safe for concurrent use.
type Family interface {
	// At returns the program at x, or nil if there is none.
	At(ctx context.Context, x []float64) (*sdp.Problem, error)
	// Slopes returns the derivative of the program at x along each parameter, or nil if there is none.
	Slopes(ctx context.Context, x []float64) ([]sdp.Slope, error)
}

// Semidefinite is the Model whose worst case is the maximum of a family's program.
type Semidefinite struct {
	Family Family
	// Nonnegative says that no maximum is negative; see sdp.Options.
	Nonnegative bool
	// MemoryLimit is in bytes, and a solve that would pass it gives a *TooLargeError. The default is sdp.DefaultMemoryLimit.
	MemoryLimit float64
}

// Evaluate solves the program at x. Its value is the checked upper bound, so a solve that misses
// the tolerance can only make x look worse than it is.
func (m Semidefinite) Evaluate(ctx context.Context, x []float64, tolerance float64) (Local, error) {
	problem, err := m.Family.At(ctx, x)
	if problem == nil || err != nil {
		return nil, err
	}
	solution := sdp.Solve(ctx, problem, sdp.Options{Tolerance: tolerance, Nonnegative: m.Nonnegative, MemoryLimit: m.MemoryLimit})
	if !sensitivity.HasUpperBound(solution) {
		return nil, sensitivity.Refusal(solution)
	}
	return &solved{model: m, x: x, problem: problem, solution: solution}, nil
}

// solved is a family's program and its solution at one point.
type solved struct {
	model    Semidefinite
	x        []float64
	problem  *sdp.Problem
	solution *sdp.Solution
	// linear is built at the first step, since a rejected point never needs it.
	linear *sensitivity.Linearization
}

func (s *solved) Value() float64 { return s.solution.Upper }

func (s *solved) Step(ctx context.Context, lower, upper []float64, tolerance float64) ([]float64, float64, error) {
	if s.solution.ZeroScale > 0 {
		// What is left of a worst case of zero is rounding.
		return make([]float64, len(s.x)), s.Value(), nil
	}
	if s.linear == nil {
		slopes, err := s.model.Family.Slopes(ctx, s.x)
		if slopes == nil || err != nil {
			return nil, 0, err
		}
		s.linear = sensitivity.Linearize(s.problem, s.solution, slopes)
	}
	return s.linear.Step(ctx, lower, upper, sdp.Options{Tolerance: tolerance, MemoryLimit: s.model.MemoryLimit})
}
