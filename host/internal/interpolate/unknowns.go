package interpolate

import (
	"cmp"
	"context"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/memory"
	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/solvers/qcqp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// searchTime ends a branch and bound that has no time limit.
const searchTime = time.Minute

// slackProgram seeks the class's unknowns with the least worst violation t, by maximizing 1 - t.
// The 1 turns the solver's relative gap into an absolute one.
type slackProgram struct {
	*sdp.Problem
	// sources holds the model's row for each of the first rows, and matrices its matrix for each matrix.
	sources, matrices []int
	// mirror is the normal of a reflection of the data, after which no basis vector has only tiny
	// coefficients. The solver would take such a vector for a long one, and pin it loosely.
	mirror []float64
}

// newSlackProgram gives no slack to the rows that make a vector vanish, unless soft is set.
func (c *conditions) newSlackProgram(soft bool) *slackProgram {
	given, rank := c.model.Problem, c.frame.rank()
	t := int32(given.Scalars - len(c.frame.values))
	p := &slackProgram{Problem: &sdp.Problem{
		Dim: given.Dim, Scalars: int(t) + 1,
		Objective: sdp.Form{Const: 1, Scalars: []sdp.Term{{Index: t, Coef: -1}}},
	}}
	for i := range rank {
		p.mirror = append(p.mirror, math.Sqrt(float64(i+2)))
	}
	p.mirror = Unit(p.mirror)
	for _, point := range given.Points {
		p.Points = append(p.Points, p.reflect(slices.Clone(point)))
	}
	add := func(source int, form sdp.Form, slack float64) {
		form.Scalars = append(form.Scalars, sdp.Term{Index: t, Coef: -slack})
		p.Rows, p.sources = append(p.Rows, sdp.Row{Form: form}), append(p.sources, source)
	}
	for i, row := range given.Rows {
		switch size := c.known.size(row.Form); {
		case c.isKnown(row.Form):
		case model.Vanishes(row) && !soft:
			p.Rows, p.sources = append(p.Rows, row), append(p.sources, i)
		case row.Equal:
			add(i, c.substitute(row.Form, -1/size), 1)
			fallthrough
		default:
			add(i, c.substitute(row.Form, 1/size), 1)
		}
	}
	for i, matrix := range given.Matrices {
		if !c.isKnown(matrix.Entries...) {
			p.Matrices, p.matrices = append(p.Matrices, c.slackMatrix(matrix, t)), append(p.matrices, i)
		}
	}
	p.Rows = append(p.Rows, sdp.Row{Form: sdp.Form{Const: -0.5, Scalars: []sdp.Term{{Index: t, Coef: -1}}}})
	first := int32(len(p.Points))
	for i := range int32(rank) {
		axis := make([]float64, p.Dim)
		axis[i] = 1
		p.Points = append(p.Points, axis)
		for j := range i + 1 {
			orthonormal := sdp.Form{Products: []sdp.Product{{Left: first + i, Right: first + j, Coef: 1}}, Const: -axis[j]}
			p.Rows = append(p.Rows, sdp.Row{Form: orthonormal, Equal: true})
		}
	}
	return p
}

// reflect changes the data's coordinates of a point in place. It is its own inverse.
func (p *slackProgram) reflect(point []float64) []float64 {
	known := point[:len(p.mirror)]
	floats.AddScaled(known, -2*floats.Dot(known, p.mirror), p.mirror)
	return point
}

func (c *conditions) slackMatrix(matrix sdp.Matrix, t int32) sdp.Matrix {
	loosened, size := sdp.Matrix{Size: matrix.Size}, c.known.matrixSize(matrix)
	for _, entry := range matrix.Entries {
		loosened.Entries = append(loosened.Entries, c.substitute(entry, 1/size))
	}
	for i := range matrix.Size {
		diagonal := &loosened.Entries[i*(i+3)/2]
		diagonal.Scalars = append(diagonal.Scalars, sdp.Term{Index: t, Coef: 1})
	}
	return loosened
}

// substitute scales a form, and puts numbers for its known terms. The unknown scalars then count from zero.
func (c *conditions) substitute(form sdp.Form, scale float64) sdp.Form {
	known, rest := sdp.Form{Const: form.Const}, sdp.Form{}
	for _, p := range form.Products {
		if c.free[p.Left] || c.free[p.Right] {
			p.Coef *= scale
			rest.Products = append(rest.Products, p)
		} else {
			known.Products = append(known.Products, p)
		}
	}
	for _, t := range form.Scalars {
		if index := t.Index - int32(len(c.frame.values)); index >= 0 {
			rest.Scalars = append(rest.Scalars, sdp.Term{Index: index, Coef: scale * t.Coef})
		} else {
			known.Scalars = append(known.Scalars, t)
		}
	}
	rest.Const = scale * c.known.value(known)
	return rest
}

// solveUnknowns decides the conditions that the data alone do not. Most data are far from the
// tolerance, and a coarse solve, which is the more reliable, settles them.
func (c *conditions) solveUnknowns(ctx context.Context) (found *finding, err error) {
	fine := c.data.Tolerance / 10
	accuracies := []float64{max(fine, sdp.DefaultTolerance), fine}
	if len(c.model.Multiples) > 0 {
		accuracies = accuracies[1:] // the search ends itself
	}
	for _, accuracy := range slices.Compact(accuracies) {
		if found, err = c.solveTo(ctx, accuracy); err != nil || found.holds || found.joint {
			break
		}
	}
	return found, err
}

func (c *conditions) solveTo(ctx context.Context, accuracy float64) (*finding, error) {
	p := c.newSlackProgram(len(c.model.Multiples) > 0)
	solution := c.solve(ctx, p, accuracy)
	if solution.Status == sdp.Infeasible { // rounding alone can make exact equalities conflict
		p = c.newSlackProgram(true)
		solution = c.solve(ctx, p, accuracy)
	}
	if solution.Status == sdp.TooLarge {
		return nil, job.TooLarge(memory.Program+solution.NeededBytes, c.data.Solver)
	}
	if solution.Instance != nil {
		for _, a := range []*assignment{c.assign(p, solution.Instance, false), c.assign(p, solution.Instance, true)} {
			if c.satisfies(a) {
				return &finding{holds: true, points: a.points}, nil
			}
		}
	}
	if least := 1 - solution.Upper; least > c.data.Tolerance {
		return &finding{violations: c.conflict(p, solution, least), joint: true}, nil
	}
	return &finding{}, nil
}

func (c *conditions) solve(ctx context.Context, p *slackProgram, tolerance float64) *sdp.Solution {
	settings := c.data.Solver
	if len(c.model.Multiples) == 0 {
		return sdp.Solve(ctx, p.Problem, sdp.Options{Tolerance: tolerance, MemoryLimit: memory.ForSolves(settings.MemoryLimit, 0)})
	}
	problem := job.Nonconvex(c.model)
	problem.Problem = p.Problem
	ctx, cancel := job.WithTimeLimit(ctx, cmp.Or(settings.TimeLimit, searchTime))
	defer cancel()
	return &qcqp.Global(ctx, problem, qcqp.Options{
		Tolerance: tolerance, Gap: tolerance, Seed: settings.Seed, MemoryLimit: memory.ForSolves(settings.MemoryLimit, 0),
		Progress: func(p qcqp.Progress) {
			if p.Upper < 1-c.data.Tolerance || p.Lower > 1-c.data.Tolerance/2 {
				cancel() // the side of the tolerance is known
			}
		},
	}).Solution
}

// assign takes the unknowns from an instance, and the data as they were given. Unless lifted is
// set, it keeps only the part of each unknown that lies in the space of the data.
func (c *conditions) assign(p *slackProgram, instance *sdp.Instance, lifted bool) *assignment {
	rank := c.frame.rank()
	width := rank
	if lifted {
		width += len(instance.Basis[0])
	}
	var unknowns [][]float64
	for _, vector := range instance.Basis[rank:] {
		coordinates, rest := make([]float64, rank), slices.Clone(vector)
		for i, axis := range instance.Basis[:rank] {
			coordinates[i] = floats.Dot(vector, axis)
			floats.AddScaled(rest, -coordinates[i], axis)
		}
		unknowns = append(unknowns, append(p.reflect(coordinates), rest...)[:width])
	}
	a := &assignment{scalars: slices.Concat(c.frame.values, instance.Scalars), scalarSizes: c.known.scalarSizes}
	for _, coefs := range c.model.Problem.Points {
		point := make([]float64, width)
		copy(point, coefs[:rank])
		for k, coef := range coefs[rank:] {
			floats.AddScaled(point, coef, unknowns[k])
		}
		a.points = append(a.points, point)
	}
	// A long unknown must not widen the tolerance.
	a.pointSizes = c.model.PointSizes(c.frame.vectorSizes, func(i int) float64 { return min(c.expectedSize(i), floats.Norm(a.points[i], 2)) })
	return a
}

func (c *conditions) satisfies(a *assignment) bool {
	for _, multiple := range c.model.Multiples {
		if !(a.multipleExcess(multiple) <= c.data.Tolerance) {
			return false
		}
	}
	return len(a.violations(c.model, c.data.Tolerance, c.isOpen)) == 0
}

func (c *conditions) isOpen(forms ...sdp.Form) bool { return !c.isKnown(forms...) }

// conflict names conditions that cannot all hold, weightiest first, each with the least worst violation.
func (c *conditions) conflict(p *slackProgram, solution *sdp.Solution, least float64) []Violation {
	const negligible = 1e-4
	var heavy []Violation
	all := c.weigh(p, solution)
	for _, v := range all {
		isListed := func(w Violation) bool { return w.Condition == v.Condition && slices.Equal(w.Points, v.Points) }
		if v.Relative >= negligible*all[0].Relative && !slices.ContainsFunc(heavy, isListed) {
			heavy = append(heavy, Violation{v.Condition, v.Points, least})
		}
	}
	return heavy
}

// weigh ranks conditions by their multipliers. A branch and bound has none, so its best point's violations serve.
func (c *conditions) weigh(p *slackProgram, solution *sdp.Solution) []Violation {
	if len(c.model.Multiples) > 0 {
		if solution.Instance == nil {
			return nil
		}
		return c.assign(p, solution.Instance, true).violations(c.model, c.data.Tolerance, c.isOpen)
	}
	var all []Violation
	for i, source := range p.sources {
		name, about := c.model.Label(source)
		all = append(all, Violation{name, about, math.Abs(solution.Multipliers[i])})
	}
	for i, source := range p.matrices {
		all = append(all, Violation{Condition: c.model.MatrixName(source), Relative: floats.Norm(solution.MatrixMultipliers[i], 2)})
	}
	slices.SortStableFunc(all, worstFirst)
	return all
}
