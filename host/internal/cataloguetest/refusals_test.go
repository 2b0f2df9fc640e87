package cataloguetest

import (
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
)

func TestPairsThatMeanNothingAreRefusedWithAMend(t *testing.T) {
	var rows []row
	for _, method := range []string{
		"gradient-descent", "fixed-step", "silver", "obs-f", "obs-g", "inexact-gradient", "heavy-ball", "fast-gradient", "ogm", "ogm-g",
		"item", "triple-momentum", "robust-momentum", "proximal-gradient", "fista", "pogm", "projected-gradient", "sgd",
	} {
		rows = append(rows,
			row{spec: method + "; problem.f.class=relatively-smooth", refusal: "use mirror-descent"},
			row{spec: method + "; problem.f.class=block-smooth", refusal: "use cyclic-coordinate-descent"})
	}
	check(t, append(rows,
		row{spec: "cyclic-coordinate-descent; problem.f.class=relatively-smooth", refusal: "use mirror-descent"},
		row{spec: "subgradient; problem.f.class=epismooth", refusal: "use gradient-descent"},
	))
}

func TestASplittingWithANonconvexProxIsNotTight(t *testing.T) {
	const spec = "douglas-rachford; n=1; problem.A=rsi-eb; problem.B=convex-set; optimum.location=interior; measure=squared-distance; params.step=0.5"
	if solve(t, hosttest.Registry(t), spec).Tight() {
		t.Error("a stationary point of the subproblem passes for its minimizer")
	}
}
