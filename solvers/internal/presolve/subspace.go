package presolve

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// subspace is a basis from which vectors can be eliminated one at a time.
type subspace struct {
	// points and basis write the problem's points and the starting basis in the live vectors.
	points, basis dense.Matrix
	dead          []bool
	live          int
	// startingNorms scales each point's rounding error.
	startingNorms []float64
}

// newSubspace takes ownership of points and basis.
func newSubspace(points, basis dense.Matrix) *subspace {
	return &subspace{points, basis, make([]bool, points.Cols), points.Cols, dense.RowNorms(points)}
}

// eliminate sets a combination of the live vectors to zero, by expressing one through the rest.
// It returns which one.
func (s *subspace) eliminate(combination []float64) int {
	largest := floats.Norm(combination, math.Inf(1))
	// Later vectors are usually defined by earlier ones, so the last sound pivot keeps most digits.
	var support []int
	pivot := none
	for i, coef := range combination {
		if math.Abs(coef) > settings.flushed/4*largest {
			support = append(support, i)
		}
		if math.Abs(coef) > settings.pivotShare*largest {
			pivot = i
		}
	}
	for _, m := range [...]dense.Matrix{s.points, s.basis} {
		for a := range m.Rows {
			row := m.Row(a)
			if row[pivot] == 0 {
				continue
			}
			amount := row[pivot] / combination[pivot]
			for _, i := range support {
				change := amount * combination[i]
				row[i] -= change
				if math.Abs(row[i]) <= settings.flushed*math.Abs(change) {
					row[i] = 0
				}
			}
			row[pivot] = 0
		}
	}
	s.dead[pivot] = true
	s.live--
	return pivot
}

// quadratic is a sum of products restricted to a subspace.
type quadratic struct {
	// involved lists orthonormal combinations of the live vectors that span what it depends on.
	involved           [][]float64
	positive, negative bool
}

// restrict diagonalizes a sum of products on the subspace.
func (s *subspace) restrict(products []form.Product) quadratic {
	frame, coords := s.frameOf(products)
	size := len(frame)
	matrix, magnitude := dense.New(size, size), 0.0
	for _, product := range products {
		left, right := coords[product.Left], coords[product.Right]
		magnitude += math.Abs(product.Coef) * dense.Norm(left) * dense.Norm(right)
		for i, l := range left {
			for j, r := range right {
				matrix.Row(i)[j] += product.Coef * l * r / 2
				matrix.Row(j)[i] += product.Coef * l * r / 2
			}
		}
	}
	values := make([]float64, size)
	if size > 0 && !dense.Eigen(matrix, values) {
		return quadratic{frame, true, true}
	}
	var q quadratic
	for i, value := range values {
		if math.Abs(value) <= settings.negligible*magnitude {
			continue
		}
		q.positive, q.negative = q.positive || value > 0, q.negative || value < 0
		combination := make([]float64, s.points.Cols)
		for j, axis := range frame {
			dense.Axpy(matrix.At(i, j), axis, combination)
		}
		q.involved = append(q.involved, combination)
	}
	return q
}

// frameOf gives an orthonormal frame for the points in some products, and their coordinates in it.
func (s *subspace) frameOf(products []form.Product) (frame [][]float64, coords map[int32][]float64) {
	coords = map[int32][]float64{}
	for _, product := range products {
		for _, a := range [...]int32{product.Left, product.Right} {
			if _, seen := coords[a]; seen {
				continue
			}
			rest, along := slices.Clone(s.points.Row(int(a))), make([]float64, len(frame))
			for range 2 {
				for j, axis := range frame {
					overlap := dense.Dot(axis, rest)
					dense.Axpy(-overlap, axis, rest)
					along[j] += overlap
				}
			}
			if length := dense.Norm(rest); length > settings.negligible*s.startingNorms[a] {
				dense.Scale(1/length, rest)
				frame, along = append(frame, rest), append(along, length)
			}
			coords[a] = along
		}
	}
	return frame, coords
}

// eliminateAll sets independent combinations to zero. It overwrites them.
func (s *subspace) eliminateAll(combinations [][]float64) {
	for i, combination := range combinations {
		pivot := s.eliminate(combination)
		for _, later := range combinations[i+1:] {
			dense.Axpy(-later[pivot]/combination[pivot], combination, later)
			later[pivot] = 0
		}
	}
}

// eliminateOneOfEach makes a sum of products vanish, by setting one point of each product to zero.
func (s *subspace) eliminateOneOfEach(products []form.Product) {
	isLive := func(a int32) bool {
		return dense.Norm(s.points.Row(int(a))) > settings.negligible*s.startingNorms[a]
	}
	for _, product := range products {
		if isLive(product.Left) && isLive(product.Right) && len(s.restrict(products).involved) > 0 {
			s.eliminate(slices.Clone(s.points.Row(int(product.Right))))
		}
	}
}

// columns picks the columns of m that belong to dead vectors, or to live ones.
func (s *subspace) columns(m dense.Matrix, dead bool) dense.Matrix {
	var picked []int
	for i, isDead := range s.dead {
		if isDead == dead {
			picked = append(picked, i)
		}
	}
	if len(picked) == m.Cols {
		return m
	}
	out := dense.New(m.Rows, len(picked))
	for a := range m.Rows {
		from, to := m.Row(a), out.Row(a)
		for j, i := range picked {
			to[j] = from[i]
		}
	}
	return out
}
