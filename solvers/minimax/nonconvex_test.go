package minimax

import (
	"context"
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/qcqp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// stretch maximizes <v, u> where scale(x) v = s u, s <= 10, and |v| <= reach(x).
// Its maximum is reach(x), on the edge of the feasible factors.
func stretch(scale, reach func(x []float64) float64) Case {
	return func(_ context.Context, x []float64) (*qcqp.Problem, error) {
		length := sdp.Form{Products: []sdp.Product{{Left: 0, Right: 0, Coef: 1}}, Const: -reach(x) * reach(x)}
		return &qcqp.Problem{
			Problem: &sdp.Problem{
				Dim: 2, Points: [][]float64{{1, 0}, {0, 1}, {scale(x), 0}},
				Objective: sdp.Form{Products: []sdp.Product{{Left: 0, Right: 1, Coef: 1}}},
				Rows:      []sdp.Row{{Form: length}},
			},
			Multiples: []qcqp.Multiple{{Vector: 2, Unit: 1, Upper: 10}},
		}, nil
	}
}

func firstEntry(x []float64) float64 { return x[0] }

func TestNonconvexSlopeLetsTheFactorsMove(t *testing.T) {
	for _, c := range []struct {
		name            string
		x, value, slope float64
	}{
		{"on the edge of the feasible factors", 2, 3, 1},
		{"at the end of the factor's interval", 4, 10.0 / 4, -10.0 / 16},
	} {
		m := &Nonconvex{
			Cases: []Case{stretch(firstEntry, func(x []float64) float64 { return 1 + x[0] })},
			Lower: []float64{1}, Upper: []float64{5},
		}
		m.Follow(0)
		planes, err := m.planesAt(t.Context(), []float64{c.x}, []float64{1}, true)
		if err != nil || len(planes) != 1 || planes[0].Slope == nil {
			t.Fatalf("%s: planes %v, error %v", c.name, planes, err)
		}
		if p := planes[0]; math.Abs(p.Value-c.value) > 1e-4 || math.Abs(p.Slope[0]-c.slope) > 1e-3 {
			t.Errorf("%s: value %g and slope %g, want %g and %g", c.name, p.Value, p.Slope[0], c.value, c.slope)
		}
	}
}

func TestNonconvexDescentEndsWhereFollowedCasesTie(t *testing.T) {
	m := &Nonconvex{
		Cases: []Case{
			stretch(firstEntry, func(x []float64) float64 { return x[0] + x[1] }),
			stretch(firstEntry, func(x []float64) float64 { return 2 / x[0] }),
		},
		Lower: []float64{0.5, 1}, Upper: []float64{3, 1},
	}
	for index, want := range []Point{{X: []float64{0.5, 1}, Value: 1.5}, {X: []float64{1, 1}, Value: 2}} {
		m.Follow(index)
		got, err := m.Descend(t.Context(), []float64{2, 7}, Options{Tolerance: 1e-5})
		if err != nil || got.X == nil {
			t.Fatalf("point %v, error %v", got, err)
		}
		if math.Abs(got.Value-want.Value) > 1e-3 || math.Abs(got.X[0]-want.X[0]) > 1e-3 || got.X[1] != 1 {
			t.Errorf("following %d cases reached %v, want %v", index+1, got, want)
		}
	}
}
