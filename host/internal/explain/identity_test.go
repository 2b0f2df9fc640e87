package explain

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/jobtest"
	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

func TestEveryIdentityHoldsAtRandomPoints(t *testing.T) {
	plugins, random := hosttest.Registry(t), rand.New(rand.NewPCG(1, 2))
	texts := []string{"ogm; n=6", "silver; n=3", "halpern; n=4", "frank-wolfe; n=3", "exact-line-search; n=2", "mirror-descent; n=2", "testdata/zero.star",
		"triple-momentum; n=2; iterate=best; measure=squared-distance; problem.f={class: quadratic, mu: 0.0099}"}
	for _, text := range []string{
		"testdata/potential.star; n=%d; problem.f.L=%g", "fista; n=%d; problem.f.L=%g", "heavy-ball; n=%d; iterate=best; problem.f.L=%g",
		"gradient-descent; n=%d; problem.f={class: quadratic, L: %g}", "extragradient; n=%d; problem.A={class: skew-symmetric, L: %g}",
		"gradient-descent; n=%d; params.steps=0.5; problem.f={class: smooth-strongly-convex, L: %g, mu: %[2]g}",
	} {
		for range 2 {
			texts = append(texts, fmt.Sprintf(text, 1+random.IntN(3), math.Exp(random.NormFloat64())))
		}
	}
	for _, text := range texts {
		r := jobtest.Bound(t, plugins, text)
		proof, err := Bound(t.Context(), r)
		if err != nil || math.Abs(proof.Bound-r.Upper) > 2e-6*max(r.Upper, r.ZeroScale) {
			t.Fatalf("%s: %+v, %v", text, proof, err)
		}
		for range 5 {
			at := randomInstance(r.Model, proof.Zeros, random)
			if off := identityError(r, proof, at); !(off <= 1e-5) {
				t.Errorf("%s: the identity is off by %g of its terms", text, off)
			}
		}
		checkDefinitions(t, r.Model, proof, randomInstance(r.Model, nil, random))
	}
}

// instance has vectors of one coordinate.
type instance struct {
	named           map[string]float64
	points, scalars []float64
}

func (at instance) sum(terms []Term) (sum float64) {
	for _, term := range terms {
		value, known := at.named[term.Vector]
		if !known {
			return math.NaN()
		}
		sum += term.Coefficient.Value * value
	}
	return sum
}

func (at instance) value(form sdp.Form) float64 {
	sum := form.Const
	for _, p := range form.Products {
		sum += p.Coef * at.points[p.Left] * at.points[p.Right]
	}
	for _, term := range form.Scalars {
		sum += term.Coef * at.scalars[term.Index]
	}
	return sum
}

func randomInstance(m *model.Model, zeros [][]Term, random *rand.Rand) instance {
	names, at := m.Names(), instance{named: map[string]float64{}}
	for _, point := range names.Basis {
		at.named[names.Points[point]] = random.NormFloat64()
	}
	// Kaczmarz's projections make the substituted vectors zero.
	for range 5000 {
		for _, terms := range zeros {
			square, value := 0.0, at.sum(terms)
			for _, term := range terms {
				square += term.Coefficient.Value * term.Coefficient.Value
			}
			for _, term := range terms {
				at.named[term.Vector] -= value * term.Coefficient.Value / square
			}
		}
	}
	for _, coefs := range m.Problem.Points {
		x := 0.0
		for i, coef := range coefs {
			x += coef * at.named[names.Points[names.Basis[i]]]
		}
		at.points = append(at.points, x)
	}
	for range m.Problem.Scalars {
		at.scalars = append(at.scalars, random.NormFloat64())
	}
	return at
}

func identityError(r *job.Result, proof *Proof, at instance) float64 {
	p, names := r.Model.Problem, rowNames(r.Model)
	terms := []float64{proof.Bound, -at.value(p.Objective)}
	for _, row := range proof.Rows {
		if row.Multiplier < 0 && !row.Equality {
			return math.Inf(1)
		}
		terms = append(terms, row.Multiplier*at.value(p.Rows[slices.Index(names, row.Name)].Form))
	}
	for k, matrix := range proof.Matrices {
		for i, row := range matrix.Multiplier {
			for j, y := range row {
				terms = append(terms, -float64(1+min(1, i-j))*y*at.value(p.Matrices[k].Entries[i*(i+1)/2+j]))
			}
		}
	}
	for _, square := range proof.Remainder.Squares {
		terms = append(terms, -square.Weight.Value*math.Pow(at.sum(square.Terms), 2))
	}
	sum, size := 0.0, 0.0
	for _, term := range terms {
		sum, size = sum+term, size+math.Abs(term)
	}
	return math.Abs(sum) / size
}

// checkDefinitions reads them in order, and compares each sample's point with the model's.
func checkDefinitions(t *testing.T, m *model.Model, proof *Proof, at instance) {
	t.Helper()
	defined := map[string]bool{}
	for _, point := range proof.Points {
		if defined[point.Name] = true; point.Free == "" {
			at.named[point.Name] = at.sum(point.Terms)
		}
	}
	for _, member := range m.Members() {
		for _, sample := range member.Samples {
			if name := sample.GetName(); !defined[name] || !(math.Abs(at.named[name]-at.points[sample.GetX()]) <= 1e-9) {
				t.Errorf("%s is %g, but %+v makes it %g", name, at.points[sample.GetX()], proof.Points, at.named[name])
			}
		}
	}
}

// The gradients are zero in this worst case, which must not hide their squares.
func TestAPotentialHasItsRemainder(t *testing.T) {
	proof, err := Bound(t.Context(), jobtest.Bound(t, hosttest.Registry(t), "testdata/potential.star; n=10"))
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, square := range proof.Remainder.Squares {
		got = append(got, fmt.Sprint(square.Weight.Fraction, " ", len(square.Terms), " ", square.Terms[0].Vector))
	}
	if want := "11/2 1 grad f(p1), 11/2 1 grad f(p2)"; strings.Join(got, ", ") != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestASumOfSquaresIsSubstituted(t *testing.T) {
	proof, err := Bound(t.Context(), jobtest.Bound(t, hosttest.Registry(t), "testdata/zero.star"))
	if err != nil || len(proof.Zeros) != 2 || !slices.ContainsFunc(proof.Rows, func(row Row) bool { return row.Name == "zero" && row.Substituted }) {
		t.Errorf("got %+v, %v", proof, err)
	}
}

func TestWrongMultipliersGiveNoIdentity(t *testing.T) {
	r := jobtest.Bound(t, hosttest.Registry(t), "gradient-descent; n=1")
	if !newIdentity(r.Model.Problem, r.Solution, 1e-6).holds() {
		t.Fatal("the solver's multipliers are refused")
	}
	for k, multiplier := range r.Solution.Multipliers {
		wrong := *r.Solution
		wrong.Multipliers = slices.Clone(wrong.Multipliers)
		if wrong.Multipliers[k] += 1e-3; newIdentity(r.Model.Problem, &wrong, 1e-6).holds() {
			t.Errorf("row %d passes with %g in place of %g", k, wrong.Multipliers[k], multiplier)
		}
	}
}
