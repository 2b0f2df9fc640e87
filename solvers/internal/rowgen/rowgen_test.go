package rowgen

import (
	"context"
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
	"github.com/pepsmith/pepsmith/solvers/internal/ipm"
	"github.com/pepsmith/pepsmith/solvers/internal/presolve"
)

// The largest sum of lengths under |vi|^2 + |vj|^2 <= 2 + |i - j - 1| needs only the rows between neighbours.
func TestFewRowsGiveTheValueOfAll(t *testing.T) {
	const dim = 40
	p := &form.Problem{Dim: dim, Points: dense.Identity(dim, 1).RowSlices()}
	for i := range int32(dim) {
		p.Objective.Products = append(p.Objective.Products, form.Product{Left: i, Right: i, Coef: 1})
		for j := range i {
			p.Rows = append(p.Rows, form.Row{Form: form.Form{Products: []form.Product{p.Objective.Products[i], p.Objective.Products[j]}, Const: float64(j - i - 1)}})
		}
	}
	withFirst := func(*presolve.Problem) []bool {
		seeded := make([]bool, len(p.Rows))
		for k, row := range p.Rows {
			seeded[k] = row.Products[1].Left == 0
		}
		return seeded
	}
	for name, seed := range map[string]func(*presolve.Problem) []bool{"neighbours": Neighbours, "a poor seed": withFirst} {
		rounds, most := 0, 0
		master := func(ctx context.Context, _ *presolve.Problem, program *conic.Program, options ipm.Options) *ipm.Outcome {
			rounds, most = rounds+1, max(most, program.Inequalities)
			options.StartingMu, options.MemoryLimit, options.Observe = 1, 1e9, func(ipm.Iteration) {}
			return ipm.Solve(ctx, program, options)
		}
		got := Solve(t.Context(), presolve.Run(p, presolve.Steps{FindSizes: true}), seed, master, ipm.Goal{Gap: 1e-7, Feasibility: 1e-7})
		if math.Abs(got.Lower-dim) > 1e-4 || math.Abs(got.Upper-dim) > 1e-4 || name == "neighbours" && most == len(p.Rows) || name != "neighbours" && rounds < 2 {
			t.Errorf("%s: got %+v in %d rounds of at most %d rows", name, got.Bracket, rounds, most)
		}
	}
}
