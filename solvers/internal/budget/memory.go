package budget

import (
	"context"
	"runtime/debug"
	"sync"
)

// account counts the open claims of one kind, and their bytes.
type account struct {
	claims int
	bytes  float64
}

// Work is refused only for its own size, and otherwise waits its turn, so that no result depends on what runs beside it.
var (
	mutex                    sync.Mutex
	reserved, admitted, held account
	freed                    = make(chan struct{})
)

// Reserve waits until a computation's bytes fit within limit beside all else, or no other computation
// is left, or ctx ends. The caller must not reserve again before it releases.
func Reserve(ctx context.Context, bytes, limit float64) (release func()) {
	release = reserved.claim(ctx, bytes, func() bool { return reserved.bytes+admitted.bytes+held.bytes+bytes <= limit })
	if bytes > max(limit/4, 16e6) {
		debug.FreeOSMemory() // the collector would find the last computation's matrices only after these are filled
	}
	return release
}

// Admit is Reserve for a job whose computations then reserve for themselves. Jobs side by side
// get a small share of the limit, since one computation may need nearly all of it.
func Admit(ctx context.Context, bytes, limit float64) (release func()) {
	return admitted.claim(ctx, bytes, func() bool { return admitted.bytes+bytes <= limit/8 })
}

// Hold counts bytes that are in use already, such as a search tree's.
func Hold(bytes float64) (release func()) {
	return held.claim(context.Background(), bytes, func() bool { return true })
}

func (a *account) claim(ctx context.Context, bytes float64, fits func() bool) (release func()) {
	mutex.Lock()
	defer mutex.Unlock()
	for a.claims > 0 && !fits() && ctx.Err() == nil {
		changed := freed
		mutex.Unlock()
		idle(func() {
			select {
			case <-changed:
			case <-ctx.Done():
			}
		})
		mutex.Lock()
	}
	a.claims, a.bytes = a.claims+1, a.bytes+bytes
	return func() {
		mutex.Lock()
		defer mutex.Unlock()
		a.claims, a.bytes = a.claims-1, a.bytes-bytes
		close(freed)
		freed = make(chan struct{})
	}
}
