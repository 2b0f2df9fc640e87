package bundle

import (
	"context"
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/interval"
)

// kinked is 1 + |x - 1| + 2 |y - 2|. It gives no slope at x = 3, and is unbounded beyond 4.
func kinked(_ context.Context, x, _ []float64, _ bool) ([]*Plane, error) {
	if x[0] > 4 {
		return nil, nil
	}
	p := &Plane{X: x, Value: 1 + math.Abs(x[0]-1) + 2*math.Abs(x[1]-2)}
	if x[0] != 3 {
		p.Slope = []float64{math.Copysign(1, x[0]-1), math.Copysign(2, x[1]-2)}
	}
	return []*Plane{p}, nil
}

func TestMinimizeFindsAKink(t *testing.T) {
	for start, want := range map[float64]float64{2: 1, 3: 1, 5: math.Inf(1)} {
		got, err := Minimize(t.Context(), kinked, interval.Box{{Upper: 10}, {Upper: 10}}, []float64{start, 5}, 1e-6, func(Plane) {})
		if err != nil || !(got.Value == want || math.Abs(got.Value-want) < 1e-4) {
			t.Errorf("from %v: got %v and %v, want %v", start, got, err, want)
		}
	}
}
