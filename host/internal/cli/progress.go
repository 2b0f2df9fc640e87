package cli

import (
	"fmt"
	"io"
	"math"

	"github.com/spf13/cobra"

	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/report"
	"github.com/pepsmith/pepsmith/solvers/qcqp"
	"github.com/pepsmith/pepsmith/solvers/sdp"
)

// jobOptions show a job's progress on stderr.
func (a *app) jobOptions() job.Options {
	return job.Options{Log: a.log(), Progress: a.showIteration, Search: a.showBracket, Probe: func(n int) { a.progress.Statusf("trying n = %d", n) }}
}

// addVerbose gives a command that solves the flag for the solver's log.
func (a *app) addVerbose(command *cobra.Command) {
	command.Flags().BoolVarP(&a.verbose, "verbose", "v", false, "print the solver's log on stderr")
}

// log is nil unless the user asked for it.
func (a *app) log() io.Writer {
	if !a.verbose {
		return nil
	}
	return a.progress
}

func (a *app) showBracket(p qcqp.Progress) {
	work := fmt.Sprintf("%d solves", p.Solves)
	if p.Nodes > 0 {
		work = fmt.Sprintf("%d boxes", p.Nodes)
	}
	a.progress.Statusf("%s: bracket %s", work, report.LiveBracket(p.Lower, p.Upper))
}

func (a *app) showIteration(p sdp.Progress) {
	if math.IsNaN(p.Primal) {
		a.progress.Statusf("solving")
		return
	}
	a.progress.Statusf("solving: iteration %d, unchecked estimates %.7g and %.7g", p.Iteration, p.Primal, p.Dual)
}
