package model

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// ErrShapeChanges says that the model has no slope at x, because moving an entry either way changes
// which points or constraints there are. A zero step does that. A nearby x will usually serve.
var ErrShapeChanges = errors.New("the model changes shape around these parameters")

const (
	// relativeNudge balances rounding against curvature, also in a one-sided difference.
	relativeNudge = 1e-6
	// leastScale stands in for the size of an entry near zero.
	leastScale = 0.1
)

// Slopes returns the model at x, and its derivative along each entry of x, taken within the bounds.
// The slope of an entry whose bounds are equal is empty.
func (f *Family) Slopes(ctx context.Context, x, lower, upper []float64) (*Model, []sdp.Slope, error) {
	request := &wire.TraceRequest{Run: f.runAt(x)}
	var owners []int
	request.Nudges, owners = f.nudges(x, lower, upper)
	m, nudged, err := f.build(ctx, request, false)
	if err != nil {
		return nil, nil, err
	}
	plain := newBaseline(m)
	slopes := make([]sdp.Slope, len(x))
	next := 0
	for i := range x {
		if lower[i] >= upper[i] {
			continue
		}
		var sides []*variant
		for ; next < len(owners) && owners[next] == i; next++ {
			side, err := plain.vary(nudged[next], request.Nudges[next].GetValue()-x[i])
			if errors.Is(err, ErrShapeChanges) {
				continue
			}
			if err != nil {
				return nil, nil, attribute(fmt.Errorf("nudged trace: %w", err), request.GetRun(), f.run.Method)
			}
			sides = append(sides, side)
		}
		if len(sides) == 0 {
			return nil, nil, ErrShapeChanges
		}
		sides = append(sides, &plain.variant)
		slopes[i] = difference(sides[0], sides[1])
	}
	return m, slopes, nil
}

// nudges returns up to two nudges for each entry of x, and the entry that each belongs to.
func (f *Family) nudges(x, lower, upper []float64) (nudges []*wire.Nudge, owners []int) {
	i := 0
	for _, name := range f.tuned {
		for entry := range registry.Entries(f.run.Wire.GetParams()[name]) {
			size := min(relativeNudge*max(math.Abs(x[i]), leastScale), (upper[i]-lower[i])/4)
			for _, value := range []float64{x[i] + size, x[i] - size} {
				if value != x[i] && lower[i] <= value && value <= upper[i] {
					nudges = append(nudges, &wire.Nudge{Param: name, Entry: uint32(entry), Value: value})
					owners = append(owners, i)
				}
			}
			i++
		}
	}
	return nudges, owners
}

// variant is what can move in a model, at some offset of one entry. What has not moved shares the model's storage.
type variant struct {
	offset    float64
	points    [][]float64
	objective sdp.Form
	// rows and matrices are the method's, which come first in the problem.
	rows     []sdp.Row
	matrices []sdp.Matrix
}

// baseline is the variant at offset zero, with what it takes to make others.
type baseline struct {
	variant
	method      *part
	definitions []definition
	zeros       []uint32
}

func newBaseline(m *Model) *baseline {
	method := m.parts[0]
	return &baseline{
		variant: variant{points: m.Problem.Points, objective: m.Problem.Objective, rows: method.rows, matrices: method.matrices},
		method:  method, definitions: m.definitions(), zeros: zeroPoints(method.points),
	}
}

func (b *baseline) vary(nudged *wire.NudgedTrace, offset float64) (*variant, error) {
	if !nudged.GetSameShape() {
		return nil, ErrShapeChanges
	}
	v := b.variant
	v.offset = offset
	var err error
	if v.points, err = b.movePoints(nudged.GetPoints()); err != nil {
		return nil, err
	}
	if nudged.GetObjective() != nil {
		if v.objective, err = decodeObjective(nudged.GetObjective(), b.method.end); err != nil {
			return nil, err
		}
	}
	if nudged.GetRows() != nil {
		if v.rows, err = decodeRows(nudged.GetRows(), b.method.end); err != nil {
			return nil, err
		}
	}
	if len(nudged.GetMatrices()) > 0 {
		if v.matrices, err = decodeMatrices(nudged.GetMatrices(), b.method.end); err != nil {
			return nil, err
		}
	}
	if len(v.rows) != len(b.rows) || !slices.EqualFunc(v.matrices, b.matrices, func(p, q sdp.Matrix) bool { return p.Size == q.Size }) {
		return nil, errors.New("it claims the same shape, but has other constraints")
	}
	return &v, nil
}

// movePoints expands the method's nudged points, and the classes' points that depend on them.
func (b *baseline) movePoints(packed *wire.Points) ([][]float64, error) {
	nudged, err := decodePoints(packed, 0)
	if err != nil {
		return nil, err
	}
	if !slices.EqualFunc(nudged, b.method.points, func(p, q definition) bool { return p.fresh == q.fresh }) {
		return nil, errors.New("it claims the same shape, but has other points")
	}
	// The classes were told which points are zero, and may have left out their terms.
	if !slices.Equal(zeroPoints(nudged), b.zeros) {
		return nil, ErrShapeChanges
	}
	points := slices.Clone(b.points)
	moved := make([]bool, len(points))
	for i, d := range b.definitions {
		if i < len(nudged) && !nudged[i].equal(d) {
			d, moved[i] = nudged[i], true
		}
		if moved[i] = moved[i] || slices.ContainsFunc(d.points, func(p uint32) bool { return moved[p] }); moved[i] {
			points[i] = make([]float64, len(points[i]))
			d.addTo(points[i], points)
		}
	}
	return points, nil
}
