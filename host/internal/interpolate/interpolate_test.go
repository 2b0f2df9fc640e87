package interpolate

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/r2"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/host/internal/spec/datafile"
)

func TestMain(m *testing.M) { hosttest.Main(m) }

type keys = map[string]any

func decide(t *testing.T, plugins *registry.Registry, file keys) *Result {
	t.Helper()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	text, err := json.Marshal(file)
	must(err)
	path := filepath.Join(t.TempDir(), "data.json")
	must(os.WriteFile(path, text, 0o600))
	document, err := datafile.Load(path)
	must(err)
	data, err := datafile.Resolve(t.Context(), document, plugins)
	must(err)
	result, err := Decide(t.Context(), data)
	must(err)
	return result
}

// ellipsoid has its axes along the coordinates.
type ellipsoid struct{ center, axes []float64 }

func randomEllipsoid(random *rand.Rand, dimension int) ellipsoid {
	var e ellipsoid
	scale := math.Pow(10, 8*random.Float64()-4)
	for range dimension {
		e.center, e.axes = append(e.center, 100*scale*random.NormFloat64()), append(e.axes, scale*(1+2*random.Float64()))
	}
	return e
}

func (e ellipsoid) constants() (alpha, beta, diameter float64) {
	least, most := slices.Min(e.axes), slices.Max(e.axes)
	return least / (most * most), most / (least * least), 2 * most
}

// sample returns boundary points, and balls inside that touch the boundary or nearly do.
func (e ellipsoid) sample(random *rand.Rand) (boundary, inside []keys) {
	_, beta, _ := e.constants()
	for i := range 8 {
		direction := make([]float64, len(e.axes))
		for k := range direction {
			direction[k] = random.NormFloat64()
		}
		direction = Unit(direction)
		z, normal := slices.Clone(e.center), make([]float64, len(e.axes))
		for k, axis := range e.axes {
			z[k], normal[k] = z[k]+axis*direction[k], direction[k]/axis
		}
		boundary = append(boundary, keys{"z": z, "normal": normal})
		if delta := random.Float64() / beta; i < 3 {
			depth := delta * (1 + float64(i)/10)
			inside = append(inside, keys{"x": floats.AddScaledTo(make([]float64, len(z)), z, -depth, Unit(normal)), "delta": delta})
		}
	}
	return boundary, append(inside, keys{"x": e.center, "delta": slices.Min(e.axes)})
}

func TestEllipsoidsInterpolateWithTheirTrueConstants(t *testing.T) {
	plugins, random := hosttest.Registry(t), rand.New(rand.NewPCG(1, 2))
	for trial := range 30 {
		e := randomEllipsoid(random, []int{2, 2, 3, 5, 40}[trial%5])
		alpha, beta, diameter := e.constants()
		boundary, inside := e.sample(random)
		verdict := func(class keys) *Result {
			class["class"] = "convex-set"
			return decide(t, plugins, keys{"class": class, "boundary": boundary, "inside": inside})
		}
		for _, class := range []keys{{"alpha": alpha, "beta": beta}, {"beta": beta, "D": diameter}, {"alpha": alpha}} {
			r := verdict(class)
			if r.Verdict != Yes || r.Set == nil {
				t.Fatalf("trial %d, %v: got %s, %v, %v", trial, class, r.Verdict, r.Status, r.Violations)
			}
			if r.Data.Dimension == 2 {
				checkPlanarSet(t, r, 1e-6*diameter)
			}
		}
		// With all three constants the necessary conditions hold, and the sufficient ones may not.
		if r := verdict(keys{"alpha": alpha, "beta": beta, "D": diameter}); !r.Necessary {
			t.Errorf("trial %d: got %s, %v, %v", trial, r.Verdict, r.Status, r.Violations)
		}
		inside[0]["delta"] = inside[0]["delta"].(float64) + 1e-4*diameter
		if r := verdict(keys{"beta": beta}); r.Verdict != No || !slices.Contains(r.Violations[0].Points, "inside[0]") {
			t.Errorf("trial %d, a ball that sticks out: got %s, %v", trial, r.Verdict, r.Violations)
		}
	}
}

// checkPlanarSet checks that the set holds the data, and has the given normals.
func checkPlanarSet(t *testing.T, r *Result, tolerance float64) {
	t.Helper()
	height := func(u r2.Vec, o datafile.Observation) float64 {
		return r2.Dot(u, r2.Sub(r.Set.CoreSupport(u), r2.Vec{X: o.X[0], Y: o.X[1]})) + r.Set.Rounding - o.Delta
	}
	for _, o := range r.Data.Observations {
		if o.G != nil {
			if above := height(r2.Unit(r2.Vec{X: o.G[0], Y: o.G[1]}), o); !(above <= tolerance) {
				t.Errorf("the set rises %g above %s", above, o.Name)
			}
		}
		for angle := 0.0; angle < 2*math.Pi; angle += 0.1 {
			if above := height(r2.Vec{X: math.Cos(angle), Y: math.Sin(angle)}, o); !(above >= -tolerance) {
				t.Fatalf("%s sticks out by %g", o.Name, -above)
			}
		}
	}
}

func TestTheDimensionDecidesWhatSuffices(t *testing.T) {
	plugins := hosttest.Registry(t)
	var triangle []keys
	for k := range 3 {
		sin, cos := math.Sincos(2 * math.Pi * float64(k) / 3)
		triangle = append(triangle, keys{"z": []float64{cos, sin}, "normal": []float64{cos, sin}})
	}
	// The sides are sqrt 3, which is sqrt(3/4) times 2.
	for diameter, want := range map[float64]Verdict{1.73: No, 1.74: Undecided, 1.99: Undecided, 2.001: Yes} {
		for _, lambda := range []float64{1, 0.5} {
			class := keys{"class": "convex-set", "alpha": 0.9, "D": diameter, "lambda": lambda}
			if r := decide(t, plugins, keys{"class": class, "boundary": triangle}); r.Verdict != want {
				t.Errorf("D = %g, lambda = %g: got %s, want %s", diameter, lambda, r.Verdict, want)
			}
		}
	}
}

func TestNeitherScaleNorOffsetHidesAViolation(t *testing.T) {
	plugins := hosttest.Registry(t)
	for _, c := range []struct{ scale, offset float64 }{{1, 0}, {1e-20, 0}, {1e20, 0}, {1, 1e6}} {
		var samples []keys
		for _, x := range []float64{-c.scale, 0, 2 * c.scale} {
			samples = append(samples, keys{"x": x + c.offset, "g": 2 * x, "f": x*x + c.offset})
		}
		for _, class := range []struct {
			mu, l float64
			want  Verdict
		}{{0, 2, Yes}, {2, 2, Yes}, {0, 1.9999, No}, {2.000001, 2.000001, No}} {
			r := decide(t, plugins, keys{"class": keys{"class": "smooth-strongly-convex", "mu": class.mu, "L": class.l}, "samples": samples})
			if r.Verdict != class.want {
				t.Errorf("%+v, %+v: got %s", c, class, r.Verdict)
			}
		}
	}
}
