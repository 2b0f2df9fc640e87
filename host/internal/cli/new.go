package cli

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pepsmith/pepsmith/host/internal/fault"
	"github.com/pepsmith/pepsmith/host/internal/report"
	"github.com/pepsmith/pepsmith/host/internal/result"
	"github.com/pepsmith/pepsmith/host/internal/scaffold"
)

func newCommand(a *app) *cobra.Command {
	command := &cobra.Command{
		Use:       "new method|class NAME",
		Short:     "Write a working method or class to edit",
		Example:   "  pepsmith new method my-method\n  pepsmith new class my-class --go",
		ValidArgs: []string{string(scaffold.Method), string(scaffold.Class)},
		Args: func(command *cobra.Command, args []string) error {
			if len(args) == 0 || args[0] != string(scaffold.Method) && args[0] != string(scaffold.Class) {
				return errors.New("say what to write: `new method NAME` or `new class NAME`")
			}
			return oneArgument("NAME")(command, args[1:])
		},
	}
	inGo := command.Flags().Bool("go", false, "write a Go module in NAME/, in place of the script NAME.star")
	command.RunE = func(command *cobra.Command, args []string) error {
		if *inGo {
			return a.newModule(command.Context(), scaffold.Kind(args[0]), args[1])
		}
		return a.newScript(scaffold.Kind(args[0]), strings.TrimSuffix(args[1], ".star"))
	}
	return command
}

func (a *app) newScript(kind scaffold.Kind, name string) error {
	path, err := scaffold.Script(".", kind, name)
	if err != nil {
		return err
	}
	return a.printNew(path, firstRun(kind, path))
}

func (a *app) newModule(ctx context.Context, kind scaffold.Kind, name string) error {
	// A script can go by its path, but a program's method or class has only its name.
	catalogue, err := a.catalogue(ctx)
	if err != nil {
		return err
	}
	if taken(catalogue, name) {
		return fault.Inputf("", "the name %s is taken, as `pepsmith describe %[1]s` shows; choose another, such as my-%[1]s", name)
	}
	folder, err := scaffold.Module(".", kind, name)
	if err != nil {
		return err
	}
	return a.printNew(folder, "cd "+folder, "go test", "go build -o plugins/ .", firstRun(kind, name)+" --plugin-dir plugins")
}

func taken(catalogue report.Catalogue, name string) bool {
	for _, method := range catalogue.Methods {
		if strings.EqualFold(method.Name, name) {
			return true
		}
	}
	for _, class := range catalogue.Classes {
		if strings.EqualFold(class.Name, name) {
			return true
		}
	}
	return false
}

func firstRun(kind scaffold.Kind, reference string) string {
	if kind == scaffold.Class {
		return "pepsmith bound gradient-descent --set problem.f.class=" + reference
	}
	return fmt.Sprintf("pepsmith bound %s -n 10", reference)
}

func (a *app) printNew(path string, next ...string) error {
	return a.print(report.Written{Format: result.Format, File: path, Note: "it works as it is; next, run\n  " + strings.Join(next, "\n  ")})
}
