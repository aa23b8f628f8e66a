// Package cache keeps files that can be made again, in folders that several
// processes share and that have a size limit.
package cache

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// Env names the variable that moves the cache out of the user's cache folder.
const Env = "NEUROLAB_CACHE"

// Dir returns a folder of the cache, and makes it if need be.
func Dir(name string) (string, error) {
	root := os.Getenv(Env)
	if root == "" {
		user, err := os.UserCacheDir()
		if err != nil {
			return "", fmt.Errorf("there is no cache folder (%w); set %s to one", err, Env)
		}
		root = filepath.Join(user, "neurolab")
	}
	dir, err := filepath.Abs(filepath.Join(root, name))
	if err == nil {
		err = os.MkdirAll(dir, 0o700)
	}
	if err != nil {
		return "", fmt.Errorf("the cache folder cannot be made (%w); set %s to another", err, Env)
	}
	return dir, nil
}

// Write replaces a file in one step: no reader sees half of it, and a failure
// leaves the old one. The file keeps its permissions if it has any.
func Write(path string, data []byte, perm fs.FileMode) error {
	return Stream(path, perm, func(w io.Writer) error {
		_, err := w.Write(data)
		return err
	})
}

// Stream is [Write] for content that is not held in memory. A new file's permissions obey the umask.
func Stream(path string, perm fs.FileMode, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	old, err := os.Stat(path)
	if err == nil && !old.Mode().IsRegular() { // a device is written to, never replaced
		f, err := os.OpenFile(path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		return errors.Join(write(f), f.Close())
	}
	f, err := os.OpenFile(filepath.Join(filepath.Dir(path), fmt.Sprint(".part-", rand.Uint64())), os.O_WRONLY|os.O_CREATE|os.O_EXCL, perm)
	if err != nil {
		return fmt.Errorf("writing %s: %w", path, errors.Unwrap(err))
	}
	if old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	if err = errors.Join(err, write(f), f.Close()); err == nil {
		err = os.Rename(f.Name(), path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(f.Name()))
	}
	return nil
}

// Touch marks a file as just used, and reports whether it exists.
func Touch(path string) bool {
	now := time.Now()
	return os.Chtimes(path, now, now) == nil
}

// Trim removes the files that were used longest ago, until the rest fit in limit
// bytes. It spares the newest, and those that are being written.
func Trim(dir string, limit int64) {
	entries, _ := os.ReadDir(dir) // what cannot be listed or removed is left for next time
	var files []fs.FileInfo
	for _, e := range entries {
		info, err := e.Info()
		if err == nil && !info.IsDir() && (!strings.HasPrefix(e.Name(), ".") || time.Since(info.ModTime()) > time.Hour) {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for i, f := range files {
		if limit -= f.Size(); limit < 0 && i > 0 {
			_ = os.Remove(filepath.Join(dir, f.Name()))
		}
	}
}

// Anchor makes the cache's variable absolute, so that a process which starts in another folder has the same cache.
func Anchor() error {
	if os.Getenv(Env) == "" {
		return nil
	}
	root, err := filepath.Abs(os.Getenv(Env))
	if err != nil {
		return fmt.Errorf("%s: %w", Env, err)
	}
	return os.Setenv(Env, root)
}

// Writable returns why no file can be made in a folder, or nil if one can.
func Writable(dir string) error {
	f, err := os.CreateTemp(dir, ".probe-")
	if err != nil {
		return fmt.Errorf("no file can be made in %s: %w", dir, errors.Unwrap(err))
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}
