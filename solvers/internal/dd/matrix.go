package dd

import "github.com/pepsmith/pepsmith/solvers/internal/dense"

// Matrix holds rows of one length.
type Matrix [][]Float

// NewMatrix returns a zero matrix.
func NewMatrix(rows, cols int) Matrix {
	m, storage := make(Matrix, rows), make([]Float, rows*cols)
	for i := range m {
		m[i] = storage[i*cols : (i+1)*cols : (i+1)*cols]
	}
	return m
}

// FromDense converts a matrix of doubles.
func FromDense(a dense.Matrix) Matrix {
	m := make(Matrix, a.Rows)
	for i := range m {
		m[i] = Vector(a.Row(i))
	}
	return m
}

// Dense rounds a matrix of so many columns to doubles.
func (m Matrix) Dense(cols int) dense.Matrix {
	out := dense.New(len(m), cols)
	for i, row := range m {
		copy(out.Row(i), Rounded(row))
	}
	return out
}

// Cholesky overwrites the lower triangle of m with its factor. It reports whether every pivot was
// above floor times its diagonal entry. One that is not becomes huge, which damps its direction.
func Cholesky(m Matrix, floor float64) (definite bool) {
	definite = true
	for j, pivotRow := range m {
		pivot := pivotRow[j].Sub(Dot(pivotRow[:j], pivotRow))
		if !(pivot.Hi > floor*pivotRow[j].Abs()) {
			definite, pivot = false, Of(1e100)
		}
		pivotRow[j] = pivot.Sqrt()
		below := m[j+1:]
		dense.InChunks(len(below), 20*float64(len(below)*j), func(from, to int) {
			for _, row := range below[from:to] {
				row[j] = row[j].Sub(Dot(row[:j], pivotRow)).Div(pivotRow[j])
			}
		})
	}
	return definite
}

// SolveLower overwrites x with inv(L)*x, or inv(L)'*x if transposed, where L is the lower triangle of l.
func SolveLower(transposed bool, l Matrix, x []Float) {
	for i := range l {
		if transposed {
			i = len(l) - 1 - i
			x[i] = x[i].Div(l[i][i])
			Axpy(x[i].Neg(), l[i][:i], x)
		} else {
			x[i] = x[i].Sub(Dot(l[i][:i], x)).Div(l[i][i])
		}
	}
}

// IsDefinite proves that every symmetric matrix within radius of m, in the spectral norm, is positive definite.
// It shifts the diagonal past the rounding errors of the factorization (Rump, 2006), and destroys m.
func IsDefinite(m Matrix, radius float64) bool {
	const underflow = 1e-280
	for i, row := range m {
		// In the scaling with unit diagonal, the factorization errs by at most this in norm.
		rounding := float64(len(m)*(len(m)+4)) * Epsilon * row[i].Abs()
		row[i] = row[i].Sub(Of(radius + rounding + underflow))
	}
	return Cholesky(m, 0)
}
