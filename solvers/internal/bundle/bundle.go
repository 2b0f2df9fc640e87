// Package bundle is a proximal bundle method: it minimizes the largest of the cutting planes found so far,
// plus a penalty on the step. A null step leaves its plane behind, which is how ties are learned.
package bundle

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/internal/interval"
)

var settings = struct {
	firstStep, leastSlope, maxGrowth, goodRatio, grow, nullStep, loweredPlane, failure, locality, offset, dualShare float64
	trialsPerEntry, dualSteps                                                                                       int
}{
	firstStep: 0.15, leastSlope: 1e-3, // the first step's length in the parameters' sizes, unless the slope all but vanishes
	goodRatio: 0.5, grow: 2, maxGrowth: 1e3, // the step size grows after a step that gains this share of its prediction
	nullStep:       0.9,                    // a null step's plane already shortens the next step
	loweredPlane:   0.5,                    // unless it must be lowered, and so may not rule out the same step
	failure:        0.25,                   // or there is no plane
	locality:       0.01,                   // a plane is lowered with the square of its distance, since the worst case is not convex
	offset:         1e-3,                   // a start without a slope has neighbours with one
	trialsPerEntry: 40,                     // a worst case may fall forever
	dualSteps:      20000, dualShare: 1e-2, // a step costs little beside one evaluation, so it is found to this share of its gain
}

// Plane touches the worst case at X. Its Slope is nil if there is none.
type Plane struct {
	X     []float64
	Value float64
	Slope []float64
}

// Oracle gives a plane for each piece of the worst case at x, or none where that is unbounded or, if mustConverge is set, in doubt.
type Oracle func(ctx context.Context, x, size []float64, mustConverge bool) ([]*Plane, error)

type bundle struct {
	oracle Oracle
	box    interval.Box
	visit  func(Plane)
	size   []float64
	// centre is the best point so far.
	centre Plane
	planes []*Plane
	// stepSize is the inverse weight of the penalty.
	stepSize float64
}

// Minimize descends from x until a step predicts less than the relative tolerance, and visits each new centre.
// The result has no X and an infinite Value if the worst case at x is unbounded.
func Minimize(ctx context.Context, oracle Oracle, box interval.Box, x []float64, tolerance float64, visit func(Plane)) (Plane, error) {
	b := &bundle{oracle: oracle, box: box, visit: visit, size: box.Sizes(box.Clip(x)), centre: Plane{Value: math.Inf(1)}}
	err := b.begin(ctx, box.Clip(x))
	if err != nil || len(b.planes) == 0 || b.centre.Value == 0 {
		return b.centre, err
	}
	_, slope := b.relative(b.planes[0])
	first := settings.firstStep / max(floats.Norm(slope, 2), settings.leastSlope)
	b.stepSize = first
	for trials := settings.trialsPerEntry * len(x); trials > 0 && err == nil && ctx.Err() == nil && b.centre.Value != 0; trials-- {
		step, gain := b.step(tolerance)
		if gain <= tolerance {
			break
		}
		before := b.centre
		var trial *Plane
		trial, err = b.try(ctx, before.X, 1, floats.MulTo(step, step, b.size))
		b.stepSize = min(b.stepSize*stepSizeChange(before, trial, gain), settings.maxGrowth*first)
	}
	return b.centre, err
}

// begin finds the first centre, and a plane at or near it.
func (b *bundle) begin(ctx context.Context, x []float64) error {
	for _, share := range [...]float64{0, settings.offset, -settings.offset} {
		_, err := b.try(ctx, x, share, b.size)
		if err != nil || b.centre.X == nil || len(b.planes) > 0 {
			return err
		}
	}
	return nil
}

func stepSizeChange(before Plane, trial *Plane, gain float64) float64 {
	if trial == nil || trial.Slope == nil {
		return settings.failure
	}
	switch ratio := (before.Value - trial.Value) / math.Abs(before.Value) / gain; {
	case ratio > settings.goodRatio:
		return settings.grow
	case ratio > 0:
		return 1
	case trial.at(before.X) > before.Value:
		return settings.loweredPlane
	}
	return settings.nullStep
}

func (p *Plane) at(x []float64) float64 {
	return p.Value + floats.Dot(p.Slope, x) - floats.Dot(p.Slope, p.X)
}

// try evaluates the point at a share of a step from x, keeps its planes, and moves there if the worst case is less.
func (b *bundle) try(ctx context.Context, x []float64, share float64, step []float64) (*Plane, error) {
	found, err := b.oracle(ctx, b.box.Clip(floats.AddScaledTo(slices.Clone(x), x, share, step)), b.size, b.centre.X != nil)
	if len(found) == 0 || err != nil || ctx.Err() != nil {
		return nil, err
	}
	worst := slices.MaxFunc(found, func(p, q *Plane) int { return cmp.Compare(p.Value, q.Value) })
	if worst.Value < b.centre.Value {
		b.centre = *worst
		b.visit(b.centre)
	}
	b.planes = append(b.planes, slices.DeleteFunc(found, func(p *Plane) bool { return p.Slope == nil })...)
	return worst, nil
}

// relative gives a plane's height at the centre and its slope, in shares of the worst case and of the sizes.
func (b *bundle) relative(p *Plane) (height float64, slope []float64) {
	unit, distance := math.Abs(b.centre.Value), 0.0
	slope = make([]float64, len(b.size))
	for i, size := range b.size {
		slope[i] = p.Slope[i] * size / unit
		distance = math.Hypot(distance, (p.X[i]-b.centre.X[i])/size)
	}
	return -max(math.Abs(p.at(b.centre.X)-b.centre.Value)/unit, settings.locality*distance*distance), slope
}

// step returns the best step in shares of the sizes, and the relative gain that it predicts.
// It solves the dual problem, which mixes the planes, by moving weight from the lowest to the highest.
func (b *bundle) step(tolerance float64) (step []float64, gain float64) {
	heights, slopes := make([]float64, len(b.planes)), make([][]float64, len(b.planes))
	for k, p := range b.planes {
		heights[k], slopes[k] = b.relative(p)
	}
	weights, values := make([]float64, len(heights)), make([]float64, len(heights))
	highest := floats.MaxIdx(heights)
	weights[highest] = 1
	mixed := slices.Clone(slopes[highest])
	step = make([]float64, len(mixed))
	for range settings.dualSteps {
		for i, x := range b.centre.X {
			step[i] = interval.Clamp(-b.stepSize*mixed[i], (b.box[i].Lower-x)/b.size[i], (b.box[i].Upper-x)/b.size[i])
		}
		lowest := -1
		for k := range values {
			values[k] = heights[k] + floats.Dot(slopes[k], step)
			if weights[k] > 0 && (lowest < 0 || values[k] < values[lowest]) {
				lowest = k
			}
		}
		highest = floats.MaxIdx(values)
		excess := values[highest] - values[lowest]
		if excess <= settings.dualShare*max(tolerance, -values[highest]) {
			break
		}
		apart := floats.Distance(slopes[highest], slopes[lowest], 2)
		moved := min(weights[lowest], excess/(b.stepSize*apart*apart))
		weights[lowest] -= moved
		weights[highest] += moved
		floats.AddScaled(mixed, moved, slopes[highest])
		floats.AddScaled(mixed, -moved, slopes[lowest])
	}
	return step, -floats.Dot(weights, values)
}
