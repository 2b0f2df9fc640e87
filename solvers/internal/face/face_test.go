package face

import (
	"math/big"
	"testing"
)

// pinned holds the t and y with t >= 0 and [[t, y], [y, c^2 t]] semidefinite, and y >= least t.
func pinned(c, least *big.Rat) *Cone {
	weight := map[Place]*big.Rat{{0, 0, 0}: one, {1, 0, 0}: one, {1, 1, 1}: new(big.Rat).Mul(c, c), {2, 0, 0}: new(big.Rat).Neg(least)}
	y := map[Place]*big.Rat{{1, 0, 1}: one, {1, 1, 0}: one, {2, 0, 0}: one}
	return &Cone{Sizes: []int{1, 2, 1}, Unknowns: []Unknown{{Matrix: weight}, {Matrix: y}}}
}

func TestFindsTheOnlyPoint(t *testing.T) {
	c := big.NewRat(123456789012, 987654321001)
	for values := range pinned(c, c).Candidates(t.Context()) {
		if values[0].Cmp(one) == 0 && values[1].Cmp(c) == 0 {
			return
		}
	}
	t.Error("the point was not found")
}

func TestGivesNothingOfAnEmptyCone(t *testing.T) {
	for values := range pinned(one, big.NewRat(1e6+1, 1e6)).Candidates(t.Context()) {
		t.Errorf("got %v", values)
	}
}

func TestConvergent(t *testing.T) {
	x := big.NewRat(-314159265, 1e8)
	for within, want := range map[float64]string{1: "-3", 1e-2: "-22/7", 1e-6: "-355/113", 0: x.RatString()} {
		if got := Convergent(x, within).RatString(); got != want {
			t.Errorf("within %g: got %s, want %s", within, got, want)
		}
	}
}
