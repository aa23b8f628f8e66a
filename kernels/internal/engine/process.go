package engine

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/neurolab-go/neurolab/internal/process"
)

// graceTime is how long an interrupted process has to end by itself.
const graceTime = time.Second

// A child is a running command, in a process group of its own.
type child struct {
	cmd *exec.Cmd
	out *output
	// stdin is where its input is written, and unread the other end, kept to see what it has yet to take.
	stdin, unread *os.File
	// asking is held while the reader is asked for input.
	asking sync.Mutex
	taps   map[string]*tap
	// exited is closed when the process has ended, which can be well after an interrupt.
	exited chan struct{}
}

// runProcess runs a command to its end, with its output going to the cell.
// While it runs, so does beside, whose context ends with the command or with ctx.
func (r *run) runProcess(ctx context.Context, cmd *exec.Cmd, beside func(context.Context, *child)) error {
	p := &child{cmd: cmd, out: r.out, taps: map[string]*tap{}, exited: make(chan struct{})}
	defer func() {
		for _, t := range p.taps {
			t.close()
		}
	}()
	if cmd.Dir == "" {
		cmd.Dir = r.env["GONB_DIR"]
	}
	cmd.Env = slices.Concat(r.environ(), []string{"PWD=" + cmd.Dir}, cmd.Env)
	if err := p.start(); err != nil {
		p.closeStdin()
		return err
	}
	running, ended := context.WithCancel(ctx)
	var helpers sync.WaitGroup
	for stream, t := range p.taps {
		helpers.Go(func() {
			for t.drain(func(b []byte) { r.out.write(stream, b) }) {
				t.wait()
			}
		})
	}
	helpers.Go(func() { beside(running, p) })
	err := p.wait(ctx)
	ended()
	p.closeStdin()
	close(p.exited)
	for _, t := range p.taps {
		t.ended.Store(true)
	}
	helpers.Wait()
	r.strays = slices.DeleteFunc(append(r.strays, cmd.Process.Pid), func(group int) bool { return syscall.Kill(-group, 0) != nil })
	return err
}

func (p *child) start() (err error) {
	for stream, end := range map[string]*io.Writer{"stdout": &p.cmd.Stdout, "stderr": &p.cmd.Stderr} {
		t, w, err := newTap()
		if err != nil {
			return err
		}
		defer w.Close() //nolint:errcheck // the child has its own copy, and nothing was written here
		p.taps[stream], *end = t, w
	}
	if p.unread, p.stdin, err = os.Pipe(); err != nil {
		return err
	}
	p.cmd.Stdin = p.unread
	p.cmd.SysProcAttr = process.Group(syscall.SIGKILL)
	return p.cmd.Start()
}

// wait interrupts the whole group if ctx ends first, and then kills what is left.
func (p *child) wait(ctx context.Context) error {
	done := make(chan error, 1)
	go func() { done <- p.cmd.Wait() }()
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
	}
	group := -p.cmd.Process.Pid
	_ = syscall.Kill(group, syscall.SIGINT) // it may just have ended
	kill := time.AfterFunc(graceTime, func() { _ = syscall.Kill(group, syscall.SIGKILL) })
	err := <-done
	kill.Stop()
	_ = syscall.Kill(group, syscall.SIGKILL)
	return errors.Join(context.Cause(ctx), err)
}

// catchUp passes on all that the process has printed so far.
func (p *child) catchUp() {
	for _, stream := range []string{"stdout", "stderr"} {
		p.taps[stream].drain(func(b []byte) { p.out.write(stream, b) })
	}
}

func (e *Engine) endStrays() {
	for _, group := range e.strays {
		_ = syscall.Kill(-group, syscall.SIGKILL) // it may have ended since
	}
}
