package sdp

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"math"

	"github.com/pepsmith/pepsmith/solvers/internal/budget"
	"github.com/pepsmith/pepsmith/solvers/internal/check"
	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
	"github.com/pepsmith/pepsmith/solvers/internal/ipm"
	"github.com/pepsmith/pepsmith/solvers/internal/kkt"
	"github.com/pepsmith/pepsmith/solvers/internal/presolve"
	"github.com/pepsmith/pepsmith/solvers/internal/rowgen"
)

// attempt is one way to go about a problem. If one ends inaccurate, the next is tried.
type attempt struct {
	name       string
	steps      presolve.Steps
	startingMu float64
}

var settings = struct {
	attempts                                                 []attempt
	retryFlops, leastFeasibility, mostFeasibility, zeroWidth float64
}{
	attempts: []attempt{
		{"default", presolve.Steps{UnseenRounds: 1, FindSizes: true}, 1},
		{"unseen vectors kept", presolve.Steps{UnseenRounds: 0, FindSizes: true}, 100},
		{"unscaled", presolve.Steps{UnseenRounds: 1, FindSizes: false}, 100},
		// This one turns growth without a ray, as of a square root, into a ray.
		{"unseen vectors freed repeatedly", presolve.Steps{UnseenRounds: 8, FindSizes: true}, 1},
	},
	retryFlops:       1e10,                         // a problem with a costlier factorization gets one attempt
	leastFeasibility: 1e-10, mostFeasibility: 1e-6, // a residual follows the tolerance, within what doubles reach and what is safe
	zeroWidth: 1e-2, // of the tolerance times its scale, within which a maximum counts as zero
}

// solver holds what the attempts at one problem share.
type solver struct {
	Options
	attempt    attempt
	iterations int
	// neededBytes is set once a factorization has been refused for its size.
	neededBytes float64
}

// Solve finds the maximum of a problem, and checks both sides against the problem as given.
// If the context ends first, it returns what is known by then.
func Solve(ctx context.Context, p *Problem, options Options) *Solution {
	options.Tolerance = cmp.Or(options.Tolerance, DefaultTolerance)
	options.MemoryLimit = cmp.Or(options.MemoryLimit, DefaultMemoryLimit)
	options.Log = cmp.Or(options.Log, io.Discard)
	if needed := presolve.Bytes(p); needed > options.MemoryLimit {
		return &Solution{Status: TooLarge, Lower: math.Inf(-1), Upper: math.Inf(1), NeededBytes: needed}
	}
	s := &solver{Options: options}
	fmt.Fprintf(s.Log, "problem: %d vectors, %d scalars, %d rows, %d matrices; tolerance %g\n", p.Dim, p.Scalars, len(p.Rows), len(p.Matrices), s.Tolerance)
	var best *Solution
	for _, s.attempt = range settings.attempts {
		solution, retry := s.solve(ctx, s.presolve(ctx, p))
		best = merge(best, solution)
		best.Status = s.status(ctx, best)
		fmt.Fprintf(s.Log, "%v after attempt %q: lower %.10g, upper %.10g\n", best.Status, s.attempt.name, best.Lower, best.Upper)
		if best.Status != Inaccurate || !retry {
			break
		}
	}
	// Sides that meet within the tolerance may cross by rounding. Otherwise one is wrong, and neither is trusted.
	if best.Lower > best.Upper && best.Status == Solved {
		best.Lower, best.Upper = best.Upper, best.Lower
	} else if best.Lower > best.Upper {
		best.Lower, best.Upper = math.Inf(-1), math.Inf(1)
	}
	best.Iterations = s.iterations
	if best.Status == TooLarge {
		best.NeededBytes = s.neededBytes
	}
	return best
}

func (s *solver) presolve(ctx context.Context, p *Problem) *presolve.Problem {
	defer budget.Reserve(ctx, presolve.Bytes(p), s.MemoryLimit)()
	r := presolve.Run(p, s.attempt.steps)
	fmt.Fprintf(s.Log, "attempt %q\npresolve: %d vectors, %d scalars, %d inequalities and %d equalities remain\n",
		s.attempt.name, r.Points.Cols, len(r.ScalarSizes), len(r.Inequalities), len(r.Equalities))
	return r
}

// merge keeps the better of each side.
func merge(earlier, later *Solution) *Solution {
	if earlier == nil || later.Status != Inaccurate {
		return later
	}
	if later.Lower > earlier.Lower {
		earlier.Lower, earlier.Instance = later.Lower, later.Instance
	}
	if later.Upper < earlier.Upper {
		earlier.Upper, earlier.Multipliers, earlier.MatrixMultipliers = later.Upper, later.Multipliers, later.MatrixMultipliers
	}
	return earlier
}

func (s *solver) status(ctx context.Context, best *Solution) Status {
	switch {
	case best.Status != Inaccurate:
		return best.Status
	case check.Bracket{Lower: best.Lower, Upper: best.Upper}.RelativeGap() <= s.Tolerance:
		return Solved
	case ctx.Err() != nil:
		return Stopped
	case s.neededBytes > 0:
		return TooLarge
	}
	return Inaccurate
}

// solve makes the current attempt. It also says whether another is worth trying.
func (s *solver) solve(ctx context.Context, r *presolve.Problem) (_ *Solution, retry bool) {
	aim := ipm.Goal{Gap: s.Tolerance / ipm.Overshoot}
	aim.Feasibility = max(settings.leastFeasibility, min(settings.mostFeasibility, aim.Gap))
	surelyZero := r.IsHomogeneous() || r.CannotExceedZero()
	if surelyZero || !s.Nonnegative {
		aim.Width = settings.zeroWidth * aim.Gap * r.ObjectiveSize
	}
	found := s.generateRows(ctx, r, aim)
	scale := 0.0
	if found.HoldsZero(ipm.Overshoot * aim.Width) {
		scale = s.zeroScale(ctx, r, surelyZero)
		if scale < r.ObjectiveSize {
			aim.Width = settings.zeroWidth * aim.Gap * scale
			found = s.generateRows(ctx, r, aim)
		}
	}

	solution := postsolve(r, found, aim.Feasibility)
	known := check.Bracket{Lower: solution.Lower, Upper: solution.Upper}
	switch {
	case found.Infeasible:
		solution.Status = Infeasible
	case found.Ray != nil:
		solution = s.confirmUnbounded(ctx, r, found.Ray, aim.Feasibility)
	case known.HoldsZero(settings.zeroWidth * s.Tolerance * scale):
		solution.Status, solution.ZeroScale = Solved, cmp.Or(scale, r.ObjectiveSize)
		if surelyZero {
			solution.Upper = 0
		}
	case known.RelativeGap() <= s.Tolerance:
		solution.Status = Solved
	}
	exhausted := found.AtRounding && !math.IsInf(known.Lower, -1)
	return solution, !exhausted && solution.Status == Inaccurate && kkt.Cheapest(found.Program, 1).Flops <= settings.retryFlops
}

// zeroScale gives the scale against which a bracket around zero may be judged, or zero if there is none.
//
// A tiny maximum and a true zero look alike in floating point. They differ in how low the objective
// can go: if it reaches well below zero, a maximum this small is zero for any purpose, but if it
// stays near zero throughout, that smallness is the answer and needs its own digits.
func (s *solver) zeroScale(ctx context.Context, r *presolve.Problem, surelyZero bool) float64 {
	if surelyZero {
		return r.ObjectiveSize
	}
	fmt.Fprintln(s.Log, "the value is near zero: minimizing the objective, for a scale")
	opposite := *r
	opposite.Reduced.Objective = Form{}
	form.Add(&opposite.Reduced.Objective, -1, r.Reduced.Objective)
	lowest := s.generateRows(ctx, &opposite, ipm.Goal{Gap: 0.1, Feasibility: 1e-7, Width: 1e-6 * r.ObjectiveSize})
	switch {
	case lowest.Ray != nil:
		return r.ObjectiveSize
	case lowest.Lower > 1e-4*r.ObjectiveSize:
		return math.Min(lowest.Lower, r.ObjectiveSize)
	}
	return 0
}

// confirmUnbounded looks for a feasible point, without which a ray means nothing.
func (s *solver) confirmUnbounded(ctx context.Context, r *presolve.Problem, ray *check.Candidate, feasibility float64) *Solution {
	fmt.Fprintln(s.Log, "looking for a feasible point")
	aimless := *r
	aimless.Reduced.Objective = Form{}
	found := s.generateRows(ctx, &aimless, ipm.Goal{Gap: 1, Feasibility: feasibility, Width: 1e-3 * r.ObjectiveSize})
	solution := &Solution{Lower: math.Inf(-1), Upper: math.Inf(1)}
	switch {
	case found.Infeasible:
		solution.Status = Infeasible
		solution.Multipliers, solution.MatrixMultipliers = r.LiftMultipliers(found.Program, found.Dual.Multipliers)
	case !math.IsInf(found.Lower, -1):
		solution.Status, solution.Instance, solution.Ray = Unbounded, r.Lift(found.Primal), r.LiftRay(ray)
	}
	return solution
}

// postsolve states an outcome in the terms of the original problem.
func postsolve(r *presolve.Problem, found *ipm.Outcome, feasibility float64) *Solution {
	s := &Solution{Lower: math.Inf(-1), Upper: math.Inf(1)}
	if found.Dual != nil {
		s.Multipliers, s.MatrixMultipliers = r.LiftMultipliers(found.Program, found.Dual.Multipliers)
	}
	if !found.Infeasible && found.Ray == nil && found.Primal != nil {
		s.Instance = r.Lift(found.Primal)
		below, above := r.Audit(found.Primal, s.Instance, s.Multipliers, s.MatrixMultipliers, feasibility)
		s.Lower, s.Upper = found.Lower-below, found.Upper+above
	}
	return s
}

func (s *solver) generateRows(ctx context.Context, r *presolve.Problem, aim ipm.Goal) *ipm.Outcome {
	return rowgen.Solve(ctx, r, rowgen.Neighbours, s.solveProgram, aim)
}

// solveProgram solves a selection of a problem's rows.
func (s *solver) solveProgram(ctx context.Context, r *presolve.Problem, p *conic.Program, options ipm.Options) *ipm.Outcome {
	if needed := kkt.MemoryOf(p, kkt.Cheapest(p, 1).Form); needed > s.MemoryLimit {
		s.neededBytes = needed
		return &ipm.Outcome{Bracket: check.OpenBracket(), Program: p}
	}
	if proof := r.ContradictionIn(p); proof != nil {
		return &ipm.Outcome{Bracket: check.OpenBracket(), Program: p, Infeasible: true, Dual: proof}
	}
	if ray := presolve.PinDependentScalars(p); ray != nil {
		return &ipm.Outcome{Bracket: check.OpenBracket(), Program: p, Ray: ray}
	}
	fmt.Fprintf(s.Log, "with %d of %d inequalities\n%5s %17s %17s %8s %5s  %s\n", p.Inequalities, len(r.Inequalities), "iter", "primal", "dual", "gap", "step", "factorization")
	options.StartingMu, options.MemoryLimit, options.Observe = s.attempt.startingMu, s.MemoryLimit, s.observe
	found := ipm.Solve(ctx, p, options)
	s.neededBytes = max(s.neededBytes, found.NeededBytes)
	fmt.Fprintln(s.Log, found.Reason)
	return found
}

func (s *solver) observe(it ipm.Iteration) {
	s.iterations++
	fmt.Fprintf(s.Log, "%5d %17.10e %17.10e %8.1e %5.3f  %v\n", s.iterations, it.Primal, it.Dual, it.Gap, it.Step, it.Form)
	if s.Progress != nil {
		s.Progress(Progress{Iteration: s.iterations, Primal: it.Primal, Dual: it.Dual})
	}
}
