package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// formReader reads whole forms on random instances of natural size.
type formReader struct {
	probes
	scalars     dense.Matrix
	scalarSizes []float64
	pointSizes  []float64
}

func newFormReader(r *Problem) formReader {
	return formReader{newProbes(r.Points), randomMatrix(len(r.ScalarSizes), 2), r.ScalarSizes, r.pointSizes}
}

// measure gives a form's values without its constant, and their size; both are zero if the form is constant.
func (f formReader) measure(whole *form.Form) (values reading, size float64) {
	values = f.read(whole.Products)
	magnitude := productsMagnitude(whole.Products, f.pointSizes)
	for _, term := range whole.Scalars {
		coef := term.Coef * f.scalarSizes[term.Index]
		magnitude += math.Abs(coef)
		for i, random := range (*reading)(f.scalars.Row(int(term.Index))) {
			values[i] += coef * random
		}
	}
	size = values.rootMeanSquare()
	if size <= settings.negligible*magnitude {
		return reading{}, 0
	}
	return values, size
}

// sortRows finds every form's natural size, and sorts the rows into those to solve with and those implied.
func (r *Problem) sortRows() {
	reader := newFormReader(r)
	r.rowSizes = make([]float64, len(r.Reduced.Rows))
	var signatures []signature
	equal := make([]bool, len(r.Reduced.Rows))
	dropped := make([]bool, len(r.Reduced.Rows))
	for k := range r.Reduced.Rows {
		row := &r.Reduced.Rows[k]
		values, size := reader.measure(&row.Form)
		r.rowSizes[k], equal[k] = math.Hypot(size, row.Const), row.Equal
		if size == 0 {
			r.rowSizes[k] += productsMagnitude(row.Products, r.pointSizes)
			dropped[k] = math.Abs(row.Const) <= settings.negligible*r.rowSizes[k] || row.Const < 0 && !row.Equal
		} else if len(r.Reduced.Rows) <= settings.maxComparedRows {
			signatures = append(signatures, newSignature(int32(k), values, row.Const))
		}
	}
	r.mergeRepeats(signatures, equal, dropped)
	for k := range int32(len(r.Reduced.Rows)) {
		switch {
		case dropped[k]:
			r.implied = append(r.implied, k)
		case equal[k]:
			r.Equalities = append(r.Equalities, k)
		default:
			r.Inequalities = append(r.Inequalities, k)
		}
	}
	r.sizeMatrices(reader)
	_, size := reader.measure(&r.Reduced.Objective)
	r.ObjectiveSize = cmp.Or(size, productsMagnitude(r.Reduced.Objective.Products, r.pointSizes), 1)
}

// sizeMatrices gives each diagonal entry a size, large enough to cover the entries beside it.
func (r *Problem) sizeMatrices(reader formReader) {
	for _, m := range r.Reduced.Matrices {
		sizes := make([]float64, len(m.Entries))
		largest := 0.0
		for entry := range m.Entries {
			_, size := reader.measure(&m.Entries[entry])
			sizes[entry] = math.Hypot(size, m.Entries[entry].Const)
			largest = max(largest, sizes[entry])
		}
		own := conic.Block{Size: m.Size}.Diagonal(sizes)
		for i, size := range own {
			own[i] = cmp.Or(size, largest, 1)
		}
		diagonal := slices.Clone(own)
		form.ForEachEntry(m.Size, func(entry, i, j int) {
			ratio := math.Sqrt(own[i] / own[j])
			diagonal[i], diagonal[j] = max(diagonal[i], sizes[entry]*ratio), max(diagonal[j], sizes[entry]/ratio)
		})
		r.diagonalSizes = append(r.diagonalSizes, diagonal)
	}
}

// signature identifies a row up to a factor.
type signature struct {
	scaledRow
	values   reading
	constant float64
}

func newSignature(row int32, values reading, constant float64) signature {
	factor := math.Copysign(1/values.rootMeanSquare(), values[0])
	dense.Scale(factor, values[:])
	return signature{scaledRow{row, factor}, values, factor * constant}
}

func (s *signature) matches(other *signature) bool {
	for i, value := range s.values {
		if math.Abs(value-other.values[i]) > settings.negligible {
			return false
		}
	}
	return math.Abs(s.constant-other.constant) <= settings.negligible*math.Abs(s.constant)
}

// mergeRepeats drops rows that repeat another, and turns two opposite inequalities into an equality.
func (r *Problem) mergeRepeats(signatures []signature, equal, dropped []bool) {
	order := make([]*signature, len(signatures))
	for i := range signatures {
		order[i] = &signatures[i]
	}
	slices.SortFunc(order, func(a, b *signature) int { return cmp.Compare(a.values[0], b.values[0]) })
	r.opposites = map[int32]scaledRow{}
	for i, first := range order {
		for _, second := range order[i+1:] {
			if dropped[first.row] || second.values[0]-first.values[0] > settings.negligible {
				break
			}
			switch {
			case dropped[second.row] || !first.matches(second):
			case equal[second.row] && !equal[first.row]:
				dropped[first.row] = true
			default:
				dropped[second.row] = true
				if !equal[first.row] && first.factor*second.factor < 0 {
					equal[first.row] = true
					r.opposites[first.row] = scaledRow{second.row, second.factor / first.factor}
				}
			}
		}
	}
}
