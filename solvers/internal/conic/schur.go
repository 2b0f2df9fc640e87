package conic

import "github.com/pepsmith/pepsmith/solvers/internal/dense"

// Schur computes the inner products of the constraints' matrices. From the inner products of
// the points, each costs a few operations whatever the size of the Gram matrix.
type Schur struct {
	*Program
	stars *Stars
	// pairsUpTo counts the pairs that rows 0..k use.
	pairsUpTo []int32
	kernel    dense.Matrix
}

// NewSchur prepares for any number of fills.
func NewSchur(p *Program) *Schur {
	s := &Schur{Program: p, stars: NewStars(p), kernel: dense.New(p.Points.Rows, p.Points.Rows)}
	used := int32(0)
	for k := range p.Constraints() {
		index, _ := p.Products.Row(k)
		for _, u := range index {
			used = max(used, u+1)
		}
		s.pairsUpTo = append(s.pairsUpTo, used)
	}
	return s
}

// Fill sets the lower triangle of out, for points with the given coordinates.
func (s *Schur) Fill(out, coords dense.Matrix) {
	dense.GemmLower(false, true, 1, coords, coords, 0, s.kernel)
	s.kernel.MirrorLower()
	s.fillFrom(out, [][2]dense.Matrix{{s.kernel, s.kernel}})
}

// FillWithout is fill for points that are sums of two orthogonal parts, leaving out the entries of
// the Gram matrix that lie wholly in the second.
func (s *Schur) FillWithout(out, first, second dense.Matrix) {
	dense.GemmLower(false, true, 1, first, first, 0, s.kernel)
	s.kernel.MirrorLower()
	other := s.kernel.Clone()
	dense.Scale(0.5, other.Data)
	dense.Gemm(false, true, 1, second, second, 1, other)
	s.fillFrom(out, [][2]dense.Matrix{{s.kernel, other}, {other, s.kernel}})
}

// fillFrom sums tr(A K A' L) over pairs of kernels K and L.
func (s *Schur) fillFrom(out dense.Matrix, kernels [][2]dense.Matrix) {
	m := out.Rows
	dense.InChunks(m, 30*float64(m)*float64(len(s.Products.Index)), func(from, to int) {
		ray, pairValues := make([]float64, s.kernel.Rows), make([]float64, len(s.Pairs))
		// Later rows are longer; taking them first balances the cores.
		for k := m - 1 - from; k >= m-to; k-- {
			values := pairValues[:s.pairsUpTo[k]]
			clear(values)
			for _, pair := range kernels {
				s.addRowOnPairs(values, k, pair, ray)
			}
			row := out.Row(k)[:k+1]
			for l := range row {
				row[l] = s.Products.Dot(l, pairValues)
			}
		}
	})
}

// addRowOnPairs adds the inner product of row k's matrix with each pair's.
func (s *Schur) addRowOnPairs(values []float64, k int, kernels [2]dense.Matrix, ray []float64) {
	for star := s.stars.First[k]; star < s.stars.First[k+1]; star++ {
		centre := kernels[0].Row(int(s.stars.Centres[star]))
		clear(ray)
		points, coefs := s.stars.Rays.Row(int(star))
		for t, point := range points {
			dense.Axpy(coefs[t]/2, kernels[1].Row(int(point)), ray)
		}
		for u, p := range s.Pairs[:len(values)] {
			values[u] += centre[p.Left]*ray[p.Right] + centre[p.Right]*ray[p.Left]
		}
	}
}
