package sdp

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

func TestGradientDescentMatchesItsRate(t *testing.T) {
	for _, n := range []int{0, 1, 5, 25} {
		p := gradientMethod(constantSteps(n, 1), 0, 1, 1)
		mustBeBacked(t, p, mustSolve(t, p, Options{}, 1/(4*float64(n)+2)))
	}
}

func TestUnitsDoNotMatter(t *testing.T) {
	for _, units := range [][2]float64{{1e6, 1e-3}, {1e-9, 1e7}, {1e30, 1e20}} {
		l, radius := units[0], units[1]
		mustSolve(t, gradientMethod(constantSteps(6, 1), 0, l, radius), Options{}, l*radius*radius/26)
	}
}

func TestTinyCoefficientsDoNotMatter(t *testing.T) {
	s := Solve(context.Background(), gradientMethod(constantSteps(6, 1), 1e-12, 1, 1), Options{})
	if s.Status != Solved || math.Abs(26*s.Upper-1) > 1e-6 {
		t.Errorf("got %v at %g", s.Status, s.Upper)
	}
}

func TestTiedWorstCasesAreCompleted(t *testing.T) {
	h, want := optimizedGradient(25)
	p := gradientMethod(h, 0, 1, 1)
	mustBeBacked(t, p, mustSolve(t, p, Options{}, want))
}

func TestRowsOutsideTheSeedAreFound(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	steps := make([]float64, 22)
	for k := range steps {
		steps[k] = 0.4 + 2.8*random.Float64()
	}
	p := gradientMethod(schedule(steps...), 0, 1, 1)
	s := Solve(context.Background(), p, Options{})
	if s.Status != Solved {
		t.Fatal(s.Status)
	}
	mustBeBacked(t, p, s)
}

func TestTinyMaximumKeepsItsDigits(t *testing.T) {
	for _, options := range []Options{{Nonnegative: true}, {}} {
		p := gradientMethod(constantSteps(12, 1), 0.7, 1, 1)
		p.Objective = Form{Products: []Product{dot(24, 24, 1)}}
		mustSolve(t, p, options, math.Pow(0.3, 24))
	}
}

func TestHugeMaximumIsNotUnbounded(t *testing.T) {
	mustSolve(t, gradientMethod(constantSteps(12, 5), 0, 1, 1), Options{}, math.Pow(4, 24)/2)
}

func TestZeroIsJudgedAgainstItsScale(t *testing.T) {
	p := gradientMethod(constantSteps(1, 1), 0, 1, 1)
	p.Objective = Form{Products: []Product{dot(2, 2, 0.5), dot(0, 0, -0.5)}, Scalars: []Term{term(1, 1)}}
	s := Solve(context.Background(), p, Options{})
	if s.Status != Solved || s.ZeroScale <= 0 || s.Lower > 0 || s.Upper < 0 || s.Upper > 1e-8*s.ZeroScale {
		t.Errorf("got %v in [%g, %g] against %g", s.Status, s.Lower, s.Upper, s.ZeroScale)
	}
}

func TestZeroDistanceGivesZero(t *testing.T) {
	s := Solve(context.Background(), gradientMethod(constantSteps(3, 1), 0, 1, 0), Options{Nonnegative: true})
	if s.Status != Solved || s.Upper != 0 {
		t.Errorf("got %v in [%g, %g]", s.Status, s.Lower, s.Upper)
	}
}

func TestUnboundedComesWithARay(t *testing.T) {
	p := gradientMethod(constantSteps(3, 1), 0, 1, 1)
	p.Rows[0].Form = Form{Scalars: []Term{term(0, 1)}, Const: -1}
	p.Objective = Form{Products: []Product{dot(6, 6, 1)}}
	s := Solve(context.Background(), p, Options{})
	if s.Status != Unbounded {
		t.Fatal(s.Status)
	}
	growth := valueAt(p.Objective, s.Ray)
	for k, row := range p.Rows {
		if value := valueAt(row.Form, s.Ray) - row.Const; !(value <= 1e-8*growth) {
			t.Errorf("row %d grows by %g while the objective grows by %g", k, value, growth)
		}
	}
}

func TestSmallCertificates(t *testing.T) {
	x := []Term{term(0, 1)}
	for name, c := range map[string]struct {
		build func(*Problem)
		want  Status
	}{
		"negative square":   {func(p *Problem) { require(p, 1, nil, dot(0, 0, 1)) }, Infeasible},
		"positive constant": {func(p *Problem) { require(p, 1, nil) }, Infeasible},
		"contradicting equalities": {func(p *Problem) {
			requireZero(p, 1, x, dot(0, 1, 1))
			requireZero(p, 3, []Term{term(0, 2)}, dot(0, 1, 2))
		}, Infeasible},
		"free scalar": {func(p *Problem) { p.Objective.Scalars = x }, Unbounded},
		"free length": {func(p *Problem) { p.Objective.Products = []Product{dot(0, 0, 1)} }, Unbounded},
		"growth without a ray": {func(p *Problem) {
			require(p, -1, nil, dot(0, 0, 1))
			p.Objective.Products = []Product{dot(0, 1, 1)}
		}, Unbounded},
		"a ray without a point": {func(p *Problem) {
			require(p, 1, nil, dot(0, 0, 1))
			p.Objective.Scalars = x
		}, Infeasible},
	} {
		p := basisProblem(2, 1)
		c.build(p)
		if s := Solve(context.Background(), p, Options{}); s.Status != c.want {
			t.Errorf("%s: got %v, want %v", name, s.Status, c.want)
		}
	}
}

func TestPresolveKeepsTheValue(t *testing.T) {
	// Scalar 0 is at most <v0, v1>, with |v0| <= 2 and |v1 - v2| <= 1.
	build := func() *Problem {
		p := basisProblem(3, 2)
		p.Objective.Scalars = []Term{term(0, 1)}
		require(p, 0, []Term{term(0, 1)}, dot(0, 1, -1))
		require(p, -4, nil, dot(0, 0, 1))
		require(p, -1, nil, dot(1, 1, 1), dot(1, 2, -2), dot(2, 2, 1))
		return p
	}
	t.Run("a zero vector", func(t *testing.T) {
		p := build()
		require(p, 0, nil, dot(2, 2, 1), dot(0, 2, -2), dot(0, 0, 1))
		mustSolve(t, p, Options{}, 6)
	})
	t.Run("an unseen vector, opposite rows and dependent equalities", func(t *testing.T) {
		p := build()
		require(p, -3, nil, dot(0, 2, 1))
		require(p, 6, nil, dot(0, 2, -2))
		requireZero(p, -1, []Term{term(1, 1)})
		requireZero(p, -4, []Term{term(1, 1)}, dot(0, 2, 1))
		require(p, 0, nil, dot(0, 1, 1), dot(1, 0, -1))
		mustBeBacked(t, p, mustSolve(t, p, Options{}, 5))
	})
}

// The largest t with A - t I semidefinite is A's least eigenvalue, as is the least <A, G> with trace 1.
func TestLeastEigenvalueInBothForms(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for _, size := range []int{1, 2, 7, 40} {
		t.Run(fmt.Sprint(size), func(t *testing.T) {
			a := mat.NewSymDense(size, nil)
			inequality, gram := basisProblem(0, 1), basisProblem(size, 0)
			inequality.Objective.Scalars = []Term{term(0, 1)}
			inequality.Matrices = []Matrix{{Size: size}}
			var trace []Product
			form.ForEachEntry(size, func(_, i, j int) {
				a.SetSym(i, j, random.NormFloat64())
				entry := Form{Const: a.At(i, j)}
				weight := -2.0
				if i == j {
					entry.Scalars, weight, trace = []Term{term(0, -1)}, -1, append(trace, dot(i, i, 1))
				}
				inequality.Matrices[0].Entries = append(inequality.Matrices[0].Entries, entry)
				gram.Objective.Products = append(gram.Objective.Products, dot(i, j, weight*a.At(i, j)))
			})
			requireZero(gram, -1, nil, trace...)
			var eigen mat.EigenSym
			eigen.Factorize(a, false)
			least := eigen.Values(nil)[0]
			mustBeBacked(t, inequality, mustSolve(t, inequality, Options{}, least))
			mustBeBacked(t, gram, mustSolve(t, gram, Options{}, -least))
		})
	}
}

func TestLimitsEndASolve(t *testing.T) {
	p := gradientMethod(constantSteps(20, 1), 0, 1, 1)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	s := Solve(ctx, p, Options{Progress: func(Progress) { cancel() }})
	if s.Status != Stopped || s.Iterations != 1 || s.Lower > 1.0/82 || s.Upper < 1.0/82 {
		t.Errorf("got %v in [%g, %g] after %d iterations", s.Status, s.Lower, s.Upper, s.Iterations)
	}
	if s := Solve(context.Background(), p, Options{MemoryLimit: 1e5}); s.Status != TooLarge || s.NeededBytes <= 1e5 {
		t.Errorf("got %v, needing %g bytes", s.Status, s.NeededBytes)
	}
}

func TestUnreachableToleranceKeepsTheBracket(t *testing.T) {
	s := Solve(context.Background(), gradientMethod(constantSteps(4, 1), 0, 1, 1), Options{Tolerance: 1e-17})
	if s.Status != Inaccurate || s.Lower > 1.0/18 || s.Upper < 1.0/18 || s.Upper-s.Lower > 1e-9 {
		t.Errorf("got %v in [%.15g, %.15g]", s.Status, s.Lower, s.Upper)
	}
}

// x1 grows like the square root of x2, so the objective has no bound and no ray either.
func TestSlowGrowthGetsNoUpperBound(t *testing.T) {
	p := basisProblem(0, 2)
	p.Objective.Scalars = []Term{term(0, 1)}
	p.Matrices = []Matrix{{Size: 2, Entries: []Form{{Const: 1}, {Scalars: []Term{term(0, 1)}}, {Scalars: []Term{term(1, 1)}}}}}
	if s := Solve(context.Background(), p, Options{}); s.Status == Solved || !math.IsInf(s.Upper, 1) {
		t.Errorf("got %v in [%g, %g]", s.Status, s.Lower, s.Upper)
	}
}

// Each step halves x, by a row that presolve eliminates. After 70, rounding has replaced what is left.
func TestEliminationDoesNotHideCancellation(t *testing.T) {
	for n, solvable := range map[int]bool{10: true, 70: false} {
		p := gradientMethod(constantSteps(n, 0.5), 0, 1, 1)
		p.Rows, p.Scalars, p.Objective = p.Rows[:1], 0, Form{Products: []Product{dot(2*n, 2*n, 1)}}
		for k := 0; k <= n; k++ {
			require(p, 0, nil, dot(2*k, 2*k, 1), dot(2*k, 2*k+1, -2), dot(2*k+1, 2*k+1, 1))
		}
		s, want := Solve(context.Background(), p, Options{Nonnegative: true}), math.Pow(0.25, float64(n))
		if (s.Status == Solved) != solvable || s.Lower > want || s.Upper < want {
			t.Errorf("%d steps: got %v in [%g, %g], want %g", n, s.Status, s.Lower, s.Upper, want)
		}
	}
}
