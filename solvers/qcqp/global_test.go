package qcqp

import (
	"context"
	"maps"
	"math"
	"reflect"
	"runtime"
	"strings"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/internal/bilinear"
	"github.com/pepsmith/pepsmith/solvers/internal/cuts"
	"github.com/pepsmith/pepsmith/solvers/internal/interval"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

func TestRelaxBoundsFromAboveOnly(t *testing.T) {
	got := Relax(t.Context(), smoothSetProblem(3, 0, 5), Options{})
	if got.Status != sdp.Solved || got.Upper < 0.132821 || got.Upper > 0.20732 || !math.IsInf(got.Lower, -1) || got.Instance != nil {
		t.Errorf("got %v in [%g, %g]", got.Status, got.Lower, got.Upper)
	}
}

func TestGlobalClosesAroundKnownValues(t *testing.T) {
	for _, c := range []struct {
		n                      int
		alpha, beta, gap, want float64
	}{
		{1, 0, 5, 1e-5, 0.348801},
		{2, 0, 5, 1e-3, 0.205186},
		{2, 1, math.Inf(1), 1e-2, 0.172720},
	} {
		last := Progress{Lower: math.Inf(-1), Upper: math.Inf(1)}
		got := Global(t.Context(), smoothSetProblem(c.n, c.alpha, c.beta), Options{Gap: c.gap, Progress: func(p Progress) {
			if p.Lower < last.Lower || p.Upper > last.Upper {
				t.Errorf("%v: the bracket widened from %v to %v", c, last, p)
			}
			last = p
		}})
		if got.Status != sdp.Solved || got.Lower > c.want+2e-6 || got.Upper < c.want-2e-6 || got.Upper > got.Lower*(1+c.gap) || got.Nodes > 400 {
			t.Errorf("%v: got %v in [%g, %g] after %d nodes", c, got.Status, got.Lower, got.Upper, got.Nodes)
		}
	}
}

func TestLeavesBackTheUpperBound(t *testing.T) {
	p := smoothSetProblem(2, 0, 5)
	got := Global(t.Context(), p, Options{Gap: 1e-2})
	leaves, holders := 0, 0
	for leaf, box := range leavesOf(got.Tree, bilinear.Box(p)) {
		leaves++
		again := sdp.Solve(t.Context(), cuts.New(p).Program(box, leaf.Cuts), sdp.Options{})
		if leaf.Upper > got.Upper || again.Status != sdp.Infeasible && again.Upper > leaf.Upper*(1+1e-6) {
			t.Errorf("the leaf %v claims %g of %g, and its program gives %g", box, leaf.Upper, got.Upper, again.Upper)
		}
		holds := true
		for i, in := range box {
			holds = holds && in.Nearest(got.Factors[i]) == got.Factors[i]
		}
		if holds {
			if holders++; leaf.Upper < got.Lower {
				t.Errorf("the leaf %v claims %g but holds a point worth %g", box, leaf.Upper, got.Lower)
			}
		}
	}
	if leaves < 2 || 2*leaves-1 != got.Nodes || holders == 0 {
		t.Errorf("%d leaves of %d nodes, and %d hold the best point", leaves, got.Nodes, holders)
	}
}

func TestGlobalStopsWithTheBracketSoFar(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	got := Global(ctx, smoothSetProblem(2, 0, 5), Options{Progress: func(p Progress) {
		if p.Nodes > 10 {
			cancel()
		}
	}})
	if got.Status != sdp.Stopped || got.Lower < 0.2 || got.Lower > 0.205187 || got.Upper < 0.205185 || got.Upper > 0.4 {
		t.Errorf("got %v in [%g, %g]", got.Status, got.Lower, got.Upper)
	}
}

// oneMultiple has v = s u with s in an interval, and a vector y. Its points are u, v and y.
func oneMultiple(lower, upper float64, objective sdp.Form, rows ...sdp.Form) *Problem {
	p := &sdp.Problem{Dim: 3, Points: [][]float64{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}, Objective: objective}
	for _, row := range rows {
		p.Rows = append(p.Rows, sdp.Row{Form: row})
	}
	return &Problem{Problem: p, Multiples: []Multiple{{Vector: 1, Unit: 0, Lower: lower, Upper: upper}}}
}

func TestGlobalOnOneMultiple(t *testing.T) {
	const u, v, y = 0, 1, 2
	term := func(coef float64, left, right int32, constant float64) sdp.Form {
		return sdp.Form{Products: []sdp.Product{{Left: left, Right: right, Coef: coef}}, Const: constant}
	}
	inf, shortY := math.Inf(1), term(1, y, y, -1)
	for _, c := range []struct {
		name    string
		problem *Problem
		status  sdp.Status
		want    float64
	}{
		{"a negative factor on the whole line", oneMultiple(-inf, inf, term(1, v, v, 0), term(1, v, u, -1), term(1, v, v, -4), shortY), sdp.Solved, 4},
		{"a negative maximum", oneMultiple(-2, 1, term(1, v, v, -9), term(-1, v, u, -1.5), shortY), sdp.Solved, -6.75},
		{"feasible only when relaxed", oneMultiple(-1, 1, term(1, v, y, 0), term(1, v, u, -0.1), term(-1, v, u, -0.1), term(-1, v, v, 0.25), shortY), sdp.Infeasible, 0},
		{"unbounded at every factor", oneMultiple(1, 2, term(1, v, y, 0)), sdp.Unbounded, 0},
	} {
		got := Global(t.Context(), c.problem, Options{})
		if got.Status != c.status || c.status == sdp.Solved && (got.Lower > c.want+1e-9 || got.Upper < c.want-1e-9 || got.Upper-got.Lower > settings.gap*math.Abs(c.want)) {
			t.Errorf("%s: got %v in [%g, %g]", c.name, got.Status, got.Lower, got.Upper)
		}
	}
}

func leavesOf(n *Node, box interval.Box) map[*Node]interval.Box {
	if n.Below == nil {
		return map[*Node]interval.Box{n: box}
	}
	halves := box.Halves(n.Multiple, n.Split)
	leaves := leavesOf(n.Below, halves[0])
	maps.Copy(leaves, leavesOf(n.Above, halves[1]))
	return leaves
}

func TestGlobalIgnoresScheduling(t *testing.T) {
	search := func(cores int) (*Solution, string) {
		defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(cores))
		var log strings.Builder
		return Global(t.Context(), smoothSetProblem(2, 0, 5), Options{Log: &log}), log.String()
	}
	alone, log := search(1)
	shared, sharedLog := search(4)
	if !reflect.DeepEqual(alone.Tree, shared.Tree) || log != sharedLog {
		t.Errorf("one core logs\n%s\nand four log\n%s", log, sharedLog)
	}
	for _, want := range []string{"3 multiples", "typical", "converged", "relaxation: solved", "local search: solved from the start", "open", "branch and bound: solved"} {
		if !strings.Contains(log, want) {
			t.Errorf("the log does not say %q:\n%s", want, log)
		}
	}
	if strings.Contains(log, "presolve") {
		t.Errorf("a nested solve logged:\n%s", log)
	}
}
