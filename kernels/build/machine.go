package build

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/process"
)

// runnable returns a path from which an executable can be run. A cache, or the temporary folder, may be mounted noexec.
func (m *Module) runnable(path string) (string, error) {
	if process.Runnable(path) {
		return path, nil
	}
	program, err := os.ReadFile(path)
	if err != nil {
		return "", err
	}
	other := m.path("cell")
	if dir, err := cache.Dir("programs"); path == other && err == nil {
		other = m.stored(dir, string(program))
		defer cache.Trim(dir, programLimit)
	}
	if err := cache.Write(other, program, 0o700); err != nil || process.Runnable(other) {
		return other, err
	}
	return "", fmt.Errorf("programs may be run neither from the cache nor from %s, as under the mount option noexec: set %s or TMPDIR to a folder where they may",
		filepath.Dir(m.Dir), cache.Env)
}

var errNoMemory = errors.New("the compiler and linker ran out of memory as they built the cell: " + process.MoreMemory)

// starved reports whether a tool, or one that it started, has been refused memory or killed for taking it.
func starved(stderr string, err error) bool {
	return process.Starved(stderr) || errors.Is(err, syscall.ENOMEM) || strings.Contains(stderr+": "+err.Error()+"\n", ": signal: killed\n")
}

// lavish returns the settings by which a tool collects no garbage, since it ends before that matters.
// There are none where the user has their own, or memory has once run out.
func (m *Module) lavish() []string {
	if m.thrifty.Load() || slices.ContainsFunc(m.env, func(pair string) bool {
		return strings.HasPrefix(pair, "GOGC=") || strings.HasPrefix(pair, "GOMEMLIMIT=")
	}) {
		return nil
	}
	return []string{"GOGC=off", "GOMEMLIMIT=1GiB"}
}
