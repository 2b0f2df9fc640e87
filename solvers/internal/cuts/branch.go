package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
	"github.com/pepsmith/pepsmith/solvers/internal/interval"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Branching is a planned split of a multiple's interval, with the cuts for each half.
type Branching struct {
	Multiple int
	Split    float64
	Cuts     [2][]Cut
}

// BranchAt plans a split from the solution of a box's program, near its factors, which it also returns.
// Moving an end changes the cuts on it, and their multipliers say what that is worth.
// The gap is the distance from the box's bound down to the incumbent, and typical the size of a factor.
func (c *Cutter) BranchAt(box interval.Box, cuts []Cut, relaxed *sdp.Solution, typical, gap float64) (_ *Branching, factors []float64) {
	table := c.table(relaxed.Instance, box)
	var active []Cut
	var weights, values []float64
	for k, cut := range cuts {
		weight, row := relaxed.Multipliers[len(c.stated)+k], c.row(cut, box)
		if value, size := table.At(&row.Form); weight*size > settings.inactiveShare*math.Abs(relaxed.Upper) {
			active, weights, values = append(active, cut), append(weights, weight), append(values, value)
		}
	}
	for i, m := range c.Multiples {
		factors = append(factors, box[i].Nearest(table.Gram.At(int(m.Vector), int(m.Unit))))
	}
	score := func(i int, split float64) float64 {
		score := settings.widthCredit * gap * box[i].Openness(typical)
		for _, half := range box.Halves(i, split) {
			points, fall := c.withSlacks(relaxed.Instance.Points, half), 0.0
			for k, cut := range active {
				if cut.First.multiple() == i || cut.Second.multiple() == i {
					fall += weights[k] * (c.row(cut, half).At(points, nil) - values[k])
				}
			}
			score += max(0, fall)
		}
		return score
	}
	return bestSplit(box, factors, typical, score, func(half interval.Box) []Cut { return c.separate(relaxed.Instance, half, active) }), factors
}

// BranchBlindly splits the most open interval, for want of a solution to go by. It also returns factors in the box.
func (c *Cutter) BranchBlindly(box interval.Box, typical float64) (*Branching, []float64) {
	factors := make([]float64, len(box))
	for i, in := range box {
		factors[i] = (in.Lower + in.Upper) / 2
		if math.IsInf(in.Width(), 0) {
			factors[i], _ = in.SplitNear(0, typical)
		}
	}
	// Intervals that reach to infinity take turns, since one may only be bounded through another.
	score := func(i int, _ float64) float64 {
		return box[i].Openness(typical) + min(1, box[i].Width()/typical)/(2+math.Abs(box[i].Nearest(0))/typical)
	}
	return bestSplit(box, factors, typical, score, c.All), factors
}

// bestSplit gives the split near the factors that scores highest, or nil if no interval can be split.
func bestSplit(box interval.Box, factors []float64, typical float64, score func(multiple int, split float64) float64, cutsOf func(interval.Box) []Cut) *Branching {
	var best *Branching
	bestScore := 0.0
	for i, in := range box {
		if split, ok := in.SplitNear(factors[i], typical); ok {
			if value := score(i, split); best == nil || value > bestScore {
				best, bestScore = &Branching{Multiple: i, Split: split}, value
			}
		}
	}
	if best != nil {
		halves := box.Halves(best.Multiple, best.Split)
		best.Cuts = [2][]Cut{cutsOf(halves[0]), cutsOf(halves[1])}
	}
	return best
}

// separate chooses the cuts for a box from a solution in the box above: those that every box has,
// those that were active, and those that the solution violates most.
func (c *Cutter) separate(at *sdp.Instance, box interval.Box, active []Cut) []Cut {
	var cuts, violated []Cut
	table, shares := c.table(at, box), map[Cut]float64{}
	for _, cut := range c.All(box) {
		if cut.Family == Aligned || cut.Family == ScaledEquality || slices.Contains(active, cut) {
			cuts = append(cuts, cut)
			continue
		}
		row := c.row(cut, box)
		if value, size := table.At(&row.Form); value > 0 {
			violated, shares[cut] = append(violated, cut), value/size
		}
	}
	slices.SortFunc(violated, func(a, b Cut) int { return cmp.Compare(shares[b], shares[a]) })
	return slices.Concat(cuts, violated[:min(len(violated), settings.freshCuts*len(box))])
}

// table evaluates the cuts of a box at a solution, which need not have been found in that box.
func (c *Cutter) table(at *sdp.Instance, box interval.Box) form.Table {
	return form.NewTable(dense.FromRows(c.withSlacks(at.Points, box), len(at.Points[0])), nil)
}
