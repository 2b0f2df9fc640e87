package qcqp

import (
	"math"
	"slices"

	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// smoothSetProblem is the worst case of the best of n Frank-Wolfe iterates, with steps 2/(k+2), for
// a 1-smooth convex function on an alpha-strongly convex, beta-smooth set of diameter 1 whose
// boundary holds the optimum, which is the origin.
func smoothSetProblem(n int, alpha, beta float64) *Problem {
	dim := 3*n + 5
	p := &Problem{Problem: &sdp.Problem{Dim: dim, Scalars: n + 2}}
	used := 0
	fresh := func() []float64 {
		v := make([]float64, dim)
		v[used] = 1
		used++
		return v
	}
	sum := func(a float64, x []float64, b float64, y []float64) []float64 {
		v := make([]float64, dim)
		for i := range v {
			v[i] = a*x[i] + b*y[i]
		}
		return v
	}
	point := func(v []float64) int32 {
		p.Points = append(p.Points, v)
		return int32(len(p.Points) - 1)
	}
	dot := func(coef float64, x, y []float64) sdp.Product {
		return sdp.Product{Left: point(x), Right: point(y), Coef: coef}
	}
	square := func(coef float64, x []float64) sdp.Product {
		a := point(x)
		return sdp.Product{Left: a, Right: a, Coef: coef}
	}
	require := func(constant float64, scalars []sdp.Term, products ...sdp.Product) {
		p.Rows = append(p.Rows, sdp.Row{Form: sdp.Form{Products: products, Scalars: scalars, Const: constant}})
	}

	origin := make([]float64, dim)
	x, g := [][]float64{fresh()}, [][]float64{}
	var normals, cores [][]float64
	touch := func(z []float64) {
		gradient, normal := fresh(), fresh()
		g, normals, cores = append(g, gradient), append(normals, normal), append(cores, sum(1, z, -1/beta, normal))
		p.Multiples = append(p.Multiples, Multiple{Vector: point(sum(-1, gradient, 0, origin)), Unit: point(normal), Upper: math.Inf(1)})
	}
	for k := range n {
		z, step := fresh(), 2/float64(k+2)
		touch(z)
		x = append(x, sum(1-step, x[k], step, z))
	}
	g = append(g, fresh())
	touch(origin)
	x = append(x, origin)

	atOptimum := func(t sdp.Term) bool { return int(t.Index) > n }
	for i := range x {
		for j := range x {
			values := slices.DeleteFunc([]sdp.Term{{Index: int32(i), Coef: -1}, {Index: int32(j), Coef: 1}}, atOptimum)
			if i != j {
				require(0, values, dot(1, g[j], sum(1, x[i], -1, x[j])), square(0.5, sum(1, g[i], -1, g[j])))
			}
		}
	}
	cores = append(cores, fresh())
	require(-1/(beta*beta), nil, square(1, sum(1, x[0], -1, cores[n+1])))
	for i := range cores {
		for j := range cores {
			d := sum(1, cores[j], -1, cores[i])
			if i != j && i <= n {
				require(0, nil, dot(1, normals[i], d), square(0.5/(1/alpha-1/beta), d))
			}
			if i < j {
				require(-(1-2/beta)*(1-2/beta), nil, square(1, d))
			}
		}
	}
	p.Objective.Scalars = []sdp.Term{{Index: int32(n + 1), Coef: 1}}
	for k := range n + 1 {
		require(0, []sdp.Term{{Index: int32(n + 1), Coef: 1}, {Index: int32(k), Coef: -1}})
	}
	return p
}
