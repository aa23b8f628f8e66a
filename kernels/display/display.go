// Package display is a cell's end of the pipe to its kernel: it shows HTML,
// Markdown and pictures, and asks for input.
//
// It speaks GoNB's pipe format with the standard library alone, so it works on
// neurolab's kernel and on a stock GoNB.
package display

import (
	"crypto/rand"
	"encoding/gob"
	"errors"
	"fmt"
	"os"
	"runtime"
	"sync"
)

// ErrNoKernel is returned in a program that no kernel started.
var ErrNoKernel = errors.New("this program is not running in a notebook cell")

// Content is one output in several forms, by MIME type.
// The front end shows the richest that it knows.
type Content map[string]string

// pipe is opened once: a second gob encoder would repeat the type definitions,
// and the kernel could read no further.
var pipe struct {
	sync.Mutex
	to    *gob.Encoder
	from  *gob.Decoder
	syncs int
}

// Active reports whether the program is a notebook cell.
func Active() bool { return os.Getenv(EnvPipe) != "" }

// Show adds an output to the cell. It returns once the kernel has published it.
func Show(content Content) error { return Slot("").Show(content) }

// HTML shows markup as it is. Escape any text that is not your own.
func HTML(markup string) error { return Show(Content{"text/html": markup}) }

// Markdown shows Markdown, with maths between dollar signs.
func Markdown(text string) error { return Show(Content{"text/markdown": text}) }

// PNG shows an encoded picture.
func PNG(picture []byte) error {
	return send(Bundle{Data: map[string]any{"image/png": picture}})
}

// A Slot is an output that can be replaced, as a progress bar is.
type Slot string

// NewSlot returns a slot that no other cell or run has used.
func NewSlot() Slot { return Slot(rand.Text()) }

// Show adds the slot's output the first time, and replaces it after that.
func (s Slot) Show(content Content) error {
	data := make(map[string]any, len(content))
	for mime, text := range content {
		data[mime] = text
	}
	return send(Bundle{Data: data, DisplayID: string(s)})
}

// Prompt asks the reader for a line, which then arrives on standard input.
// With password set, the front end hides what is typed.
func Prompt(prompt string, password bool) error {
	return send(Bundle{Data: map[string]any{KeyInput: InputRequest{Prompt: prompt, Password: password}}})
}

// send waits for the kernel's acknowledgement, because a stock GoNB drops
// whatever is still in the pipe when the program ends.
func send(b Bundle) error {
	if runtime.GOOS == "js" {
		return nil // a live experiment's page has the cell's outputs already
	}
	pipe.Lock()
	defer pipe.Unlock()
	if err := connect(); err != nil {
		return err
	}
	pipe.syncs++
	ping := Bundle{Data: map[string]any{KeyComm: CommValue{Address: AddressSync, Value: pipe.syncs}}}
	if err := errors.Join(pipe.to.Encode(b), pipe.to.Encode(ping)); err != nil {
		return fmt.Errorf("sending a display to the kernel: %w", err)
	}
	for {
		var ack CommValue
		if err := pipe.from.Decode(&ack); err != nil {
			return fmt.Errorf("waiting for the kernel to show a display: %w", err)
		}
		if ack.Address == AddressSyncAck && ack.Value == pipe.syncs {
			return nil
		}
	}
}

func connect() error {
	if pipe.to != nil {
		return nil
	}
	if !Active() {
		return ErrNoKernel
	}
	Register()
	w, err := os.OpenFile(os.Getenv(EnvPipe), os.O_WRONLY, 0)
	if err != nil {
		return fmt.Errorf("opening the pipe to the kernel: %w", err)
	}
	r, err := os.Open(os.Getenv(EnvPipeBack))
	if err != nil {
		return errors.Join(fmt.Errorf("opening the pipe from the kernel: %w", err), w.Close())
	}
	pipe.to, pipe.from = gob.NewEncoder(w), gob.NewDecoder(r)
	return nil
}
