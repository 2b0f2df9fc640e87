package sweep

import (
	"context"
	"fmt"
	"slices"

	"github.com/pepsmith/pepsmith/host/internal/design"
	"github.com/pepsmith/pepsmith/host/internal/job"
	"github.com/pepsmith/pepsmith/host/internal/memory"
	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/host/internal/result"
	"github.com/pepsmith/pepsmith/host/internal/spec"
	"github.com/pepsmith/pepsmith/host/internal/unread"
)

// compute tries again with plugins of its own after a plugin's fault, which another cell may have caused.
func (c *cell) compute(ctx context.Context, start []float64, plugins registry.Options) *record {
	first := attempt(ctx, c.Spec, c.Tuned, start)
	if !first.PluginFault || ctx.Err() != nil {
		return first
	}
	fresh, err := registry.Open(plugins)
	if err != nil {
		return first
	}
	defer fresh.Close()
	s, err := c.Document.Resolve(ctx, fresh)
	if err != nil || !sameCode(c.Spec, s) {
		return first
	}
	return attempt(ctx, s, c.Tuned, start)
}

func sameCode(a, b *spec.Spec) bool {
	before, err := identity(a, false, "")
	after, _ := identity(b, false, "") // empty after an error
	return err == nil && before == after
}

func attempt(ctx context.Context, s *spec.Spec, tuned bool, start []float64) (r *record) {
	defer func() {
		if cause := recover(); cause != nil {
			r = failed(s, fmt.Errorf("internal error: %v; please report it, with this cell's spec", cause))
		}
	}()
	var err error
	if tuned {
		r, err = tune(ctx, s)
	} else {
		r, err = bound(ctx, s, start)
	}
	if err != nil {
		return failed(s, s.Locate(err))
	}
	return r
}

func tune(ctx context.Context, s *spec.Spec) (*record, error) {
	found, err := design.Run(ctx, s, design.Options{})
	if err != nil {
		return nil, err
	}
	r, err := answered(&found.Result, result.NewDesign(found))
	if err == nil {
		r.Params, r.Notes = found.Params, unread.Tuned(ctx, &found.Result, found.Idle)
	}
	return r, err
}

func bound(ctx context.Context, s *spec.Spec, start []float64) (*record, error) {
	options := job.Options{HeldBytes: memory.Repeated}
	if len(start) > 0 {
		for _, m := range models(ctx, s) {
			options.Starts = append(options.Starts, resized(start, len(m.Multiples)))
		}
	}
	options.Starts = slices.CompactFunc(options.Starts, slices.Equal)
	found, err := job.Bound(ctx, s, options)
	if err != nil {
		return nil, err
	}
	r, err := answered(found, result.NewBound(found))
	if err == nil {
		r.Notes = unread.Result(ctx, found)
	}
	return r, err
}

// resized stretches a neighbour's factors to another length. The first and last keep their places.
func resized(factors []float64, length int) []float64 {
	stretched := make([]float64, length)
	for i := range stretched {
		last := max(1, length-1)
		stretched[i] = factors[(i*(len(factors)-1)+last/2)/last]
	}
	return stretched
}
