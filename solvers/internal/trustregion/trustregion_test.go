package trustregion

import (
	"context"
	"math"
	"reflect"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/interval"
)

// valleys is 1 + min(|x - 1| + 1, |x - 5|), and unbounded below zero.
type valleys struct{ x float64 }

func (valleys) Evaluate(_ context.Context, x []float64, _ float64) (Local, error) {
	if x[0] < 0 {
		return nil, nil
	}
	return valleys{x[0]}, nil
}

func (v valleys) Value() float64 { return 1 + min(math.Abs(v.x-1)+1, math.Abs(v.x-5)) }

func (v valleys) Step(_ context.Context, lower, upper []float64, _ float64) ([]float64, float64, error) {
	bottom := 5.0
	if v.x < 2.5 {
		bottom = 1
	}
	step := interval.Clamp(bottom-v.x, lower[0], upper[0])
	return []float64{step}, valleys{v.x + step}.Value(), nil
}

func TestBestStartWins(t *testing.T) {
	for upper, want := range map[float64]Point{10: {[]float64{5}, 1, 2}, 3.5: {[]float64{1}, 2, 1}} {
		starts := []Start{{X: []float64{-1}}, {X: []float64{0.9}}, {X: []float64{5.5}}}
		got, err := Minimize(t.Context(), valleys{}, interval.Box{{Lower: -10, Upper: upper}}, starts, 1e-7, func(Point) {})
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("up to %v: got %v and %v, want %v", upper, got, err, want)
		}
	}
}
