package literal

import (
	"math"
	"testing"
)

func TestParseNumber(t *testing.T) {
	for text, want := range map[string]float64{
		"1e-3": 1e-3, "1/3": 1.0 / 3, "-3 / 2": -1.5, ".5": 0.5, "010": 10, "−2": -2, "0e5": 0,
		"inf": math.Inf(1), ".Inf": math.Inf(1), "-Infinity": math.Inf(-1),
	} {
		if got, err := ParseNumber(text); got != want || err != nil {
			t.Errorf("%q: got %g, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "nan", ".nan", "1/0", "0/0", "1/2/3", "1e999", "1e-999", "1,5", "0x10", "true", "1 2"} {
		if got, err := ParseNumber(text); err == nil {
			t.Errorf("%q: got %g", text, got)
		}
	}
}
