// Package budget lets a program's own jobs share the cores and the memory that the solvers use.
package budget

import (
	"context"

	"github.com/pepsmith/pepsmith/solvers/internal/budget"
)

// Parallel calls run for each task in [0, tasks), on the cores that are free. Solves inside get those that are left.
func Parallel(tasks int, run func(task int)) { budget.Parallel(tasks, run) }

// Concurrently starts all tasks at once, even without a core for each: for tasks that can end one another.
func Concurrently(tasks int, run func(task int)) { budget.Concurrently(tasks, run) }

// Admit waits until a job that keeps some bytes beside its solves may run with the other jobs under a memory limit.
func Admit(ctx context.Context, bytes, limit float64) (release func()) {
	return budget.Admit(ctx, bytes, limit)
}
