package design

import (
	"context"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/minimax"
)

// continuation designs for fewer steps than the target has, and builds each size's starts from the optima of smaller ones.
type continuation struct {
	*search
	stages map[int]*stage
	// best holds the best schedule found at each number of steps.
	best map[int]*schedule
	// prefixes holds what prefix returned.
	prefixes map[prefixKey]*schedule
	// base is the largest of the small designs. The larger ones take their shape from it.
	base *schedule
	// err is the first failure. After it, or once the context ends, no multistart is run.
	err error
}

func newContinuation(s *search) *continuation {
	return &continuation{
		search: s, stages: map[int]*stage{s.target.spec.N: s.target},
		best: map[int]*schedule{}, prefixes: map[prefixKey]*schedule{},
	}
}

// run gives the target a first design as early as it can, and then ever better ones.
func (c *continuation) run(ctx context.Context) error {
	n := c.target.spec.N
	// A matrix can add momentum to any step, so it has no need of long ones.
	if !c.target.tunes(wire.Param_PER_STEP) {
		c.lengthen(ctx, n)
		return c.err
	}
	joinsSuit := true
	for size := 1; size <= min(n, settings.smallSteps); size++ {
		joinsSuit = c.designSmall(ctx, size)
		if size == 1 && n > settings.cheapSteps && c.base != nil {
			c.design(ctx, n, repeats(c.base, n), settings.evaluateOnly)
		}
	}
	if n <= settings.smallSteps || c.base == nil {
		c.lengthen(ctx, n)
		return c.err
	}
	if !joinsSuit {
		c.lengthen(ctx, n)
	}
	if n > 2*settings.smallSteps {
		c.joinAt(ctx, n, []int{c.likelyPlace(n)}, false)
	}
	c.searchPlace(ctx, n)
	return c.err
}

// designSmall designs for a small size from every kind of start, and says whether joins were as good as any.
func (c *continuation) designSmall(ctx context.Context, n int) bool {
	joined, other := math.Inf(1), math.Inf(1)
	if c.base == nil {
		c.designFromSpec(ctx, n)
	} else {
		var places []int
		for place := max(0, c.likelyPlace(n)-settings.placeRadius); place < min(n, c.likelyPlace(n)+settings.placeRadius); place++ {
			places = append(places, place)
		}
		_, joined = c.joinAt(ctx, n, places, true)
		other = c.design(ctx, n, slices.Concat(repeats(c.base, n), c.plainJoins(n, places)), settings.roughTolerance).Value
	}
	if best := c.best[n]; best != nil {
		c.base = best
	}
	return joined <= other+settings.joinMargin*math.Abs(other)
}

// designFromSpec designs for n steps from the spec's own parameters, and from others in case those are unbounded or on a plateau.
func (c *continuation) designFromSpec(ctx context.Context, n int) {
	st := c.stage(ctx, n)
	if st != nil {
		c.design(ctx, n, append([]minimax.Start{{X: st.start}}, st.problem.Retreat(st.start, c.random)...), settings.roughTolerance)
	}
}

// lengthen designs for n steps by lengthening a design for fewer.
func (c *continuation) lengthen(ctx context.Context, n int) *schedule {
	if n == 0 || c.best[n] != nil && n <= settings.smallSteps {
		return c.best[n]
	}
	smaller := c.lengthen(ctx, int(settings.shorterShare*float64(n)))
	if smaller != nil {
		c.design(ctx, n, repeats(smaller, n), settings.roughTolerance)
	} else if n < c.target.spec.N {
		c.designFromSpec(ctx, n)
	}
	return c.best[n]
}

// design runs a multistart at n steps, and keeps its result if it is the best at that size.
func (c *continuation) design(ctx context.Context, n int, starts []minimax.Start, tolerance float64) minimax.Point {
	st := c.stage(ctx, n)
	found := c.tune(ctx, st, starts, tolerance)
	if found.X != nil && (c.best[n] == nil || found.Value < c.best[n].value) {
		c.best[n] = st.schedule(found.X)
		c.best[n].value = found.Value
	}
	return found
}

func (c *continuation) tune(ctx context.Context, st *stage, starts []minimax.Start, tolerance float64) (found minimax.Point) {
	if st == nil || c.err != nil {
		return minimax.Point{Value: math.Inf(1)}
	}
	if c.starts > 0 {
		starts = starts[:min(len(starts), c.starts-1)]
	}
	// A list whose length follows n, without being declared so, has no starts from other sizes.
	if slices.ContainsFunc(starts, func(s minimax.Start) bool { return len(s.X) != len(st.start) }) {
		starts = nil
	}
	found, c.err = c.multistart(ctx, Exploring, st, starts, tolerance)
	return found
}

// stage returns nil if the method refuses n steps.
func (c *continuation) stage(ctx context.Context, n int) *stage {
	st, known := c.stages[n]
	if !known && c.err == nil && ctx.Err() == nil {
		var err error
		st, err = c.target.withN(ctx, n)
		if ctx.Err() == nil {
			c.err = unlessRefused(err)
		}
		c.stages[n] = st
	}
	return st
}

// repeats returns ways to lengthen a schedule to n steps by repeating one of them.
func repeats(s *schedule, n int) []minimax.Start {
	steps := []int{s.n / 2}
	if s.has(wire.Param_PER_STEP) {
		steps = s.shortSteps()
		if extra := len(steps) - settings.maxRepeats; extra > 0 {
			steps = slices.Delete(steps, settings.maxRepeats/2, settings.maxRepeats/2+extra)
		}
	}
	var starts []minimax.Start
	for _, k := range steps {
		copies := slices.Repeat([]piece{{schedule: s, from: k, to: k + 1}}, n-s.n)
		starts = append(starts, splice(slices.Concat([]piece{{schedule: s, to: k}}, copies, []piece{{schedule: s, from: k, to: s.n}})...))
	}
	return starts
}
