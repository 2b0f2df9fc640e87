package nlp

import (
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
)

// Level is the mean distance of the factors from the origin, each over its size.
func (m *Model) Level(factors []float64) float64 {
	sum := 0.0
	for j, origin := range m.Box.Origin() {
		sum += math.Abs(factors[j]-origin) / m.FactorSize(j)
	}
	return sum / float64(len(factors))
}

// AtLevel moves factors to another level, as far as their intervals allow. Upwards it keeps their
// differences, which the rows tend to fix. Downwards it keeps their ratios, so that none passes the origin.
func (m *Model) AtLevel(factors []float64, level float64) []float64 {
	from, moved := m.Level(factors), m.Box.Origin()
	for j, origin := range moved {
		offset := factors[j] - origin
		if level < from {
			offset *= level / from
		} else {
			offset += math.Copysign((level-from)*m.FactorSize(j), offset)
		}
		moved[j] = m.Box[j].Nearest(origin + offset)
	}
	return moved
}

// fixLevel keeps an ascent at the level of its start, and leaves the factors otherwise free.
func (a *Ascent) fixLevel() {
	level := a.Level(a.centre)
	if level < LeastLevel {
		return
	}
	a.levelGradient = make([]float64, len(a.centre))
	for j, origin := range a.Box.Origin() {
		if a.moves(j) {
			a.levelGradient[j] = math.Copysign(1/(level*a.FactorSize(j)*float64(len(a.levelGradient))), a.centre[j]-origin)
		}
	}
}

// addLevelPenalty adds the penalty on leaving a fixed level.
func (s *newtonSystem) addLevelPenalty() {
	if s.levelGradient == nil {
		return
	}
	moves := slices.Clone(s.factors())
	dense.Axpy(-1, s.centre, moves)
	dense.Axpy(settings.levelWeight*dense.Dot(s.levelGradient, moves), s.levelGradient, s.gradient[s.firstFactor:])
	for j, share := range s.levelGradient {
		dense.Axpy(settings.levelWeight*share, s.levelGradient[:j+1], s.matrix.Row(s.firstFactor + j)[s.firstFactor:])
	}
}
