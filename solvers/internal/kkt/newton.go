// Package kkt solves the Newton system of an interior-point method, in the form that suits its shape.
package kkt

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/pepsmith/pepsmith/solvers/internal/budget"
	"github.com/pepsmith/pepsmith/solvers/internal/dense"
)

// normalEquations solve the Newton system up to the rounding errors of a factorization.
type normalEquations interface {
	factor()
	solve(out, right Vector)
}

// System solves, with A the scaled constraint operator,
//
//	gram + A_gram' rows = right.gram
//	     A_scalars' rows = right.scalars
//	A unknowns - rows    = right.rows      (without "- rows" for equalities).
type System struct {
	it     *Scaling
	Form   Form
	normal normalEquations
	// trusted is set once a solve has shown this factorization to need no refinement.
	trusted bool
	// Failed is set once refinement has left a large error.
	Failed bool
	// RefusedBytes is the memory of a more accurate form that the limit ruled out.
	RefusedBytes, memoryLimit float64
	// Release returns the form's memory to the budget.
	Release        func()
	remainder      Vector
	tried, effects []Vector
}

// NewSystem waits until the cheapest form fits in memory.
func NewSystem(ctx context.Context, it *Scaling, memoryLimit float64) *System {
	s := &System{it: it, memoryLimit: memoryLimit, remainder: NewVector(it.Program)}
	s.use(ctx, Cheapest(it.Program, 1).Form)
	return s
}

func (s *System) use(ctx context.Context, form Form) {
	s.Release = budget.Reserve(ctx, MemoryOf(s.it.Program, form), s.memoryLimit)
	s.Form, s.normal = form, form.equations(s.it)
}

// Factor factors the system at the current scaling.
func (s *System) Factor() {
	s.normal.factor()
	s.trusted, s.Failed = false, false
}

// Escalate changes to a more accurate form, and reports whether there is one that time and memory allow.
func (s *System) Escalate(ctx context.Context) bool {
	form, ok := moreAccurate(s.it.Program, s.Form)
	if needed := MemoryOf(s.it.Program, form); ok && needed > s.memoryLimit {
		s.RefusedBytes, ok = needed, false
	}
	if ok {
		s.normal = nil
		s.Release()
		s.use(ctx, form)
	}
	return ok
}

func (s *System) apply(out, at Vector) {
	it := s.it
	it.backward(out, at.Rows)
	dense.Axpy(1, at.Gram, out.Gram)
	it.forward(out.Rows, at)
	dense.Axpy(-1, at.Rows[:it.Inequalities], out.Rows[:it.Inequalities])
	dense.Axpy(-1, at.Rows[len(it.Rows):], out.Rows[len(it.Rows):])
}

// Solve refines the factorization's answer by generalized conjugate residuals. Unlike plain
// refinement, that recovers the few directions that a nearly singular factorization gets wrong.
func (s *System) Solve(out, right Vector) {
	s.normal.solve(out, right)
	if s.trusted {
		return
	}
	s.apply(s.remainder, out)
	floats.SubTo(s.remainder.All, right.All, s.remainder.All)
	size, remaining, idle := dense.Norm(right.All), dense.Norm(s.remainder.All), 0
	s.trusted = remaining <= settings.trustedError*size
	for round := 0; round < settings.maxRefinements && idle < settings.maxIdle && remaining > settings.refinedError*size; round++ {
		if !s.refine(out, round) {
			break
		}
		before := remaining
		remaining = dense.Norm(s.remainder.All)
		if remaining > settings.idleShare*before {
			idle++
		}
	}
	s.Failed = s.Failed || !(remaining <= settings.failedError*size)
}

func (s *System) refine(out Vector, round int) bool {
	if round == len(s.tried) {
		s.tried = append(s.tried, NewVector(s.it.Program))
		s.effects = append(s.effects, NewVector(s.it.Program))
	}
	try, effect := s.tried[round], s.effects[round]
	s.normal.solve(try, s.remainder)
	s.apply(effect, try)
	for earlier := range round {
		overlap := dense.Dot(effect.All, s.effects[earlier].All)
		dense.Axpy(-overlap, s.effects[earlier].All, effect.All)
		dense.Axpy(-overlap, s.tried[earlier].All, try.All)
	}
	length := dense.Norm(effect.All)
	if !(length > 0) {
		return false
	}
	dense.Scale(1/length, effect.All)
	dense.Scale(1/length, try.All)
	amount := dense.Dot(effect.All, s.remainder.All)
	dense.Axpy(amount, try.All, out.All)
	dense.Axpy(-amount, effect.All, s.remainder.All)
	return true
}
