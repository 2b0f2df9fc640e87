package dd

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func exact(a Float) *big.Float {
	sum := new(big.Float).SetPrec(400).SetFloat64(a.Hi)
	return sum.Add(sum, big.NewFloat(a.Lo))
}

func TestEachOperationKeepsWithinEpsilon(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func() Float { return Product(random.NormFloat64(), math.Exp(3*random.NormFloat64())) }
	for range 20000 {
		a, b := draw(), draw()
		x, y := exact(a), exact(b)
		check := func(name string, got Float, want *big.Float, size float64) {
			if miss, _ := want.Sub(want, exact(got)).Float64(); math.Abs(miss) > Epsilon*size {
				t.Fatalf("%s of %v and %v misses by %g", name, a, b, miss/size)
			}
		}
		check("sum", a.Add(b), new(big.Float).Add(x, y), a.Abs()+b.Abs())
		check("product", a.Mul(b), new(big.Float).Mul(x, y), a.Abs()*b.Abs())
		check("quotient", a.Div(b), new(big.Float).Quo(x, y), a.Abs()/b.Abs())
		check("root", a.Mul(a).Sqrt(), new(big.Float).Sqrt(exact(a.Mul(a))), a.Abs())
		check("inner product", Dot([]Float{a, b}, []Float{b, a.Neg()}), new(big.Float), 4*a.Abs()*b.Abs())
	}
}

func TestDefinitenessIsDecidedFarBelowDoubles(t *testing.T) {
	for _, c := range []struct {
		excess, radius float64
		want           bool
	}{{1e-25, 0, true}, {1e-25, 1e-24, false}, {0, 0, false}, {-1e-25, 0, false}} {
		if got := IsDefinite(Matrix{{Of(1)}, {Of(3), Float{9, c.excess}}}, c.radius); got != c.want {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}
