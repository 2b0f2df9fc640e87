package qcqp

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/pepsmith/pepsmith/solvers/internal/budget"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// sideBySideBytes is the most that an ascent may take if the relaxation is to run beside it.
const sideBySideBytes = 30e6

// Local searches for a good instance from several starts, and so bounds the maximum from below.
//
// Lower is attained by Instance, with Factors. Upper and the multipliers are those of Relax;
// Upper is +Inf if that gives no bound. Solved means that the search converged at Lower, not that
// no better instance exists. If the context ends first, the status is Stopped, with the best so far.
func Local(ctx context.Context, p *Problem, options Options) *Solution {
	if len(p.Multiples) == 0 {
		return &Solution{Solution: *sdp.Solve(ctx, p.Problem, options.convex())}
	}
	s := newLocalSearch(p, options)
	relaxed := s.exploreAndRelax(ctx)
	if relaxed.Status == sdp.Infeasible {
		return &Solution{Solution: *relaxed.Solution}
	}
	if math.IsInf(relaxed.Upper, 1) {
		s.probeEnds(ctx, relaxed.box)
	}
	best := s.outcome(ctx)
	if best.Status == sdp.Unbounded {
		return best
	}
	best.Upper, best.Multipliers, best.MatrixMultipliers = max(relaxed.Upper, best.Lower), relaxed.Multipliers, relaxed.MatrixMultipliers
	best.ZeroScale = relaxed.ZeroScale
	width := relaxed.Upper - best.Lower
	if best.Status == sdp.Inaccurate && !math.IsInf(width, 0) && math.Abs(width) <= s.tolerance()*math.Abs(best.Lower) {
		best.Status = sdp.Solved
	}
	return best
}

// exploreAndRelax runs the ascents and the relaxation: side by side, unless the problem is large
// enough for their memory to matter.
func (s *localSearch) exploreAndRelax(ctx context.Context) rootBound {
	if s.options.SkipUpper {
		s.explore(ctx)
		return rootBound{&nothingAttained().Solution, wholeBox(s.given)}
	}
	relax := func() rootBound {
		relaxed := boundRoot(ctx, s.given, s.options)
		s.report(math.Inf(-1), relaxed.Upper)
		return relaxed
	}
	if _, bytes := s.newtonCost(); bytes > sideBySideBytes {
		s.explore(ctx)
		return relax()
	}
	searching, stop := context.WithCancel(ctx)
	defer stop()
	bound := make(chan rootBound, 1)
	go func() {
		relaxed := relax()
		if relaxed.Status == sdp.Infeasible {
			stop()
		}
		bound <- relaxed
	}()
	s.explore(searching)
	return <-bound
}

// climb makes one ascent from some factors, which need not be feasible. Its Upper is +Inf.
func climb(ctx context.Context, p *Problem, factors []float64, options Options) *Solution {
	options.Progress = nil
	s := newLocalSearch(p, options)
	s.ascendFrom(ctx, []ascentStart{{factors: factors, anchorWeight: warmAnchor}})
	return s.outcome(ctx)
}

// localSearch runs ascents and keeps their results.
type localSearch struct {
	*landscape
	options Options
	// summits holds the end of each ascent, best first.
	summits []*Solution

	mutex    sync.Mutex
	progress Progress
	// glimpsed is the best value of a nearly feasible point at which an ascent ended.
	glimpsed float64
	// settled says that some such ascent had little left to gain.
	settled bool
}

func newLocalSearch(p *Problem, options Options) *localSearch {
	return &localSearch{landscape: newLandscape(p), options: options, glimpsed: math.Inf(-1), progress: Progress{Lower: math.Inf(-1), Upper: math.Inf(1)}}
}

func (s *localSearch) tolerance() float64 { return cmp.Or(s.options.Tolerance, sdp.DefaultTolerance) }

func (s *localSearch) report(lower, upper float64) {
	if s.options.Progress == nil {
		return
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.progress.Lower, s.progress.Upper = max(s.progress.Lower, lower), min(s.progress.Upper, upper)
	s.progress.Solves++
	s.options.Progress(s.progress)
}

// atOnce is the number of ascents that fit in the memory limit together.
func (s *localSearch) atOnce() int {
	_, bytes := s.newtonCost()
	return int(min(maxStarts, cmp.Or(s.options.MemoryLimit, sdp.DefaultMemoryLimit)/bytes))
}

// inParallel runs ascents on the free cores, as many at once as the memory limit allows.
func (s *localSearch) inParallel(count int, ascend func(k int)) {
	for first, atOnce := 0, s.atOnce(); first < count; first += atOnce {
		budget.Parallel(min(atOnce, count-first), func(k int) { ascend(first + k) })
	}
}

func (s *localSearch) ascendFrom(ctx context.Context, starts []ascentStart) {
	if s.atOnce() == 0 {
		return
	}
	found := make([]*Solution, len(starts))
	s.inParallel(len(starts), func(k int) { found[k] = s.ascend(ctx, starts[k]) })
	s.keep(found...)
}

func (s *localSearch) keep(found ...*Solution) {
	s.summits = append(s.summits, found...)
	slices.SortStableFunc(s.summits, func(a, b *Solution) int { return cmp.Compare(b.Lower, a.Lower) })
}

func nothingAttained() *Solution {
	return &Solution{Solution: sdp.Solution{Lower: math.Inf(-1), Upper: math.Inf(1)}}
}

// ascend gives the checked end of one ascent.
func (s *localSearch) ascend(ctx context.Context, start ascentStart) *Solution {
	a := s.newAscent(start.factors, start.anchorWeight)
	a.stubborn = start.stubborn
	if start.held {
		a.holdLevel()
	}
	return s.finish(ctx, a, cmp.Or(start.maxSteps, usualSteps))
}

// finish runs an ascent to its end. It gives up below the best summit of the earlier waves, if that is a converged one.
func (s *localSearch) finish(ctx context.Context, a *ascent, maxSteps int) *Solution {
	a.rival = math.Inf(-1)
	if len(s.summits) > 0 && slices.ContainsFunc(s.summits, s.confirms) {
		a.rival = s.summits[0].Lower
	}
	end := a.run(ctx, s.tolerance(), maxSteps)
	if end == paused {
		end = a.run(ctx, s.tolerance(), maxSteps)
	}
	a.keepIfBest(s.tolerance())
	found := a.best
	found.Iterations = a.steps
	if a.isNearlyFeasible() {
		s.mutex.Lock()
		s.glimpsed = max(s.glimpsed, a.givenValue())
		s.settled = s.settled || end == converged || a.dualityGap() <= 2e-2*math.Abs(a.value)
		s.mutex.Unlock()
	}
	switch {
	case end == converged:
		found.Status = sdp.Solved
	case ctx.Err() != nil:
		found.Status = sdp.Stopped
	case end == stalled:
		found = s.salvage(ctx, a)
	}
	s.report(found.Lower, math.Inf(1))
	return found
}

// outcome picks the best summit. It is solved if some ascent converged at its value,
// and none stalled at a clearly better one.
func (s *localSearch) outcome(ctx context.Context) *Solution {
	best := nothingAttained()
	if len(s.summits) == 0 {
		best.Status = sdp.TooLarge
		_, best.NeededBytes = s.newtonCost()
		return best
	}
	*best = *s.summits[0]
	best.Iterations = 0
	for _, summit := range s.summits {
		if summit.Status == sdp.Unbounded {
			return summit
		}
		best.Iterations += summit.Iterations
		if s.confirms(summit) {
			best.Status = sdp.Solved
		}
	}
	if s.glimpsed-best.Lower > 1e-3*max(math.Abs(best.Lower), 1e-3*s.objectiveSize) {
		best.Status = sdp.Inaccurate
	}
	if ctx.Err() != nil {
		best.Status = sdp.Stopped
	}
	return best
}

// confirms reports whether an ascent converged at the best value.
func (s *localSearch) confirms(summit *Solution) bool {
	best := s.summits[0].Lower
	return summit.Status == sdp.Solved && best-summit.Lower <= 10*s.tolerance()*math.Abs(best)
}
