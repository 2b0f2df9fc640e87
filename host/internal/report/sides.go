package report

import (
	"fmt"
	"strings"

	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/result"
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// fitText says on which side of the true worst case the model's lies.
func (b Bound) fitText() string {
	r := b.solved
	if r.Model == nil || r.Status == sdp.Infeasible && !r.Least() {
		return ""
	}
	relaxed, restricted := "at most", "at least"
	if r.Least() {
		relaxed, restricted = restricted, relaxed
	}
	switch r.Fit {
	case wire.Fit_EXACT:
		return "tight: its worst case is the true one"
	case wire.Fit_RELAXED:
		return fmt.Sprintf("not tight: the true worst case is %s the model's", relaxed)
	case wire.Fit_RESTRICTED:
		return fmt.Sprintf("not tight: the true worst case is %s the model's, so this is no guarantee", restricted)
	}
	return "not known to be tight: nothing says on which side of the model's the true worst case lies"
}

// modeText says where each end of a nonconvex model's bracket comes from.
func (b Bound) modeText() string {
	r := b.solved
	attained, backed := "lower", "upper"
	if r.Least() {
		attained, backed = backed, attained
	}
	switch r.Mode {
	case spec.Relax:
		return fmt.Sprintf("relax: the %s end bounds a convex relaxation, and may be far from the model's worst case", backed)
	case spec.Local:
		return fmt.Sprintf("local: the %s end is the worst instance found, and worse ones may exist;\n"+
			"the %s end bounds a convex relaxation; `mode: global` closes the gap", attained, backed)
	case spec.Global:
		return fmt.Sprintf("global: an instance attains the %s end, and a search of %d boxes backs the %s end", attained, r.Nodes, backed)
	}
	return ""
}

// truthText says what the bracket shows about the true worst case, unless that is all of it.
func (b Bound) truthText() string {
	r := b.solved
	if r.Tight() || !finite(r.Lower) && !finite(r.Upper) {
		return ""
	}
	lower, upper := r.Truth()
	lines := []string{"the true worst case is " + rangeText(lower, upper)}
	if finite(r.Lower) && !finite(lower) {
		lines = append(lines, "the lower end holds for the model only, and is on no known side of the truth")
	}
	if finite(r.Upper) && !finite(upper) {
		lines = append(lines, "the upper end holds for the model only, and is on no known side of the truth")
	}
	if r.Mode == "" && r.Status == sdp.Solved {
		return lines[0] // the two ends are one number
	}
	return strings.Join(lines, "\n")
}

func (b Bound) casesText() []string {
	var lines []string
	for _, c := range b.solved.Cases {
		line := rangeText(c.Lower, c.Upper)
		if c.Status == sdp.Unbounded || c.Status == sdp.Infeasible {
			line = c.Status.String()
		}
		if c.Won && b.solved.Status != sdp.Infeasible && line != unknown {
			line += " (gives the result)"
		}
		lines = append(lines, result.LocationName(c.Location)+" optimum: "+line)
	}
	return lines
}

// countText shows the two solves that decide a number of steps, or why there are not two.
func (b Bound) countText() []string {
	count := b.solved.Count
	if count == nil {
		return nil
	}
	var lines []string
	for _, probe := range []*job.Result{count.Short, count.Past} {
		if probe != nil {
			lines = append(lines, fmt.Sprintf("at n = %d, %s is %s", probe.Spec.N, b.Spec.StepsToExceed(), outcomeOf(probe).headline()))
		}
		if probe == count.Short && count.Tie {
			lines = append(lines, "that ties with the initial distance within the tolerance; at a tie the start survives")
		}
	}
	return lines
}

const searchOn = "; the method may never halt, and with --time-limit the search goes on"

var limitTexts = map[job.Limit]string{
	job.ListEnded:   "the parameters hold no more steps",
	job.Stalled:     "more steps have stopped helping" + searchOn,
	job.StepLimit:   "the search reached its limit on n" + searchOn,
	job.MemoryLimit: "a larger n would pass the memory limit, which --memory-limit raises",
}
