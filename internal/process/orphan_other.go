//go:build !linux

package process

import "syscall"

func signalOrphan(*syscall.SysProcAttr, syscall.Signal) {}
