package job

import (
	"context"
	"math"

	"github.com/pepsmith/pepsmith/host/internal/fault"
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

const (
	// untimedSteps ends a search that has no time limit, since no finite run shows that a method never halts.
	untimedSteps = 1024
	// stallSteps is the least n at which a measure that has stopped growing ends such a search.
	stallSteps = 24
)

// Count describes the search for the least n at which a measure exceeds the initial distance.
type Count struct {
	// Short is the largest n found not to exceed it, and Past the least found to. Either may be nil.
	Short, Past *Result
	// Tie says that Short equals the distance within the tolerance, which counts as not exceeding it.
	Tie bool
	// Limit says what ended a search that has no Past.
	Limit Limit
}

// Limit is a reason to try no larger n.
type Limit int

// The limits.
const (
	NoLimit Limit = iota
	// ListEnded means that the parameters hold no more steps.
	ListEnded
	// Stalled means that the measure has stopped growing.
	Stalled
	// StepLimit means that the largest n of a search was reached.
	StepLimit
	// MemoryLimit means that the next n would have passed the memory limit.
	MemoryLimit
)

// counter brackets the least n. It may skip and bisect because a run of n steps is the beginning
// of every longer run: more steps only add constraints, so the least norm cannot fall.
type counter struct {
	Count
	spec     *spec.Spec
	distance float64
	// earlier is the Short before the present one.
	earlier *Result
	// misses counts the guesses made inside a bracket; after a few, bisection takes over.
	misses int
}

func countSteps(ctx context.Context, s *spec.Spec, options Options) (*Result, error) {
	if s.Setting.GetInitial() != wire.Setting_DISTANCE {
		return nil, fault.Inputf("initial", "%s counts the steps from a given distance; write `initial: {distance: R}`", s.Setting.GetMeasure())
	}
	c := &counter{spec: s, distance: s.Setting.GetInitialBound()}
	result := Stopped(s)
	result.Count = &c.Count
	for n, more := 0, true; more; n, more = c.next() {
		if options.Probe != nil {
			options.Probe(n)
		}
		probe, err := c.probe(ctx, n, Options{Log: options.Log, HeldBytes: options.HeldBytes})
		if err != nil && ctx.Err() == nil {
			return nil, err
		}
		if err == nil && probe.Status == sdp.TooLarge {
			if c.Short == nil {
				return probe, nil
			}
			c.Limit = MemoryLimit
			break
		}
		if err != nil || probe.Model == nil {
			break
		}
		result.Model, result.Solution, result.Fit = probe.Model, probe.Solution, probe.Fit
		if !c.record(probe) {
			if probe.Status != sdp.Stopped {
				result.Status = sdp.Inaccurate
			}
			break
		}
	}
	result.Lower = float64(c.least())
	if c.Past != nil {
		result.Upper = float64(c.Past.Spec.N)
	}
	if result.Value = result.Upper; result.Lower == result.Upper {
		result.Status = sdp.Solved
	}
	return result, nil
}

func (c *counter) probe(ctx context.Context, n int, options Options) (*Result, error) {
	s, err := c.spec.WithMeasure(c.spec.StepsToExceed()).WithN(ctx, n)
	if err != nil {
		return nil, err
	}
	return worstCase(ctx, s, options)
}

// least is the smallest n that is not ruled out.
func (c *counter) least() int {
	if c.Short == nil {
		return 0
	}
	return c.Short.Spec.N + 1
}

// record returns false if the probe's bracket is too wide to place it.
func (c *counter) record(probe *Result) bool {
	tolerance := c.spec.Solver.Tolerance
	infinite := probe.Status == sdp.Infeasible && probe.Least() || probe.Status == sdp.Unbounded
	if c.Past != nil {
		c.misses++
	}
	switch {
	case infinite || probe.Lower > c.distance*(1+tolerance):
		c.Past = probe
	case probe.Upper <= c.distance*(1+3*tolerance) || probe.ZeroScale > 0:
		c.earlier, c.Short, c.Tie = c.Short, probe, probe.Upper >= c.distance*(1-tolerance)
	default:
		return false
	}
	return true
}

// next chooses the n to try. Large programs cost the most, so it aims at the answer and at most doubles n.
func (c *counter) next() (n int, more bool) {
	least := c.least()
	if c.Past != nil {
		const trustedGuesses = 4
		most := c.Past.Spec.N - 1
		n, found := c.crossing(c.Short, c.Past)
		if !found || c.misses >= trustedGuesses {
			n = (least + most) / 2
		}
		return max(least, min(n, most)), least <= most
	}
	most, limit := c.reach()
	if least > most {
		c.Limit = limit
		return 0, false
	}
	n, found := c.crossing(c.earlier, c.Short)
	if !found && c.Short.Spec.N >= stallSteps && c.Short.Spec.N >= 2*c.earlier.Spec.N && c.spec.Solver.TimeLimit == 0 && limit != ListEnded {
		c.Limit = Stalled
		return 0, false
	}
	if !found || n > 2*least {
		n = 2 * least
	}
	return max(least, min(n, most)), true
}

// reach is the largest n to try.
func (c *counter) reach() (int, Limit) {
	if steps, listed := c.spec.ListedSteps(); listed {
		return steps, ListEnded
	}
	if c.spec.Solver.TimeLimit > 0 {
		return spec.MaxN, StepLimit
	}
	return untimedSteps, StepLimit
}

// crossing guesses the first n past the distance, on the line through two squared measures. A guess only saves solves.
func (c *counter) crossing(a, b *Result) (n int, found bool) {
	if a == nil || b == nil || !(b.Lower > a.Upper*(1+c.spec.Solver.Tolerance)) {
		return 0, false
	}
	share := (c.distance*c.distance - a.Upper*a.Upper) / (b.Lower*b.Lower - a.Upper*a.Upper)
	return a.Spec.N + int(math.Ceil(min(share*float64(b.Spec.N-a.Spec.N), spec.MaxN))), true
}
