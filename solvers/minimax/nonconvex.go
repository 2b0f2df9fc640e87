package minimax

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/internal/bundle"
	"github.com/pepsmith/pepsmith/solvers/internal/interval"
	"github.com/pepsmith/pepsmith/solvers/internal/nlp"
	"github.com/pepsmith/pepsmith/solvers/internal/sensitivity"
	"github.com/pepsmith/pepsmith/solvers/qcqp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Case gives a program whose data depend smoothly on x, or nil where there is none.
type Case func(ctx context.Context, x []float64) (*qcqp.Problem, error)

// Nonconvex asks for the least worst case between Lower and Upper, where the worst case is the
// largest maximum of several programs, which may have multiples.
//
// It follows only the worst cases that it was told to Remember, so a caller checks the end of
// each descent with a fresh search. It is not safe for concurrent use.
type Nonconvex struct {
	Cases        []Case
	Lower, Upper []float64
	// Search tunes the ascents. Its Starts, Tolerance, SkipUpper and Log are not read.
	Search qcqp.Options

	// known holds the factors of each followed case's local maxima, the latest first.
	known map[int][][]float64
}

// Remember adds a worst case of Cases[index] to those that descents follow. Its factors may be nil.
func (m *Nonconvex) Remember(index int, factors []float64) {
	if m.known == nil {
		m.known = map[int][][]float64{}
	}
	floor := settings.leastFactor * floats.Norm(factors, math.Inf(1))
	near := func(a, b float64) bool {
		return math.Abs(a-b) <= settings.sameMaximum*max(math.Abs(a), math.Abs(b))+floor
	}
	others := slices.DeleteFunc(m.known[index], func(old []float64) bool {
		return len(old) != len(factors) || slices.EqualFunc(old, factors, near)
	})
	m.known[index] = append([][]float64{factors}, others[:min(len(others), settings.keptMaxima-1)]...)
}

// Descend improves x against the known cases, until a step promises less than the tolerance.
// The result has no X if the worst case at x is unbounded. A context that ends is no error,
// and a solve that would pass the memory limit gives a *TooLargeError.
func (m *Nonconvex) Descend(ctx context.Context, x []float64, opts Options) (Point, error) {
	visit := opts.visitor()
	best, err := bundle.Minimize(ctx, m.planesAt, interval.NewBox(m.Lower, m.Upper), x, cmp.Or(opts.Tolerance, DefaultTolerance),
		func(p bundle.Plane) { visit(Point{X: p.X, Value: p.Value}) })
	if ctx.Err() != nil {
		err = nil
	}
	return Point{X: best.X, Value: best.Value}, err
}

// planesAt ascends from the known maxima, and returns a plane for each followed case that is
// feasible. It returns none if a case is unbounded, or if an ascent that must converge did not.
func (m *Nonconvex) planesAt(ctx context.Context, x, size []float64, mustConverge bool) ([]*bundle.Plane, error) {
	var planes []*bundle.Plane
	for index, at := range m.Cases {
		if m.known[index] == nil {
			continue
		}
		p, err := at(ctx, x)
		if p == nil || err != nil {
			return nil, err
		}
		m.Search.Seed++ // each evaluation tries other random starts
		options := m.Search
		options.Starts, options.Tolerance, options.SkipUpper, options.Log = m.known[index], settings.ascentTolerance, true, nil
		worst := qcqp.Local(ctx, p, options)
		if worst.Status == sdp.Infeasible {
			continue
		}
		// An ascent that stopped short would make x look better than it is.
		closed := worst.Status == sdp.Solved || worst.Upper-worst.Lower <= settings.closedBracket*math.Abs(worst.Lower)
		if worst.Status == sdp.Unbounded || math.IsInf(worst.Lower, 0) || mustConverge && !closed {
			return nil, sensitivity.Refusal(&worst.Solution)
		}
		m.Remember(index, worst.Factors)
		if worst.ZeroScale > 0 {
			planes = append(planes, &bundle.Plane{X: x, Slope: make([]float64, len(x))})
			continue
		}
		slope, err := sensitivity.Gradient(ctx, func(x []float64) (*qcqp.Problem, error) { return at(ctx, x) }, interval.NewBox(m.Lower, m.Upper),
			x, size, p, nlp.Result{Solution: worst.Solution, Factors: worst.Factors}, m.Search.MemoryLimit)
		if err != nil {
			return nil, err
		}
		planes = append(planes, &bundle.Plane{X: x, Value: worst.Lower, Slope: slope})
	}
	return planes, nil
}

// Follow has descents follow Cases[index], also if no worst case of it is known yet.
func (m *Nonconvex) Follow(index int) {
	if m.known[index] == nil {
		m.Remember(index, nil)
	}
}

// Summits returns the factors of the worst cases that descents follow.
func (m *Nonconvex) Summits() [][]float64 {
	var all [][]float64
	for index := range m.Cases {
		all = append(all, m.known[index]...)
	}
	return all
}
