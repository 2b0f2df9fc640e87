package extended

import (
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/dd"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
)

// direction is a change of each part of an iterate.
type direction struct {
	x, z, y, scalars []dd.Float
	tau, kappa       float64
}

// system is the Newton system of the direction of Helmberg, Kojima and Monteiro, factored in the multipliers.
type system struct {
	*iterate
	// weights turn a change of z into one of x, and scalarWeights are what they would be if the free scalars lay in cones.
	weights, scalarWeights []float64
	// main and complement are Cholesky factors, and solved is the border under the first one's inverse.
	main, solved, complement dd.Matrix
	perTau                   *direction
}

func newSystem(it *iterate) *system {
	m, entries := it.constraints(), it.entries()
	s := &system{iterate: it, weights: make([]float64, len(it.x)), main: dd.NewMatrix(m, m)}
	it.forEachEntry(func(entry, i, j int) {
		s.weights[entry] = (1/it.z[it.diagonal[i]] + 1/it.z[it.diagonal[j]]) / 2 / places(i, j)
	})
	for i := entries; i < len(it.x); i++ {
		s.weights[i] = it.x[i].Hi / it.z[i]
	}
	for _, value := range it.freeScalars() {
		s.scalarWeights = append(s.scalarWeights, settings.scalarWeight*(value.Hi*value.Hi+it.mu)/it.mu)
	}
	dense.InChunks(m, 10*float64(m*m*entries), func(from, to int) {
		for k := m - 1 - from; k >= m-to; k-- {
			gram, border := weighted(it.gram[k], s.weights), weighted(it.border[k], s.scalarWeights)
			for l := range k + 1 {
				s.main[k][l] = dd.Dot(gram[:it.starts[1]], it.gram[l]).Add(dd.Dot(border, it.border[l]))
				if b := it.blockOf[k]; b > 0 && b == it.blockOf[l] {
					s.main[k][l] = s.main[k][l].Add(dd.Dot(gram[it.starts[b]:it.starts[b+1]], it.gram[l][it.starts[b]:]))
				}
			}
			if k < it.inequalities {
				s.main[k][k] = s.main[k][k].Add(dd.Of(s.weights[entries+k]))
			}
		}
	})
	dd.Cholesky(s.main, settings.lostPivot)
	s.solved, s.complement = dd.NewMatrix(len(it.free), m), dd.NewMatrix(len(it.free), len(it.free))
	for j, column := range s.solved {
		for k := range column {
			column[k] = it.border[k][j]
		}
		dd.SolveLower(false, s.main, column)
		for i := range j + 1 {
			s.complement[j][i] = dd.Dot(column, s.solved[i])
		}
	}
	dd.Cholesky(s.complement, settings.lostPivot)
	s.solveForTau()
	return s
}

func weighted(x []dd.Float, weights []float64) []dd.Float {
	out := make([]dd.Float, len(x))
	for i, v := range x {
		out[i] = v.Times(weights[i])
	}
	return out
}

func scaled(factor dd.Float, x []dd.Float) []dd.Float {
	out := make([]dd.Float, len(x))
	dd.Axpy(factor, x, out)
	return out
}

// solveForTau finds the change for each unit of tau, as a difference from the iterate, which keeps the right-hand side small.
func (s *system) solveForTau() {
	d, inverse := s.solveNewton(scaled(dd.Of(-2), s.x), 1), dd.Of(1).Div(s.tau)
	for _, part := range [...][2][]dd.Float{{d.x, s.x}, {d.z, dd.Vector(s.z)}, {d.y, s.y}, {d.scalars, s.freeScalars()}} {
		for i, own := range part[1] {
			part[0][i] = part[0][i].Add(own).Mul(inverse)
		}
	}
	s.perTau = d
}

// solveNewton finds the step at fixed tau that removes a share of the residuals, and has x + weights*z equal to target.
func (s *system) solveNewton(target []dd.Float, share float64) *direction {
	d := &direction{y: make([]dd.Float, len(s.y)), scalars: make([]dd.Float, len(s.free))}
	for round := 0; ; round++ {
		var slopes []dd.Float
		d.z, slopes = s.backward(d.y)
		dd.Axpy(dd.Of(share), s.dual, d.z)
		d.x = slices.Clone(target)
		dd.Axpy(dd.Of(-1), weighted(d.z, s.weights), d.x)
		if round > settings.refinements {
			return d
		}
		rows := s.forward(d.x, d.scalars)
		dd.Axpy(dd.Of(share), s.primal, rows)
		dd.Axpy(dd.Of(share), s.slopes, slopes)
		s.correct(d, rows, slopes)
	}
}

// correct changes the multipliers and scalars of a direction so as to remove what it leaves of the rows and the slopes.
func (s *system) correct(d *direction, rows, slopes []dd.Float) {
	pulls := weighted(slopes, s.scalarWeights)
	for k := range rows {
		rows[k] = rows[k].Sub(dd.Dot(s.border[k], pulls))
	}
	dd.SolveLower(false, s.main, rows)
	for j, column := range s.solved {
		slopes[j] = slopes[j].Add(dd.Dot(column, rows)).Neg()
	}
	dd.SolveLower(false, s.complement, slopes)
	dd.SolveLower(true, s.complement, slopes)
	for j, column := range s.solved {
		dd.Axpy(slopes[j], column, rows)
	}
	dd.SolveLower(true, s.main, rows)
	dd.Axpy(dd.Of(1), rows, d.y)
	dd.Axpy(dd.Of(1), slopes, d.scalars)
}

// direction aims at the products centring*mu, and allows for the curvature of a predictor if there is one.
func (s *system) direction(centring float64, predictor *direction) *direction {
	goal, share := centring*s.mu, 1-centring
	target, tauTarget := scaled(dd.Of(-1), s.x), goal-s.tau.Hi*s.kappa.Hi
	second := dense.New(s.dim(), s.dim())
	if predictor != nil {
		x, z := s.matrices(predictor)
		second, tauTarget = dense.Product(x, z), tauTarget-predictor.tau*predictor.kappa
	}
	second.AddToDiagonal(-goal)
	s.forEachEntry(func(entry, i, j int) {
		target[entry] = target[entry].Sub(dd.Of((second.At(i, j)/s.z[s.diagonal[j]] + second.At(j, i)/s.z[s.diagonal[i]]) / 2))
	})
	for i := s.entries(); i < len(target); i++ {
		product := goal
		if predictor != nil {
			product -= predictor.x[i].Hi * predictor.z[i].Hi
		}
		target[i] = target[i].Add(dd.Of(product / s.z[i]))
	}
	d, per := s.solveNewton(target, share), s.perTau
	// The skew symmetry of the embedding removes all large terms from the equation of the gap.
	drift := dd.Dot(s.primal, d.y).Sub(dd.Dot(s.dual, d.x)).Sub(dd.Dot(s.slopes, d.scalars)).Hi
	aim := share*s.mu*float64(s.degree()) + dd.Dot(dd.Vector(s.z), target).Hi + tauTarget
	d.tau = (aim - drift) / (s.tau.Hi*dd.Dot(weighted(per.z, s.weights), per.z).Hi + s.kappa.Hi)
	d.kappa = (tauTarget - s.kappa.Hi*d.tau) / s.tau.Hi
	for _, part := range [...][2][]dd.Float{{d.x, per.x}, {d.z, per.z}, {d.y, per.y}, {d.scalars, per.scalars}} {
		dd.Axpy(dd.Of(d.tau), part[1], part[0])
	}
	return d
}

// matrices gives a direction's changes of the Gram matrix and the slack matrix.
func (it *iterate) matrices(d *direction) (x, z dense.Matrix) {
	x, z = dense.New(it.dim(), it.dim()), dense.New(it.dim(), it.dim())
	it.forEachEntry(func(entry, i, j int) {
		x.Set(i, j, d.x[entry].Hi)
		z.Set(i, j, d.z[entry].Hi/places(i, j))
	})
	x.MirrorLower()
	z.MirrorLower()
	return x, z
}

// shrinkRate is the inverse of the longest step along d that stays in all cones.
func (it *iterate) shrinkRate(d *direction) float64 {
	x, z := it.matrices(d)
	for i := range z.Rows {
		for j := range z.Cols {
			z.Row(i)[j] /= math.Sqrt(it.z[it.diagonal[i]] * it.z[it.diagonal[j]])
		}
	}
	rate := max(0, -d.tau/it.tau.Hi, -d.kappa/it.kappa.Hi, -dense.MinEigenvalue(x), -dense.MinEigenvalue(z))
	for i := it.entries(); i < len(it.x); i++ {
		rate = max(rate, -d.x[i].Hi/it.x[i].Hi, -d.z[i].Hi/it.z[i])
	}
	return rate
}
