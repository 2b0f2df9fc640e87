package presolve

import (
	"cmp"
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/internal/check"
	"github.com/pepsmith/pepsmith/solvers/internal/conic"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
)

// dependency is a combination of some vectors that vanishes, with weight one on the vector that it makes redundant.
type dependency struct {
	redundant int
	weights   []float64
}

// dependencies finds the redundant vectors among those with the given inner products. It reads
// the lower triangle and destroys the matrix. Vectors from firstNoisy on are judged against unit
// length if they are shorter, so that one made of rounding errors counts as zero, and are the first to be called redundant.
func dependencies(gram dense.Matrix, firstNoisy int) []dependency {
	n := gram.Rows
	lengths := make([]float64, n)
	for i := range lengths {
		lengths[i] = math.Sqrt(gram.At(i, i))
		if !(lengths[i] > 0) || i >= firstNoisy && lengths[i] < 1 {
			lengths[i] = 1
		}
		for j, length := range lengths[:i+1] {
			gram.Row(i)[j] /= lengths[i] * length
		}
	}
	if clearlyDefinite(gram) {
		return nil
	}
	order, rank := pivotedCholesky(gram, firstNoisy)
	var found []dependency
	for i := rank; i < n; i++ {
		through := gram.Row(i)[:rank]
		dense.SolveLower(true, gram.View(0, 0, rank, rank), through)
		d := dependency{order[i], make([]float64, n)}
		d.weights[d.redundant] = 1
		for j, share := range through {
			if math.Abs(share) > settings.noise {
				d.weights[order[j]] = -share * lengths[d.redundant] / lengths[order[j]]
			}
		}
		found = append(found, d)
	}
	return found
}

// pivotedCholesky factors a semidefinite matrix in place, up to its rank. It takes the first rows before the others, while their pivots are sound.
func pivotedCholesky(gram dense.Matrix, first int) (order []int, rank int) {
	n := gram.Rows
	gram.MirrorLower()
	factor, rest := dense.New(n, n), make([]float64, n)
	for i := range n {
		order, rest[i] = append(order, i), gram.At(i, i)
	}
	score := func(i int) float64 {
		if i < first && rest[i] > math.Sqrt(settings.dependent) {
			return 1 + rest[i]
		}
		return rest[i]
	}
	for ; rank < n; rank++ {
		pivot := slices.MaxFunc(order[rank:], func(a, b int) int { return cmp.Compare(score(a), score(b)) })
		if !(rest[pivot] > settings.dependent) {
			break
		}
		order[slices.Index(order, pivot)], order[rank] = order[rank], pivot
		root := math.Sqrt(rest[pivot])
		for _, i := range order[rank:] {
			entry := (gram.At(pivot, i) - dense.Dot(factor.Row(i)[:rank], factor.Row(pivot))) / root
			factor.Set(i, rank, entry)
			rest[i] -= entry * entry
		}
	}
	for at, i := range order {
		copy(gram.Row(at), factor.Row(i))
	}
	return order, rank
}

func clearlyDefinite(gram dense.Matrix) bool {
	shifted := gram.Clone()
	shifted.AddToDiagonal(-settings.definite)
	return dense.Cholesky(shifted)
}

// dropDependentEqualities keeps an independent set of equalities. One that contradicts the
// others stays, so that the contradiction is found.
func (r *Problem) dropDependentEqualities() {
	if len(r.Equalities) < 2 {
		return
	}
	onlyEqualities := *r
	onlyEqualities.Reduced.Matrices = nil
	p := onlyEqualities.Compile(nil)
	gram, scalars := dense.New(len(p.Rows), len(p.Rows)), dense.New(len(p.Rows), p.Scalars())
	conic.NewSchur(p).Fill(gram, p.Points)
	for k := range p.Rows {
		p.Linear.AddTo(k, 1, scalars.Row(k))
		for j, size := range p.ScalarSizes {
			scalars.Row(k)[j] *= size
		}
	}
	dense.GemmLower(false, true, 1, scalars, scalars, 1, gram)

	dropped := make([]bool, len(p.Rows))
	for _, d := range dependencies(gram, gram.Rows) {
		excess := dense.Dot(d.weights, p.Consts[:len(p.Rows)])
		dropped[d.redundant] = math.Abs(excess) <= check.CertificateTolerance*p.Sizes[d.redundant]
		if !dropped[d.redundant] {
			r.contradiction = make([]float64, len(r.Reduced.Rows))
			for k, weight := range d.weights {
				r.contradiction[p.Rows[k]] = weight / excess
			}
		}
	}
	r.Equalities = nil
	for k, row := range p.Rows {
		if dropped[k] {
			r.implied = append(r.implied, row)
		} else {
			r.Equalities = append(r.Equalities, row)
		}
	}
}

// ContradictionIn gives multipliers that prove a program's equalities inconsistent, or nil.
func (r *Problem) ContradictionIn(p *conic.Program) *check.Candidate {
	if r.contradiction == nil {
		return nil
	}
	proof := &check.Candidate{Multipliers: make([]float64, p.Constraints())}
	for k, row := range p.Rows {
		proof.Multipliers[k] = r.contradiction[row]
	}
	if !check.ProvesInfeasible(p, proof.Multipliers) {
		return nil
	}
	return proof
}

// PinDependentScalars fixes at zero the scalars that others can stand in for. If moving one of
// them changes the objective and no constraint, it returns that ray.
func PinDependentScalars(p *conic.Program) *check.Candidate {
	gram := dense.New(p.Scalars(), p.Scalars())
	for k := range p.Constraints() {
		index, coef := p.Linear.Row(k)
		for s, i := range index {
			row, weight := gram.Row(int(i)), coef[s]/p.Sizes[k]/p.Sizes[k]
			for t, j := range index {
				row[j] += weight * coef[t]
			}
		}
	}
	for _, d := range dependencies(gram, p.FirstDerived) {
		p.Pinned[d.redundant] = true
		if slope := p.Linear.Dot(p.Objective(), d.weights); slope != 0 {
			dense.Scale(1/slope, d.weights)
			if ray := (&check.Candidate{Basis: dense.New(p.Dim(), 0), Scalars: d.weights}); check.IsRay(p, ray) {
				return ray
			}
		}
	}
	return nil
}
