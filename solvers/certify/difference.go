package certify

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/exact"
)

// Difference names a part in which a stored model is not the built one, or returns "".
//
// It allows only for the rounding that Search undoes. The forms must be the built ones, as they are
// or as fractions, since any other change to a row could bound what the row leaves free. Only the objective
// of a model whose maximum is zero or infinite may differ otherwise, by the rounding of each coefficient.
func Difference(ctx context.Context, built, stored *exact.Model, options Options) string {
	if built.Dimension != stored.Dimension || built.Scalars != stored.Scalars || len(built.Rows) != len(stored.Rows) {
		return "its size"
	}
	if !samePoints(built, stored, nil) {
		r := newRounding(built, options)
		if len(built.Multiples) > 0 || r.findNullSpace(ctx) != nil || !samePoints(built, stored, r.null.directions) {
			return "its points"
		}
	}
	part := differingForm(built, stored)
	if part != "" && differingForm(withFractions(built), stored) == "" {
		return ""
	}
	return part
}

func differingForm(built, stored *exact.Model) string {
	switch {
	case !sameText(built.Objective, stored.Objective) && (!isHomogeneous(built) || !isRoundingOf(built.Objective, stored.Objective)):
		return "its objective"
	case !slices.EqualFunc(built.Matrices, stored.Matrices, sameText) || !slices.EqualFunc(built.Multiples, stored.Multiples, sameText):
		return "its matrices or multiples"
	}
	for k, row := range built.Rows {
		if !sameText(row, stored.Rows[k]) {
			return fmt.Sprintf("row %d, %s", k, row.Name)
		}
	}
	return ""
}

// isRoundingOf reports whether two forms have the same terms, with coefficients that differ only by rounding.
func isRoundingOf(built, stored exact.Form) bool {
	near := func(a, b exact.Number) bool {
		difference, most := new(big.Rat).Sub(a.Rat(), b.Rat()), roundingOf(a)
		return difference.Abs(difference).Cmp(most.Abs(most)) <= 0
	}
	return built.Const.Rat().Cmp(stored.Const.Rat()) == 0 &&
		slices.EqualFunc(built.Scalars, stored.Scalars, func(a, b exact.Term) bool { return a.Index == b.Index && near(a.Coef, b.Coef) }) &&
		slices.EqualFunc(built.Products, stored.Products, func(a, b exact.Product) bool {
			return a.Left == b.Left && a.Right == b.Right && near(a.Coef, b.Coef)
		})
}

func samePoints(built, stored *exact.Model, directions [][]*big.Rat) bool {
	return slices.EqualFunc(built.Points, stored.Points, func(a, b []exact.Term) bool { return samePoint(a, b, directions) })
}

// samePoint allows each coefficient its own rounding. Where terms cancel along one of the directions,
// it allows each the rounding of them all, which some stored certificates have put on a single one.
func samePoint(built, stored []exact.Term, directions [][]*big.Rat) bool {
	const share = 2 * SnapShare
	differences, sizes := map[int]float64{}, map[int]float64{}
	for _, term := range built {
		differences[term.Index] = float(term.Coef.Rat())
		sizes[term.Index] = math.Abs(differences[term.Index])
	}
	for _, term := range stored {
		differences[term.Index] -= float(term.Coef.Rat())
	}
	for _, direction := range directions {
		size := cancelled(built, direction)
		if move := moveOf(built, direction); move.Sign() == 0 || math.Abs(float(move)) > share*size {
			continue
		}
		for i, entry := range direction {
			if entry.Sign() != 0 {
				sizes[i] = max(sizes[i], size/math.Abs(float(entry)))
			}
		}
	}
	for i, difference := range differences {
		if !(math.Abs(difference) <= share*sizes[i]) {
			return false
		}
	}
	return true
}

// sameText compares values as a file holds them, in lowest terms.
func sameText[T any](a, b T) bool {
	first, firstErr := json.Marshal(a)
	second, secondErr := json.Marshal(b)
	return firstErr == nil && secondErr == nil && slices.Equal(first, second)
}
