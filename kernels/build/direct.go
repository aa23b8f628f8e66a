package build

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/instrument"
)

// programLimit bounds the executables that are kept: a hundred or so.
const programLimit = 1 << 30

func importConfig(packages map[string]Package) string {
	var config strings.Builder
	for _, path := range slices.Sorted(maps.Keys(packages)) {
		if export := packages[path].Export; export != "" {
			fmt.Fprintf(&config, "packagefile %s=%s\n", path, export)
		}
	}
	return config.String()
}

// stored returns where the cache keeps what is made from some texts.
func (m *Module) stored(dir string, texts ...string) string {
	return filepath.Join(dir, fmt.Sprintf("%.16x", sha256.Sum256(fmt.Appendln(nil, m.tools, strings.Join(texts, "\x00")))))
}

// buildDirect returns neither a path nor an error where go build should try instead.
func (m *Module) buildDirect(ctx context.Context, r Request, packages map[string]Package) (string, error) {
	dir, noCache := cache.Dir("programs")
	if noCache != nil {
		return "", nil //nolint:nilerr // go build needs no cache of ours
	}
	own, _ := r.needs()
	packages = m.withBesides(dir, own, packages)
	config, link := importConfig(packages), append([]string{"-importcfg", "importcfg", "-s", "-w"}, instrument.LinkFlags(r.Rewritten)...)
	path := m.stored(dir, config, r.text(), fmt.Sprint(r.CheckOnly))
	if cache.Touch(path) {
		return path, nil
	}
	if !m.polite {
		if m.ahead.makeWay(ctx, r); cache.Touch(path) {
			return path, nil
		}
	}
	start := time.Now()
	if r.CheckOnly {
		r.Rewritten = ""
		own, _ = r.needs()
	}
	err := m.compileBesides(ctx, own, packages)
	if err == nil {
		err = m.compile(ctx, "main", map[string]string{"main.go": r.text()}, config, "main.a")
	}
	var refused *ToolError
	if errors.As(err, &refused) && !strings.Contains(refused.Output, "could not import") {
		return "", err
	}
	if err == nil {
		err = m.store(path, func(partial string) error {
			if r.CheckOnly {
				return os.WriteFile(partial, []byte(r.Source), 0o600) // it has a size, so that the cache's limit counts it
			}
			return m.tool(ctx, "link", slices.Concat([]string{"-o", partial}, link, []string{"main.a"})...)
		})
	}
	if err != nil {
		return "", context.Cause(ctx)
	}
	if !m.polite && !r.CheckOnly {
		m.ahead.took(time.Since(start))
	}
	cache.Trim(dir, programLimit)
	return path, nil
}

// store puts a file in the cache in one step.
func (m *Module) store(path string, write func(partial string) error) error {
	partial := filepath.Join(filepath.Dir(path), "."+filepath.Base(m.Dir)+filepath.Base(m.scratch))
	err := write(partial)
	if err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial) // it may never have been made
	}
	return err
}

// compile makes an archive of a package, whose files have the folder "cell" in traces.
func (m *Module) compile(ctx context.Context, path string, files map[string]string, config, archive string) error {
	args := []string{"-o", archive, "-p", path, "-complete", "-dwarf=false", "-trimpath", m.scratch + "=>cell", "-importcfg", "importcfg", "-pack"}
	err := errors.Join(os.MkdirAll(m.scratch, 0o700), os.WriteFile(filepath.Join(m.scratch, "importcfg"), []byte(config), 0o600))
	for _, name := range slices.Sorted(maps.Keys(files)) {
		args, err = append(args, "./"+name), errors.Join(err, os.WriteFile(filepath.Join(m.scratch, name), []byte(files[name]), 0o600))
	}
	if err != nil {
		return err
	}
	return m.tool(ctx, "compile", args...)
}

func (m *Module) tool(ctx context.Context, name string, args ...string) error {
	env := append(m.lavish(), "GOROOT="+m.tools.GOROOT,
		"GOOS="+m.tools.GOOS, "GOARCH="+m.tools.GOARCH, "GOAMD64="+m.tools.GOAMD64, "GOARM64="+m.tools.GOARM64, "GOEXPERIMENT="+m.tools.GOEXPERIMENT)
	_, err := m.run(ctx, m.scratch, env, filepath.Join(m.tools.GOTOOLDIR, name), args...)
	if errors.Is(err, errNoMemory) {
		m.thrifty.Store(true) // go build, which is tried next, collects its garbage too
	}
	return err
}
