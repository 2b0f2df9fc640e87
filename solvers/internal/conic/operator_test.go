package conic

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

func TestOperatorAdjointAndSchurAgree(t *testing.T) {
	const points, dim, rows = 7, 4, 9
	random := rand.New(rand.NewPCG(1, 2))
	coords := dense.New(points, dim)
	for i := range coords.Data {
		coords.Data[i] = random.NormFloat64()
	}
	packer := NewPacker(&Program{Rows: make([]int32, rows), Inequalities: rows}, coords)
	for range rows {
		var f form.Form
		for range 5 {
			f.Products = append(f.Products, form.Product{Left: random.Int32N(points), Right: random.Int32N(points), Coef: random.NormFloat64()})
		}
		packer.Add(&f, 1, 1)
	}
	p := packer.Finish(&form.Form{}, 1)
	operator, schur := NewOperator(p, p.Points), dense.New(rows, rows)
	NewSchur(p).Fill(schur, p.Points)
	for k := range rows {
		weights, matrix, values := make([]float64, rows), dense.New(dim, dim), make([]float64, rows)
		weights[k] = 1
		operator.Combine(matrix, nil, weights)
		operator.Evaluate(values, matrix, nil)
		for l, value := range values[:k+1] {
			if math.Abs(value-schur.At(k, l)) > 1e-10 {
				t.Errorf("rows %d and %d: the operator gives %g, the Schur complement %g", k, l, value, schur.At(k, l))
			}
		}
	}
}
