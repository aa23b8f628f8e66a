// Package process starts children that can be ended together, and do not outlive their parent.
package process

import (
	"errors"
	"os"
	"syscall"
)

// Group returns the attributes of a child in a process group of its own.
// On Linux, it is sent a signal if its parent is killed outright.
func Group(orphaned syscall.Signal) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setpgid: true}
	signalOrphan(attributes, orphaned)
	return attributes
}

// Runnable reports whether a file may be run. None may on a file system that is mounted noexec.
func Runnable(path string) bool {
	const execute = 1
	return syscall.Access(path, execute) == nil
}

// RunsFrom reports whether a program in a folder may be run. It is taken to, if none can be put there.
func RunsFrom(dir string) bool {
	f, err := os.CreateTemp(dir, ".probe-")
	if err != nil {
		return true
	}
	defer os.Remove(f.Name()) //nolint:errcheck // it has just been made
	return errors.Join(f.Chmod(0o700), f.Close()) != nil || Runnable(f.Name())
}
