package design

import (
	"context"
	"math"

	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/minimax"
)

// A join is a long step between a prefix and the best schedule for the steps that remain. Its
// place is the number of steps before it. Its lengths are guesses, which a descent then tunes.

type prefixKey struct {
	count    int
	mirrored bool
}

// mirrored says that joins are built with time reversed. Where the long step comes early, as for
// a small gradient, it is what follows it that must be tuned to it.
func (c *continuation) mirrored() bool {
	return 2*c.base.longest(c.base.n) < c.base.n-1 && !c.base.has(wire.Param_TRIANGULAR)
}

// oriented turns a schedule to the direction in which joins are built, or back.
func (c *continuation) oriented(s *schedule) *schedule {
	if s != nil && c.mirrored() {
		return s.reversed()
	}
	return s
}

// likelyPlace puts the long step of n at the same share of the way as in the last two small designs.
func (c *continuation) likelyPlace(n int) int {
	var before, all float64
	for _, s := range []*schedule{c.base, c.best[c.base.n-1]} {
		if s != nil {
			before, all = before+float64(c.oriented(s).longest(s.n))+0.5, all+float64(s.n)
		}
	}
	return int(before / all * float64(n))
}

// searchPlace finds the best join for n steps: it moves the long step while that helps.
func (c *continuation) searchPlace(ctx context.Context, n int) {
	likely := c.likelyPlace(n)
	place, value := c.joinAt(ctx, n, []int{likely, likely - 1, likely + 1}, true)
	for way := place - likely; way != 0; {
		next, less := c.joinAt(ctx, n, []int{place + way}, true)
		if less >= value {
			return
		}
		place, value = next, less
	}
}

// joinAt descends from the joins at the places, and returns the best place and its worst case.
// The schedule after the long step is found by searchPlace if thorough, and else from one likely join.
func (c *continuation) joinAt(ctx context.Context, n int, places []int, thorough bool) (int, float64) {
	var starts []minimax.Start
	var tried []int
	for _, place := range places {
		rest := n - 1 - place
		if place < 0 || rest < 0 {
			continue
		}
		if rest > settings.smallSteps && thorough {
			c.searchPlace(ctx, rest)
		} else if rest > settings.smallSteps {
			c.joinAt(ctx, rest, []int{c.likelyPlace(rest)}, false)
		}
		prefix := c.prefix(ctx, place)
		if prefix != nil && (rest == 0 || c.best[rest] != nil) {
			starts, tried = append(starts, c.join(n, piece{schedule: prefix, to: place})), append(tried, place)
		}
	}
	found := c.design(ctx, n, starts, settings.roughTolerance)
	if found.X == nil {
		return places[0], found.Value
	}
	return tried[found.Start], found.Value
}

// plainJoins returns joins that begin with a best schedule, for classes that prefixes do not suit.
func (c *continuation) plainJoins(n int, places []int) []minimax.Start {
	var starts []minimax.Start
	for _, place := range places {
		if head := c.oriented(c.best[place]); head != nil && c.best[n-1-place] != nil {
			starts = append(starts, c.join(n, piece{schedule: head, to: place, gain: settings.headGain}))
		}
	}
	return starts
}

// join guesses that the long step grows from the base's as the geometric mean of the lengths on its two sides does.
func (c *continuation) join(n int, head ...piece) minimax.Start {
	model, rest, before := c.oriented(c.base), n-1, 0.0
	for _, p := range head {
		rest, before = rest-(p.to-p.from), before+(1+p.gain)*p.total(p.from, p.to)
	}
	tail := piece{schedule: model}
	if best := c.oriented(c.best[rest]); best != nil {
		tail = piece{schedule: best, to: rest}
	}
	long, factor := model.longest(model.n), 1.0
	// One more step on each side keeps an empty side from counting as nothing.
	if unit := model.length(0); unit > 0 {
		sides := func(before, after float64) float64 { return math.Sqrt((before + unit) * (after + unit)) }
		factor = settings.guessFactor * sides(before, tail.total(0, tail.to)) / sides(model.total(0, long), model.total(long+1, model.n))
	}
	start := splice(append(head, model.guess(long, factor), tail)...)
	if c.mirrored() {
		model.mirror(start, n)
	}
	return start
}

// prefix returns a schedule whose first count steps are tuned to lead up to a long one. It descends
// from two prefixes of half the length around a longer step. It is nil if none is bounded.
func (c *continuation) prefix(ctx context.Context, count int) *schedule {
	if count == 0 {
		return c.oriented(c.base)
	}
	key := prefixKey{count, c.mirrored()}
	if known, ok := c.prefixes[key]; ok {
		return known
	}
	first, second := c.prefix(ctx, count/2), c.prefix(ctx, (count-1)/2)
	if first == nil || second == nil {
		return nil
	}
	middle := first.guess(first.longest(count/2), settings.guessFactor*(1+settings.middleGrowth*math.Log2(float64(count))))
	rest := min(count/settings.tailDivisor, c.base.n)
	for rest > 0 && c.best[rest] == nil {
		rest--
	}
	start := c.join(count+1+rest, piece{schedule: first, to: count / 2}, middle, piece{schedule: second, to: (count - 1) / 2})
	st := c.stage(ctx, count+1+rest)
	c.prefixes[key] = nil
	found := c.tune(ctx, st, []minimax.Start{start}, settings.roughTolerance)
	if found.X != nil {
		c.prefixes[key] = c.oriented(st.schedule(found.X))
	}
	return c.prefixes[key]
}
