package face

import (
	"context"
	"math/big"
	"slices"
)

// entry is a nonzero entry of a block-diagonal matrix.
type entry struct {
	block, i, j int
	value       *big.Float
}

// path follows the central path of a subspace L and its orthogonal complement, from S = X = I:
//
//	S - level I is in L,   X - level I is orthogonal to L,   X S = level I.
//
// As level falls, S tends to a matrix of the largest rank among the semidefinite ones in L.
type path struct {
	// basis spans L. It lists the entries on both sides of the diagonal.
	basis [][]entry
	// weights combine the basis to S - level I.
	weights  []*big.Float
	s, x, id blocks
	level    *big.Float
}

func newPath(sizes []int, basis [][]entry) *path {
	id := identity(sizes)
	return &path{basis: basis, weights: slices.Repeat([]*big.Float{newFloat(0)}, len(basis)), s: id, x: id, id: id, level: newFloat(1)}
}

// fall lowers the level by one stage, and reports whether it could.
func (p *path) fall(ctx context.Context) bool {
	goal := mul(p.level, newFloat(settings.stageFall))
	for range settings.stageSteps {
		if ctx.Err() != nil || !p.step() {
			return false
		}
		if p.level.Cmp(goal) <= 0 {
			return true
		}
	}
	return false
}

// direction leads to a share of the level.
type direction struct {
	share   float64
	weights []*big.Float
	s, x    blocks
}

// step is Mehrotra's predictor and corrector, in the HKM direction.
func (p *path) step() bool {
	inverse := p.s.inverse()
	if inverse == nil {
		return false
	}
	schur := factorize(p.schur(inverse))
	if schur == nil {
		return false
	}
	predictor := p.direction(schur, inverse, 0, nil)
	short := 1 - settings.stepShare*p.reach(predictor)
	d := p.direction(schur, inverse, short*short, predictor)
	length := settings.stepShare * p.reach(d)
	step := newFloat(length)
	p.s, p.x = p.s.plus(step, d.s), p.x.plus(step, d.x)
	p.level = new(big.Float).Sub(p.level, mul(step, p.drop(d.share)))
	for k, change := range d.weights {
		p.weights[k] = new(big.Float).Add(p.weights[k], mul(step, change))
	}
	return length > 0
}

// drop is the way from the level down to a share of it.
func (p *path) drop(share float64) *big.Float {
	return new(big.Float).Sub(p.level, mul(p.level, newFloat(share)))
}

func (p *path) schur(inverse blocks) [][]*big.Float {
	schur := make([][]*big.Float, len(p.basis))
	for k := range p.basis {
		image := p.x.times(p.combine(p.basis[k:k+1], []*big.Float{newFloat(1)}).times(inverse))
		schur[k] = project(p.basis[:k+1], image)
	}
	return schur
}

func (p *path) direction(schur *factor, inverse blocks, share float64, predictor *direction) *direction {
	minus, goal, drop := newFloat(-1), mul(p.level, newFloat(share)), p.drop(share)
	// After the step X is centred - X dS S^-1.
	centred := newBlocks(p.id.sizes(), func(b, i, j int) *big.Float { return mul(goal, inverse[b][i][j]) })
	if predictor != nil {
		centred = centred.plus(minus, predictor.x.times(predictor.s).times(inverse))
	}
	right := centred.plus(drop, p.x.times(inverse)).plus(mul(minus, goal), p.id)
	d := &direction{share: share, weights: schur.solve(project(p.basis, right))}
	d.s = p.combine(p.basis, d.weights).plus(mul(minus, drop), p.id)
	d.x = centred.plus(minus, p.x.times(d.s).times(inverse)).symmetricPart().plus(minus, p.x)
	return d
}

// reach gives a length up to 1 that keeps both matrices definite, or 0 if it finds none.
func (p *path) reach(d *direction) float64 {
	for length := 1.0; length >= settings.leastStep; length *= settings.stepShare {
		if step := newFloat(length); p.s.plus(step, d.s).isDefinite() && p.x.plus(step, d.x).isDefinite() {
			return length
		}
	}
	return 0
}

func (p *path) combine(basis [][]entry, weights []*big.Float) blocks {
	zero := newFloat(0)
	sum := newBlocks(p.id.sizes(), func(_, _, _ int) *big.Float { return zero })
	for k, entries := range basis {
		for _, e := range entries {
			sum[e.block][e.i][e.j] = new(big.Float).Add(sum[e.block][e.i][e.j], mul(weights[k], e.value))
		}
	}
	return sum
}

// project gives the inner product of a matrix with each of the basis.
func project(basis [][]entry, m blocks) []*big.Float {
	var a accumulator
	products := make([]*big.Float, len(basis))
	for k, entries := range basis {
		for _, e := range entries {
			a.add(e.value, m[e.block][e.i][e.j])
		}
		products[k] = a.take()
	}
	return products
}
