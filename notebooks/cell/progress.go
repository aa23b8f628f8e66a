package cell

import (
	"context"
	"errors"
	"fmt"
	"html"
	"os"
	"os/signal"
	"sync"
	"time"

	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/kernels/display"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Work that is over within quietTime shows no bar.
const quietTime, redrawTime = 400 * time.Millisecond, 200 * time.Millisecond

var interrupted = sync.OnceValue(func() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt)
	go func() {
		<-signals
		signal.Stop(signals)
		access.Interrupted.Store(true)
		cancel(errors.New("interrupted"))
	}()
	return ctx
})

// Progress returns a context for a long computation. It shows a bar with this
// label while the work goes on, and ends when the reader interrupts the cell.
// In a loop of your own, call [sweep.Report] with it.
func Progress(label string) context.Context {
	if !display.Active() {
		return context.Background()
	}
	b := &bar{label: label, slot: display.NewSlot(), start: time.Now()}
	return sweep.WithProgress(interrupted(), b.report)
}

type bar struct {
	sync.Mutex
	label        string
	slot         display.Slot
	start, drawn time.Time
}

func (b *bar) report(done, total int) {
	b.Lock()
	defer b.Unlock()
	content := display.Content{"text/html": "", "text/plain": ""}
	switch elapsed := time.Since(b.start); {
	case done >= total:
		// The bar goes, and starts afresh if the context is used again.
		shown := !b.drawn.IsZero()
		if b.start, b.drawn = time.Now(), (time.Time{}); !shown {
			return
		}
	case elapsed < quietTime || time.Since(b.drawn) < redrawTime:
		return
	default:
		text := fmt.Sprintf("%s: %d%%", b.label, 100*done/total)
		if done > 0 {
			left := time.Duration(float64(elapsed) * float64(total-done) / float64(done))
			text += fmt.Sprintf(", about %v left", max(left.Round(time.Second), time.Second))
		}
		content["text/plain"] = text
		content["text/html"] = fmt.Sprintf(`<label class="tex2jax_ignore mathjax_ignore"><progress max="%d" value="%d"></progress> %s</label>`, total, done, html.EscapeString(text))
		b.drawn = time.Now()
	}
	content[display.MIMEProgress] = content["text/plain"]
	_ = b.slot.Show(content) // the work matters more than its bar
}
