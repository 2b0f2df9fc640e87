package trustregion

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/internal/interval"
)

// descent is a trust-region search from one start. It can be paused between steps.
type descent struct {
	model     Model
	box       interval.Box
	tolerance float64
	visit     func(Point)
	// start is the index of its start.
	start int

	x     []float64
	local Local
	// accuracy is the tolerance of the next solves.
	accuracy float64
	// size is each parameter's order of magnitude, and radius the farthest that it may move in a step.
	size, radius []float64
	// free lists the only parameters that may move, unless it is empty.
	free []int
	// previous is the last step taken.
	previous []float64
	// values holds the worst case before each step.
	values []float64
	// gain is what the model predicted for the last step, and limited says that the step ran into its radius.
	gain          float64
	limited, done bool
}

// value ranks a failed evaluation last.
func (d *descent) value() float64 {
	if d.local == nil {
		return math.Inf(1)
	}
	return d.local.Value()
}

// begin evaluates the start, and tunes its guesses. A descent from an unbounded start is done at once.
func (d *descent) begin(ctx context.Context, start Start) error {
	d.accuracy = settings.loosestSolve
	bounded, err := d.try(ctx, d.box.Clip(start.X))
	if !bounded {
		d.done = true
		return err
	}
	d.reset(settings.firstRadius)
	for k := len(start.Guessed) - 1; k >= 0 && err == nil; k-- {
		err = d.tuneOnly(ctx, start.Guessed[k:])
	}
	return err
}

// tuneOnly moves the free parameters until a step falls short of its radius, or predicts little.
func (d *descent) tuneOnly(ctx context.Context, free []int) error {
	d.free = free
	for range settings.guessSteps {
		before := d.value()
		err := d.advance(ctx)
		if err != nil {
			return err
		}
		if d.done || d.gain < settings.guessGain*math.Abs(before) || d.value() < before && !d.limited {
			break
		}
	}
	d.free, d.done = nil, false
	d.reset(settings.guessedRadius)
	return nil
}

// reset forgets the steps so far, and sets each radius to a share of its parameter's size.
func (d *descent) reset(share float64) {
	d.size, d.values = d.box.Sizes(d.x), nil
	d.previous = make([]float64, len(d.x))
	d.radius = floats.ScaleTo(make([]float64, len(d.x)), share, d.size)
}

func (d *descent) point() Point { return Point{X: d.x, Value: d.value(), Start: d.start} }

// try moves to x if the worst case is less there.
func (d *descent) try(ctx context.Context, x []float64) (moved bool, err error) {
	local, err := d.model.Evaluate(ctx, x, d.accuracy)
	if err != nil || local == nil || local.Value() >= d.value() {
		return false, err
	}
	d.x, d.local = x, local
	d.visit(d.point())
	return true, nil
}

// advance takes one step, unless the descent is done.
func (d *descent) advance(ctx context.Context) error {
	d.gain = 0
	if d.done || ctx.Err() != nil {
		return nil
	}
	d.values = append(d.values, d.value())
	err := d.step(ctx)
	d.done = d.done || d.stalled()
	return err
}

// step minimizes the model in the trust region, tries that point, and adapts the region and the accuracy.
func (d *descent) step(ctx context.Context) error {
	before := d.value()
	lower, upper := d.region()
	step, predicted, err := d.local.Step(ctx, lower, upper, d.accuracy)
	if err != nil {
		return err
	}
	if step == nil {
		return d.sidestep(ctx, lower, upper)
	}
	d.gain = max(0, before-predicted)
	if d.gain <= max(d.tolerance, d.accuracy)*math.Abs(before) {
		return d.tighten(ctx)
	}
	d.limited = d.reach(step) > settings.limitShare
	accepted, err := d.try(ctx, d.along(step, 1))
	if accepted {
		d.resize(step, (before-d.value())/d.gain)
	} else {
		d.shrink(settings.rejection * d.reach(step))
	}
	d.accuracy = interval.Clamp(settings.solveShare*d.gain/math.Abs(before), d.finalAccuracy(), d.accuracy)
	return err
}

// region gives the limits of a step.
func (d *descent) region() (lower, upper []float64) {
	lower, upper = make([]float64, len(d.x)), make([]float64, len(d.x))
	for i, x := range d.x {
		if len(d.free) == 0 || slices.Contains(d.free, i) {
			lower[i], upper[i] = max(-d.radius[i], d.box[i].Lower-x), min(d.radius[i], d.box[i].Upper-x)
		}
	}
	return lower, upper
}

// along returns the point at a share of a step.
func (d *descent) along(step []float64, share float64) []float64 {
	return d.box.Clip(floats.AddScaledTo(make([]float64, len(step)), d.x, share, step))
}

// sidestep leaves a point that gives no step, such as one where two iterates coincide, toward a corner of the trust region.
func (d *descent) sidestep(ctx context.Context, lower, upper []float64) error {
	for _, corner := range [][]float64{upper, lower} {
		moved, err := d.try(ctx, d.along(corner, settings.sidestep))
		if moved || err != nil {
			return err
		}
	}
	d.shrink(settings.noStep)
	return nil
}

func (d *descent) finalAccuracy() float64 {
	return interval.Clamp(d.tolerance, settings.tightestSolve, settings.loosestSolve)
}

// tighten answers a step that predicts no more than the solves' error: it solves more accurately, or ends the descent.
func (d *descent) tighten(ctx context.Context) error {
	if d.accuracy <= d.finalAccuracy() {
		d.done = true
		return nil
	}
	d.accuracy = max(d.accuracy/settings.tightening, d.finalAccuracy())
	_, err := d.try(ctx, d.x)
	return err
}

// resize adapts each radius after a step that gained the given share of its prediction.
func (d *descent) resize(step []float64, share float64) {
	for i, s := range step {
		limited := math.Abs(s) > settings.limitShare*d.radius[i]
		switch {
		case limited && s*d.previous[i] < 0:
			d.radius[i] *= settings.reversal
		case limited && share > settings.goodRatio:
			d.radius[i] *= settings.grow
		case share < settings.poorRatio:
			d.radius[i] *= settings.shrink
		}
	}
	d.previous = step
}

// reach is the largest share of its radius that any parameter moves in a step.
func (d *descent) reach(step []float64) float64 {
	reach := settings.leastReach
	for i, s := range step {
		reach = max(reach, math.Abs(s)/d.radius[i])
	}
	return reach
}

func (d *descent) shrink(factor float64) {
	d.done = true
	for i := range d.radius {
		d.radius[i] *= factor
		d.done = d.done && d.radius[i] < settings.leastRadius*d.size[i]
	}
}

func (d *descent) stalled() bool {
	steps := len(d.values)
	if steps < settings.patience {
		return false
	}
	return steps >= settings.maxSteps || d.values[steps-settings.patience]-d.value() <= d.tolerance*math.Abs(d.value())
}
