package report

import (
	"math/big"
	"strings"
	"testing"

	"github.com/pepsmith/pepsmith/host/internal/proof"
	"github.com/pepsmith/pepsmith/solvers/exact"
)

func TestAProofSaysWhetherItBoundsTheTruth(t *testing.T) {
	for fit, covers := range map[string]bool{"exact": true, "relaxed": true, "restricted": false, "unknown": false, "other": false} {
		for _, least := range []bool{false, true} {
			c := &proof.Certificate{Upper: new(exact.NewNumber(big.NewRat(-1, 4))), Meaning: proof.Meaning{Fit: fit, LeastNorm: least}}
			p := NewVerification(c, "", false)
			if (p.Truth.Upper != nil) != (covers && !least) || (p.Truth.Lower != nil) != (covers && least) || strings.Contains(p.Text(), "no guarantee") == covers {
				t.Errorf("%s: got %+v\n%s", fit, p.Truth, p.Text())
			}
		}
	}
}
