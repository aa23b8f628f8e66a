package store

import (
	"errors"
	"os"
	"path/filepath"
	"syscall"
)

const (
	folder = ".values"
	// A kernel holds this file's lock for as long as it lives.
	lockFile = "lock"
)

// open makes the folder, which only its owner can read.
func (s *Store) open() error {
	if s.lock != nil {
		return nil
	}
	if err := os.MkdirAll(s.dir, 0o700); err != nil {
		return err
	}
	// It gets its name once it is held, so that it is never taken for a dead kernel's.
	f, err := os.CreateTemp(s.dir, "unheld")
	if err != nil {
		return err
	}
	if syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil {
		err = os.Rename(f.Name(), filepath.Join(s.dir, lockFile))
	}
	s.lock = f
	return err
}

// Close removes the values.
func (s *Store) Close() error {
	if s.lock == nil {
		return nil
	}
	return errors.Join(os.RemoveAll(s.dir), s.lock.Close())
}

// Sweep removes the values of kernels that were killed before they could, given a module beside which theirs would be.
func Sweep(module string) {
	locks, _ := filepath.Glob(filepath.Join(filepath.Dir(module), "gonb_*", folder, lockFile)) // a folder with a pattern in its name has no matches
	for _, path := range locks {
		f, err := os.Open(path)
		if err != nil {
			continue
		}
		info, err := f.Stat()
		if err == nil && int(info.Sys().(*syscall.Stat_t).Uid) == os.Getuid() && syscall.Flock(int(f.Fd()), syscall.LOCK_EX|syscall.LOCK_NB) == nil {
			_ = os.RemoveAll(filepath.Dir(path)) // the next kernel tries again
		}
		_ = f.Close() // it was only read
	}
}
