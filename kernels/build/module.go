// Package build turns a cell's program into an executable, in the kernel's
// private module.
//
// Most of go build's time for a small program goes to finding out what it knew
// last time. So this package remembers where each compiled package lies, calls
// the compiler and linker itself, and keeps the executables. It falls back to
// go build for whatever that cannot serve.
package build

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/version"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"golang.org/x/mod/modfile"
)

// A Module is the folder in which cells are built.
type Module struct {
	Dir string
	// Flags are extra arguments to go build.
	Flags []string
	// AutoGet lets a build fetch the modules that it lacks.
	AutoGet bool

	library   string
	goCommand string
	env       []string
	tools     toolchain
	*shared
	// scratch is where a build puts its files. A copy of the module that builds ahead has its own, and is set to be polite.
	scratch string
	polite  bool
}

// shared is what a module has in common with its copies.
type shared struct {
	mu        sync.Mutex
	index     *index
	catalogue *catalogue
	ahead     ahead
	// thrifty is set once a tool has run out of memory.
	thrifty atomic.Bool
}

// moduleName is fixed, so that two kernels' modules are the same to the caches.
const moduleName = "gonb_cell"

// Open makes a private module. If library is not empty, it is the folder of a
// module that cells can import, at the versions that its go.mod pins.
func Open(ctx context.Context, library string, env []string) (*Module, error) {
	goCommand, err := FindGo()
	if err != nil {
		return nil, err
	}
	dir, err := os.MkdirTemp("", "gonb_")
	if err != nil {
		return nil, fmt.Errorf("making the kernel's folder: %w", err)
	}
	m := &Module{Dir: dir, AutoGet: true, library: library, goCommand: goCommand, shared: &shared{}}
	if m.Dir, err = filepath.EvalSymlinks(dir); err == nil {
		err = m.open(ctx, env)
	}
	if err != nil {
		return nil, errors.Join(err, os.RemoveAll(dir))
	}
	return m, nil
}

func (m *Module) open(ctx context.Context, env []string) error {
	m.scratch = m.path(".build")
	// The library's go line may choose a newer toolchain than the one on PATH.
	if library, err := readModFile(m.library); err == nil && library.Go != nil {
		m.tools.GOVERSION = "go" + library.Go.Version
		if err := m.Reset(); err != nil {
			return err
		}
	}
	if err := m.SetEnv(ctx, env); err != nil {
		return err
	}
	return errors.Join(m.Reset(), m.useLibrary())
}

// GoCommand returns the path of the go command that builds use.
func (m *Module) GoCommand() string { return m.goCommand }

// GoVersion returns the toolchain's version, such as "go1.26.1".
func (m *Module) GoVersion() string { return m.tools.GOVERSION }

// Newer reports whether the toolchain may know a later Go than this program does.
func (m *Module) Newer() bool {
	theirs := release(m.tools.GOVERSION)
	return theirs == "" || version.Compare(version.Lang(theirs), version.Lang(release(runtime.Version()))) > 0
}

// GoRoot returns the folder of the standard library's source.
func (m *Module) GoRoot() string { return m.tools.GOROOT }

// SetEnv sets the environment of later builds.
func (m *Module) SetEnv(ctx context.Context, env []string) error {
	old := m.env
	m.env = env
	err := m.readToolchain(ctx)
	if err != nil {
		m.env = old
	}
	return err
}

// goLine is the toolchain's own version, at which a direct link needs no GODEBUG defaults.
func (m *Module) goLine() string {
	if release := release(m.tools.GOVERSION); release != "" {
		return "go " + strings.TrimPrefix(release, "go") + "\n"
	}
	return ""
}

// usualDefaults reports whether go.mod and go.work leave the language's version and the GODEBUG defaults as the toolchain has them.
func (m *Module) usualDefaults() bool {
	mod, modErr := readModFile(m.Dir)
	work, workErr := m.readWork()
	usual := func(line *modfile.Go) bool {
		return line != nil && version.Lang("go"+line.Version) == version.Lang(release(m.tools.GOVERSION))
	}
	return modErr == nil && workErr == nil && len(mod.Godebug)+len(work.Godebug) == 0 && usual(mod.Go) && usual(work.Go)
}

// Reset writes go.mod anew.
func (m *Module) Reset() error {
	return os.WriteFile(m.path("go.mod"), []byte("module "+moduleName+"\n\n"+m.goLine()), 0o600)
}

// Close removes the module's folder.
func (m *Module) Close() error {
	m.ahead.stop()
	return os.RemoveAll(m.Dir)
}

func (m *Module) path(name string) string { return filepath.Join(m.Dir, name) }

func readModFile(dir string) (*modfile.File, error) {
	if dir == "" {
		return nil, os.ErrNotExist
	}
	path := filepath.Join(dir, "go.mod")
	data, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	f, err := modfile.Parse(path, data, nil)
	if err == nil && f.Module == nil {
		err = fmt.Errorf("%s names no module", path)
	}
	return f, err
}

// A member is a module that builds read from a folder, where it can be edited.
type member struct {
	dir  string
	file *modfile.File
}

func (m *Module) readWork() (*modfile.WorkFile, error) {
	data, err := os.ReadFile(m.path("go.work"))
	if errors.Is(err, os.ErrNotExist) {
		data, err = []byte(m.goLine()+"\nuse .\n"), nil
	}
	if err != nil {
		return nil, err
	}
	return modfile.ParseWork("go.work", data, nil)
}

// members returns the modules of go.work, and those that a replace puts in a folder.
func (m *Module) members() []member {
	var all []member
	var add func(base, dir string)
	add = func(base, dir string) {
		if !filepath.IsAbs(dir) {
			dir = filepath.Join(base, dir)
		}
		f, err := readModFile(dir)
		if err != nil || slices.ContainsFunc(all, func(o member) bool { return o.dir == dir }) {
			return // the go command will say what is wrong
		}
		all = append(all, member{dir, f})
		for _, r := range f.Replace {
			if r.New.Version == "" {
				add(dir, r.New.Path)
			}
		}
	}
	add(m.Dir, ".")
	if work, err := m.readWork(); err == nil {
		for _, use := range work.Use {
			add(m.Dir, use.Path)
		}
	}
	return all
}

// useLibrary puts the library in go.work, unless some copy of it is there.
// A cell that rewrites go.work therefore cannot lose it.
func (m *Module) useLibrary() error {
	library, err := readModFile(m.library)
	if errors.Is(err, os.ErrNotExist) || m.polite {
		return nil
	}
	if err != nil {
		return err
	}
	if slices.ContainsFunc(m.members(), func(o member) bool { return o.file.Module.Mod.Path == library.Module.Mod.Path }) {
		return nil
	}
	work, err := m.readWork()
	if err == nil {
		err = work.AddUse(m.library, "")
	}
	if err != nil {
		return err
	}
	return os.WriteFile(m.path("go.work"), modfile.Format(work.Syntax), 0o600)
}

// editModFile changes the private go.mod.
func (m *Module) editModFile(edit func(*modfile.File) error) error {
	f, err := readModFile(m.Dir)
	if err == nil {
		err = edit(f)
	}
	if err != nil {
		return err
	}
	return os.WriteFile(m.path("go.mod"), modfile.Format(f.Syntax), 0o600)
}

// ReplaceWorkspace adds a replace to go.mod for each module of go.work, and returns their paths.
func (m *Module) ReplaceWorkspace() (replaced []string, err error) {
	return replaced, m.editModFile(func(f *modfile.File) error {
		for _, o := range m.members() {
			if path := o.file.Module.Mod.Path; o.dir != m.Dir {
				replaced = append(replaced, path)
				if err := f.AddReplace(path, "", o.dir, ""); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// Pin holds the modules that the library requires at its versions, whatever
// is fetched later. A replace that a cell has written stays.
func (m *Module) Pin() error {
	library, err := readModFile(m.library)
	if err != nil {
		return nil //nolint:nilerr // with no library there is nothing to hold
	}
	return m.editModFile(func(f *modfile.File) error {
		for _, r := range library.Require {
			if !r.Indirect && !slices.ContainsFunc(f.Replace, func(old *modfile.Replace) bool { return old.Old.Path == r.Mod.Path }) {
				if err := f.AddReplace(r.Mod.Path, "", r.Mod.Path, r.Mod.Version); err != nil {
					return err
				}
			}
		}
		return nil
	})
}

// context sums up all that decides which package an import path means, and how it is compiled.
func (m *Module) context() string {
	h := sha256.New()
	fmt.Fprintln(h, m.tools)
	work, _ := os.ReadFile(m.path("go.work")) // having none is a state like any other
	h.Write(work)
	for _, o := range m.members() {
		h.Write(modfile.Format(o.file.Syntax))
	}
	return fmt.Sprintf("%.16x", h.Sum(nil))
}
