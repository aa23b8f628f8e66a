package runner

import (
	"fmt"
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

// A watcher shows a run's progress: as a bar on a terminal, and else in two lines.
type watcher struct {
	Options
	name        string
	bar         *progressbar.ProgressBar
	start       time.Time
	done, total int
}

func newWatcher(name string, o Options) *watcher {
	w := &watcher{Options: o, name: name, start: time.Now()}
	if f, ok := o.Log.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		w.bar = progressbar.NewOptions(1, progressbar.OptionSetWriter(f), progressbar.OptionShowCount(), progressbar.OptionSetWidth(16),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	} else {
		fmt.Fprintf(o.Log, "%s: running\n", name)
	}
	return w
}

func (w *watcher) Progress(done, total int, doing string) {
	if w.done, w.total = done, total; w.bar != nil && done < total {
		w.bar.ChangeMax(total)
		w.bar.Describe(fmt.Sprintf("%.42s", w.name+": "+doing))
		_ = w.bar.Set(done) // a bar that cannot be drawn is no reason to stop
	}
}

func (w *watcher) Printed(s wire.Stream) {
	to := w.Log
	if s.Name == "stdout" {
		to = w.Print
	}
	if to != nil {
		w.clear()
		_, _ = io.WriteString(to, s.Text)
	}
}

func (w *watcher) clear() {
	if w.bar != nil {
		_ = w.bar.Clear()
	}
}

func (w *watcher) finish() {
	if w.clear(); w.done == w.total {
		fmt.Fprintf(w.Log, "%s: ran %d cells in %.1f s\n", w.name, w.total, time.Since(w.start).Seconds())
	}
}
