package minimax

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/qcqp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

func descendFrom(t *testing.T, p Problem, x ...float64) Point {
	t.Helper()
	best, err := Minimize(t.Context(), p, []Start{{X: x}}, Options{})
	if err != nil {
		t.Fatal(err)
	}
	return best
}

func assertNear(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.10g, want %.10g", what, got, want)
	}
}

// ogmValue is Kim and Fessler's rate, which no fixed-step method beats.
func ogmValue(n int) float64 {
	theta := 1.0
	for range n - 1 {
		theta = (1 + math.Sqrt(1+4*theta*theta)) / 2
	}
	theta = (1 + math.Sqrt(1+8*theta*theta)) / 2
	return 1 / (2 * theta * theta)
}

func TestConvergesWhereWorstCasesTie(t *testing.T) {
	one := descendFrom(t, unconstrained(fixedStep{n: 1}, 1), 1)
	assertNear(t, "one step", one.X[0], 1.5, 1e-5)
	assertNear(t, "its worst case", one.Value, 0.125, 1e-6)

	three := descendFrom(t, unconstrained(fixedStep{n: 3}, 3), 1.3, 2.2, 1.3)
	for i, want := range []float64{math.Sqrt2, 1 + math.Sqrt2, 1.5} {
		assertNear(t, "step", three.X[i], want, 1e-3)
	}
	assertNear(t, "three steps' worst case", three.Value, 1/(12+8*math.Sqrt2), 1e-5)
}

func TestFullMatrixReachesOGM(t *testing.T) {
	for _, n := range []int{2, 5} {
		family := fixedStep{n: n, full: true}
		best := descendFrom(t, unconstrained(family, n*(n+1)/2), family.unitSteps()...)
		assertNear(t, "worst case", best.Value, ogmValue(n), 1e-5)
	}
}

func TestRespectsBoundsAndFixedParameters(t *testing.T) {
	p := Problem{Model: Semidefinite{Family: fixedStep{n: 2}}, Lower: []float64{0.5, 0}, Upper: []float64{0.5, 0.9}}
	best := descendFrom(t, p, 3, 0.1)
	if best.X[0] != 0.5 || best.X[1] > 0.9 {
		t.Errorf("%v is outside the box", best.X)
	}
	assertNear(t, "worst case", best.Value, 1/(4*1.4+2), 1e-5)
}

// ratio has the worst case (1 + x^2) / (1 - x), which is unbounded from x = 1 and least at 1 - sqrt 2.
var ratio = closedForm{
	at: func(x float64) *sdp.Problem {
		return &sdp.Problem{
			Dim: 1, Points: [][]float64{{1}},
			Objective: sdp.Form{Products: []sdp.Product{product(0, 0, 1+x*x)}},
			Rows:      []sdp.Row{{Form: sdp.Form{Products: []sdp.Product{product(0, 0, 1-x)}, Const: -1}}},
		}
	},
	slope: func(x float64) sdp.Slope {
		return sdp.Slope{
			Objective: sdp.Form{Products: []sdp.Product{product(0, 0, 2*x)}},
			Rows:      []sdp.RowSlope{{Form: sdp.Form{Products: []sdp.Product{product(0, 0, -1)}}}},
		}
	},
}

func TestStepsBackFromUnboundedRegions(t *testing.T) {
	p := unconstrained(ratio, 1)
	want := 2*math.Sqrt2 - 2
	// The first steps from far away overshoot into the unbounded region.
	assertNear(t, "worst case", descendFrom(t, p, -50).Value, want, 1e-5)

	if lost := descendFrom(t, p, 3); lost.X != nil || !math.IsInf(lost.Value, 1) {
		t.Errorf("an unbounded start gave %v", lost)
	}
	best, err := Minimize(t.Context(), p, p.Retreat([]float64{3}, rand.New(rand.NewPCG(1, 1))), Options{})
	if err != nil {
		t.Fatal(err)
	}
	assertNear(t, "worst case after retreat", best.Value, want, 1e-5)
}

func TestFollowsMatrixConstraints(t *testing.T) {
	// The largest s + 1 with [[1, s + x], [s + x, x^4]] positive semidefinite is x^2 - x + 1.
	scalar := []sdp.Term{{Index: 0, Coef: 1}}
	family := closedForm{
		at: func(x float64) *sdp.Problem {
			entries := []sdp.Form{{Const: 1}, {Scalars: scalar, Const: x}, {Const: math.Pow(x, 4)}}
			return &sdp.Problem{Scalars: 1, Objective: sdp.Form{Scalars: scalar, Const: 1}, Matrices: []sdp.Matrix{{Size: 2, Entries: entries}}}
		},
		slope: func(x float64) sdp.Slope {
			return sdp.Slope{Matrices: []sdp.MatrixSlope{{Entry: 1, Form: sdp.Form{Const: 1}}, {Entry: 2, Form: sdp.Form{Const: 4 * x * x * x}}}}
		},
	}
	assertNear(t, "worst case", descendFrom(t, unconstrained(family, 1), 2).Value, 0.75, 1e-5)
}

func TestResultDoesNotDependOnScheduling(t *testing.T) {
	family := fixedStep{n: 3}
	p := unconstrained(family, 3)
	search := func(processors int) Point {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(processors))
		best, err := Minimize(t.Context(), p, p.Scatter(family.unitSteps(), 6, 0.5, rand.New(rand.NewPCG(7, 0))), Options{Tolerance: 1e-4})
		if err != nil {
			t.Fatal(err)
		}
		return best
	}
	if alone, shared := search(1), search(4); !slices.Equal(alone.X, shared.X) {
		t.Errorf("one processor found %v, four found %v", alone, shared)
	}
}

func TestEndedContextReturnsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var visited []Point
	visit := func(p Point) {
		if visited = append(visited, p); len(visited) == 2 {
			cancel()
		}
	}
	best, err := Minimize(ctx, unconstrained(fixedStep{n: 3}, 3), []Start{{X: []float64{1, 1, 1}}}, Options{Visit: visit})
	if err != nil || len(visited) != 2 || !slices.Equal(best.X, visited[1].X) || best.Value >= visited[0].Value {
		t.Errorf("got %v, %v after visiting %v", best, err, visited)
	}
}

type brokenModel struct{ err error }

func (m brokenModel) Evaluate(context.Context, []float64, float64) (Local, error) { return nil, m.err }

func TestModelErrorEndsTheSearch(t *testing.T) {
	broken := errors.New("broken")
	p := Problem{Model: brokenModel{broken}, Lower: []float64{0}, Upper: []float64{1}}
	if _, err := Minimize(t.Context(), p, []Start{{X: []float64{0}}}, Options{}); !errors.Is(err, broken) {
		t.Errorf("got error %v", err)
	}
}

func TestTooLargeIsAnErrorAndNotUnbounded(t *testing.T) {
	p := unconstrained(nil, 1)
	p.Model = Semidefinite{Family: fixedStep{n: 1}, MemoryLimit: 10}
	_, convex := Minimize(t.Context(), p, []Start{{X: []float64{1}}}, Options{})
	m := &Nonconvex{Cases: []Case{stretch(firstEntry, firstEntry)}, Lower: p.Lower, Upper: p.Upper, Search: qcqp.Options{MemoryLimit: 10}}
	m.Follow(0)
	_, nonconvex := m.Descend(t.Context(), []float64{1}, Options{})
	for _, err := range []error{convex, nonconvex} {
		if large, ok := errors.AsType[*TooLargeError](err); !ok || large.NeededBytes <= 10 {
			t.Errorf("got the error %v", err)
		}
	}
}
