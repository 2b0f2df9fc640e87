package kkt

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// randomScaling is that of a program with every kind of constraint, away from the start.
func randomScaling(random *rand.Rand, inequalities int, withMatrix bool) *Scaling {
	const dim, scalars, equalities = 5, 3, 2
	draw := func() form.Form {
		f := form.Form{Const: random.NormFloat64(), Scalars: []form.Term{{Index: random.Int32N(scalars), Coef: random.NormFloat64()}}}
		for range 4 {
			f.Products = append(f.Products, form.Product{Left: random.Int32N(dim), Right: random.Int32N(dim), Coef: random.NormFloat64()})
		}
		return f
	}
	p := &conic.Program{ScalarSizes: []float64{1, 1, 1}, Rows: make([]int32, inequalities+equalities), Inequalities: inequalities}
	packer := conic.NewPacker(p, dense.Identity(dim, 1))
	for range p.Rows {
		packer.Add(new(draw()), 1, 1)
	}
	if withMatrix {
		packer.AddMatrix(form.Matrix{Size: 3, Entries: []form.Form{draw(), draw(), draw(), draw(), draw(), draw()}}, []float64{1, 2, 3})
	}
	it := NewScaling(packer.Finish(new(draw()), 1), 1)
	for _, units := range [][]float64{it.RowUnits, it.ScalarUnits} {
		for i := range units {
			units[i] = 0.5 + random.Float64()
		}
	}
	primal, dual := make([]float64, conic.Triangle(dim)), make([]float64, conic.Triangle(dim))
	for i := range primal {
		primal[i], dual[i] = random.NormFloat64(), random.NormFloat64()
	}
	it.Gram.Prepare(0.15, primal, dual)
	it.Gram.Commit()
	it.Coords = dense.Product(it.Coords, it.Gram.Change)
	return it
}

func TestEveryFormSolvesTheNewtonSystem(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, inequalities := range []int{4, 30, 300} {
		it, forms := randomScaling(random, inequalities, inequalities != 30), []Form{inMultipliers, inEntries, deflated, writtenOut}
		if inequalities == 30 {
			forms = append(forms, inSparseEntries)
		}
		right, solution, effect := NewVector(it.Program), NewVector(it.Program), NewVector(it.Program)
		for i := range right.All {
			right.All[i] = random.NormFloat64()
		}
		for _, name := range forms {
			equations := name.equations(it)
			equations.factor()
			equations.solve(solution, right)
			(&System{it: it}).apply(effect, solution)
			if !floats.EqualApprox(effect.All, right.All, 1e-8) {
				t.Errorf("%v, %d inequalities: error %g", name, inequalities, floats.Distance(effect.All, right.All, 2))
			}
		}
	}
}

func TestEscalationKeepsToTheMemoryLimit(t *testing.T) {
	it := randomScaling(rand.New(rand.NewPCG(1, 2)), 300, false)
	first := MemoryOf(it.Program, Cheapest(it.Program, 1).Form)
	for limit, want := range map[float64]bool{first: false, 100 * first: true} {
		s := NewSystem(t.Context(), it, limit)
		if got := s.Escalate(t.Context()); got != want || (s.RefusedBytes > limit) == want {
			t.Errorf("within %g bytes: escalated %v, refused %g", limit, got, s.RefusedBytes)
		}
		s.Release()
	}
}
