package face

import "math/big"

// blocks is a block-diagonal matrix in high precision. Each block is stored row by row.
type blocks [][][]*big.Float

func newFloat(x float64) *big.Float { return new(big.Float).SetPrec(settings.precision).SetFloat64(x) }

func mul(a, b *big.Float) *big.Float { return new(big.Float).Mul(a, b) }

// accumulator adds up products. It alternates between two sums, since math/big allocates for a sum in place.
type accumulator struct{ sum, next, term big.Float }

func (a *accumulator) add(x, y *big.Float) {
	if x.Sign() != 0 && y.Sign() != 0 {
		a.next.Add(&a.sum, a.term.Mul(x, y))
		a.sum, a.next = a.next, a.sum
	}
}

// take returns the sum, and starts again.
func (a *accumulator) take() *big.Float {
	sum := new(big.Float).SetPrec(settings.precision).Set(&a.sum)
	a.sum.SetPrec(settings.precision).SetInt64(0)
	return sum
}

func newBlocks(sizes []int, entry func(b, i, j int) *big.Float) blocks {
	m := make(blocks, len(sizes))
	for b, size := range sizes {
		m[b] = make([][]*big.Float, size)
		for i := range size {
			m[b][i] = make([]*big.Float, size)
			for j := range size {
				m[b][i][j] = entry(b, i, j)
			}
		}
	}
	return m
}

func (m blocks) sizes() []int {
	sizes := make([]int, len(m))
	for b := range m {
		sizes[b] = len(m[b])
	}
	return sizes
}

// plus returns m + c other.
func (m blocks) plus(c *big.Float, other blocks) blocks {
	return newBlocks(m.sizes(), func(b, i, j int) *big.Float { return new(big.Float).Add(m[b][i][j], mul(c, other[b][i][j])) })
}

func (m blocks) times(other blocks) blocks {
	var a accumulator
	return newBlocks(m.sizes(), func(b, i, j int) *big.Float {
		for k, entry := range m[b][i] {
			a.add(entry, other[b][k][j])
		}
		return a.take()
	})
}

func (m blocks) symmetricPart() blocks {
	half := newFloat(0.5)
	return newBlocks(m.sizes(), func(b, i, j int) *big.Float { return mul(half, new(big.Float).Add(m[b][i][j], m[b][j][i])) })
}

// factor holds the L and D of a positive definite L D L'.
type factor struct {
	lower  [][]*big.Float
	pivots []*big.Float
}

// factorize reads a lower triangle. It returns nil if the matrix is not positive definite.
func factorize(matrix [][]*big.Float) *factor {
	f := &factor{}
	var a accumulator
	for i, row := range matrix {
		var scaled, lower []*big.Float
		for j := range i {
			for k, entry := range f.lower[j] {
				a.add(scaled[k], entry)
			}
			scaled = append(scaled, new(big.Float).Sub(row[j], a.take()))
			lower = append(lower, new(big.Float).Quo(scaled[j], f.pivots[j]))
		}
		for k, entry := range lower {
			a.add(scaled[k], entry)
		}
		pivot := new(big.Float).Sub(row[i], a.take())
		if pivot.Sign() <= 0 {
			return nil
		}
		f.lower, f.pivots = append(f.lower, lower), append(f.pivots, pivot)
	}
	return f
}

func (f *factor) solve(right []*big.Float) []*big.Float {
	var a accumulator
	x := make([]*big.Float, len(right))
	for i, row := range f.lower {
		for k, entry := range row {
			a.add(entry, x[k])
		}
		x[i] = new(big.Float).Sub(right[i], a.take())
	}
	for i := len(x) - 1; i >= 0; i-- {
		for k := i + 1; k < len(x); k++ {
			a.add(f.lower[k][i], x[k])
		}
		x[i].Sub(x[i].Quo(x[i], f.pivots[i]), a.take())
	}
	return x
}

func (m blocks) isDefinite() bool {
	for _, block := range m {
		if factorize(block) == nil {
			return false
		}
	}
	return true
}

// inverse returns nil if the matrix is not positive definite.
func (m blocks) inverse() blocks {
	inverse := identity(m.sizes())
	for b, block := range m {
		f := factorize(block)
		if f == nil {
			return nil
		}
		for i, row := range inverse[b] {
			inverse[b][i] = f.solve(row)
		}
	}
	return inverse
}

func identity(sizes []int) blocks {
	return newBlocks(sizes, func(_, i, j int) *big.Float {
		if i == j {
			return newFloat(1)
		}
		return newFloat(0)
	})
}
