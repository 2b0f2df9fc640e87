package design

import (
	"context"
	"math"
	"reflect"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/host/internal/spectest"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

func TestMain(m *testing.M) { hosttest.Main(m) }

func resolve(tb testing.TB, text string) *spec.Spec {
	tb.Helper()
	return spectest.Spec(tb, hosttest.Registry(tb), text)
}

func run(tb testing.TB, text string) *Result {
	tb.Helper()
	result, err := Run(tb.Context(), resolve(tb, text), Options{})
	if err != nil {
		tb.Fatal(err)
	}
	if result.Status != sdp.Solved {
		tb.Fatalf("status %v with the bracket [%g, %g]", result.Status, result.Lower, result.Upper)
	}
	return result
}

func assertNear(tb testing.TB, what string, got, want, tolerance float64) {
	tb.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		tb.Errorf("%s = %.10g, want %.10g", what, got, want)
	}
}

func steps(r *Result) []float64 { return r.Spec.Params["steps"].GetList().GetValues() }

func TestFindsTheBestThreeSteps(t *testing.T) {
	result := run(t, "{method: gradient-descent, n: 3, params: {steps: 1}}")
	assertNear(t, "start value", result.StartValue, 1.0/14, 1e-5)
	assertNear(t, "value", result.Value, 1/(12+8*math.Sqrt2), 1e-5)
	for i, want := range []float64{math.Sqrt2, 1 + math.Sqrt2, 1.5} {
		assertNear(t, "step", steps(result)[i], want, 1e-3)
	}
	fresh, err := job.Bound(t.Context(), result.Spec, job.Options{})
	if err != nil {
		t.Fatal(err)
	}
	assertNear(t, "a fresh bound", fresh.Value, result.Value, 1e-12)
}

func TestReachesKnownOptima(t *testing.T) {
	for _, c := range []struct {
		name, spec string
		want       float64
	}{
		{"the best of many local minima", "{method: gradient-descent, n: 5}", 0.02407069},
		{"a long step that comes early", "{method: gradient-descent, n: 6, measure: squared-gradient-norm, initial: {objective-gap: 1}}", 4 * 0.01954303},
		{"a join that is not the likeliest", "{method: gradient-descent, n: 11}", 0.00943443},
		{"a start on a plateau", "{method: separating-hyperplane, n: 3, params: {steps: 0.9}}", 0.5},
		{"a matrix that is maximized", "{method: separating-hyperplane, n: 3, params: {steps: 0.1}, design: {over: H}}", 0.5},
		{"Chebyshev's steps", "{method: gradient-descent, n: 2, problem: {f: {class: quadratic, mu: 0}}}", 0.02},
		{"OGM", "{method: fixed-step, n: 5}", 0.01858814},
		{"another scale", "{method: fixed-step, n: 3, problem: {f: {class: smooth-convex, L: 50}}, initial: {distance: 20}}", 20000 * 0.03769240},
		{"ITEM", "{method: fixed-step, n: 5, problem: {f: {class: smooth-strongly-convex, mu: 0.1}}, measure: squared-distance}", 0.04508476},
	} {
		t.Run(c.name, func(t *testing.T) { assertNear(t, "value", run(t, c.spec).Value, c.want, 1e-5) })
	}
}

func TestTunesNumbers(t *testing.T) {
	result := run(t, `{method: heavy-ball, n: 6, params: {step: 1, momentum: 0.3},
		problem: {f: {class: smooth-strongly-convex, mu: 0.1}}}`)
	if result.Value > 0.005117 {
		t.Errorf("value %g at %v", result.Value, result.Params)
	}
}

func TestRespectsBounds(t *testing.T) {
	result := run(t, "{method: gradient-descent, n: 2, params: {steps: 1}, design: {bounds: {steps: [[0.5, 0.5], [0, 0.9]]}}}")
	if got := steps(result); got[0] != 0.5 || got[1] > 0.9 {
		t.Errorf("steps %v are out of bounds", got)
	}
	assertNear(t, "value", result.Value, 1/(4*1.4+2), 1e-5)
}

func TestNeverWorseThanTheStart(t *testing.T) {
	for _, text := range []string{
		"{method: gradient-descent, n: 1, params: {steps: 1.5}}",
		// With mu = L the rows force vectors to vanish, and have no multipliers.
		"{method: gradient-descent, n: 2, params: {steps: 0.5}, problem: {f: {class: smooth-strongly-convex, mu: 1, L: 1}}}",
	} {
		if result := run(t, text); !(result.Value <= result.StartValue) {
			t.Errorf("%s went from %g to %g", text, result.StartValue, result.Value)
		}
	}
}

func TestSeedReproducesTheDesign(t *testing.T) {
	const text = "{method: gradient-descent, n: 3, design: {seed: 5, starts: 12}}"
	if first, second := run(t, text), run(t, text); !reflect.DeepEqual(first.Params, second.Params) {
		t.Errorf("got %v, then %v", first.Params, second.Params)
	}
}

func TestInterruptReturnsTheBestSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last Progress
	result, err := Run(ctx, resolve(t, "{method: gradient-descent, n: 6, params: {steps: 1}}"), Options{Progress: func(p Progress) {
		last = p
		if p.Best < 0.9/26 {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if result.Status != sdp.Stopped || result.Value >= result.StartValue {
		t.Errorf("status %v, from %g to %g", result.Status, result.StartValue, result.Value)
	}
	assertNear(t, "value", result.Value, last.Best, 1e-3)
}

func BenchmarkRun(b *testing.B) {
	for _, c := range [][2]string{
		{"steps-3", "{method: gradient-descent, n: 3}"},
		{"steps-10", "{method: gradient-descent, n: 10}"},
		{"H-10", "{method: fixed-step, n: 10}"},
	} {
		b.Run(c[0], func(b *testing.B) {
			for b.Loop() {
				b.ReportMetric(run(b, c[1]).Value, "value")
			}
		})
	}
}
