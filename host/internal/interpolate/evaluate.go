package interpolate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Violation is a condition that fails.
type Violation struct {
	Condition string
	// Points names the observations that the condition is about.
	Points []string
	// Relative is the excess as a share of the size of the condition's terms.
	Relative float64
}

// assignment gives numbers to a model's points and scalars, with the sizes that violations are measured against.
type assignment struct {
	points                  [][]float64
	scalars                 []float64
	pointSizes, scalarSizes []float64
}

func (a *assignment) value(form sdp.Form) float64 {
	return form.At(a.points, a.scalars)
}

// size is positive.
func (a *assignment) size(form sdp.Form) float64 {
	return model.Sizes{Points: a.pointSizes, Scalars: a.scalarSizes}.Of(form)
}

func (a *assignment) rowExcess(row sdp.Row) float64 {
	excess := a.value(row.Form) / a.size(row.Form)
	switch {
	case model.Vanishes(row):
		return math.Sqrt(math.Abs(excess)) // a square would hide half the digits
	case row.Equal:
		return math.Abs(excess)
	}
	return excess
}

func (a *assignment) matrixSize(m sdp.Matrix) (size float64) {
	for _, entry := range m.Entries {
		size = max(size, a.size(entry))
	}
	return size
}

func (a *assignment) matrixExcess(m sdp.Matrix) float64 {
	values, entries, size := mat.NewSymDense(m.Size, nil), m.Entries, a.matrixSize(m)
	for i := range m.Size {
		for j := range i + 1 {
			values.SetSym(i, j, a.value(entries[j])/size)
		}
		entries = entries[i+1:]
	}
	var eigen mat.EigenSym
	if !eigen.Factorize(values, false) {
		return math.NaN()
	}
	return -eigen.Values(nil)[0]
}

func (a *assignment) multipleExcess(m model.Multiple) float64 {
	vector, unit := a.points[m.Vector], a.points[m.Unit]
	factor := max(m.Lower, min(floats.Dot(vector, unit), m.Upper))
	miss := floats.AddScaledTo(make([]float64, len(vector)), vector, -factor, unit)
	return max(math.Abs(floats.Norm(unit, 2)-1), floats.Norm(miss, 2)/max(1, a.pointSizes[m.Vector]))
}

// violations lists the conditions on the chosen forms that fail by more than the tolerance, worst first.
// One that cannot be evaluated fails by NaN, and comes last.
func (a *assignment) violations(m *model.Model, tolerance float64, chosen func(...sdp.Form) bool) []Violation {
	var found []Violation
	for i, row := range m.Problem.Rows {
		if !chosen(row.Form) {
			continue
		}
		if excess := a.rowExcess(row); !(excess <= tolerance) {
			name, about := m.Label(i)
			found = append(found, Violation{name, about, excess})
		}
	}
	for i, matrix := range m.Problem.Matrices {
		if !chosen(matrix.Entries...) {
			continue
		}
		if excess := a.matrixExcess(matrix); !(excess <= tolerance) {
			found = append(found, Violation{Condition: m.MatrixName(i), Relative: excess})
		}
	}
	slices.SortStableFunc(found, worstFirst)
	return found
}
