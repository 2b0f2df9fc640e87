// Package result holds the JSON of a bound and of a design, which commands print and sweeps store.
package result

import (
	"math"
	"time"

	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// Format is the version of the JSON that results are written in.
const Format = 1

// Bracket is the part of a result that every solve has.
type Bracket struct {
	Format int      `json:"format"`
	Status string   `json:"status"`
	Value  *float64 `json:"value"`
	Ends
	// Certified says that the end which multipliers back is rigorous for the model.
	Certified bool    `json:"certified"`
	ZeroScale float64 `json:"zero_scale,omitempty"`
	Seconds   float64 `json:"seconds"`
}

// NewBracket takes a number that is not finite as missing.
func NewBracket(status sdp.Status, value, lower, upper, zeroScale float64, elapsed time.Duration) Bracket {
	return Bracket{
		Format: Format, Status: status.String(), Value: Nullable(value), Ends: newEnds(lower, upper),
		ZeroScale: zeroScale, Seconds: elapsed.Round(time.Microsecond).Seconds(),
	}
}

// Ends are the two ends of a bracket.
type Ends struct {
	Lower *float64 `json:"lower"`
	Upper *float64 `json:"upper"`
}

func newEnds(lower, upper float64) Ends { return Ends{Nullable(lower), Nullable(upper)} }

// Nullable is JSON's null where there is no number.
func Nullable(value float64) *float64 {
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return nil
	}
	return &value
}
