package budget

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"testing"
)

func TestNestedWorkRunsEachTaskOnce(t *testing.T) {
	var counts [20][30]atomic.Int32
	Parallel(0, func(int) { t.Error("ran a task of an empty job") })
	Parallel(20, func(i int) { Parallel(30, func(j int) { counts[i][j].Add(1) }) })
	for i := range counts {
		for j := range counts[i] {
			if got := counts[i][j].Load(); got != 1 {
				t.Errorf("task %d of %d ran %d times", j, i, got)
			}
		}
	}
	if got := extra.Load(); got != 0 {
		t.Errorf("%d cores were not given back", got)
	}
}

func TestConcurrentTasksMayWaitForEachOther(t *testing.T) {
	tasks := 2 * runtime.GOMAXPROCS(0)
	var started sync.WaitGroup
	var finished atomic.Int32
	started.Add(tasks)
	Concurrently(tasks, func(int) {
		started.Done()
		started.Wait()
		finished.Add(1)
	})
	if int(finished.Load()) != tasks {
		t.Errorf("%d of %d tasks finished", finished.Load(), tasks)
	}
}

func TestReservationsShareTheLimit(t *testing.T) {
	defer Hold(30)()
	var running atomic.Int32
	Concurrently(8, func(int) {
		defer Reserve(t.Context(), 30, 100)()
		if running.Add(1) > 2 {
			t.Error("three reservations of 30 ran beside 30 held, within 100")
		}
		runtime.Gosched()
		running.Add(-1)
	})
}

func TestNothingWaitsForEver(t *testing.T) {
	leave := Admit(t.Context(), 200, 100)
	release := Reserve(t.Context(), 200, 100)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	Reserve(ended, 200, 100)()
	release()
	leave()
	if reserved != (account{}) || admitted != (account{}) {
		t.Errorf("left: %v reserved, %v admitted", reserved, admitted)
	}
}
