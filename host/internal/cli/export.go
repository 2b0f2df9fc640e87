package cli

import (
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pepsmith/pepsmith/host/internal/atomicfile"
	"github.com/pepsmith/pepsmith/host/internal/fault"
	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/model"
	"github.com/pepsmith/pepsmith/host/internal/report"
	"github.com/pepsmith/pepsmith/host/internal/result"
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/host/internal/spec/keyed"
	"github.com/pepsmith/pepsmith/sdk/wire"
	"github.com/pepsmith/pepsmith/solvers/sdpa"
)

var exportForms = map[string]sdpa.Form{"lmi": sdpa.LMI, "multiplier": sdpa.Multiplier}

func exportCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:     "export SPEC -o FILE.dat-s",
		Short:   "Write the semidefinite program in SDPA sparse format",
		Example: "  pepsmith export ogm -n 10 -o ogm.dat-s",
	}
	output := command.Flags().StringP("output", "o", "", "write to `FILE`")
	_ = command.MarkFlagRequired("output") // fails only without a flag
	formName := command.Flags().String("form", "lmi", "the `FORM`: lmi (a variable for each Gram entry) or multiplier (one for each row)")
	a.specCommand(command, func(command *cobra.Command, s *spec.Spec) error {
		form, known := exportForms[strings.ToLower(*formName)]
		if !known {
			return fault.Inputf("", "--form: %s", keyed.Unknown("form", *formName, []string{"lmi", "multiplier"}))
		}
		built, err := job.Build(command.Context(), s)
		if err != nil {
			return err
		}
		a.noteBuilt(command.Context(), s, built)
		a.progress.Statusf("writing %s", *output)
		if err := atomicfile.Stream(*output, func(w io.Writer) error { return sdpa.Write(w, job.Convex(built), form) }); err != nil {
			return err
		}
		return a.print(report.Written{Format: result.Format, File: *output, Note: exportNote(built, form)})
	})
	return command
}

// exportNote says how the file's value gives the worst case.
func exportNote(built *model.Model, form sdpa.Form) string {
	formula := "v"
	if form == sdpa.LMI {
		formula = "-v"
	}
	if constant := built.Problem.Objective.Const; constant != 0 {
		formula = fmt.Sprintf("%s%+g", formula, constant)
	}
	if built.Trace.GetReading() == wire.Trace_LEAST_NORM {
		formula = "sqrt(-(" + formula + "))"
	}
	subject := "the model's"
	if len(built.Multiples) > 0 {
		subject = "the relaxation's"
	}
	note := fmt.Sprintf("%s worst case of %s is %s, where v is the file's value", subject, built.Trace.GetQuantity(), formula)
	if built.AtOrigin() {
		note += "; it is for x* = 0, since optimum.norm is not set"
	}
	return note
}
