package presolve

import (
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

func row(constant float64, products ...form.Product) form.Row {
	return form.Row{Form: form.Form{Products: products, Const: constant}}
}

func dot(a, b int32, coef float64) form.Product { return form.Product{Left: a, Right: b, Coef: coef} }

func threeVectors(rows ...form.Row) *form.Problem {
	return &form.Problem{Dim: 3, Points: dense.Identity(3, 1).RowSlices(), Objective: row(0, dot(0, 1, 1)).Form, Rows: rows}
}

func TestReductions(t *testing.T) {
	bounded := []form.Row{row(-1, dot(0, 0, 1)), row(-1, dot(1, 1, 1))}
	for name, c := range map[string]struct {
		rows []form.Row
		want [4]int // vectors, scalars, inequalities, equalities
	}{
		"a zero vector":    {[]form.Row{row(0, dot(2, 2, 1))}, [4]int{2, 0, 2, 0}},
		"an unseen vector": {[]form.Row{row(-1, dot(0, 2, 1))}, [4]int{2, 2, 3, 0}},
		"opposite rows":    {[]form.Row{row(-1, dot(2, 2, 1)), row(2, dot(2, 2, -2))}, [4]int{3, 0, 2, 1}},
		"an empty row":     {[]form.Row{row(-1, dot(2, 2, 1)), row(0, dot(0, 1, 1), dot(1, 0, -1))}, [4]int{3, 0, 3, 0}},
	} {
		r := Run(threeVectors(append(c.rows, bounded...)...), Steps{UnseenRounds: 1, FindSizes: true})
		if got := [4]int{r.Points.Cols, len(r.ScalarSizes), len(r.Inequalities), len(r.Equalities)}; got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestNaturalSizesFollowTheUnits(t *testing.T) {
	sizes, _ := naturalSizes(threeVectors(row(-0x1p40, dot(0, 0, 1)), row(-1, dot(1, 1, 0x1p20))))
	if math.Log2(sizes[0]) != 20 || math.Log2(sizes[1]) != -10 {
		t.Errorf("got %v", sizes)
	}
}
