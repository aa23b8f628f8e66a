package build

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/cache"
)

// programLimit bounds the executables that are kept: a hundred or so.
const programLimit = 1 << 30

// A Request is a main package of one file.
type Request struct {
	Source  string
	Imports []string
	// Test builds the file's tests instead of its main.
	Test bool
}

// Build writes the program into the module and returns the path of its
// executable. What the compiler refuses is a [*ToolError].
func (m *Module) Build(ctx context.Context, r Request) (string, error) {
	name, other := "main.go", "main_test.go"
	if r.Test {
		name, other = other, name
	}
	if err := os.Remove(m.path(other)); err != nil && !errors.Is(err, os.ErrNotExist) {
		return "", err
	}
	if err := os.WriteFile(m.path(name), []byte(r.Source), 0o600); err != nil {
		return "", err
	}
	direct := m.direct(r)
	packages, err := m.Packages(ctx, r.Imports)
	if err != nil && (direct || len(m.Flags) == 0) {
		return "", err
	}
	if direct {
		if path, err := m.buildDirect(ctx, r, packages); path != "" || err != nil {
			return path, err
		}
	}
	args := []string{"build"}
	if r.Test {
		args = []string{"test", "-c", "-vet=off"}
	}
	path := m.path("cell")
	_, err = m.Go(ctx, slices.Concat(args, []string{"-o", path}, m.Flags)...)
	return path, err
}

// needsGoBuild matches what only the go command provides.
var needsGoBuild = regexp.MustCompile(`//go:(embed|debug|build) |ReadBuildInfo`)

// direct reports whether the compiler and linker alone give what go build would.
func (m *Module) direct(r Request) bool {
	if r.Test || len(m.Flags) > 0 || !m.tools.plain() || slices.Contains(r.Imports, "C") || needsGoBuild.MatchString(r.Source) {
		return false
	}
	entries, err := os.ReadDir(m.Dir)
	return err == nil && !slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		return e.Name() != "main.go" && slices.Contains([]string{".go", ".s", ".syso", ".pgo"}, filepath.Ext(e.Name()))
	})
}

// buildDirect returns neither a path nor an error where go build should try instead.
func (m *Module) buildDirect(ctx context.Context, r Request, packages map[string]Package) (string, error) {
	var config strings.Builder
	for _, path := range slices.Sorted(maps.Keys(packages)) {
		if export := packages[path].Export; export != "" {
			fmt.Fprintf(&config, "packagefile %s=%s\n", path, export)
		}
	}
	dir, noCache := cache.Dir("programs")
	if noCache != nil {
		return "", nil //nolint:nilerr // go build needs no cache of ours
	}
	path := filepath.Join(dir, fmt.Sprintf("%.16x", sha256.Sum256(fmt.Appendln(nil, m.tools, config.String(), r.Source))))
	if cache.Touch(path) {
		return path, nil
	}
	if err := os.WriteFile(m.path("importcfg"), []byte(config.String()), 0o600); err != nil {
		return "", err
	}
	// The tools end before their memory matters, so collecting it only costs time.
	env := []string{"GOGC=off", "GOMEMLIMIT=1GiB", "GOROOT=" + m.tools.GOROOT,
		"GOOS=" + m.tools.GOOS, "GOARCH=" + m.tools.GOARCH, "GOAMD64=" + m.tools.GOAMD64, "GOARM64=" + m.tools.GOARM64, "GOEXPERIMENT=" + m.tools.GOEXPERIMENT}
	_, err := m.run(ctx, env, filepath.Join(m.tools.GOTOOLDIR, "compile"), "-o", "main.a", "-p", "main", "-complete", "-dwarf=false",
		"-trimpath", m.Dir+"=>cell", "-importcfg", "importcfg", "-pack", "./main.go")
	var refused *ToolError
	if errors.As(err, &refused) && !strings.Contains(refused.Output, "could not import") {
		return "", err
	}
	partial := filepath.Join(dir, "."+filepath.Base(m.Dir))
	if err == nil {
		_, err = m.run(ctx, env, filepath.Join(m.tools.GOTOOLDIR, "link"), "-o", partial, "-importcfg", "importcfg", "-s", "-w", "main.a")
	}
	if err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial) // it may never have been made
		return "", context.Cause(ctx)
	}
	cache.Trim(dir, programLimit)
	return path, nil
}
