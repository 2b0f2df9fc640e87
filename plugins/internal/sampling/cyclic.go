package sampling

import (
	"slices"

	"github.com/pepsmith/pepsmith/plugins/internal/smooth"
	"github.com/pepsmith/pepsmith/sdk"
)

var coordinateParams = []sdk.Param{
	{Name: "steps", Doc: "stepsizes, in units of 1/L of the block", Type: sdk.PerStep, Default: 1},
	{
		Name: "blocks", Doc: "the number of blocks of coordinates", Type: sdk.Integer, Range: sdk.Between(1, maxPaths),
		DefaultDoc: "the length of L if it is a list, and otherwise 2",
		DefaultFor: func(run *sdk.Run) any {
			if listed, ok := listedConstants(run); ok {
				return len(listed)
			}
			return 2
		},
	},
}

func coordinateRoles() []sdk.RoleSpec {
	return []sdk.RoleSpec{{Name: "f", Kind: sdk.Function, Class: "block-smooth"}}
}

// CyclicCoordinateDescent updates the blocks in turn.
var CyclicCoordinateDescent = &sdk.Method{
	Name:    "cyclic-coordinate-descent",
	Summary: "Block coordinate descent in cyclic order; n counts updates of one block",
	Formula: "x(k+1) = xk - steps[k] (block b of grad f(xk)) / L[b], with b = k mod blocks",
	Source: "Kamri, Hendrickx and Glineur, " +
		"On the worst-case analysis of cyclic coordinate-wise algorithms on smooth convex functions (2023)",
	Params:   coordinateParams,
	Roles:    coordinateRoles(),
	Defaults: smooth.Defaults(),
	DefaultN: 4,
	Run: func(p *sdk.PEP) {
		f, x, l := p.Role("f"), p.Start(), blockConstants(p.Run)
		for k, h := range p.Params.PerStep("steps") {
			b := k % len(l)
			x = x.AddScaled(-h/l[b], p.Blocks(f.Grad(x), len(l))[b])
			p.Iterate(x)
		}
	},
}

func listedConstants(run *sdk.Run) (constants []float64, ok bool) {
	value, _ := run.Role("f").Params.Lookup("L")
	constants, ok = value.([]float64)
	return constants, ok
}

// blockConstants returns L for each block. A class with one L has it in all blocks.
func blockConstants(run *sdk.Run) []float64 {
	count := int(run.Params.Number("blocks"))
	listed, ok := listedConstants(run)
	if !ok {
		return slices.Repeat([]float64{smooth.Unit(run.Role("f"))}, count)
	}
	if len(listed) != count {
		run.Params.Refuse("blocks", "is %d, but problem.f.L lists %d blocks; make them agree, or leave blocks out", count, len(listed))
	}
	return listed
}
