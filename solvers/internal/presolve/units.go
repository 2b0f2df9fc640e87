package presolve

import (
	"math"

	"github.com/pepsmith/pepsmith/solvers/internal/dense"
	"github.com/pepsmith/pepsmith/solvers/internal/form"
)

// naturalSizes estimates how large each basis vector and scalar is, as powers of two.
//
// It asks the terms of each row to be of one size, by least squares on their logarithms. A change
// of units (of L or R, say) changes the answer in step, so the solver sees the same problem.
func naturalSizes(p *form.Problem) (basis, scalars []float64) {
	fit := newSizeFit(p)
	for range settings.sizeFits {
		if !fit.improve() {
			break
		}
	}
	sizes := make([]float64, p.Dim+p.Scalars)
	for i := range sizes {
		sizes[i] = math.Ldexp(1, int(math.Round(max(-400, min(400, fit.logs[i])))))
	}
	return sizes[:p.Dim], sizes[p.Dim:]
}

// logTerm is the binary logarithm of a term's size: offset plus up to two unknowns, or none.
type logTerm struct {
	offset float64
	a, b   int32
}

// sizeGroup holds terms that should be of one size: that of the unknowns level[0] and level[1]
// together, or any common size if there are none.
type sizeGroup struct {
	terms  []logTerm
	level  [2]int32
	weight float64
}

// sizeFit has one unknown for each basis vector, scalar, used point and matrix row, in that order.
type sizeFit struct {
	problem  *form.Problem
	groups   []sizeGroup
	unknowns int32
	// pointUnknowns is 0 for an unseen point and none for a zero one; pointGroups locates its definition.
	pointUnknowns []int32
	pointGroups   []int
	logs          []float64
}

const none = -1

func newSizeFit(p *form.Problem) *sizeFit {
	f := &sizeFit{problem: p, unknowns: int32(p.Dim + p.Scalars), pointUnknowns: make([]int32, len(p.Points)), pointGroups: make([]int, len(p.Points))}
	free := [2]int32{none, none}
	// Among many rows a sample tells as much, but only those with a constant fix the overall size.
	keepOneIn := uint32(1 + len(p.Rows)/(8*(p.Dim+p.Scalars)+100))
	for k := range p.Rows {
		if p.Rows[k].Const != 0 || (uint32(k)*2654435761>>16)%keepOneIn == 0 {
			f.addForm(p.Rows[k].Form, free)
		}
	}
	f.addForm(form.Form{Products: p.Objective.Products, Scalars: p.Objective.Scalars}, free)
	for _, m := range p.Matrices {
		first := f.unknowns
		f.unknowns += int32(m.Size)
		form.ForEachEntry(m.Size, func(entry, i, j int) {
			f.addForm(m.Entries[entry], [2]int32{first + int32(i), first + int32(j)})
		})
	}
	return f
}

func (f *sizeFit) addForm(whole form.Form, level [2]int32) {
	terms := make([]logTerm, 0, len(whole.Products)+len(whole.Scalars)+1)
	add := func(coef float64, a, b int32) {
		if coef != 0 {
			terms = append(terms, logTerm{math.Log2(math.Abs(coef)), a, b})
		}
	}
	for _, product := range whole.Products {
		if a, b := f.point(product.Left), f.point(product.Right); a != none && b != none {
			add(product.Coef, a, b)
		}
	}
	for _, term := range whole.Scalars {
		add(term.Coef, int32(f.problem.Dim)+term.Index, none)
	}
	add(whole.Const, none, none)
	if len(terms) > 0 {
		f.groups = append(f.groups, sizeGroup{terms, level, 1})
	}
}

// point gives a point's unknown. Each use adds to the weight of the point's definition.
func (f *sizeFit) point(a int32) int32 {
	if f.pointUnknowns[a] == 0 {
		definition := sizeGroup{level: [2]int32{f.unknowns, none}}
		for i, coef := range f.problem.Points[a] {
			if coef != 0 {
				definition.terms = append(definition.terms, logTerm{math.Log2(math.Abs(coef)), int32(i), none})
			}
		}
		f.pointUnknowns[a] = none
		if len(definition.terms) > 0 {
			f.pointUnknowns[a], f.pointGroups[a] = f.unknowns, len(f.groups)
			f.groups = append(f.groups, definition)
			f.unknowns++
		}
	}
	if f.pointUnknowns[a] != none {
		definition := &f.groups[f.pointGroups[a]]
		definition.weight += 2 / float64(len(definition.terms))
	}
	return f.pointUnknowns[a]
}

// improve fits once more and reports whether another round could help. Terms that the last fit
// left far below their neighbours are small by nature, like a tiny mu, and now count for less.
func (f *sizeFit) improve() bool {
	n := int(f.unknowns)
	normal := &normalSums{matrix: dense.Identity(n, settings.ridge), right: make([]float64, n), mean: make([]float64, n)}
	var weights []float64
	discounted := f.logs == nil
	for _, group := range f.groups {
		var some bool
		weights, some = f.termWeights(weights[:0], group)
		discounted = discounted || some
		normal.addGroup(group, weights)
	}
	if !discounted || !dense.Cholesky(normal.matrix) {
		if f.logs == nil {
			f.logs = make([]float64, n)
		}
		return false
	}
	dense.SolveLower(false, normal.matrix, normal.right)
	dense.SolveLower(true, normal.matrix, normal.right)
	f.logs = normal.right
	return true
}

func (f *sizeFit) termWeights(weights []float64, group sizeGroup) (_ []float64, discounted bool) {
	largest := math.Inf(-1)
	for _, term := range group.terms {
		size := 0.0
		if f.logs != nil {
			size = term.offset
			for _, i := range [...]int32{term.a, term.b} {
				if i != none {
					size += f.logs[i]
				}
			}
		}
		weights, largest = append(weights, size), max(largest, size)
	}
	for t, size := range weights {
		excess := max(1, (largest-size)/settings.usualSpread)
		weights[t] = group.weight / (excess * excess * excess * excess)
		discounted = discounted || excess > 1
	}
	return weights, discounted
}

// normalSums accumulates the normal equations of the fit.
type normalSums struct {
	matrix dense.Matrix
	right  []float64
	// mean and touched are scratch for one group.
	mean    []float64
	touched []int32
}

func (s *normalSums) addGroup(group sizeGroup, weights []float64) {
	signs := [...]float64{1, 1, -1, -1}
	for t, term := range group.terms {
		unknowns := [...]int32{term.a, term.b, group.level[0], group.level[1]}
		for x, i := range unknowns {
			if i == none {
				continue
			}
			s.right[i] -= weights[t] * signs[x] * term.offset
			row := s.matrix.Row(int(i))
			for y, j := range unknowns {
				if j != none {
					row[j] += weights[t] * signs[x] * signs[y]
				}
			}
		}
	}
	if group.level[0] == none {
		s.removeMean(group.terms, weights)
	}
}

// removeMean eliminates a group's free level.
func (s *normalSums) removeMean(terms []logTerm, weights []float64) {
	total, offset := 0.0, 0.0
	s.touched = s.touched[:0]
	for t, term := range terms {
		total += weights[t]
		offset += weights[t] * term.offset
		for _, i := range [...]int32{term.a, term.b} {
			if i == none {
				continue
			}
			if s.mean[i] == 0 {
				s.touched = append(s.touched, i)
			}
			s.mean[i] += weights[t]
		}
	}
	for _, i := range s.touched {
		share, row := s.mean[i]/total, s.matrix.Row(int(i))
		s.right[i] += share * offset
		for _, j := range s.touched {
			row[j] -= share * s.mean[j]
		}
	}
	for _, i := range s.touched {
		s.mean[i] = 0
	}
}
