package sweep

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/pepsmith/pepsmith/host/internal/memory"
	"github.com/pepsmith/pepsmith/host/internal/registry"
	"github.com/pepsmith/pepsmith/solvers/budget"
)

const pollPeriod = 200 * time.Millisecond

// Options tune a run.
type Options struct {
	// Plugins says how to start plugins afresh after a fault. Its Notes receive the run's notes too.
	Plugins registry.Options
	// Progress, if set, is called as the tally changes. Calls do not overlap.
	Progress func(Tally)
}

// Tally counts the cells of a run.
type Tally struct{ Total, Computed, Reused int }

type runner struct {
	Options
	store  store
	claims *claims

	mutex   sync.Mutex
	tally   Tally
	unsaved error
}

// Run does what is missing of the tasks, on all cores, and waits for the cells that another process has claimed.
// A stored failure is tried again. When ctx ends, it returns early. An error says that a cell could not be stored.
func (p *Plan) Run(ctx context.Context, tasks []*Task, options Options) (Tally, error) {
	r := &runner{
		Options: options, store: p.store,
		claims: &claims{store: p.store, life: claimLife, seen: map[string]sighting{}},
	}
	r.update(func() {
		for _, task := range tasks {
			r.tally.Total += len(task.cells)
		}
	})
	for waiting := slices.Clone(tasks); len(waiting) > 0; {
		budget.Parallel(len(waiting), func(i int) {
			if r.advance(ctx, waiting[i]) {
				waiting[i] = nil
			}
		})
		waiting = slices.DeleteFunc(waiting, func(task *Task) bool { return task == nil })
		if len(waiting) > 0 {
			time.Sleep(pollPeriod)
		}
	}
	return r.tally, r.unsaved
}

// advance returns false if the task's next cell is in other hands.
func (r *runner) advance(ctx context.Context, task *Task) bool {
	for c, key, start := task.next(); c != nil && ctx.Err() == nil; c, key, start = task.next() {
		if r.reuse(c, key) {
			continue
		}
		release, taken := r.claims.take(key)
		if !taken {
			return false
		}
		if !r.reuse(c, key) { // its last owner may just have finished
			r.compute(ctx, c, key, start)
		}
		release()
	}
	return true
}

func (r *runner) reuse(c *cell, key string) bool {
	stored := r.store.load(key)
	if stored == nil || stored.Status == Failed {
		return false
	}
	c.record = stored
	r.update(func() { r.tally.Reused++ })
	return true
}

func (r *runner) compute(ctx context.Context, c *cell, key string, start []float64) {
	defer budget.Admit(ctx, c.bytes, memory.Limit(c.Spec.Solver.MemoryLimit))()
	if ctx.Err() != nil {
		return
	}
	computed := c.compute(ctx, start, r.Plugins)
	if ctx.Err() != nil {
		// What an interrupt cut short is shown, but never kept.
		if computed.Status == Stopped {
			c.record = computed
		}
		return
	}
	c.record = computed
	err := r.store.save(key, computed)
	r.update(func() {
		r.tally.Computed++
		if _, newer := errors.AsType[*newerFormat](err); newer {
			fmt.Fprintln(cmp.Or(r.Plugins.Notes, io.Discard), "pepsmith:", err)
		} else if r.unsaved == nil {
			r.unsaved = err
		}
	})
}

func (r *runner) update(change func()) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	if change(); r.Progress != nil {
		r.Progress(r.tally)
	}
}
