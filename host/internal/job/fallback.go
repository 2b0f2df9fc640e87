package job

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// endShare is the share of an interval that counts as its end. A factor that is nearer magnifies the rows' errors too much.
const endShare = 1e-3

// attainedWorstCase is worstCase, but with the classes' fallbacks if the instance may belong to no member.
func attainedWorstCase(ctx context.Context, s *spec.Spec, options Options) (*Result, error) {
	result, err := worstCase(ctx, s, options)
	if err != nil || result.Model == nil || result.Mode == spec.Relax {
		return result, err
	}
	open := slices.DeleteFunc(slices.Clone(result.Model.Multiples), func(m model.Multiple) bool { return len(m.Fallback.GetInside()) == 0 })
	suspect := result.Status == sdp.Unbounded || result.atOpenEnd()
	// False instances at the end also draw ascents away from the true ones near it.
	stalled := result.Status == sdp.Inaccurate && result.Mode == spec.Local
	if len(open) == 0 || !suspect && !stalled {
		return result, nil
	}
	if result.Status == sdp.Unbounded {
		if confirmed, err := result.staysUnbounded(ctx, changed(s, open, (*wire.Fallback).GetConfirm)); confirmed || err != nil {
			return result, err
		}
	}
	inside, err := worstInside(ctx, s, open, options)
	switch {
	case err != nil:
		return nil, err
	case !suspect && !inside.isAbove(result), result.Status == sdp.Unbounded && inside.Status == sdp.Unbounded:
		return result, nil
	}
	inside.dropBound()
	// A search does not answer for a global one, and that the fallback has no instance says nothing of the class.
	if inside.Status == sdp.Solved && s.Solver.Mode == spec.Global || inside.Status == sdp.Infeasible {
		inside.Status, inside.Solution.Status = sdp.Inaccurate, sdp.Inaccurate
	}
	return inside, nil
}

// staysUnbounded reports whether another spec with the same multiples is unbounded at the result's factors.
func (r *Result) staysUnbounded(ctx context.Context, s *spec.Spec) (bool, error) {
	for _, located := range s.Cases() {
		m, err := model.Build(ctx, located.Run())
		switch {
		case ctx.Err() != nil:
			return false, nil
		case err != nil:
			return false, err
		case len(m.Multiples) != len(r.Factors):
			continue
		}
		settings := sdp.Options{Tolerance: s.Solver.Tolerance, MemoryLimit: r.MemoryLimit()}
		if sdp.Solve(ctx, atFactors(m, r.Factors), settings).Status == sdp.Unbounded {
			return true, nil
		}
	}
	return false, nil
}

// atFactors returns the model's program with each multiple fixed.
func atFactors(m *model.Model, factors []float64) *sdp.Problem {
	p := *m.Problem
	p.Points, p.Rows = slices.Clone(p.Points), slices.Clone(p.Rows)
	square := func(point int, less float64) sdp.Form {
		return sdp.Form{Products: []sdp.Product{{Left: int32(point), Right: int32(point), Coef: 1}}, Const: -less}
	}
	for i, multiple := range m.Multiples {
		p.Points = append(p.Points, floats.AddScaledTo(make([]float64, p.Dim), p.Points[multiple.Vector], -factors[i], p.Points[multiple.Unit]))
		p.Rows = append(p.Rows, sdp.Row{Form: square(len(p.Points)-1, 0)}, sdp.Row{Form: square(multiple.Unit, 1), Equal: true})
	}
	return &p
}

// worstInside searches ever nearer to the open ends, each time from where the last search ended.
func worstInside(ctx context.Context, s *spec.Spec, open []model.Multiple, options Options) (best *Result, err error) {
	local := *s
	local.Solver.Mode = spec.Local
	for stage := range open[0].Fallback.GetInside() {
		choose := func(f *wire.Fallback) *wire.Fallback_Change { return f.GetInside()[min(stage, len(f.GetInside())-1)] }
		found, err := worstCase(ctx, changed(&local, open, choose), options)
		if err != nil {
			return nil, err
		}
		if best == nil || !best.isAbove(found) {
			best = found
		}
		options.Starts = [][]float64{found.Factors}
	}
	return best, nil
}

// dropBound keeps only the instance. A bound for parameters that the user did not choose answers nothing that was asked.
func (r *Result) dropBound() {
	if r.Solution == nil || r.Status == sdp.Unbounded {
		return
	}
	r.Solution.Upper, r.Solution.Multipliers, r.Solution.MatrixMultipliers, r.Solution.ZeroScale = math.Inf(1), nil, nil, 0
	r.Lower, r.Upper = measure(r.Model, r.Solution)
	r.ZeroScale, r.Cases, r.Solution.Certified = 0, nil, false
}

// changed applies the chosen change of each multiple's fallback.
func changed(s *spec.Spec, open []model.Multiple, choose func(*wire.Fallback) *wire.Fallback_Change) *spec.Spec {
	for _, m := range open {
		s = s.WithClassParams(m.Role, choose(m.Fallback).GetParams())
	}
	return s
}

func (r *Result) atOpenEnd() bool {
	for i, factor := range r.Factors {
		if m := r.Model.Multiples[i]; m.Fallback != nil && m.Upper-factor <= endShare*(m.Upper-m.Lower) {
			return true
		}
	}
	return false
}

// isAbove reports whether the result has an instance that is clearly worse than the other's.
func (r *Result) isAbove(other *Result) bool {
	attained := func(r *Result) float64 {
		switch {
		case r.Status == sdp.Unbounded:
			return math.MaxFloat64
		case r.Solution == nil:
			return math.Inf(-1)
		}
		return r.Solution.Lower
	}
	return attained(r)-attained(other) > r.Spec.Solver.Gap*math.Abs(attained(r))
}
