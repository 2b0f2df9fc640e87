package multistart

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/budget"
	"github.com/pepsmith/pepsmith/solvers/internal/nlp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// sample estimates the best value at one level of the factors.
type sample struct {
	logLevel, value float64
	factors         []float64
	// ascent is set if it was paused here, and so can go on.
	ascent *nlp.Ascent
	steps  int
	end    nlp.Ending
	// isMaximum says that a free ascent converged here.
	isMaximum bool
	// infeasible says that no feasible point was found. The value is then a guess, and the profile ends here.
	infeasible bool
}

// profile has samples in order of level. Maxima tend to lie along one ridge, on which the factors grow
// together. An ascent creeps along that ridge, but it quickly finds the best point at a given level.
type profile []sample

func byLevel(a, b sample) int { return cmp.Compare(a.logLevel, b.logLevel) }

func byValue(a, b sample) int { return cmp.Compare(b.value, a.value) }

// continueInLevel samples the best value as a function of the level, and then frees the most promising samples.
func (s *Search) continueInLevel(ctx context.Context) {
	if math.IsInf(s.maxima[0].Lower, 0) {
		return
	}
	_, running, paused := s.model.Cost()
	count := int(min(float64(s.levels), (s.options.Convex.MemoryLimit-running)/paused))
	defer budget.Hold(float64(count) * paused)()
	samples := s.knownSamples()
	for left := count; left > 0 && ctx.Err() == nil; left -= settings.wave {
		next := samples.candidates(s.maxima[0].Lower)
		next = next[:min(len(next), left, settings.wave)]
		budget.Parallel(len(next), func(k int) { next[k] = s.sampleAt(ctx, next[k]) })
		for _, at := range next {
			s.log("fixed level", at.steps, at.end, at.value)
		}
		samples = append(samples, next...)
		slices.SortStableFunc(samples, byLevel)
	}
	for wave := range slices.Chunk(samples.promising(s.maxima[0].Lower), settings.wave) {
		s.ascend(ctx, wave...)
	}
}

// knownSamples begins a profile with the best maximum at each level, or else with typical factors.
func (s *Search) knownSamples() profile {
	var samples profile
	for _, m := range s.maxima {
		if math.IsInf(m.Lower, 0) || s.model.Level(m.Factors) < nlp.LeastLevel {
			continue
		}
		at := sample{logLevel: math.Log(s.model.Level(m.Factors)), value: m.Lower, factors: m.Factors, isMaximum: m.Status == sdp.Solved}
		if !slices.ContainsFunc(samples, func(other sample) bool { return math.Abs(other.logLevel-at.logLevel) < settings.leastStride }) {
			samples = append(samples, at)
		}
	}
	if len(samples) == 0 {
		factors := s.typicalFactors()
		return profile{{logLevel: math.Log(max(nlp.LeastLevel, s.model.Level(factors))), value: s.maxima[0].Lower, factors: factors}}
	}
	slices.SortStableFunc(samples, byLevel)
	return samples
}

// candidates lists the untried levels that could beat the best value, likeliest first.
// Each has an optimistic value, and the factors of a neighbour.
func (p profile) candidates(incumbent float64) profile {
	best := max(incumbent, slices.MinFunc(p, byValue).value)
	bulge := func(stride float64) float64 { return settings.curvature * math.Abs(best) * stride * stride }
	top, bottom, stride := p[len(p)-1], p[0], settings.stride
	var open profile
	if !top.infeasible {
		open = append(open, sample{logLevel: top.logLevel + stride, value: top.value + settings.upwardHope*bulge(stride), factors: top.factors})
	}
	if below := bottom.logLevel - stride; below > math.Log(nlp.LeastLevel) && !bottom.infeasible {
		open = append(open, sample{logLevel: below, value: bottom.value + settings.downwardHope*bulge(stride), factors: bottom.factors})
	}
	for k, above := range p[1:] {
		if apart := above.logLevel - p[k].logLevel; apart >= settings.leastStride && (!p[k].infeasible || !above.infeasible) {
			better := slices.MinFunc(p[k:k+2], byValue)
			open = append(open, sample{logLevel: above.logLevel - apart/2, value: (p[k].value+above.value)/2 + bulge(apart/2), factors: better.factors})
		}
	}
	slices.SortStableFunc(open, byValue)
	return slices.DeleteFunc(open, func(at sample) bool { return !(at.value > best+settings.sampleError*math.Abs(best)) })
}

// promising gives the paused ascents that may lead to a new maximum above the incumbent, best first.
func (p profile) promising(incumbent float64) []start {
	var starts []start
	best := max(incumbent, slices.MinFunc(p, byValue).value)
	for k, at := range p {
		dominated := slices.ContainsFunc(p[max(0, k-1):min(len(p), k+2)], func(other sample) bool {
			return other.ascent != nil && other.value > at.value || other.isMaximum && other.value > at.value+settings.sampleError*math.Abs(best)
		})
		if at.ascent != nil && at.value > best-nlp.LevelGap*math.Abs(best) && !dominated {
			starts = append(starts, start{kind: "freed level", paused: at.ascent})
		}
	}
	slices.SortStableFunc(starts, func(a, b start) int { return cmp.Compare(b.paused.Forecast(), a.paused.Forecast()) })
	return starts[:min(len(starts), settings.mostReleased)]
}

// sampleAt ascends with the level fixed at a candidate's.
func (s *Search) sampleAt(ctx context.Context, candidate sample) sample {
	a := s.model.NewAscent(s.model.AtLevel(candidate.factors, math.Exp(candidate.logLevel)), 1, true)
	end := a.Run(ctx, s.limits(s.maxima[0].Lower, settings.levelSteps))
	at := sample{logLevel: candidate.logLevel, value: a.Forecast(), factors: a.Factors(), steps: a.Best.Iterations, end: end}
	switch {
	case end == nlp.Paused:
		at.ascent = a
	case end == nlp.CutOff:
		s.note(math.Inf(-1), a.IsNearlyFeasible())
	case !a.IsNearlyFeasible():
		at.infeasible, at.value, at.factors = true, candidate.value-settings.infeasibleLoss*math.Abs(candidate.value), candidate.factors
	}
	return at
}
