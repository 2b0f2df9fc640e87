package explain

import (
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// substitution uses the rows that make vectors zero. Such a row may have no finite multiplier.
type substitution struct {
	rows map[int]bool
	// zeros are the vectors, and points are the problem's once the pivot of each has been eliminated.
	zeros  []square
	points [][]float64
}

// substitute takes each eligible row that says that a sum of squares is not positive, perhaps only after others were taken.
func substitute(p *sdp.Problem, eligible func(row int) bool) *substitution {
	s := &substitution{rows: map[int]bool{}, points: slices.Clone(p.Points)}
	for again := true; again; {
		again = false
		for k, row := range p.Rows {
			if s.rows[k] || row.Const != 0 || slices.ContainsFunc(row.Scalars, func(t sdp.Term) bool { return t.Coef != 0 }) || !eligible(k) {
				continue
			}
			zeros := s.squaresOf(p, row.Form, 1)
			if zeros == nil && row.Equal {
				zeros = s.squaresOf(p, row.Form, -1)
			}
			for _, zero := range zeros {
				s.eliminate(zero)
				s.rows[k], again = true, true
			}
		}
	}
	return s
}

// squaresOf returns nil unless sign times the form is a sum of squares.
func (s *substitution) squaresOf(p *sdp.Problem, form sdp.Form, sign float64) []square {
	// The diagonal rules out most rows, at far less cost.
	positive := false
	for i := range p.Dim {
		sum, size := 0.0, 0.0
		for _, product := range form.Products {
			term := sign * product.Coef * s.points[product.Left][i] * s.points[product.Right][i]
			sum, size = sum+term, size+math.Abs(term)
		}
		if sum < -settings.rounding*size {
			return nil
		}
		positive = positive || sum > settings.rounding*size
	}
	if !positive {
		return nil
	}
	e := newExpansion(p, s.points)
	e.add(sign, form)
	if squares, residual := e.squares(settings.rounding); residual <= settings.rounding {
		return squares
	}
	return nil
}

func (s *substitution) eliminate(zero square) {
	s.zeros = append(s.zeros, zero)
	for a, point := range s.points {
		if point[zero.pivot] != 0 {
			s.points[a] = minus(point, point[zero.pivot], zero.coefs)
		}
	}
}

// minus returns a - c b, with zero where only rounding is left.
func minus(a []float64, c float64, b []float64) []float64 {
	difference := make([]float64, len(a))
	for i := range a {
		if entry := a[i] - c*b[i]; math.Abs(entry) > settings.rounding*math.Abs(a[i]) {
			difference[i] = entry
		}
	}
	return difference
}
