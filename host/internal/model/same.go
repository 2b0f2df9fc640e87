package model

import (
	"context"
	"math"

	"google.golang.org/protobuf/proto"

	"github.com/pepsmith/pepsmith/sdk/wire"
)

// SameTrace reports whether the method does the same in all the runs, up to rounding. A run that fails differs.
func SameTrace(ctx context.Context, runs ...Run) bool {
	var first *wire.Trace
	for _, run := range runs {
		reply, err := run.Method.Trace(ctx, &wire.TraceRequest{Run: run.Wire})
		if err != nil {
			return false
		}
		trace := reply.GetTrace()
		trace.KnownRate, trace.Quantity = nil, ""
		coarsen(trace.GetSystem().GetPoints().GetTermCoefs())
		for _, forms := range []*wire.Forms{trace.GetSystem().GetRows(), trace.GetObjective()} {
			coarsen(forms.GetConstants(), forms.GetProductCoefs(), forms.GetScalarCoefs())
		}
		if first == nil {
			first = trace
		} else if !proto.Equal(first, trace) {
			return false
		}
	}
	return true
}

// coarsen rounds away the last bits of each number.
func coarsen(lists ...[]float64) {
	const dropped = 10
	for _, list := range lists {
		for i, v := range list {
			list[i] = math.Float64frombits((math.Float64bits(v) + 1<<(dropped-1)) >> dropped << dropped)
		}
	}
}
