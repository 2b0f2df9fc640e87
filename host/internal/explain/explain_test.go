package explain

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/jobtest"
)

func TestMain(m *testing.M) { hosttest.Main(m) }

func TestGradientDescentHasDroriAndTeboullesMultipliers(t *testing.T) {
	proof, err := Bound(t.Context(), jobtest.Bound(t, hosttest.Registry(t), "gradient-descent; n=2"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, row := range proof.Rows {
		got = append(got, row.Fraction+" "+strings.TrimPrefix(row.Name, "f: interpolation"))
	}
	want := []string{"1/10 initial", "1/4 (x0, x1)", "2/3 (x1, x2)", "1/4 (x*, x0)", "5/12 (x*, x1)", "1/3 (x*, x2)"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFraction(t *testing.T) {
	for value, want := range map[float64]string{0.2333332: "7/30", -2.0000001: "-2", 0: "", math.Pi: "", math.Sqrt2: "", 1e-30: "", math.Phi: ""} {
		if got := fraction(value); got != want {
			t.Errorf("%g: got %q, want %q", value, got, want)
		}
	}
}

func TestUnboundedNamesTheMissingAssumption(t *testing.T) {
	plugins := hosttest.Registry(t)
	for _, c := range []struct{ spec, grows, stays, missing string }{
		{"frank-wolfe; n=2; problem.C.D=inf", "z1", "x*", "finite problem.C.D"},
		{"frank-wolfe; n=2; params.steps=0.5", "grad f(x*)", "x0", "full step"},
		{"subgradient; n=2; problem.f=convex", "grad f(x1)", "x0", "subgradients of f"},
		{"gradient-descent; n=2; initial={objective-gap: 1}; measure=squared-distance", "x0", "f(x0)", "objective gap does not give"},
	} {
		result := jobtest.Bound(t, plugins, c.spec)
		g := Unbounded(result)
		if g == nil {
			t.Fatalf("%s is bounded", c.spec)
		}
		g.Missing = Mend(t.Context(), plugins, result)
		all := slices.Concat(g.Points, g.Answers, g.Values)
		if !slices.Contains(all, c.grows) || slices.Contains(all, c.stays) || !strings.Contains(g.Missing[0], c.missing) {
			t.Errorf("%s: %+v", c.spec, g)
		}
	}
}
