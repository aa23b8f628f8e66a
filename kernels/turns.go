package kernels

import (
	"context"
	"log"
	"runtime/debug"

	"github.com/neurolab-go/neurolab/kernels/internal/engine"
)

// enqueue puts a request in line. The reader's own cell does not wait for one that is being run again.
func (k *kernel) enqueue(r request) {
	k.queue <- r
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.yields && r.Header.Type == "execute_request" {
		k.interrupt(engine.ErrYield)
	}
}

// begin says how to interrupt what is about to run. An interrupt from before that has stopped all that was due.
func (k *kernel) begin(interrupt context.CancelCauseFunc, yields bool) {
	k.mu.Lock()
	halted := k.halted
	k.interrupt, k.yields, k.halted = interrupt, yields, false
	k.mu.Unlock()
	if halted && k.engine != nil {
		k.engine.Halt()
	}
}

func (k *kernel) end() {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.interrupt, k.yields = nil, false
}

func (k *kernel) interruptCell() {
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.halted = true; k.interrupt != nil {
		k.interrupt(engine.ErrInterrupted)
	}
}

// rerun runs one cell again, and reports whether any was due.
func (k *kernel) rerun(ctx context.Context) (ran bool) {
	k.unasked(func() {
		if !k.engine.Due() {
			return
		}
		ctx, interrupt := context.WithCancelCause(ctx)
		defer interrupt(nil)
		k.begin(interrupt, true)
		defer k.end()
		// A request that came just before begin has found nothing to interrupt.
		ran = len(k.queue) == 0 && k.engine.Rerun(ctx)
	})
	return ran
}

// unasked does work that no request waits for. A defect in it must not cost the reader the notebook's state.
func (k *kernel) unasked(work func()) {
	defer func() {
		if p := recover(); p != nil {
			log.Printf("%v\n%s", p, debug.Stack())
		}
	}()
	if k.engine != nil {
		work()
	}
}
