package model

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// part is the checked and unpacked system of the method or of one class. It never changes once made.
type part struct {
	// request is what the class was asked. It is nil for the method.
	request *wire.InterpolateRequest
	// end counts the points and scalars up to and including this part's.
	end         extent
	points      []definition
	rows        []sdp.Row
	labels      *wire.Labels
	matrices    []sdp.Matrix
	matrixNames []string
	multiples   []Multiple
	fit         wire.Fit
}

// qualify puts the role before the name of a class's constraint.
func (p *part) qualify(name string) string {
	if p.request == nil {
		return name
	}
	return p.request.GetRole().GetName() + ": " + name
}

func decodePart(system *wire.System, request *wire.InterpolateRequest) (*part, error) {
	p := &part{request: request, labels: system.GetLabels(), fit: system.GetFit()}
	if _, ok := wire.Fit_name[int32(p.fit)]; !ok {
		p.fit = wire.Fit_FIT_UNKNOWN // A newer plugin may know more kinds.
	}
	scalars := int64(request.GetScalars()) + int64(system.GetScalars())
	if err := checkLimit(float64(scalars), maxScalars, "scalars"); err != nil {
		return nil, err
	}
	var err error
	if p.points, err = decodePoints(system.GetPoints(), int(request.GetPoints())); err != nil {
		return nil, err
	}
	p.end = extent{points: int(request.GetPoints()) + len(p.points), scalars: int(scalars)}
	if p.rows, err = decodeRows(system.GetRows(), p.end); err != nil {
		return nil, fmt.Errorf("rows: %w", err)
	}
	if len(system.GetEqualities()) != len(p.rows) {
		return nil, fmt.Errorf("equalities: %w", errLengths)
	}
	for i, equal := range system.GetEqualities() {
		p.rows[i].Equal = equal
	}
	if err := p.checkLabels(); err != nil {
		return nil, fmt.Errorf("labels: %w", err)
	}
	if p.matrices, err = decodeMatrices(system.GetMatrices(), p.end); err != nil {
		return nil, err
	}
	for _, matrix := range system.GetMatrices() {
		p.matrixNames = append(p.matrixNames, matrix.GetName())
	}
	for _, multiple := range system.GetMultiples() {
		if err := p.addMultiple(multiple); err != nil {
			return nil, fmt.Errorf("multiple %q: %w", multiple.GetName(), err)
		}
	}
	return p, nil
}

// checkLabels accepts a label for every row, or none at all.
func (p *part) checkLabels() error {
	names, first, second := p.labels.GetNameIndices(), p.labels.GetFirstSamples(), p.labels.GetSecondSamples()
	if len(names)+len(first)+len(second) == 0 {
		return nil
	}
	if len(names) != len(p.rows) || len(first) != len(p.rows) || len(second) != len(p.rows) {
		return errLengths
	}
	if sample := max(slices.Max(first), slices.Max(second)); sample > 0 {
		if err := checkIndex("sample", sample-1, len(p.request.GetSamples())); err != nil {
			return err
		}
	}
	return checkIndex("name", slices.Max(names), len(p.labels.GetNames()))
}

func (p *part) addMultiple(m *wire.Multiple) error {
	if err := checkIndex("point", max(m.GetVector(), m.GetUnit()), p.end.points); err != nil {
		return err
	}
	lower, upper := m.GetLower(), m.GetUpper()
	if math.IsNaN(lower) || math.IsNaN(upper) || lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1) {
		return fmt.Errorf("[%g, %g] is not an interval", lower, upper)
	}
	p.multiples = append(p.multiples, Multiple{
		Name: p.qualify(m.GetName()), Vector: int(m.GetVector()), Unit: int(m.GetUnit()), Lower: lower, Upper: upper,
		Fallback: m.GetFallback(), Role: p.request.GetRole().GetName(),
	})
	return nil
}

// decodeTrace checks a whole trace, and returns the method's part and the objective.
func decodeTrace(trace *wire.Trace, roles []*wire.Role) (*part, sdp.Form, error) {
	p, err := decodePart(trace.GetSystem(), nil)
	if err != nil {
		return nil, sdp.Form{}, err
	}
	objective, err := decodeObjective(trace.GetObjective(), p.end)
	return p, objective, cmp.Or(err, checkRoles(trace.GetRoles(), roles, p.end), checkAnnotations(trace, p.end))
}

func checkRoles(sampled []*wire.RoleSamples, roles []*wire.Role, within extent) error {
	nextMember := map[string]uint32{}
	for _, role := range roles {
		nextMember[role.GetName()] = 0
	}
	for _, role := range sampled {
		if next, known := nextMember[role.GetRole()]; !known || role.GetMember() != next {
			return fmt.Errorf("role %q is sampled twice or out of order, or is not in the problem", role.GetRole())
		}
		nextMember[role.GetRole()]++
		for _, sample := range role.GetSamples() {
			if err := checkSample(sample, within); err != nil {
				return fmt.Errorf("sample %q of role %s: %w", sample.GetName(), role.GetRole(), err)
			}
		}
	}
	return nil
}

func checkSample(sample *wire.Sample, within extent) error {
	if _, ok := wire.Sample_Type_name[int32(sample.GetType())]; !ok {
		return fmt.Errorf("type %d is unknown", sample.GetType())
	}
	if notFinite(sample.GetDelta()) || sample.GetDelta() < 0 {
		return fmt.Errorf("delta is %g", sample.GetDelta())
	}
	if sample.F != nil {
		if err := checkIndex("scalar", sample.GetF(), within.scalars); err != nil {
			return err
		}
	}
	return checkIndex("point", slices.Max(append([]uint32{sample.GetX(), sample.GetG()}, sample.GetBlocks()...)), within.points)
}

func checkAnnotations(trace *wire.Trace, within extent) error {
	if _, ok := wire.Trace_Reading_name[int32(trace.GetReading())]; !ok {
		return errors.New("the objective's reading is unknown")
	}
	for _, landmark := range trace.GetLandmarks() {
		if err := checkIndex("point", landmark.GetPoint(), within.points); err != nil {
			return fmt.Errorf("landmark %q: %w", landmark.GetName(), err)
		}
	}
	if math.IsInf(trace.GetKnownRate().GetValue(), 1) {
		trace.KnownRate = nil // It claims nothing.
	}
	if notFinite(trace.GetKnownRate().GetValue()) {
		return fmt.Errorf("known rate: %w", errNotFinite)
	}
	return nil
}
