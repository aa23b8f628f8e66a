package engine

import (
	"context"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"time"

	"golang.org/x/sys/unix"

	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/kernels/display"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// bundleLimit bounds one display, and so the memory that rubbish can take.
const bundleLimit = 128 << 20

// pipes are the two FIFOs of one run. The kernel holds both ends of each, so
// that a cell's open never blocks, and one that never opens them does no harm.
type pipes struct {
	in         *tap
	keep, back int
	paths      [2]string
	closeBack  func()
}

func openPipes(dir string, run int) (*pipes, error) {
	p := &pipes{in: &tap{fd: -1}, keep: -1, back: -1}
	p.closeBack = sync.OnceFunc(func() { _ = unix.Close(p.back) })
	var errs [5]error
	for i, name := range []string{"pipe", "pipe_back"} {
		p.paths[i] = filepath.Join(dir, fmt.Sprintf("%s_%d", name, run))
		errs[i] = unix.Mkfifo(p.paths[i], 0o600)
	}
	const flags = unix.O_NONBLOCK | unix.O_CLOEXEC
	p.in.fd, errs[2] = unix.Open(p.paths[0], unix.O_RDONLY|flags, 0)
	p.keep, errs[3] = unix.Open(p.paths[0], unix.O_WRONLY|flags, 0)
	p.back, errs[4] = unix.Open(p.paths[1], unix.O_RDWR|flags, 0)
	if err := errors.Join(errs[:]...); err != nil {
		p.end()
		p.close()
		return nil, fmt.Errorf("making the display pipes: %w", err)
	}
	return p, nil
}

// end lets the reader finish, once it has read what is left.
func (p *pipes) end() {
	p.in.ended.Store(true)
	_ = unix.Close(p.keep)
}

func (p *pipes) close() {
	p.in.close()
	p.closeBack()
	for _, path := range p.paths {
		_ = os.Remove(path) // a cell may have removed it
	}
}

// Write answers on the back pipe. An answer to a cell that does not read them is dropped.
func (p *pipes) Write(b []byte) (int, error) {
	_, _ = unix.Write(p.back, b)
	return len(b), nil
}

// runProgram runs a cell's executable, and shows what it sends down the pipe.
// One that watches its standard input is given an input box when it waits there.
func (r *run) runProgram(ctx context.Context, cmd *exec.Cmd, watchesStdin bool) error {
	var watcher *stdinWatcher
	if watchesStdin {
		var err error
		if watcher, err = newStdinWatcher(cmd); err != nil {
			return err
		}
		defer watcher.close()
	}
	p, err := openPipes(r.module.Dir, r.cell.Count)
	if err != nil {
		return err
	}
	defer p.close()
	cmd.Env = append(cmd.Env, display.EnvPipe+"="+p.paths[0], display.EnvPipeBack+"="+p.paths[1])
	end := sync.OnceFunc(p.end)
	defer end()
	return r.runProcess(ctx, cmd, func(running context.Context, proc *child) {
		var serving sync.WaitGroup
		defer serving.Wait()
		if watcher != nil {
			serving.Go(func() { r.serveStdin(running, watcher, proc) })
		}
		go func() {
			<-proc.exited
			end()
		}()
		if err := r.readPipe(running, p, proc); err != nil && ctx.Err() == nil {
			r.warn("The cell wrote something other than a display to $%s (%v). The rest of its displays are lost; a program must use one gob encoder for them all.", display.EnvPipe, err)
		}
		// The cell must block neither on writing, nor on waiting for an answer.
		_ = os.Remove(p.paths[1])
		p.closeBack()
		_, _ = io.Copy(io.Discard, p.in)
	})
}

func (r *run) readPipe(ctx context.Context, p *pipes, proc *child) error {
	display.Register()
	limited := &io.LimitedReader{R: p.in}
	decoder, answers := gob.NewDecoder(limited), gob.NewEncoder(p)
	widgets := sync.OnceFunc(func() { r.warn("%v", errWidgets) })
	var building time.Time
	for {
		var b display.Bundle
		limited.N = bundleLimit
		if err := decoder.Decode(&b); err != nil {
			if errors.Is(err, io.EOF) {
				return nil
			}
			if limited.N == 0 {
				return fmt.Errorf("one of over %d MB", bundleLimit>>20)
			}
			return err
		}
		proc.catchUp()
		comm, isComm := b.Data[display.KeyComm].(display.CommValue)
		input, isInput := b.Data[display.KeyInput].(display.InputRequest)
		switch {
		case comm.Address == display.AddressSync:
			if err := answers.Encode(display.CommValue{Address: display.AddressSyncAck, Value: comm.Value}); err != nil {
				return err
			}
		case isComm || b.Data[display.KeySubscribe] != nil:
			widgets()
		case isInput:
			proc.asking.Lock()
			r.prompted = true
			proc.prompt(ctx, wire.InputRequest(input))
			proc.asking.Unlock()
		default:
			if !building.IsZero() {
				r.took -= time.Since(building)
			}
			if building = (time.Time{}); b.Data[source.MIMEBuilding] != nil {
				building = time.Now()
			}
			r.show(b)
		}
	}
}

func (r *run) show(b display.Bundle) {
	data, dataErr := encode(b.Data)
	metadata, metadataErr := encode(b.Metadata)
	if err := errors.Join(dataErr, metadataErr); err != nil {
		r.warn("A display cannot be shown: %v.", err)
		return
	}
	texts := map[string]string{}
	for mime, content := range b.Data {
		if text, ok := content.(string); ok {
			texts[mime] = text
		}
	}
	d := wire.Display{Data: data, Metadata: metadata}
	d.Transient.ID = b.DisplayID
	update := r.displays[b.DisplayID]
	r.displays[b.DisplayID] = b.DisplayID != ""
	r.out.display(d, update, texts)
}

func encode(values map[string]any) (wire.Bundle, error) {
	b := wire.Bundle{}
	for key, v := range values {
		var err error
		if b[key], err = json.Marshal(withEmptyLists(v)); err != nil {
			return nil, fmt.Errorf("its %s is not JSON (%w)", key, err)
		}
	}
	return b, nil
}

// withEmptyLists undoes gob's turning of an empty list into nil, which JSON would write as null.
func withEmptyLists(v any) any {
	switch v := v.(type) {
	case []any:
		list := make([]any, len(v))
		for i := range v {
			list[i] = withEmptyLists(v[i])
		}
		return list
	case map[string]any:
		for key := range v {
			v[key] = withEmptyLists(v[key])
		}
	}
	return v
}
