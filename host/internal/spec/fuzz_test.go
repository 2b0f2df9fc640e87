package spec

import (
	"errors"
	"math"
	"strconv"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/fault"
	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/spec/keyed"
	"github.com/pepsmith/pepsmith/host/internal/spec/literal"
	"github.com/pepsmith/pepsmith/host/internal/spec/tree"
)

func wantInput(t *testing.T, err error) {
	t.Helper()
	if _, isInput := errors.AsType[*fault.Input](err); err != nil && !isInput {
		t.Errorf("%v is not an input error", err)
	}
}

func FuzzValue(f *testing.F) {
	for _, text := range []string{"-1/3", "1e-3", ".inf", "1,5", "8GB", "1h30m", "1..20 by 3"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		at := keyed.Entry{Node: tree.Position{Source: &tree.Source{}}.Scalar(text), Key: "key"}
		if value, err := at.Number(); err == nil {
			if again, err := literal.ParseNumber(strconv.FormatFloat(value, 'g', -1, 64)); again != value || err != nil {
				t.Errorf("%g reads back as %g, %v", value, again, err)
			}
		}
		if size, err := readSize(at); err == nil && (size < 1 || math.IsNaN(size)) {
			t.Errorf("the size is %g", size)
		}
		if limit, err := at.TimeLimit(); err == nil && limit < 0 {
			t.Errorf("the time is %v", limit)
		}
		if from, to, step, err := at.WholeRange(); err == nil && (from < 0 || to < from || step < 1 || to+step < to) {
			t.Errorf("the range is %d..%d by %d", from, to, step)
		}
	})
}

func FuzzResolve(f *testing.F) {
	plugins := hosttest.Registry(f)
	f.Add("{method: fixed-step, params: {H: [[1], [0, 1]]}, problem: {f: {L: 2}}, design: {bounds: {H: [0, 2]}}}")
	f.Add("{method: frank-wolfe, n: 2, optimum: {location: interior, delta: 1}, solver: {time-limit: 1s}, iterate: best}")
	f.Fuzz(func(t *testing.T, text string) {
		s, err := resolve(t, plugins, "s.yaml", text)
		if wantInput(t, err); err == nil {
			written := asJSON(t, s)
			if again := asJSON(t, mustResolve(t, plugins, "s.json", written)); again != written {
				t.Errorf("%s reads back as %s", written, again)
			}
		}
	})
}
