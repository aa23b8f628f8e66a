package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"slices"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

const (
	// textLimit is more than anyone reads, and about what a browser shows with ease.
	textLimit = 2 << 20
	// Past that limit, a cell is stopped once it has written floodRate bytes in
	// each of floodSeconds seconds.
	floodRate, floodSeconds = 100_000, 10
	// gatherTime lets a run of small writes go out as one message.
	gatherTime = 25 * time.Millisecond
	tailBytes  = 64 << 10
)

var errFlood = errors.New("the cell was stopped, because it went on printing long after its output was cut off")

// An output puts a cell's text and displays in order, and bounds the text.
type output struct {
	front Frontend
	stop  context.CancelCauseFunc

	mu      sync.Mutex
	stream  string
	pending []byte
	timer   *time.Timer
	shown   int
	wrote   bool   // whether a process has written or displayed anything
	rich    bool   // whether there has been a display
	tail    []byte // the end of standard error
	rewrite func(string) string
	// rewriteAll takes in standard output, where tests report.
	rewriteAll bool
	capture    *os.File
	captureErr error

	// fingerprint is of all that has been sent but notes.
	fingerprint ipynb.Fingerprint

	second           int64
	dropped, flooded int
}

func newOutput(front Frontend, stop context.CancelCauseFunc) *output {
	return &output{front: front, stop: stop}
}

func (o *output) relabel(rewrite func(string) string, all bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.rewrite, o.rewriteAll = rewrite, all
}

// write takes what a process has written.
func (o *output) write(stream string, text []byte) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.record(text)
	o.wrote = true
	if stream == "stderr" {
		if o.tail = append(o.tail, text...); len(o.tail) > 2*tailBytes {
			o.tail = append(o.tail[:0], o.tail[len(o.tail)-tailBytes:]...)
		}
	}
	if o.shown == textLimit {
		o.drop(len(text))
		return
	}
	if stream != o.stream {
		o.flush(true)
	}
	text = text[:min(len(text), textLimit-o.shown)]
	o.stream, o.pending, o.shown = stream, append(o.pending, text...), o.shown+len(text)
	if o.shown == textLimit {
		o.flush(true)
		o.front.Stream(wire.Stream{Name: "stderr", Text: fmt.Sprintf(
			"\nThe output is cut off here, at the limit of %d MB. To keep all of it, start the cell with %%capture FILE.\n", textLimit>>20)})
	} else if o.timer == nil {
		o.timer = time.AfterFunc(gatherTime, func() {
			o.mu.Lock()
			defer o.mu.Unlock()
			o.flush(false)
		})
	}
}

func (o *output) record(text []byte) {
	if o.capture != nil && o.captureErr == nil {
		_, o.captureErr = o.capture.Write(text)
	}
}

func (o *output) drop(n int) {
	if now := time.Now().Unix(); now != o.second {
		if o.dropped > floodRate {
			o.flooded++
		}
		o.second, o.dropped = now, 0
	}
	if o.dropped += n; o.flooded >= floodSeconds && o.capture == nil {
		o.stop(errFlood)
	}
}

// flush sends the pending text. Unless all is set, a character that is only
// half written waits for its other half.
func (o *output) flush(all bool) {
	if o.timer != nil {
		o.timer.Stop()
		o.timer = nil
	}
	end := len(o.pending)
	for i := end - 1; !all && i >= max(len(o.pending)-utf8.UTFMax, 0); i-- {
		if utf8.RuneStart(o.pending[i]) && !utf8.FullRune(o.pending[i:]) {
			end = i
		}
	}
	if end == 0 {
		return
	}
	text := string(o.pending[:end])
	o.pending = append(o.pending[:0], o.pending[end:]...)
	if o.rewrite != nil && (o.stream == "stderr" || o.rewriteAll) {
		text = o.rewrite(text)
	}
	o.send(o.stream, text)
}

func (o *output) send(stream, text string) {
	if stream == "stdout" {
		o.fingerprint.Print(text)
	}
	o.front.Stream(wire.Stream{Name: stream, Text: text})
}

// notice shows the kernel's own words, which are neither captured nor cut off.
func (o *output) notice(stream, text string) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flush(true)
	o.send(stream, text)
}

// remark does the same with a display.
func (o *output) remark(d wire.Display) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flush(true)
	o.front.Display(d, false)
}

func (o *output) spoke() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.wrote
}

// display shows a rich output, and captures its texts, which are by MIME type.
func (o *output) display(d wire.Display, update bool, texts map[string]string) {
	o.present(d, texts, "", func(d wire.Display) { o.front.Display(d, update) })
}

// result shows the last expression.
func (o *output) result(text, markup string, count int) {
	texts := map[string]string{"text/plain": text}
	if markup != "" {
		texts["text/html"] = markup
	}
	o.present(wire.Display{Data: wire.TextBundle(texts)}, texts, "\n", func(d wire.Display) {
		if page, ok := o.front.(Page); ok {
			page.Result(d, count)
		} else {
			o.front.Display(d, false)
		}
	})
}

// present captures each text with an end after it. A display has none, as on GoNB.
func (o *output) present(d wire.Display, texts map[string]string, end string, send func(wire.Display)) {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flush(true)
	for _, mime := range slices.Sorted(maps.Keys(texts)) {
		o.record([]byte(texts[mime] + end))
	}
	o.fingerprint.Show(d.Transient.ID, texts["text/plain"], texts["text/html"])
	if d.Metadata == nil {
		d.Metadata = wire.Bundle{}
	}
	o.rich, o.wrote = true, true
	send(d)
}

func (o *output) displayed() bool {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.rich
}

func (o *output) ask(ctx context.Context, request wire.InputRequest) (string, error) {
	o.mu.Lock()
	o.flush(true)
	o.mu.Unlock()
	return o.front.Input(ctx, request)
}

func (o *output) lastErrors() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return string(o.tail)
}

// captureTo copies all later output to a file, in place of any earlier one.
func (o *output) captureTo(f *os.File) error {
	err := o.close()
	o.mu.Lock()
	defer o.mu.Unlock()
	o.capture = f
	return err
}

func (o *output) close() error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.flush(true)
	if o.capture == nil {
		return nil
	}
	if err := errors.Join(o.captureErr, o.capture.Close()); err != nil {
		return fmt.Errorf("%%capture: %w", err)
	}
	return nil
}
