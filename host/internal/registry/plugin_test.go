package registry

import (
	"context"
	"testing"
	"time"

	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/status"
)

// overdue is a context whose deadline has passed and whose timer has yet to fire.
type overdue struct{ context.Context }

func (overdue) Deadline() (time.Time, bool) { return time.Unix(0, 0), true }

func TestCallPastTheDeadlineReturnsOnceTheContextHasEnded(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	err := new(plugin).explain(overdue{ctx}, "tracing", nil, status.New(codes.DeadlineExceeded, ""))
	if err == nil || ctx.Err() == nil {
		t.Errorf("the call returned %v while its context said %v", err, ctx.Err())
	}
}
