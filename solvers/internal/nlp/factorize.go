package nlp

import "github.com/pepsmith/pepsmith/solvers/internal/dense"

// prepare assembles and factors the matrix, and reports whether the arithmetic held.
func (s *newtonSystem) prepare() bool {
	s.preconditioned = false
	largest := 0.0
	for {
		s.assemble()
		for i := range s.firstScalar {
			largest = max(largest, s.matrix.At(i, i))
		}
		definite := s.factor()
		if definite {
			break
		}
		s.ridge *= settings.ridgeGrowth
		if s.ridge > settings.maxRidge {
			return false
		}
	}
	illConditioned := s.ridge*largest > settings.roundingShare*s.mu
	s.ridge = max(settings.leastRidge, s.ridge/2)
	if flops, _, _ := s.Cost(); illConditioned && (flops < settings.cheapFlops || s.damping < settings.damping) {
		return s.refactor()
	}
	return true
}

// refactor builds the matrix again in the unknowns that make its factored form the identity, as
// CholeskyQR2 does. There the heavy rows no longer round the barrier's terms away.
func (s *newtonSystem) refactor() bool {
	n := s.matrix.Rows
	if s.preconditioner.Rows == 0 {
		s.preconditioner = dense.New(n, n)
	}
	s.preconditioner, s.matrix, s.preconditioned = s.matrix, s.preconditioner, true
	for i := s.firstFactor; i < n; i++ {
		clear(s.preconditioner.Row(i)[s.firstFactor:])
		s.preconditioner.Set(i, i, 1)
	}
	s.matrix.Zero()
	s.addOtherTerms()
	s.matrix.MirrorLower()
	dense.SolveLowerRight(s.preconditioner, s.matrix)
	for i := range n {
		for j := range i {
			below := s.matrix.At(i, j)
			s.matrix.Set(i, j, s.matrix.At(j, i))
			s.matrix.Set(j, i, below)
		}
	}
	dense.SolveLowerRight(s.preconditioner, s.matrix)
	dense.SolveLowerRight(s.preconditioner, s.jacobian)
	dense.GemmLower(true, false, 1, s.jacobian, s.jacobian, 1, s.matrix)
	return s.factor()
}

func (s *newtonSystem) blocks() (convex, coupling dense.Matrix) {
	n := s.firstFactor
	return s.matrix.View(0, 0, n, n), s.matrix.View(n, 0, len(s.centre), n)
}

// factor eliminates the convex unknowns, and finds the curvature that remains for the factors.
// It reports false if the ridge was too small to keep the convex block definite.
func (s *newtonSystem) factor() bool {
	n, count := s.firstFactor, len(s.centre)
	convex, coupling := s.blocks()
	for i := range n {
		convex.Row(i)[i] *= 1 + s.ridge
	}
	definite := dense.Cholesky(convex)
	if !definite {
		return false
	}
	dense.SolveLowerRight(convex, coupling)
	s.axes, s.curvatures, s.scales = dense.New(count, count), make([]float64, count), make([]float64, count)
	for j, factor := range s.factors() {
		if !s.moves(j) {
			s.axes.Set(j, j, 1)
			continue
		}
		s.scales[j] = s.factorScale(j, factor)
		for i := range j + 1 {
			s.axes.Set(j, i, s.scales[i]*s.scales[j]*(s.matrix.At(n+j, n+i)-dense.Dot(coupling.Row(i), coupling.Row(j))))
		}
	}
	s.axes.MirrorLower()
	return dense.Eigen(s.axes, s.curvatures)
}
