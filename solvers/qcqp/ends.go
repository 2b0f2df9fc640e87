package qcqp

import (
	"context"
	"math"

	"github.com/pepsmith/pepsmith/solvers/internal/budget"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// outerEnds lists the ends of the finite intervals that face away from zero.
func outerEnds(p *Problem) []End {
	var ends []End
	for j, in := range wholeBox(p) {
		if math.IsInf(in.width(), 0) || in.width() == 0 {
			continue
		}
		if in.Lower < 0 {
			ends = append(ends, End(2*j))
		}
		if in.Upper > 0 {
			ends = append(ends, End(2*j+1))
		}
	}
	return ends
}

// towards gives an objective that grows as a factor nears an end: s or -s.
func towards(p *Problem, e End) sdp.Form {
	m := p.Multiples[e.multiple()]
	_, sign := e.in(wholeBox(p))
	return sdp.Form{Products: []sdp.Product{{Left: m.Vector, Right: m.Unit, Coef: -sign}}}
}

// probeEnds tries the outer ends that the box has not ruled out. A problem may be unbounded at
// the very end of an interval and nowhere near it, so that no ascent is drawn there.
func (s *localSearch) probeEnds(ctx context.Context, box []Interval) {
	if status := s.outcome(ctx).Status; status != sdp.Solved && status != sdp.Inaccurate {
		return
	}
	ends, whole := outerEnds(s.given), wholeBox(s.given)
	found := make([]*Solution, len(ends))
	budget.Parallel(len(ends), func(k int) {
		given, _ := ends[k].in(whole)
		if narrowed, _ := ends[k].in(box); narrowed == given {
			found[k] = s.probeEnd(ctx, ends[k])
		}
	})
	for _, at := range found {
		if at != nil {
			s.keep(at)
		}
	}
}

// probeEnd pushes a factor towards an end and, if it arrives, solves the program there.
func (s *localSearch) probeEnd(ctx context.Context, e End) *Solution {
	const tolerance, arrival = 1e-4, 1e-3
	program, whole, j := *s.given.Problem, wholeBox(s.given), e.multiple()
	program.Objective = towards(s.given, e)
	l := newLandscape(&Problem{&program, s.given.Multiples})
	a := l.newAscent(s.summits[0].Factors, 1)
	a.run(ctx, tolerance, usualSteps)
	factors := a.boundedFactors()
	end, _ := e.in(whole)
	if !(math.Abs(factors[j]-end) <= arrival*whole[j].width()) {
		return nil
	}
	factors[j] = end
	found, _ := s.solveFixed(ctx, factors)
	return found
}
