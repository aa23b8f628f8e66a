// Package progress tells how far a long command has come, and how long it has left.
package progress

import (
	"fmt"
	"io"
	"os"
	"time"

	"golang.org/x/term"
)

// A Meter keeps one line up to date on a terminal, and elsewhere writes a line now and then. Quick work shows nothing.
type Meter struct {
	to       io.Writer
	label    string
	terminal bool
	now      func() time.Time
	// The pace is counted from the first report, so that work which an earlier run did makes no difference.
	began, next time.Time
	first       int
	shown       bool
}

const (
	quiet, redraw = time.Second, 200 * time.Millisecond
	// In a log, the lines thin out to one in so long.
	rarest = 5 * time.Minute
)

// New returns a meter that writes to a command's standard error.
func New(to io.Writer, label string) *Meter {
	f, ok := to.(*os.File)
	return &Meter{to: to, label: label, terminal: ok && term.IsTerminal(int(f.Fd())), now: time.Now}
}

// Report is a [sweep.Progress].
func (m *Meter) Report(done, total int) {
	now := m.now()
	if m.began.IsZero() {
		m.began, m.next, m.first = now, now.Add(quiet), done
	}
	if now.Before(m.next) || done >= total || done <= m.first {
		return
	}
	elapsed := now.Sub(m.began)
	left := time.Duration(float64(elapsed) * float64(total-done) / float64(done-m.first))
	line := fmt.Sprintf("%s: %d%%, about %s left", m.label, int(100*float64(done)/float64(total)), inWords(left))
	if m.shown = true; m.terminal {
		fmt.Fprint(m.to, "\r", line, "\x1b[K")
		m.next = now.Add(redraw)
	} else {
		fmt.Fprintln(m.to, line)
		m.next = now.Add(min(elapsed, rarest))
	}
}

// Clear takes the line off a terminal, before something else is written.
func (m *Meter) Clear() {
	if m.terminal && m.shown {
		fmt.Fprint(m.to, "\r\x1b[K")
	}
}

func inWords(d time.Duration) string {
	switch {
	case d < 90*time.Second:
		return fmt.Sprintf("%.0f s", max(d.Seconds(), 1))
	case d < 90*time.Minute:
		return fmt.Sprintf("%.0f min", d.Minutes())
	}
	return fmt.Sprintf("%.1f h", d.Hours())
}
