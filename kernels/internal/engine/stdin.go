package engine

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"slices"
	"syscall"
	"time"

	"golang.org/x/sys/unix"

	"github.com/neurolab-go/neurolab/internal/instrument/support"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

const (
	// endOfInput is Ctrl-D, which a console sends as a line of its own.
	endOfInput = "\x04"
	// typedEnd stands for it in the box that a read opens, since a browser keeps that key for itself.
	typedEnd = "^D"
)

// A stdinWatcher is the socket on which a program says that it waits for input.
type stdinWatcher struct{ ours, theirs *os.File }

func newStdinWatcher(cmd *exec.Cmd) (*stdinWatcher, error) {
	// macOS cannot mark the sockets as it makes them, and a build may be starting a process.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	fds, err := unix.Socketpair(unix.AF_UNIX, unix.SOCK_STREAM, 0)
	if err == nil {
		unix.CloseOnExec(fds[0])
		unix.CloseOnExec(fds[1])
		if err = unix.SetNonblock(fds[0], true); err != nil { // so that closing it ends a read
			err = errors.Join(err, unix.Close(fds[0]), unix.Close(fds[1]))
		}
	}
	if err != nil {
		return nil, fmt.Errorf("making the socket for the cell's input: %w", err)
	}
	w := &stdinWatcher{os.NewFile(uintptr(fds[0]), "watcher"), os.NewFile(uintptr(fds[1]), "kernel")}
	cmd.ExtraFiles = append(cmd.ExtraFiles, w.theirs)
	cmd.Env = append(cmd.Env, fmt.Sprint(support.EnvStdin, "=", syscall.Stderr+len(cmd.ExtraFiles)))
	return w, nil
}

func (w *stdinWatcher) close() { _, _ = w.ours.Close(), w.theirs.Close() }

// serveStdin asks the reader whenever the program waits for input, until ctx ends.
func (r *run) serveStdin(ctx context.Context, w *stdinWatcher, p *child) {
	defer context.AfterFunc(ctx, w.close)()
	starved := false
	for news := []byte{0}; ; {
		if _, err := w.ours.Read(news); err != nil {
			return
		}
		// News that comes during a prompt of the cell's own is of a read which that will answer.
		if news[0] == support.Reading && p.asking.TryLock() {
			// A read that has just taken the last of an answer is still under way, so it must be seen twice.
			was := starved
			if starved = p.starved(); starved && was {
				r.prompted, starved = true, false
				p.catchUp()
				p.prompt(ctx, wire.InputRequest{}, typedEnd)
			}
			p.asking.Unlock()
		}
		if _, err := w.ours.Write(news); err != nil {
			return
		}
		if news[0] == support.Deadlocked {
			p.unwatched(ctx)
		}
	}
}

// unwatched ends the input of a program that outlives what seemed a deadlock, since a read would now wait unseen.
func (p *child) unwatched(ctx context.Context) {
	const dyingTime = 5 * time.Second
	select {
	case <-ctx.Done():
	case <-time.After(dyingTime):
		p.out.notice("stderr", "All of the cell's goroutines are waiting, so its standard input has been closed.\n")
		_ = p.stdin.Close() // it may be closed already
	}
}

// starved reports whether the process has read all its input, and can be given more.
func (p *child) starved() (empty bool) {
	if conn, err := p.unread.SyscallConn(); err == nil {
		_ = conn.Control(func(fd uintptr) { // it fails once the process has ended
			ready, err := unix.Poll([]unix.PollFd{{Fd: int32(fd), Events: unix.POLLIN}}, 0)
			empty = ready == 0 && err == nil
		})
	}
	return empty
}

// prompt passes the reader's answer to the process, and reports whether it can take another.
// Ctrl-D ends its input, as does an answer that is one of ends.
func (p *child) prompt(ctx context.Context, request wire.InputRequest, ends ...string) bool {
	answer, err := p.out.ask(ctx, request)
	switch {
	case ctx.Err() != nil:
		return false // to end its input would let an interrupted cell go on
	case err != nil:
		p.out.notice("stderr", fmt.Sprintf("The cell asked for input, but %v.\n", err))
	case answer != endOfInput && !slices.Contains(ends, answer):
		if _, err = io.WriteString(p.stdin, answer+"\n"); err == nil {
			return true
		}
	}
	_ = p.stdin.Close() // so that it does not wait for ever
	return false
}

// closeStdin also ends a write that the process never read.
func (p *child) closeStdin() { _, _ = p.stdin.Close(), p.unread.Close() }
