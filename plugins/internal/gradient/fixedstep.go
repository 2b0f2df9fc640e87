package gradient

import (
	"github.com/pepsmith/pepsmith/plugins/internal/smooth"
	"github.com/pepsmith/pepsmith/sdk"
)

// FixedStep is the most general method whose coefficients do not depend on the function.
var FixedStep = &sdk.Method{
	Name:    "fixed-step",
	Summary: "Steps along any fixed combination of the gradients so far",
	Formula: "x(k+1) = xk - sum_j H[k][j] grad f(xj) / L",
	Source:  Descent.Source,
	Params: []sdk.Param{{
		Name: "H", Doc: "row k holds the weights of the gradients at x0 ... xk, in units of 1/L",
		Type: sdk.Triangular, DefaultFor: identity, DefaultDoc: "the identity",
	}},
	Roles:    smooth.Roles(),
	Defaults: smooth.Defaults(),
	Run: func(p *sdk.PEP) {
		f, x := smooth.Explicit(p, "f"), p.Start()
		var gradients []sdk.Vector
		for _, row := range p.Params.Triangular("H") {
			gradients = append(gradients, f.Grad(x))
			x = x.AddScaled(-1/f.L(), sdk.Combine(row, gradients))
			p.Iterate(x)
		}
	},
}

func identity(run *sdk.Run) any {
	rows := make([][]float64, run.N)
	for k := range rows {
		rows[k] = make([]float64, k+1)
		rows[k][k] = 1
	}
	return rows
}
