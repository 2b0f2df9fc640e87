package memory

import (
	"math"
	"testing"

	"github.com/pepsmith/pepsmith/solvers/sdp"
)

func TestOnlyTheDefaultYieldsToTheCgroup(t *testing.T) {
	for _, c := range []struct{ stated, cgroup, want float64 }{
		{sdp.DefaultMemoryLimit, math.Inf(1), sdp.DefaultMemoryLimit},
		{sdp.DefaultMemoryLimit, 1e9, 7.5e8},
		{8e9, 1e9, 8e9},
	} {
		if got := limitWithin(c.stated, c.cgroup); got != c.want {
			t.Errorf("%+v: got %g", c, got)
		}
	}
}

func TestSolvesGetWhatIsLeft(t *testing.T) {
	if left, none := ForSolves(1e9, 1e8), ForSolves(1e6, 0); left != 9e8-Program || none != 1 {
		t.Errorf("got %g and %g", left, none)
	}
}
