package verified

import (
	"errors"
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/dd"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// chain maximizes f under f <= <u, v>, |u|^2 <= 1 and |v|^2 <= 4, with a scalar g <= 1 that nothing else involves.
func chain() *Model {
	row := func(constant float64, scalars []form.Term, products ...form.Product) form.Row {
		return form.Row{Form: form.Form{Products: products, Scalars: scalars, Const: constant}}
	}
	f := []form.Term{{Index: 0, Coef: 1}}
	return &Model{Kept: dense.Identity(2, 1), Free: dense.New(2, 0), Sizes: []float64{1, 1}, Problem: &form.Problem{
		Scalars: 2, Objective: form.Form{Scalars: f}, Rows: []form.Row{
			row(0, f, form.Product{Right: 1, Coef: -1}), row(-1, nil, form.Product{Coef: 1}),
			row(-4, nil, form.Product{Left: 1, Right: 1, Coef: 1}), row(-1, []form.Term{{Index: 1, Coef: 1}}),
		},
	}}
}

func TestBoundRepairsWhatItCanAndNoMore(t *testing.T) {
	for name, c := range map[string]struct {
		y    []float64
		want error
	}{
		"a scalar's residual":             {[]float64{1 + 1e-7, 1 + 1e-12, 0.25, 0}, nil},
		"a multiplier that must be zero":  {[]float64{1, 1 + 1e-12, 0.25, 1e-9}, nil},
		"a slack that is a little short":  {[]float64{1, 1 - 1e-15, 0.25, 0}, errSlack},
		"no row for the objective's term": {[]float64{0, 1, 1, 0}, errScalarLeft},
	} {
		upper, err := chain().Bound(Multipliers{Rows: dd.Vector(c.y)})
		if !errors.Is(err, c.want) || err == nil && (upper < 2 || upper > 2+2e-12) || err != nil && !math.IsInf(upper, 1) {
			t.Errorf("%s: got %v and %v", name, upper, err)
		}
	}
}

func TestFreeingAVectorIsOnlyARelaxation(t *testing.T) {
	m := chain()
	m.Kept, m.Free = dense.FromRows([][]float64{{1}, {0}}, 1), dense.FromRows([][]float64{{0}, {1}}, 1)
	if upper, err := m.Bound(Multipliers{Rows: dd.Vector([]float64{1, 2, 1, 0})}); err == nil {
		t.Errorf("with <u, v> free, got the bound %g", upper)
	}
}

func TestRefuteNeedsAContradiction(t *testing.T) {
	m, y := chain(), Multipliers{Rows: dd.Vector([]float64{0, 1, 0, 0})}
	if _, err := m.Refute(y); err == nil {
		t.Error("|u|^2 <= 1 was refuted")
	}
	m.Rows[1].Const = 1e-30
	if _, err := m.Refute(y); err != nil {
		t.Error(err)
	}
}
