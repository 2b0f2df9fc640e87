// Package budget shares the process's cores and memory among all its work, however deeply nested.
package budget

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Job is work cut into independent tasks. A recycled Job, unlike a closure, costs no allocation.
type Job interface{ Run(task int) }

type jobFunc func(task int)

func (f jobFunc) Run(task int) { f(task) }

// workers is the state that the goroutines on one job share.
type workers struct {
	job     Job
	tasks   int
	next    atomic.Int64
	running sync.WaitGroup
	assist  func() // bound once, because a go statement with arguments allocates
}

var (
	recycled = sync.Pool{New: func() any {
		w := &workers{}
		w.assist = func() {
			w.drain()
			extra.Add(-1)
			w.running.Done()
		}
		return w
	}}
	// extra counts the goroutines at work, less one.
	extra atomic.Int64
)

// Parallel calls run for each task in [0, tasks), handing them out in order to the cores that are free.
func Parallel(tasks int, run func(task int)) { Spread(tasks, jobFunc(run)) }

// Spread is Parallel for a Job.
func Spread(tasks int, job Job) { start(tasks, job, int64(runtime.GOMAXPROCS(0)-1)) }

// Concurrently starts all tasks at once, even without a core for each: for tasks that can end one another.
func Concurrently(tasks int, run func(task int)) { start(tasks, jobFunc(run), 1<<62) }

func start(tasks int, job Job, spare int64) {
	w := recycled.Get().(*workers)
	w.job, w.tasks = job, tasks
	w.next.Store(0)
	for range tasks - 1 {
		if extra.Add(1) > spare {
			extra.Add(-1)
			break
		}
		w.running.Add(1)
		go w.assist()
	}
	w.drain()
	idle(w.running.Wait)
	w.job = nil
	recycled.Put(w)
}

func (w *workers) drain() {
	for task := int(w.next.Add(1)) - 1; task < w.tasks; task = int(w.next.Add(1)) - 1 {
		w.job.Run(task)
	}
}

// idle lends the caller's core to other work while it waits.
func idle(wait func()) {
	extra.Add(-1)
	wait()
	extra.Add(1)
}
