package form

import (
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
)

func TestEveryWayToEvaluateAgrees(t *testing.T) {
	at := &Instance{Points: [][]float64{{3, 4}, {-1, 0}}, Scalars: []float64{-2}}
	f := Form{Products: []Product{{0, 1, 2}, {0, 0, 1}}, Scalars: []Term{{0, 3}}, Const: -1}
	points := dense.FromRows(at.Points, 2)
	for _, table := range []Table{NewTable(points, at.Scalars), TableOfGram(dense.Gram(points), at.Scalars)} {
		if value, magnitude := table.At(&f); value != 12 || magnitude != 42 {
			t.Errorf("got %g of %g, want 12 of 42", value, magnitude)
		}
	}
	if plain, precise := f.At(at.Points, at.Scalars), Precise(at)(&f)+f.Const; plain != 12 || precise != 12 {
		t.Errorf("got %g and %g, want 12", plain, precise)
	}
}

func TestPreciseSurvivesCancellation(t *testing.T) {
	at := &Instance{Points: [][]float64{{1e9, 1}, {1e9, 0}}}
	if got := Precise(at)(&Form{Products: []Product{{0, 0, 1}, {1, 1, -1}}}); got != 1 {
		t.Errorf("got %g, want 1", got)
	}
}
