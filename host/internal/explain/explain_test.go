package explain

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/jobtest"
	"github.com/pepsmith/pepsmith/host/internal/model"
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

// What is shown must be an identity, so it holds at random values of the unknowns.
func TestListedRowsAndSquaresAddUpToTheBound(t *testing.T) {
	plugins, random := hosttest.Registry(t), rand.New(rand.NewPCG(1, 2))
	for _, text := range []string{"ogm; n=6", "silver; n=3", "fista; n=3", "halpern; n=4", "frank-wolfe; n=3", "exact-line-search; n=2"} {
		r := jobtest.Bound(t, plugins, text)
		proof, err := Bound(t.Context(), r)
		if err != nil || proof.Remainder == nil || len(proof.Rows) >= proof.Of || math.Abs(proof.Bound/r.Upper-1) > 2e-6 {
			t.Fatalf("%s: %+v, %v", text, proof, err)
		}
		points, scalars, named := randomInstance(r.Model, random)
		sum := proof.Bound - r.Model.Problem.Objective.At(points, scalars)
		rows := map[string]float64{}
		for i, name := range rowNames(r.Model) {
			rows[name] = r.Model.Problem.Rows[i].At(points, scalars)
		}
		for _, row := range proof.Rows {
			if sum += row.Multiplier * rows[row.Name]; row.Multiplier < 0 && !row.Equality {
				t.Errorf("%s: %+v", text, row)
			}
		}
		for _, square := range proof.Remainder.Squares {
			inner := 0.0
			for _, term := range square.Terms {
				inner += term.Coefficient.Value * named[term.Vector]
			}
			sum -= square.Weight.Value * inner * inner
		}
		if math.Abs(sum) > 1e-4 {
			t.Errorf("%s: the identity is off by %g", text, sum)
		}
	}
}

func randomInstance(m *model.Model, random *rand.Rand) (points [][]float64, scalars []float64, named map[string]float64) {
	names, named := m.Names(), map[string]float64{}
	for _, point := range names.Basis {
		named[names.Points[point]] = random.NormFloat64()
	}
	for _, coefs := range m.Problem.Points {
		x := 0.0
		for i, coef := range coefs {
			x += coef * named[names.Points[names.Basis[i]]]
		}
		points = append(points, []float64{x})
	}
	for range m.Problem.Scalars {
		scalars = append(scalars, random.NormFloat64())
	}
	return points, scalars, named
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
