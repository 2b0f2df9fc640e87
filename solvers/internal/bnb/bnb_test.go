package bnb

import (
	"context"
	"io"
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// wave maximizes 2 + sin x + x / 20 over an interval, whose bounds come from its Lipschitz constant.
type wave struct {
	best float64
	// thinnest is the width of a region that cannot be split, and needs what a bound takes in bytes.
	thinnest, needs float64
}

func height(x float64) float64 { return 2 + math.Sin(x) + x/20 }

func (w *wave) bound(lower, upper, memoryLimit float64) Node[[2]float64] {
	n := Node[[2]float64]{Region: [2]float64{lower, upper}, Splittable: upper-lower > w.thinnest, Bytes: 10}
	n.Upper = height((lower+upper)/2) + 1.05*(upper-lower)/2
	if w.needs > memoryLimit {
		n.NeededBytes = w.needs
	}
	return n
}

func (w *wave) Branch(_ context.Context, r [2]float64, memoryLimit float64) []Node[[2]float64] {
	middle := (r[0] + r[1]) / 2
	return []Node[[2]float64]{w.bound(r[0], middle, memoryLimit), w.bound(middle, r[1], memoryLimit)}
}

func (w *wave) Improve(_ context.Context, r [2]float64, _ float64) {
	w.best = max(w.best, height((r[0]+r[1])/2))
}

func (w *wave) Incumbent() float64 { return w.best }

func TestUpperHoldsHoweverTheSearchEnds(t *testing.T) {
	maximum := height(2*math.Pi + math.Acos(-0.05))
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	for _, c := range []struct {
		name  string
		ctx   context.Context
		wave  wave
		limit float64
		want  sdp.Status
		// nodes is the most that the search may make.
		nodes int
	}{
		{"a closed gap", t.Context(), wave{}, 1e9, sdp.Solved, 1000},
		{"an ended context", ended, wave{}, 1e9, sdp.Stopped, 1},
		{"thick leaves", t.Context(), wave{thinnest: 0.5}, 1e9, sdp.Inaccurate, 100},
		{"a large tree", t.Context(), wave{}, 200, sdp.TooLarge, 25},
		{"a bound that no longer fits beside the tree", t.Context(), wave{needs: 900}, 1000, sdp.TooLarge, 20},
		{"no maximum", t.Context(), wave{best: math.Inf(1)}, 1e9, sdp.Unbounded, 1},
	} {
		got := Maximize(c.ctx, &c.wave, c.wave.bound(0, 10, c.limit), Options{Gap: 1e-3, MemoryLimit: c.limit, Progress: func(int, float64) {}, Log: io.Discard})
		if got.Status != c.want || got.Upper < maximum || got.Nodes > c.nodes {
			t.Errorf("%s: got %+v, want %v above %v", c.name, got, c.want, maximum)
		}
		if c.want == sdp.Solved && got.Upper > c.wave.best*1.001 || c.want == sdp.TooLarge && got.NeededBytes < c.limit {
			t.Errorf("%s: got %+v, with the incumbent %v", c.name, got, c.wave.best)
		}
	}
}
