package cataloguetest

import (
	"fmt"
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

const onEpismooth = "; problem.f.class=epismooth"

// On the bowl of radius 1/L these steps reach the rim, where the gap is 1/L. No function has a greater one.
func TestReachingTheEdgeIsNotLeavingTheDomain(t *testing.T) {
	plugins := hosttest.Registry(t)
	for _, c := range []struct{ l, reach, step float64 }{{1, 1, 2}, {1e6, 0.5, 3}} {
		spec := fmt.Sprintf("gradient-descent; n=1%s; problem.f.L=%g; initial.distance=%g; params.steps=", onEpismooth, c.l, c.reach/c.l)
		result, err := bound(t, plugins, fmt.Sprint(spec, c.step))
		if err != nil {
			t.Fatal(err)
		}
		if lower, _ := result.Truth(); !(lower*c.l > 0.99 && lower*c.l <= 1) || result.Upper*c.l < 1 || result.Tight() {
			t.Errorf("%+v: %v, between %g and %g", c, result.Status, lower, result.Upper)
		}
		if result, err = bound(t, plugins, fmt.Sprint(spec, c.step+0.01)); err != nil || result.Status != sdp.Unbounded || !result.Tight() {
			t.Errorf("%+v, with a longer step: got %+v and the error %v, want unbounded", c, result, err)
		}
	}
}

func TestEpismoothStartAndReturn(t *testing.T) {
	check(t, []row{
		{spec: "gradient-descent; n=0" + onEpismooth, value: 1},
		// The second step would come back.
		{spec: "gradient-descent; n=2; params.steps=[3.1, 1]; initial.distance=0.5" + onEpismooth, value: math.Inf(1)},
	})
}

func TestLeavingTheDomainLaterDoesNotRaiseTheBest(t *testing.T) {
	const question = "; initial.distance=0.5" + onEpismooth
	const ownBest = "s = pep.scalar()\nfor h in [1, 10]:\n  x = x - h * f.grad(x)\n  pep.le(s, f.value(x))\npep.maximize(s)"
	plugins := hosttest.Registry(t)
	want := solve(t, plugins, "gradient-descent; n=1"+question).Value
	for _, method := range []string{"gradient-descent; n=3; params.steps=[1, 10, 1]; iterate=best", methodScript(t, ownBest)} {
		if lower, upper := solve(t, plugins, method+question).Truth(); !near(lower, want) || upper < want {
			t.Errorf("%s: the truth is between %g and %g, want %g", method, lower, upper, want)
		}
	}
}

func TestANormalizedGradientDoesNotPassForTheGradient(t *testing.T) {
	check(t, []row{
		{spec: "proximal-point" + onEpismooth, refusal: "proximal step"},
		{spec: methodScript(t, "pep.iterate(f.prox(x, 1))") + onEpismooth, refusal: "proximal step"},
		{spec: "projected-gradient; optimum.location=interior; measure=squared-gradient-norm" + onEpismooth, refusal: "adds the gradient"},
	})
	result := solve(t, hosttest.Registry(t), "gradient-descent; n=1; initial.distance=0.5; measure=squared-gradient-norm"+onEpismooth)
	if got := result.Model.Trace.GetQuantity(); got != "|normalized grad f(x1)|^2" {
		t.Errorf("the measure is called %s", got)
	}
}

func TestAnOwnObjectiveIsTightOnlyIfItSeesTheDomain(t *testing.T) {
	const steps = "y = x - f.grad(x)\nz = y - f.grad(y)\n"
	plugins := hosttest.Registry(t)
	for objective, want := range map[string]bool{"f.value(z) - f.value(pep.optimum())": true, "sqnorm(z)": false, "f.value(y) - f.value(z)": false} {
		spec := methodScript(t, steps+"pep.maximize("+objective+")") + "; initial.distance=0.5" + onEpismooth
		if got := solve(t, plugins, spec).Tight(); got != want {
			t.Errorf("%s: tight is %v", objective, got)
		}
	}
}
