package cli

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/pepsmith/pepsmith/host/internal/fault"
	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/host/internal/report"
	"github.com/pepsmith/pepsmith/host/internal/result"
	"github.com/pepsmith/pepsmith/host/internal/spec/keyed"
)

func describeCommand(a *app) *cobra.Command {
	return &cobra.Command{
		Use:     "describe NAME",
		Short:   "Show a method or class: its formula, parameters, defaults and source",
		Example: "  pepsmith describe heavy-ball",
		Args:    oneArgument("NAME"),
		RunE: func(command *cobra.Command, args []string) error {
			plugins, err := a.registry()
			if err != nil {
				return err
			}
			entry, err := findEntry(command.Context(), plugins, args[0])
			if err != nil {
				return err
			}
			entry.Format = result.Format
			return a.print(entry)
		},
	}
}

func findEntry(ctx context.Context, plugins *registry.Registry, name string) (report.Entry, error) {
	method, err := plugins.Method(ctx, name)
	if err == nil {
		return report.MethodEntry(method), nil
	}
	noMethod, unknown := errors.AsType[*registry.Unknown](err)
	if !unknown {
		return report.Entry{}, err
	}
	class, err := plugins.Class(ctx, name)
	if err == nil {
		return report.ClassEntry(class), nil
	}
	noClass, unknown := errors.AsType[*registry.Unknown](err)
	if !unknown {
		return report.Entry{}, err
	}
	known := slices.Concat(noMethod.Known, noClass.Known)
	return report.Entry{}, fault.Inputf("", "%s (see `pepsmith list`)", keyed.Unknown("method or class", strings.TrimSpace(name), known))
}
