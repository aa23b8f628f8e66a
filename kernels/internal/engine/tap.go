package engine

import (
	"errors"
	"io"
	"os"
	"sync"
	"sync/atomic"

	"golang.org/x/sys/unix"
)

// A tap is the reading end of a pipe from a cell. It reads without blocking,
// so that it can be emptied before a display, and can end when the cell has
// ended even though some child still holds the pipe.
type tap struct {
	fd    int
	ended atomic.Bool
	// late counts what has come since the cell ended.
	late int
	mu   sync.Mutex
}

// lateBytes is more than a pipe holds: whatever comes after that is a stray's.
const lateBytes = 2 << 20

// newTap returns a pipe's two ends.
func newTap() (*tap, *os.File, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	fd, err := unix.FcntlInt(r.Fd(), unix.F_DUPFD_CLOEXEC, 0)
	if err = errors.Join(err, r.Close()); err == nil {
		err = unix.SetNonblock(fd, true)
	}
	if err != nil {
		return nil, nil, errors.Join(err, w.Close())
	}
	return &tap{fd: fd}, w, nil
}

// take reads what is there, which may be nothing.
func (t *tap) take(b []byte) (int, error) {
	ended := t.ended.Load()
	n, err := unix.Read(t.fd, b)
	switch {
	case errors.Is(err, unix.EINTR), errors.Is(err, unix.EAGAIN) && !ended:
		return 0, nil
	case n <= 0 || t.late > lateBytes:
		return 0, io.EOF
	case ended:
		t.late += n
	}
	return n, nil
}

func (t *tap) wait() {
	const milliseconds = 50
	_, _ = unix.Poll([]unix.PollFd{{Fd: int32(t.fd), Events: unix.POLLIN}}, milliseconds) // the next read tells what happened
}

func (t *tap) Read(b []byte) (int, error) {
	for {
		if n, err := t.take(b); n > 0 || err != nil || len(b) == 0 {
			return n, err
		}
		t.wait()
	}
}

// drain passes on what the pipe holds now, and reports whether more can come.
func (t *tap) drain(write func([]byte)) bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	var b [16 << 10]byte
	for total := 0; total < lateBytes; {
		n, err := t.take(b[:])
		if n == 0 {
			return err == nil
		}
		write(b[:n])
		total += n
	}
	return true
}

func (t *tap) close() { _ = unix.Close(t.fd) }
