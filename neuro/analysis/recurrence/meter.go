package recurrence

import (
	"context"
	"sync"

	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A meter reports the stages of a computation as one count that rises to meterTotal.
type meter struct {
	// quiet is for the stages, whose own reports would start the count again.
	ctx, quiet context.Context

	mu sync.Mutex
	// The present stage moves the count from one value to another, as done rises to work.
	from, to   float64
	done, work int64
}

const meterTotal = 1_000_000

func newMeter(ctx context.Context) *meter {
	return &meter{ctx: ctx, quiet: sweep.WithProgress(ctx, nil)}
}

// begin starts a stage of so much work, which should take a share of the time that is left.
// The number of stages need not be known beforehand.
func (m *meter) begin(share float64, work int64) {
	m.from, m.to, m.done, m.work = m.to, meterTotal-(1-share)*(meterTotal-m.to), 0, max(work, 1)
}

// add reports work done on any core, and returns the context's error.
func (m *meter) add(work int64) error {
	m.mu.Lock()
	defer m.mu.Unlock()
	m.done += work
	left := float64(m.work-m.done) / float64(m.work)
	return sweep.Report(m.ctx, int(max(m.to-left*(m.to-m.from), m.from)), meterTotal)
}

// finish ends a computation whose last stage was not known to be the last.
func (m *meter) finish() error {
	m.begin(1, 1)
	return m.add(1)
}
