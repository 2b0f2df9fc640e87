// Package model assembles a method's trace and its classes' conditions into a semidefinite program.
//
// Points, scalars and rows are numbered as in the trace, and those of the classes follow, role by role.
// So the indices in the trace's samples and landmarks hold in the problem too.
package model

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"

	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Run is a resolved run with the plugins that serve it.
type Run struct {
	Method *registry.Method
	// Classes has one entry for each of Wire.Roles.
	Classes []*registry.Class
	Wire    *wire.Run
	// MemoryLimit is in bytes, or zero for none.
	MemoryLimit float64
	// OptimumNorm bounds |x*|. It is nil if the spec is silent.
	OptimumNorm *float64
	// Amendments are applied to the trace in order.
	Amendments []Amendment
}

// Multiple is the nonconvex constraint Vector = s * Unit for some s in [Lower, Upper], with |Unit| = 1.
type Multiple struct {
	Name string
	// Vector and Unit are points.
	Vector, Unit int
	Lower, Upper float64
	// Fallback, if set, holds the parameters of Role's class that leave out the false instances with s = Upper.
	Fallback *wire.Fallback
	Role     string
}

// Model is the finite program of one run. Models may share storage, so none of it may be changed.
type Model struct {
	// Problem leaves out Multiples.
	Problem   *sdp.Problem
	Multiples []Multiple
	Trace     *wire.Trace
	// Fit combines those of the method and the classes.
	Fit wire.Fit
	// Hull is the member that a class gives for observed data, if it does.
	Hull *wire.Hull
	// Origin says what in the run depends on where the origin is.
	Origin Origin

	// parts begins with the method's.
	parts []*part
	frame frame
	// hasInitial says that the setting has an initial condition, which the method may not have used.
	hasInitial     bool
	unstatedOrigin bool
}

// Build traces the run and asks each class for its conditions.
func Build(ctx context.Context, run Run) (*Model, error) {
	f := NewFamily(run, nil)
	m, _, err := f.build(ctx, &wire.TraceRequest{Run: run.Wire}, true)
	if err == nil && len(m.Problem.Rows) >= manyRows {
		m.compact()
	}
	return m, err
}

// manyRows is the size of a model whose garbage is worth a collection before the solve.
const manyRows = 200_000

// compact frees what building left behind, which the collector would count as a reason to let the solver's heap grow.
// No other model may share the parts.
func (m *Model) compact() {
	rows := m.Problem.Rows
	for _, p := range m.parts {
		p.rows = take(&rows, uint32(len(p.rows)))
	}
	runtime.GC()
	runtime.GC() // The pools of gRPC keep their buffers through one collection.
}

// Bytes estimates the model's memory.
func (m *Model) Bytes() float64 {
	return BytesPerRow*float64(len(m.Problem.Rows)) + 8*float64(len(m.Problem.Points)*m.Problem.Dim)
}

// Tight reports whether the model's worst case is known to equal the true one.
func (m *Model) Tight() bool { return m.Fit == wire.Fit_EXACT }

// RowName names a row of the problem, as in "f: interpolation(x2, x*)".
func (m *Model) RowName(i int) string {
	parts := m.parts
	for i >= len(parts[0].rows) {
		i -= len(parts[0].rows)
		parts = parts[1:]
	}
	return parts[0].rowName(i)
}

func (p *part) rowName(i int) string {
	name, about := p.label(i)
	if len(about) > 0 {
		name += "(" + strings.Join(about, ", ") + ")"
	}
	return p.qualify(name)
}

func (p *part) label(i int) (name string, about []string) {
	if len(p.labels.GetNameIndices()) == 0 {
		return fmt.Sprintf("row %d", i+1), nil
	}
	for _, sample := range []uint32{p.labels.FirstSamples[i], p.labels.SecondSamples[i]} {
		if sample > 0 {
			about = append(about, p.request.Samples[sample-1].GetName())
		}
	}
	return p.labels.Names[p.labels.NameIndices[i]], about
}

func assemble(trace *wire.Trace, objective sdp.Form, parts []*part) (*Model, error) {
	problem := &sdp.Problem{Objective: objective, Scalars: parts[len(parts)-1].end.scalars}
	m := &Model{Problem: problem, Trace: trace, Fit: wire.Fit_EXACT, parts: parts}
	rows := make([][]sdp.Row, len(parts))
	rowCount := 0
	for i, p := range parts {
		rows[i] = p.rows
		rowCount += len(p.rows)
		problem.Matrices = append(problem.Matrices, p.matrices...)
		m.Multiples = append(m.Multiples, p.multiples...)
		m.Fit = CombineFits(m.Fit, p.fit)
	}
	if err := checkRowLimit(float64(rowCount)); err != nil {
		return nil, err
	}
	problem.Rows = slices.Concat(rows...)
	var err error
	if problem.Points, problem.Dim, err = expand(m.definitions()); err != nil {
		return nil, err
	}
	return m, nil
}

func (m *Model) definitions() []definition {
	var all []definition
	for _, p := range m.parts {
		all = append(all, p.points...)
	}
	return all
}

// CombineFits gives the fit of two sets of conditions together. Errors in opposite directions leave it unknown.
func CombineFits(a, b wire.Fit) wire.Fit {
	switch {
	case a == wire.Fit_EXACT:
		return b
	case b == wire.Fit_EXACT || a == b:
		return a
	}
	return wire.Fit_FIT_UNKNOWN
}
