// Package trustregion minimizes a worst case by trust-region descents from many starts.
// Package minimax exports Model, Local, Start and Point, so they have no methods of their own.
package trustregion

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/budget"
	"github.com/pepsmith/pepsmith/solvers/internal/interval"
)

var settings = struct {
	firstRadius, guessedRadius, leastRadius, limitShare, goodRatio, poorRatio, grow, shrink, reversal, rejection float64
	leastReach, sidestep, noStep, loosestSolve, tightestSolve, solveShare, tightening, guessGain, optimism       float64
	patience, maxSteps, guessSteps, openRounds, finalists                                                        int
}{
	firstRadius: 0.12, guessedRadius: 0.06, // in each parameter's size; tuned guesses have less far to go
	leastRadius: 1e-8,           // a shorter step cannot matter
	limitShare:  0.8,            // a step beyond this share of its radius was held back by it
	goodRatio:   0.5, grow: 1.8, // such a radius grows if the step gains this share of its prediction
	poorRatio: 0.2, shrink: 0.7, // below this share the model is not to be trusted so far
	reversal:  0.5,                  // a parameter that turns back has passed its best value
	rejection: 0.4, leastReach: 0.1, // after a rejected step the radii shrink to below that step, but not to nothing
	sidestep: 0.1, noStep: 0.25, // a degenerate point is left by this share of the radii; failing that, they shrink
	loosestSolve: 1e-4, tightestSolve: 1e-7, // early steps gain too much to need accurate solves
	solveShare: 1e-3, tightening: 100, // a solve's error stays this far below the predicted gain, and falls by this if that vanishes
	patience: 8, maxSteps: 500, // a descent must gain its tolerance in so many steps, and a worst case may fall forever
	guessSteps: 8, guessGain: 5e-4, // guessed parameters need only be good enough for the others to move
	optimism:   2.5,             // how many of its predicted gains a descent may still hope for
	openRounds: 8, finalists: 2, // after so many steps the values rank the descents well enough to halve them, down to so many
}

// Model gives the worst case as a function of the parameters. It must be safe for concurrent use.
type Model interface {
	// Evaluate finds the worst case at x to a relative tolerance. It returns nil where the worst case
	// is unbounded or cannot be found, and the search steps back. An error ends the search.
	Evaluate(ctx context.Context, x []float64, tolerance float64) (Local, error)
}

// Local is the worst case at one point, with a prediction of it nearby.
type Local interface {
	// Value is the worst case.
	Value() float64
	// Step returns the step between lower and upper with the least predicted worst case, and that
	// prediction. The step is nil if none was found. An error ends the search.
	Step(ctx context.Context, lower, upper []float64, tolerance float64) (step []float64, predicted float64, err error)
}

// Start is a point from which to descend. It is moved into the box first.
type Start struct {
	X []float64
	// Guessed lists the parameters that are rough guesses. They are freed one at a time,
	// from the last, before the others may move.
	Guessed []int
}

// Point is a choice of parameters and its worst case.
type Point struct {
	X     []float64
	Value float64
	// Start is the index of the start from which the point was reached.
	Start int
}

// Minimize steps all descents in rounds, and after each drops those that lag behind. Calls of visit may overlap.
func Minimize(ctx context.Context, model Model, box interval.Box, starts []Start, tolerance float64, visit func(Point)) (Point, error) {
	descents := make([]*descent, len(starts))
	for i := range descents {
		descents[i] = &descent{model: model, box: box, tolerance: tolerance, visit: visit, start: i}
	}
	err := forEach(ctx, descents, func(d *descent) error { return d.begin(ctx, starts[d.start]) })
	running := func(d *descent) bool { return !d.done }
	for round := 1; err == nil && ctx.Err() == nil && slices.ContainsFunc(descents, running); round++ {
		err = forEach(ctx, descents, func(d *descent) error { return d.advance(ctx) })
		descents = prune(descents, round)
	}
	slices.SortStableFunc(descents, byValue)
	if len(descents) == 0 || descents[0].local == nil {
		return Point{Value: math.Inf(1)}, err
	}
	return descents[0].point(), err
}

// prune drops the descents that cannot hope to catch the best, and in every other late round also the worse half.
func prune(descents []*descent, round int) []*descent {
	slices.SortStableFunc(descents, byValue)
	best := descents[0]
	descents = slices.DeleteFunc(descents, func(d *descent) bool {
		return d != best && (d.done || d.value()-settings.optimism*d.gain > best.value())
	})
	if round > settings.openRounds && round%2 == 0 {
		descents = descents[:min(len(descents), max(settings.finalists, (len(descents)+1)/2))]
	}
	return descents
}

func byValue(a, b *descent) int { return cmp.Compare(a.value(), b.value()) }

// forEach returns the first error. A context that ends is none.
func forEach(ctx context.Context, descents []*descent, task func(*descent) error) error {
	errs := make([]error, len(descents))
	budget.Parallel(len(descents), func(i int) {
		if ctx.Err() == nil {
			errs[i] = task(descents[i])
		}
	})
	if ctx.Err() != nil {
		return nil
	}
	return cmp.Or(errs...)
}
