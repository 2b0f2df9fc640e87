package momentum

import (
	"math"

	"github.com/pepsmith/pepsmith/plugins/internal/smooth"
	"github.com/pepsmith/pepsmith/sdk"
)

// ITEM is the information-theoretic exact method.
var ITEM = &sdk.Method{
	Name:    "item",
	Summary: "The information-theoretic exact method, for the distance on strongly convex functions",
	Formula: "yk = (1 - bk) zk + bk xk; x(k+1) = yk - grad f(yk) / L; z(k+1) = (1 - q dk) zk + q dk yk - dk grad f(yk) / L; " +
		"q = mu/L, A0 = 0, A(k+1) = ((1 + q) Ak + 2 + 2 sqrt((1 + Ak)(1 + q Ak))) / (1 - q)^2, bk = Ak / ((1 - q) A(k+1)), " +
		"dk = ((1 - q)^2 A(k+1) - (1 + q) Ak) / (2 (1 + q + q Ak)); the iterate is z",
	Source:   "Taylor and Drori, An optimal gradient method for smooth strongly convex minimization (2023)",
	Roles:    smooth.StrongRoles(),
	Defaults: sdk.Setting{Initial: sdk.InitialDistance, InitialBound: 1, Measure: sdk.SquaredDistance},
	Run: func(p *sdk.PEP) {
		f, x, z := smooth.Explicit(p, "f"), p.Start(), p.Start()
		q := smooth.InverseCondition(f.Role)
		b, d, _ := itemWeights(q, p.N)
		for k := range p.N {
			y := z.AddScaled(b[k], x.Sub(z))
			step := f.Grad(y).Scale(1 / f.L())
			x, z = y.Sub(step), z.AddScaled(q*d[k], y.Sub(z)).AddScaled(-d[k], step)
			p.Iterate(z)
		}
	},
	Rate: func(run *sdk.Run) *sdk.Rate {
		c, ok := smooth.Match(run, sdk.InitialDistance, sdk.SquaredDistance)
		if !ok {
			return nil
		}
		_, _, rate := itemWeights(c.Mu/c.L, run.N)
		return &sdk.Rate{Value: c.Start * rate, Exact: true, Formula: "R^2 / (1 + q An)", Source: "Taylor and Drori (2023)"}
	},
}

// itemWeights works with u = 1/(1 + A), since A overflows for large n and is infinite at q = 1.
func itemWeights(q float64, n int) (b, d []float64, rate float64) {
	u := 1.0
	for range n {
		v := 1 - u
		lead := u + math.Sqrt(u+q*v)
		growth := (1+q)*v + 2*lead
		b, d = append(b, (1-q)*v/growth), append(d, lead/(u+q))
		u *= (1 - q) * (1 - q)
		u /= u + growth
	}
	return b, d, u / (u + q*(1-u))
}
