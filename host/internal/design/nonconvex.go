package design

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/solvers/minimax"
	"github.com/pepsmith/pepsmith/solvers/qcqp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// nonconvex is a design whose worst case is not one semidefinite program: the model has
// multiples, or the optimum's location splits it into cases.
type nonconvex struct {
	stage   *stage
	problem minimax.Nonconvex
	// multiples counts those of the first case.
	multiples int
	// checked holds every check, so that none is made twice.
	checked []checkedPoint
	// reached is the end of the last descent, with the worst of the known cases there.
	reached minimax.Point
}

type checkedPoint struct {
	x      []float64
	result *job.Result
}

// newNonconvex returns nil if one semidefinite program is the stage's whole worst case.
func newNonconvex(ctx context.Context, st *stage) (*nonconvex, error) {
	built, err := st.family.At(ctx, st.start)
	if large, ok := errors.AsType[*model.TooLarge](err); ok {
		err = job.TooLarge(large.Bytes, st.spec.Solver)
	}
	cases, solver := st.spec.Cases(), st.spec.Solver
	if err != nil || len(cases) == 1 && len(built.Multiples) == 0 {
		return nil, err
	}
	nc := &nonconvex{stage: st, multiples: len(built.Multiples), problem: minimax.Nonconvex{
		Lower: st.problem.Lower, Upper: st.problem.Upper,
		Search: qcqp.Options{Seed: solver.Seed, MemoryLimit: st.memoryLimit(built), Nonnegative: built.Trace.GetNonnegative()},
	}}
	for _, located := range cases {
		family, err := st.newFamily(ctx, located)
		if err != nil {
			return nil, err
		}
		nc.problem.Cases = append(nc.problem.Cases, func(ctx context.Context, x []float64) (*qcqp.Problem, error) {
			built, err := family.At(ctx, x)
			if err != nil {
				return nil, unlessRefused(err)
			}
			if solver.Mode == spec.Relax {
				return &qcqp.Problem{Problem: job.Convex(built)}, nil
			}
			return job.Nonconvex(built), nil
		})
	}
	return nc, nil
}

// check makes a fresh multistart at x, and has later descents follow the worst case that it finds.
func (nc *nonconvex) check(ctx context.Context, x []float64) (*job.Result, error) {
	at := slices.IndexFunc(nc.checked, func(c checkedPoint) bool { return slices.Equal(c.x, x) })
	if at < 0 {
		s := *nc.stage.specAt(x)
		if s.Solver.Mode == spec.Global {
			s.Solver.Mode = spec.Local
		}
		result, err := nc.search(ctx, &s, x)
		if err != nil || ctx.Err() != nil {
			return result, err
		}
		at, nc.checked = len(nc.checked), append(nc.checked, checkedPoint{x, result})
	}
	result := nc.checked[at].result
	if !math.IsInf(maximum(result), 0) {
		nc.problem.Remember(max(0, slices.IndexFunc(result.Cases, func(c job.Case) bool { return c.Won })), result.Factors)
	}
	return result, nil
}

// search bounds s, the spec at x. At the end of a descent it also tries another seed, since a
// descent seeks out what one search misses. If a worse case is then known, it starts from that.
func (nc *nonconvex) search(ctx context.Context, s *spec.Spec, x []float64) (*job.Result, error) {
	fresh, err := job.Bound(ctx, s, job.Options{Log: nc.stage.log})
	if err != nil || fresh.Mode != spec.Local || !slices.Equal(x, nc.reached.X) || clearlyExceeds(maximum(fresh), nc.reached.Value) {
		return fresh, err
	}
	reseeded := *s
	reseeded.Solver.Seed += uint64(len(nc.checked))
	second, err := job.Bound(ctx, &reseeded, job.Options{})
	if err != nil || second.Status == sdp.Unbounded {
		return second, err
	}
	if !clearlyExceeds(max(nc.reached.Value, maximum(second)), maximum(fresh)) {
		return fresh, nil
	}
	guided, err := job.Bound(ctx, s, job.Options{Starts: append(nc.problem.Summits(), second.Factors)})
	if err != nil || maximum(guided) > maximum(fresh) {
		return guided, err
	}
	return fresh, nil
}

// clearlyExceeds says whether a worst case is clearly larger than the expected one.
func clearlyExceeds(found, expected float64) bool {
	return found > expected+settings.worseMargin*math.Abs(expected)
}

// bound is a fresh bound of the design at x.
func (st *stage) bound(ctx context.Context, x []float64) (*job.Result, error) {
	if st.nonconvex != nil && st.spec.Solver.Mode != spec.Global {
		return st.nonconvex.check(ctx, x)
	}
	return job.Bound(ctx, st.specAt(x), job.Options{Log: st.log})
}
