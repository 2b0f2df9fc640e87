package proof_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/hosttest"
	"github.com/pepsmith/pepsmith/host/internal/proof"
	"github.com/pepsmith/pepsmith/host/internal/spectest"
)

func TestOnlyTruePotentialsAreProved(t *testing.T) {
	plugins, random := hosttest.Registry(t), rand.New(rand.NewPCG(3, 4))
	for _, script := range []string{"descent.star; problem.f", "momentum.star; problem.f", "operator.star; problem.A"} {
		for _, factor := range []float64{1, 1, 1 + math.Pow(10, -1-11*random.Float64())} {
			text := fmt.Sprintf("testdata/%s.L=%.3g; n=%d; params.factor=%v", script, math.Exp(3*random.NormFloat64()), 1+random.IntN(20), factor)
			s, err := spectest.Line(t.Context(), plugins, text)
			if err != nil {
				t.Fatal(err)
			}
			result, err := proof.Prove(t.Context(), s, "certificate.json", proof.Options{})
			if err != nil || (result.Certificate != nil) != (factor == 1) {
				t.Fatalf("%s: got %+v, %v", text, result, err)
			}
			if c := result.Certificate; c != nil {
				if difference, err := c.Compare(t.Context(), s); !c.Upper.IsZero() || difference != "" || err != nil {
					t.Errorf("%s: got the bound %v, %q, %v", text, c.Upper.Rat(), difference, err)
				}
			}
		}
	}
}
