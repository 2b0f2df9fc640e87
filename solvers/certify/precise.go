package certify

import (
	"cmp"
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/exact"
	"github.com/pepsmith/pepsmith/solvers/internal/face"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

var errNoFace = errors.New("no exact multipliers were found")

// provePrecisely looks for a proof of a given bound in high precision, for a small model without multiples.
// It needs no room to spare, so it can prove a bound that is attained.
func provePrecisely(ctx context.Context, m *exact.Model, bound *big.Rat, solved *sdp.Solution) (*exact.Proof, *big.Rat, error) {
	all := make([]int, len(m.Rows))
	for k := range all {
		all[k] = k
	}
	supports := [][]int{all}
	if heavy := heavyRows(m, solved); len(heavy) < len(all) {
		supports = [][]int{heavy, all}
	}
	for _, cuts := range slices.CompactFunc([][]exact.Cut{nil, vanishingCuts(m)}, slices.Equal) {
		relaxed, err := m.Relax(cuts)
		if err != nil {
			continue
		}
		for _, rows := range supports {
			for k := range cuts {
				rows = append(slices.Clip(rows), len(m.Rows)+k)
			}
			if leaf, proved := leafOnFace(ctx, relaxed, rows, bound); leaf != nil {
				keepUsedCuts(leaf, cuts, len(m.Rows))
				return &exact.Proof{Leaf: leaf}, proved, nil
			}
		}
	}
	return nil, nil, errNoFace
}

// heavyRows lists the rows that a solve leans on, and those to which it could give no multiplier.
func heavyRows(m *exact.Model, solved *sdp.Solution) (rows []int) {
	weights := make([]float64, len(m.Rows))
	for k, row := range m.Rows {
		if solved.Instance != nil && len(solved.Multipliers) == len(m.Rows) {
			weights[k] = math.Abs(solved.Multipliers[k]) * sizeAt(floatForm(row.Form), solved.Instance)
		}
	}
	least := settings.lightRow * floats.Norm(weights, math.Inf(1))
	for k, row := range m.Rows {
		if weights[k] >= least || row.Equal || isSumOfSquares(floatForm(row.Form)) {
			rows = append(rows, k)
		}
	}
	return rows
}

func sizeAt(form sdp.Form, at *sdp.Instance) float64 {
	size := math.Abs(form.Const)
	for _, p := range form.Products {
		size += math.Abs(p.Coef) * floats.Norm(at.Points[p.Left], 2) * floats.Norm(at.Points[p.Right], 2)
	}
	for _, term := range form.Scalars {
		size += math.Abs(term.Coef * at.Scalars[term.Index])
	}
	return size
}

// leafOnFace uses only some rows. It returns nil if it finds no proof.
func leafOnFace(ctx context.Context, m *exact.Model, rows []int, bound *big.Rat) (*exact.Leaf, *big.Rat) {
	unknowns := len(rows) - m.Scalars
	for _, matrix := range m.Matrices {
		unknowns += len(matrix) * (len(matrix) + 1) / 2
	}
	if !face.Affordable(unknowns, m.Dimension) {
		return nil, nil
	}
	for values := range proofCone(m, rows, bound).Candidates(ctx) {
		multipliers := slices.Repeat([]*big.Rat{new(big.Rat)}, len(m.Rows))
		for n, k := range rows {
			multipliers[k] = values[1+n]
		}
		leaf := newLeaf(m, append(multipliers, values[1+len(rows):]...))
		if proved, err := m.Bound(leaf); err == nil && proved.Cmp(bound) <= 0 {
			return leaf, proved
		}
	}
	return nil, nil
}

// The first blocks of a cone of proofs: the objective's weight, the constant that is left, and the inner products that are left.
const (
	weightBlock = iota
	constantBlock
	slackBlock
)

// proofCone holds the proofs of a bound, times any weight. Its unknowns are that weight, the rows' multipliers, and the matrices'.
func proofCone(m *exact.Model, rows []int, bound *big.Rat) *face.Cone {
	one := big.NewRat(1, 1)
	excess := m.Objective
	excess.Const = exact.NewNumber(new(big.Rat).Sub(excess.Const.Rat(), bound))
	cone := &face.Cone{Sizes: []int{1, 1, m.Dimension}, Unknowns: []face.Unknown{weighed(m, excess, -1)}}
	cone.Unknowns[0].Matrix[face.Place{Block: weightBlock}] = one
	for _, k := range rows {
		u := weighed(m, m.Rows[k].Form, 1)
		if u.Signless = m.Rows[k].Equal; !u.Signless {
			u.Matrix[face.Place{Block: len(cone.Sizes)}] = one
			cone.Sizes = append(cone.Sizes, 1)
		}
		cone.Unknowns = append(cone.Unknowns, u)
	}
	for _, matrix := range m.Matrices {
		block := len(cone.Sizes)
		for i, row := range matrix {
			for j, form := range row {
				u := weighed(m, form, int64(-1-min(1, i-j)))
				u.Matrix[face.Place{Block: block, Row: i, Column: j}], u.Matrix[face.Place{Block: block, Row: j, Column: i}] = one, one
				cone.Unknowns = append(cone.Unknowns, u)
			}
		}
		cone.Sizes = append(cone.Sizes, len(matrix))
	}
	return cone
}

// weighed gives what a multiple of a form adds to the sum of a proof.
func weighed(m *exact.Model, form exact.Form, weight int64) face.Unknown {
	u := face.Unknown{Matrix: map[face.Place]*big.Rat{}, Equations: map[int]*big.Rat{}}
	plus := func(sum *big.Rat, factors ...exact.Number) *big.Rat {
		product := big.NewRat(weight, 1)
		for _, factor := range factors {
			product.Mul(product, factor.Rat())
		}
		return product.Add(product, cmp.Or(sum, new(big.Rat)))
	}
	u.Matrix[face.Place{Block: constantBlock}] = plus(nil, form.Const)
	for _, term := range form.Scalars {
		u.Equations[term.Index] = plus(u.Equations[term.Index], term.Coef)
	}
	for _, p := range form.Products {
		for _, a := range m.Points[p.Left] {
			for _, b := range m.Points[p.Right] {
				for _, at := range [...]face.Place{{Block: slackBlock, Row: a.Index, Column: b.Index}, {Block: slackBlock, Row: b.Index, Column: a.Index}} {
					u.Matrix[at] = plus(u.Matrix[at], p.Coef, a.Coef, b.Coef)
				}
			}
		}
	}
	return u
}
