package momentum

import (
	"github.com/pepsmith/pepsmith/plugins/internal/smooth"
	"github.com/pepsmith/pepsmith/sdk"
)

// OGM is the optimized gradient method.
var OGM = &sdk.Method{
	Name:    "ogm",
	Summary: "The optimized gradient method, for the objective gap",
	Formula: "y(k+1) = xk - grad f(xk) / L; x(k+1) = y(k+1) + (tk - 1)/t(k+1) (y(k+1) - yk) + tk/t(k+1) (y(k+1) - xk); " +
		"t0 = 1, t(k+1) = (1 + sqrt(1 + 4 tk^2)) / 2, with 8 for 4 in the last step",
	Source:   "Kim and Fessler, Optimized first-order methods for smooth convex minimization (2016)",
	Roles:    smooth.Roles(),
	Defaults: smooth.Defaults(),
	Run: func(p *sdk.PEP) {
		t := optimized(p.N)
		twoMomenta(p, func(k int) (a, b float64) { return (t[k] - 1) / t[k+1], t[k] / t[k+1] })
	},
	Rate: func(run *sdk.Run) *sdk.Rate {
		c, ok := smooth.Match(run, sdk.InitialDistance, sdk.ObjectiveGap)
		if !ok {
			return nil
		}
		t := optimized(run.N)[run.N]
		return &sdk.Rate{
			Value: c.L * c.Start / (2 * t * t), Exact: c.Attains(),
			Formula: "L R^2 / (2 tn^2)", Source: "Kim and Fessler (2016)",
		}
	},
}

// twoMomenta runs y(k+1) = xk - grad f(xk) / L and x(k+1) = y(k+1) + a (y(k+1) - yk) + b (y(k+1) - xk).
func twoMomenta(p *sdk.PEP, weights func(k int) (a, b float64)) {
	f, x, y := smooth.Explicit(p, "f"), p.Start(), p.Start()
	for k := range p.N {
		a, b := weights(k)
		next := x.AddScaled(-1/f.L(), f.Grad(x))
		x, y = next.AddScaled(a, next.Sub(y)).AddScaled(b, next.Sub(x)), next
		p.Iterate(x)
	}
}
