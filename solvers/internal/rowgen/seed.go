package rowgen

import (
	"cmp"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/presolve"
)

const noStage = -1

// span places a row among the steps of a method. Each step brings new basis vectors, so the
// last one that a point depends on tells when the point arose.
type span struct {
	row         int32
	early, late int32
	// family separates rows of unlike kinds, which should not compete for a place.
	family int32
	// products counts those between nonzero points.
	products int32
}

func spansOf(r *presolve.Problem) []span {
	stages := make([]int32, len(r.Original.Points))
	for a, point := range r.Original.Points {
		stage := len(point) - 1
		for stage >= 0 && point[stage] == 0 {
			stage--
		}
		stages[a] = int32(stage)
	}
	spans := make([]span, len(r.Inequalities))
	for i, k := range r.Inequalities {
		row := &r.Original.Rows[k]
		s := span{row: k, early: int32(r.Original.Dim), late: noStage}
		for _, product := range row.Products {
			if left, right := stages[product.Left], stages[product.Right]; left != noStage && right != noStage {
				s.early, s.late, s.products = min(s.early, left, right), max(s.late, left, right), s.products+1
			}
		}
		if len(row.Scalars) > 0 {
			s.family++
		}
		if row.Const != 0 {
			s.family += 2
		}
		spans[i] = s
	}
	return spans
}

// Neighbours is a seed. It marks the rows that proofs mostly use: those between neighbouring steps, and those
// that tie a step to the optimum, the start or the end.
func Neighbours(r *presolve.Problem) []bool {
	seeded := make([]bool, len(r.Reduced.Rows))
	const families = 4
	byLate := make([][]span, families*(r.Original.Dim+1))
	byEarly := make([][]span, len(byLate))
	for _, s := range spansOf(r) {
		if s.late == noStage {
			seeded[s.row] = true
			continue
		}
		late, early := families*s.late+s.family, families*s.early+s.family
		byLate[late], byEarly[early] = append(byLate[late], s), append(byEarly[early], s)
	}
	mark := func(spans []span, count int) {
		for _, s := range spans[:min(count, len(spans))] {
			seeded[s.row] = true
		}
	}
	for _, group := range byLate {
		slices.SortStableFunc(group, func(a, b span) int { return cmp.Compare(b.early, a.early) })
		withOptimum, others := splitShort(group)
		mark(withOptimum, len(withOptimum))
		mark(others, 2)
		if len(withOptimum) == 0 {
			slices.Reverse(others)
			mark(others, 2)
		}
	}
	for _, group := range byEarly {
		slices.SortStableFunc(group, func(a, b span) int { return cmp.Compare(b.late, a.late) })
		mark(group, 2)
	}
	return seeded
}

// splitShort sets apart the few rows with fewer products than is usual in their group. With the
// optimum at the origin, those are the rows that involve it.
func splitShort(group []span) (short, others []span) {
	const few = 4
	if len(group) <= few {
		return group, nil
	}
	usual := group[len(group)/2].products
	for _, s := range group {
		if s.products < usual && len(short) < few {
			short = append(short, s)
		} else {
			others = append(others, s)
		}
	}
	return short, others
}
