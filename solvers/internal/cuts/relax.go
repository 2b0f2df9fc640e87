package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/bilinear"
	"github.com/pepsmith/pepsmith/solvers/internal/interval"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Relaxation gives the program of a box. With many multiples it goes without the Angle and Capped
// cuts and, unless it is thorough, the Scaled ones of infinite intervals.
func (c *Cutter) Relaxation(box interval.Box, thorough bool) *sdp.Problem {
	cuts := c.All(box)
	if len(box) > settings.mostForAllCuts {
		cuts = slices.DeleteFunc(cuts, func(cut Cut) bool {
			return cut.Family == Angle || cut.Family == Capped ||
				cut.Family == Scaled && !thorough && math.IsInf(box[cut.First.multiple()].Width(), 0)
		})
	}
	return c.Program(box, cuts)
}

// Bound solves the relaxation of a problem, and tightens the intervals if that has no bound.
// They still hold the factors of every instance.
func Bound(ctx context.Context, p *bilinear.Problem, options sdp.Options) (*sdp.Solution, interval.Box) {
	c, box := New(p), bilinear.Box(p)
	solve := func(thorough bool) *sdp.Solution {
		relaxed := sdp.Solve(ctx, c.Relaxation(box, thorough), options)
		if relaxed.Status == sdp.Inaccurate && !(relaxed.Upper-relaxed.Lower <= settings.wideBracket*math.Abs(relaxed.Upper)) {
			relaxed.Upper, relaxed.Multipliers, relaxed.MatrixMultipliers = math.Inf(1), nil, nil
		}
		return relaxed
	}
	whole := solve(false)
	if !math.IsInf(whole.Upper, 1) || whole.Status != sdp.Unbounded && whole.Status != sdp.Inaccurate {
		return whole, box
	}
	for pass := range settings.narrowingPasses {
		moved, hasMoreCuts := c.narrow(ctx, box, options.MemoryLimit), pass == 0 && len(box) > settings.mostForAllCuts
		if !moved && !hasMoreCuts {
			break
		}
		if narrowed := solve(true); !math.IsInf(narrowed.Upper, 0) {
			narrowed.Multipliers, narrowed.MatrixMultipliers = nil, nil
			return narrowed, box
		}
	}
	if ctx.Err() != nil {
		whole.Status = sdp.Stopped
	}
	return whole, box
}

// narrow moves each outer end in to the checked extreme of its factor over the relaxation, and reports whether any moved.
func (c *Cutter) narrow(ctx context.Context, box interval.Box, memoryLimit float64) (moved bool) {
	for _, e := range bilinear.OuterEnds(c.Problem) {
		in, end, program := box[e.Multiple], e.In(box), c.Relaxation(box, true)
		program.Objective = e.Objective
		margin := settings.narrowingSlack * in.Width()
		reach := sdp.Solve(ctx, program, sdp.Options{Tolerance: settings.narrowingSlack, MemoryLimit: memoryLimit}).Upper + margin
		if reach < *end*e.Sign-margin && in.Nearest(e.Sign*reach) == e.Sign*reach {
			*end, moved = e.Sign*reach, true
		}
	}
	return moved
}
