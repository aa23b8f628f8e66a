// Package workspace finds the notebooks and the library's source: in a clone,
// in a folder that it has laid out, or in the command itself.
package workspace

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"golang.org/x/mod/modfile"

	"github.com/neurolab-go/neurolab"
	"github.com/neurolab-go/neurolab/internal/cache"
)

// Clone returns the root of the clone that holds a folder, or "".
func Clone(dir string) string {
	dir, err := filepath.Abs(dir)
	for ; err == nil; dir = filepath.Dir(dir) {
		if text, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil && modfile.ModulePath(text) == neurolab.Module {
			return dir
		}
		if dir == filepath.Dir(dir) {
			break
		}
	}
	return ""
}

// Library returns the folder of the source that cells import: the clone around
// the first of dirs that is in one, or else the command's own copy, unpacked.
func Library(dirs ...string) (string, error) {
	for _, dir := range dirs {
		if clone := Clone(dir); dir != "" && clone != "" {
			return clone, nil
		}
	}
	dir, err := unpack()
	if err != nil {
		return "", fmt.Errorf("unpacking the library: %w", err)
	}
	return dir, nil
}

func unpack() (string, error) {
	files := map[string][]byte{}
	h := sha256.New()
	err := fs.WalkDir(neurolab.Source, ".", func(name string, e fs.DirEntry, err error) error {
		if err != nil || e.IsDir() || strings.HasSuffix(name, "_test.go") || strings.HasSuffix(name, ".ipynb") || strings.Contains(name, "/testdata/") {
			return err
		}
		files[name], err = neurolab.Source.ReadFile(name)
		fmt.Fprintln(h, name, len(files[name]))
		h.Write(files[name])
		return err
	})
	if err != nil {
		return "", err
	}
	root, err := cache.Dir("library")
	if err != nil {
		return "", err
	}
	dir := filepath.Join(root, fmt.Sprintf("%.8x", h.Sum(nil)))
	// Each file is looked for every time, since cache cleaners take some and leave others.
	for name, data := range files {
		path := filepath.Join(dir, name)
		if _, err := os.Stat(path); err == nil {
			continue
		}
		if err := errors.Join(os.MkdirAll(filepath.Dir(path), 0o700), cache.Write(path, data, 0o600)); err != nil {
			return "", err
		}
	}
	cache.Touch(dir)
	removeUnused(root)
	return dir, nil
}

// removeUnused clears away other versions that no kernel has started with for two months.
func removeUnused(root string) {
	entries, _ := os.ReadDir(root) // what stays is tried again next time
	for _, e := range entries {
		if info, err := e.Info(); err == nil && time.Since(info.ModTime()) > 60*24*time.Hour {
			_ = os.RemoveAll(filepath.Join(root, e.Name()))
		}
	}
}
