package witness

import (
	"math"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/interpolate"
	"github.com/pepsmith/pepsmith/host/internal/jobtest"
	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/host/internal/spec/datafile"
)

func TestMain(m *testing.M) { hosttest.Main(m) }

func find(t *testing.T, plugins *registry.Registry, text string) *Witness {
	t.Helper()
	w, err := Find(t.Context(), jobtest.Bound(t, plugins, text))
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return w
}

func TestGradientDescentMeetsTheHuberFunction(t *testing.T) {
	const n = 5
	w := find(t, hosttest.Registry(t), "gradient-descent; n=5")
	if w.Dimension != 1 {
		t.Fatalf("dimension %d", w.Dimension)
	}
	f, knee := w.Roles[0].Function(), 1.0/(2*n+1)
	for x := 0.0; x <= 1; x += 0.01 {
		slope := min(x, knee)
		if value, _ := f.At([]float64{x}); math.Abs(value-slope*(x-slope/2)) > 1e-4 {
			t.Fatalf("f(%g) = %g, not the Huber function's %g", x, value, slope*(x-slope/2))
		}
	}
}

func TestRunningOnTheInterpolantReproducesLower(t *testing.T) {
	plugins := hosttest.Registry(t)
	for _, c := range []struct {
		spec           string
		step, momentum float64
	}{
		{"gradient-descent; n=6", 1, 0},
		{"gradient-descent; n=4; params.steps=1.5; problem.f.L=3; initial.distance=2", 0.5, 0},
		{"gradient-descent; n=3; problem.f={class: smooth-strongly-convex, mu: 0.1, L: 1}", 1, 0},
		{"heavy-ball; n=4; params={step: 1, momentum: 0.5}", 1, 0.5},
	} {
		w := find(t, plugins, c.spec)
		f, x := w.Roles[0].Function(), w.Path[1].X
		previous := x
		for range w.Result.Spec.N {
			_, g := f.At(x)
			next := slices.Clone(x)
			for k := range next {
				next[k] += c.momentum*(x[k]-previous[k]) - c.step*g[k]
			}
			x, previous = next, x
		}
		last, _ := f.At(x)
		least, _ := f.At(w.Path[0].X)
		if math.Abs((last-least)/w.Result.Lower-1) > 1e-6 {
			t.Errorf("%s: the run gives %.10g, and lower is %.10g", c.spec, last-least, w.Result.Lower)
		}
	}
}

func TestSavedWitnessFitsItsClasses(t *testing.T) {
	plugins := hosttest.Registry(t)
	for text, dimension := range map[string]int{
		"ogm; n=8":                           1,
		"fista; n=3":                         1,
		"exact-line-search; n=3":             2,
		"krasnoselskii-mann; n=4":            2,
		"online-gradient-descent; n=4":       1,
		"frank-wolfe; n=1":                   1,
		"frank-wolfe; n=3":                   4,
		"frank-wolfe; n=2; problem.C.beta=5": 1,
		"gradient-descent; n=3; problem.f.class=quadratic": 1,
		"separating-hyperplane":                            2,
	} {
		w := find(t, plugins, text)
		if w.Dimension > dimension || !w.Polished() || math.Abs(w.Value/w.Result.Lower-1) > 2e-6 {
			t.Errorf("%s: dimension %d, violation %g, value %g of %g", text, w.Dimension, w.Violation, w.Value, w.Result.Lower)
		}
		for _, role := range saved(t, w) {
			data, err := datafile.Resolve(t.Context(), role.Document, plugins)
			if err != nil {
				t.Fatal(err)
			}
			if result, err := interpolate.Decide(t.Context(), data); err != nil || result.Verdict != interpolate.Yes {
				t.Errorf("%s, role %s: %+v, %v", text, role.Name, result, err)
			}
		}
	}
}

func saved(t *testing.T, w *Witness) []datafile.RoleData {
	t.Helper()
	path := filepath.Join(t.TempDir(), "witness.json")
	if err := w.Save(path); err != nil {
		t.Fatal(err)
	}
	document, err := datafile.Load(path)
	if err != nil {
		t.Fatal(err)
	}
	roles, err := datafile.SplitRoles(document)
	if err != nil || len(roles) != len(w.Roles) {
		t.Fatalf("%d of %d roles: %v", len(roles), len(w.Roles), err)
	}
	return roles
}

func TestFreeGradientIsModest(t *testing.T) {
	for _, o := range find(t, hosttest.Registry(t), "frank-wolfe; n=4").Roles[0].Observations {
		if length := floats.Norm(o.G, 2); length > 10 {
			t.Errorf("the gradient at %s has length %g", o.Name, length)
		}
	}
}
