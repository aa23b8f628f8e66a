// Package process starts children that can be ended together, and do not outlive their parent.
package process

import "syscall"

// Group returns the attributes of a child in a process group of its own.
// On Linux, it is sent a signal if its parent is killed outright.
func Group(orphaned syscall.Signal) *syscall.SysProcAttr {
	attributes := &syscall.SysProcAttr{Setpgid: true}
	signalOrphan(attributes, orphaned)
	return attributes
}
