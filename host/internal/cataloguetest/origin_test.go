package cataloguetest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/host/internal/spectest"
)

func originOf(t *testing.T, plugins *registry.Registry, text string) model.Origin {
	t.Helper()
	s, err := spectest.Line(t.Context(), plugins, text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	m, err := model.Build(t.Context(), s.Run())
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return m.Origin
}

// looped writes a method that repeats the statements, which semicolons part.
func looped(t *testing.T, step, end string) string {
	t.Helper()
	return script(t, `declare(initial={"distance": 1})
def method(pep, n, decay=0.3):
    f, x, star = pep.role("f"), pep.start(), pep.optimum()
    for k in range(n):
        `+step+`
        pep.iterate(x)
    `+end+"\n")
}

func TestWhatUsesTheOrigin(t *testing.T) {
	plugins := hosttest.Registry(t)
	const descent = "x = x - f.grad(x)"
	method, rows := model.Origin{Method: true}, model.Origin{Rows: true}
	for _, c := range []struct {
		step, end string
		want      model.Origin
	}{
		{step: "x = 0.9 * x + 0.1 * star - f.grad(x)"},
		{step: "x = 0.9 * x + 0.1 * pep.vector() - f.grad(x)"},
		{step: "y = pep.vector(); pep.eq(y, x - f.grad(y)); x = y"},
		{step: "e = pep.vector(); pep.le(sqnorm(e), 1); x = x - f.grad(x) + e"},
		{step: "x = x - pep.blocks(f.grad(x), 2)[0]"},
		{step: "x = x - f.grad(0.9 * x)", want: method},
		{step: "x = f.prox(0.9 * x, 1)", want: method},
		{step: "x = x - f.grad(x) + f.grad(0 * x)", want: method},
		{step: "x = x - 0.1 * pep.blocks(x, 2)[0] - f.grad(x)", want: method},
		{step: "y = pep.vector(); pep.eq(y, 0.9 * x - f.grad(y)); x = y", want: method},
		{step: "y = pep.vector(); pep.le(sqnorm(y - 0.9 * x + f.grad(x)), 1); x = y", want: method},
		{step: "e = pep.vector(); pep.le(sqnorm(e), 1); x = 0.9 * x - f.grad(x) + e", want: method},
		{step: descent, end: "pep.maximize(dot(f.grad(x), x) - dot(f.grad(x), star))"},
		{step: descent, end: "pep.maximize(sqnorm(x))", want: rows},
		{step: descent, end: "pep.maximize(f.value(x) - f.value(0 * x))", want: rows},
		{step: descent, end: "pep.psd([[1 - sqnorm(x)]])", want: rows},
	} {
		if got := originOf(t, plugins, looped(t, c.step, c.end)+"; n=3"); got != c.want {
			t.Errorf("%s; %s: got %+v, want %+v", c.step, c.end, got, c.want)
		}
	}
}

// A step takes two earlier points with weights a and 1 - a + miss, so the method uses the origin just if some miss is not zero.
const weighted = `declare(roles={"f": "smooth-convex"}, initial={"distance": 1})
def method(pep, n, a=1.0, miss=0.0, kind=0.0):
    f, x = pep.role("f"), pep.start()
    before = pep.vector() if kind[0] == 1 else x
    for k in range(n):
        y = a[k] * x + (1 - a[k] + miss[k]) * before
        if kind[k] < 2:
            new = y - f.grad(y) / f.L
        elif kind[k] == 2:
            new = f.prox(y, 1 / f.L)
        elif kind[k] == 3:
            new = pep.vector()
            pep.eq(new, y - f.grad(new) / f.L)
        else:
            d = pep.vector()
            pep.le(sqnorm(d - f.grad(y)), 0.25 * sqnorm(f.grad(y)))
            new = y - d / f.L
        if k == 0:
            f.value(before)
        x, before = new, x
        pep.iterate(x)
`

func TestInvarianceOfRandomMethods(t *testing.T) {
	plugins, path := hosttest.Registry(t), script(t, weighted)
	random := rand.New(rand.NewPCG(13, 0))
	list := func(values []float64) string { return strings.ReplaceAll(fmt.Sprint(values), " ", ", ") }
	for range 400 {
		n := 1 + random.IntN(40)
		a, miss, kind := make([]float64, n), make([]float64, n), make([]float64, n)
		for k := range n {
			a[k], kind[k] = 2*random.Float64(), float64(random.IntN(5))
		}
		uses := random.IntN(2) == 0
		if uses {
			miss[random.IntN(n)] = math.Copysign(math.Pow(10, -8*random.Float64()), random.NormFloat64())
		}
		text := fmt.Sprintf("%s; n=%d; params.a=%s; params.miss=%s; params.kind=%s; problem.f.L=%g",
			path, n, list(a), list(miss), list(kind), math.Pow(10, 28*random.Float64()-14))
		if got := originOf(t, plugins, text); got != (model.Origin{Method: uses}) {
			t.Errorf("%s: got %+v", text, got)
		}
	}
}

func TestRoundingIsNotDecay(t *testing.T) {
	plugins := hosttest.Registry(t)
	long := script(t, `def method(pep, n, decay=0.0):
    f = pep.role("f")
    x = before = pep.start()
    for k in range(n):
        y = (1 + k / (k + 3) - decay) * x - k / (k + 3) * before
        x, before = y - f.grad(y) / f.L, x
    pep.iterate(x)
`)
	if originOf(t, plugins, long+"; n=300").Method || !originOf(t, plugins, long+"; n=300; params.decay=1e-12").Method {
		t.Error("the rounding of 300 steps and a decay of 1e-12 were not told apart")
	}
}

func TestOptimumNorm(t *testing.T) {
	plugins := hosttest.Registry(t)
	decay := looped(t, "x = (1 - decay) * x - f.grad(x)", "")
	for text, want := range map[string]float64{
		decay + "; n=3; optimum.norm=1": 0.0929368,
		decay + "; n=3; optimum.norm=0": 0.01093392,
		// A script may take f(x*) for 0 wherever x* is.
		looped(t, "x = (1 - decay) * x - f.grad(x)", "pep.maximize(f.value(x))") + "; n=3; optimum.norm=1": 0.0929368,
		// In the limit, each step is pushed by one vector of length 1.
		decay + "; n=3; params.decay=1e-8; optimum.norm=1e8": 1.25,
		// From the origin, the norm of x* is the initial distance.
		looped(t, "x = (x if k else 0 * x) - f.grad(x if k else 0 * x)", "") + "; n=3; optimum.norm=2": 4.0 / 14,
		"gradient-descent; n=3; optimum.norm=inf":                                                      1.0 / 14,
	} {
		if r := solve(t, plugins, text); !r.Tight() || math.Abs(r.Value-want) > tolerance*want {
			t.Errorf("%s: got %g and tight %v, want %g", text, r.Value, r.Tight(), want)
		}
	}
	anchored := decay + "; n=2; problem.f={class: support-function, M: 1}; measure=squared-distance; optimum.norm="
	if near, far := solve(t, plugins, anchored+"0"), solve(t, plugins, anchored+"5"); !(far.Value > 2*near.Value) || !far.Tight() {
		t.Errorf("on an anchored class, norms of 0 and 5 give %g and %g", near.Value, far.Value)
	}
}
