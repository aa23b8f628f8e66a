package build

import (
	"context"
	"crypto/sha256"
	"fmt"
	"os"
	"runtime"
	"slices"
	"sync"
	"time"
)

// ahead builds programs that are likely to be asked for, at the lowest priority.
type ahead struct {
	mu sync.Mutex
	// ctx ends when all is stopped, and plans counts the plans, so that only the newest is followed.
	ctx    context.Context
	cancel context.CancelFunc
	plans  int
	module Module
	queue  []Request
	// jobs has what each worker is doing. One that is not working has none.
	jobs    [3]*job
	working sync.WaitGroup
	// built has what has been built since the last surprise, and need not be looked at again.
	built map[[sha256.Size]byte]bool
	// usual is how long the last build that was waited for took.
	usual time.Duration
}

type job struct {
	text   string
	start  time.Time
	cancel context.CancelFunc
	done   chan struct{}
}

// Ahead builds, in the background, the programs that plan returns, in place of
// any that are still waiting. It gives plan a copy of the module, and calls it on
// another goroutine. It fetches nothing, and reports nothing: what fails is left for [Module.Build].
//
// With no plan, it stops all such work, as it must before the module's files are changed.
func (m *Module) Ahead(plan func(context.Context, *Module) []Request) {
	a := &m.ahead
	if plan == nil {
		a.stop()
		return
	}
	copied := *m
	copied.AutoGet, copied.polite, copied.Flags = false, true, slices.Clone(m.Flags)
	a.mu.Lock()
	defer a.mu.Unlock()
	if a.ctx == nil {
		a.ctx, a.cancel = context.WithCancel(context.Background())
		a.built = map[[sha256.Size]byte]bool{}
	}
	a.plans++
	ctx, number := a.ctx, a.plans
	a.working.Go(func() {
		defer func() { _ = recover() }() // a defect in a guess must not end the kernel; the cell itself will show it
		requests := slices.DeleteFunc(plan(ctx, &copied), func(r Request) bool { return !copied.direct(r) })
		a.mu.Lock()
		defer a.mu.Unlock()
		if number != a.plans {
			return
		}
		a.module, a.queue = copied, requests
		// One core is left for the cell that is running.
		for i := range min(max(runtime.GOMAXPROCS(0)-1, 1), len(a.jobs)) {
			if a.jobs[i] == nil {
				a.jobs[i] = &job{}
				a.working.Go(func() { a.work(ctx, i) })
			}
		}
	})
}

func (a *ahead) work(ctx context.Context, worker int) {
	for {
		a.mu.Lock()
		a.queue = slices.DeleteFunc(a.queue, func(r Request) bool { return a.jobFor(r) != nil || a.built[sha256.Sum256([]byte(r.text()))] })
		if len(a.queue) == 0 {
			a.jobs[worker] = nil
			a.mu.Unlock()
			return
		}
		ctx, cancel := context.WithCancel(ctx)
		m, r := a.module, a.queue[0]
		j := &job{r.text(), time.Now(), cancel, make(chan struct{})}
		a.queue, a.jobs[worker] = a.queue[1:], j
		a.mu.Unlock()

		if m.scratch = m.path(fmt.Sprint(".ahead", worker)); m.prepare(ctx, r) {
			a.mu.Lock()
			a.built[sha256.Sum256([]byte(r.text()))] = true
			a.mu.Unlock()
		}
		cancel()
		close(j.done)
	}
}

// prepare puts a program in the cache, and reports whether it is there.
func (m *Module) prepare(ctx context.Context, r Request) bool {
	if os.MkdirAll(m.scratch, 0o700) != nil {
		return false
	}
	packages, err := m.Packages(ctx, r.imports())
	if err != nil {
		return false
	}
	path, _ := m.buildDirect(ctx, r, packages)
	return path != ""
}

func (a *ahead) jobFor(r Request) *job {
	for _, j := range a.jobs {
		if j != nil && j.text == r.text() {
			return j
		}
	}
	return nil
}

// makeWay is called for a program that is wanted now, and is not in the cache.
// One that was not foreseen gets the whole machine. One that is over half built
// is waited for, but not for long, since a busy machine starves what is polite.
func (a *ahead) makeWay(ctx context.Context, r Request) {
	a.mu.Lock()
	waiting, j, usual := len(a.queue), a.jobFor(r), a.usual
	a.queue = slices.DeleteFunc(a.queue, func(queued Request) bool { return queued.text() == r.text() })
	foreseen := j != nil || len(a.queue) < waiting
	a.mu.Unlock()
	if !foreseen {
		a.stop()
	}
	if j == nil {
		return
	}
	if elapsed := time.Since(j.start); elapsed > usual/2 {
		select {
		case <-j.done:
		case <-ctx.Done():
		case <-time.After(2*usual - elapsed):
		}
	}
	j.cancel()
}

func (a *ahead) took(d time.Duration) {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.usual = d
}

// stop returns once nothing is running.
func (a *ahead) stop() {
	a.mu.Lock()
	if a.ctx != nil {
		a.cancel()
	}
	a.ctx, a.queue = nil, nil
	a.plans++
	a.mu.Unlock()
	a.working.Wait()
}
