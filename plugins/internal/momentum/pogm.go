package momentum

import (
	"github.com/pepsmith/pepsmith/plugins/internal/smooth"
	"github.com/pepsmith/pepsmith/sdk"
)

// POGM is the proximal optimized gradient method.
var POGM = &sdk.Method{
	Name:    "pogm",
	Summary: "The optimized gradient method on f, with a proximal step on h",
	Formula: "y(k+1) = xk - grad f(xk) / L; z(k+1) = y(k+1) + (tk - 1)/t(k+1) (y(k+1) - yk + (zk - xk)/ck) + tk/t(k+1) (y(k+1) - xk); " +
		"x(k+1) = the prox of c(k+1) h / L at z(k+1); c(k+1) = 1 + (2 tk - 1)/t(k+1), and t is that of ogm",
	Source:   "Taylor, Hendrickx and Glineur, Exact worst-case performance of first-order methods for composite convex optimization (2017)",
	Roles:    smooth.CompositeRoles(),
	Defaults: smooth.Defaults(),
	Run: func(p *sdk.PEP) {
		f, h, t := smooth.Explicit(p, "f"), smooth.Implicit(p, "h"), optimized(p.N)
		x, y, z, c := p.Start(), p.Start(), p.Start(), 1.0
		for k := range p.N {
			next := x.AddScaled(-1/f.L(), f.Grad(x))
			z = next.AddScaled((t[k]-1)/t[k+1], next.Sub(y).AddScaled(1/c, z.Sub(x))).AddScaled(t[k]/t[k+1], next.Sub(x))
			c = 1 + (2*t[k]-1)/t[k+1]
			x, y = h.Prox(z, c/f.L()), next
			p.Iterate(x)
		}
	},
}
