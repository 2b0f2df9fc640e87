package rowgen

import (
	"context"
	"math"

	"github.com/pepsmith/pepsmith/solvers/internal/check"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/ipm"
	"github.com/pepsmith/pepsmith/solvers/internal/presolve"
)

// suggestsTie reports whether the value is probably right but the point is not: the last rows did not lower it.
func (w *workingSet) suggestsTie(best, found *ipm.Outcome, violated []violation) bool {
	unchanged := best == nil || found.Upper > best.Upper-w.goal.Gap*ipm.Overshoot*math.Abs(best.Upper)
	return unchanged && found.Closed && len(violated) > 0 && violated[0].share > settings.slightShare
}

// completeInLowRank looks for a lower bound among tied worst cases. It brings in rows that its points violate.
//
// An interior-point method returns a blend of all those that the chosen rows allow, in as many
// dimensions as possible. A small reward or penalty on the lengths of the basis vectors picks a
// simple one, which has far fewer ways to violate the other rows.
func (w *workingSet) completeInLowRank(ctx context.Context, found *ipm.Outcome) {
	lengths := dense.RowNorms(found.Primal.Basis)
	signs := []float64{-1, 1, 1}
	if w.problem.Steps.UnseenRounds == 0 {
		signs[0] = 1 // a vector that no row sees would earn any reward
	}
	for _, sign := range signs {
		penalized := withLengthsPenalized(w.problem, lengths, sign*settings.lengthShare*math.Abs(found.Upper))
		simple := w.master(ctx, penalized, w.compile(penalized), ipm.Options{Goal: w.goal, Proceed: w.nearlyFeasible})
		if !simple.Closed {
			continue
		}
		completed := &ipm.Outcome{Program: w.compile(w.problem), Primal: simple.Primal}
		completed.Bracket, _ = check.Bounds(completed.Program, simple.Primal, w.goal.Feasibility)
		// A point that gives up value for its simplicity shows that there was no tie.
		tied := w.goal.Accepts(check.Bracket{Lower: completed.Lower, Upper: found.Upper})
		violated := w.separate(completed)
		if completed.Lower > found.Lower {
			found.Lower, found.Primal = completed.Lower, completed.Primal
		}
		if w.goal.Accepts(found.Bracket) || len(violated) == 0 || !tied {
			break
		}
		if sign > 0 {
			lengths = dense.RowNorms(simple.Primal.Basis)
		}
		w.add(violated, completed.Program.Dim())
	}
}

// withLengthsPenalized gives a copy whose objective is lower by total where the basis vectors have the given lengths.
func withLengthsPenalized(r *presolve.Problem, lengths []float64, total float64) *presolve.Problem {
	weights := make([]float64, len(lengths))
	for i, length := range lengths {
		weights[i] = -total / (float64(len(lengths)) * length * length)
	}
	return r.WithLengths(weights)
}
