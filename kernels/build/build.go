package build

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/instrument"
)

// A Request is a main package of one file.
type Request struct {
	Source  string
	Imports []string
	// Test builds the file's tests instead of its main.
	Test bool
	// Rewritten, if not empty, is the kernel's rewriting of Source. It is built instead, unless it does not compile.
	Rewritten string
	// CheckOnly asks only whether Source compiles, as any with the same rewriting does. The path is then of no use.
	CheckOnly bool
	// Debug has GODEBUG settings, such as panicnil=1, that are to be the program's defaults.
	Debug []string
}

// text returns what is compiled.
func (r Request) text() string { return cmp.Or(r.Rewritten, r.Source) }

func (r Request) imports() []string {
	_, imports := r.needs()
	return imports
}

func (r Request) file() string {
	if r.Test {
		return "main_test.go"
	}
	return "main.go"
}

// Build writes the program into the module and returns the path of its
// executable. What the compiler refuses is a [*ToolError].
func (m *Module) Build(ctx context.Context, r Request) (string, error) {
	if err := os.Remove(m.path(Request{Test: !r.Test}.file())); err != nil && !errors.Is(err, os.ErrNotExist) {
		return "", err
	}
	own, _ := r.needs()
	if err := errors.Join(m.layOut(own), os.WriteFile(m.path(r.file()), []byte(r.Source), 0o600), os.MkdirAll(m.scratch, 0o700)); err != nil {
		return "", err
	}
	packages, err := m.Packages(ctx, r.imports())
	if err != nil && (m.direct(r) || len(m.Flags) == 0) {
		return "", err
	}
	path, err := m.build(ctx, r, packages)
	if refused := new(*ToolError); errors.As(err, refused) && r.Rewritten != "" {
		r.Rewritten = ""
		path, err = m.build(ctx, r, packages)
	}
	if err != nil || r.CheckOnly {
		return path, err
	}
	return m.runnable(path)
}

func (m *Module) build(ctx context.Context, r Request, packages map[string]Package) (string, error) {
	if m.direct(r) {
		if path, err := m.buildDirect(ctx, r, packages); path != "" || err != nil {
			return path, err
		}
	}
	m.ahead.stop()
	path, args, flags := m.path("cell"), []string{"build"}, m.Flags
	if r.Test {
		args = []string{"test", "-c", "-vet=off"}
	}
	if r.Debug != nil {
		// The directives count only above a package clause, and the program's lines must keep their numbers.
		directives := m.path("debug_directives.go")
		if err := os.WriteFile(directives, []byte("//go:debug "+strings.Join(r.Debug, "\n//go:debug ")+"\npackage main\n"), 0o600); err != nil {
			return "", err
		}
		defer os.Remove(directives) //nolint:errcheck // it has just been written
	}
	if r.Rewritten != "" {
		overlay, err := instrument.Overlay(m.scratch, moduleName, m.path(r.file()), r.Rewritten)
		if err != nil {
			return "", err
		}
		flags = append(slices.Clone(flags), overlay, "-ldflags="+strings.Join(append(instrument.LinkFlags(r.Rewritten), m.linkFlags()), " "))
	}
	_, err := m.Go(ctx, slices.Concat(args, []string{"-o", path}, flags)...)
	if refused := new(ToolError); errors.As(err, &refused) {
		refused.Output = inDirectives.ReplaceAllString(refused.Output, "")
	}
	return path, err
}

var inDirectives = regexp.MustCompile(`\S*debug_directives\.go[:\d]* `)

// linkFlags returns the user's own flags for the linker. Of several sets, the go command takes the last.
func (m *Module) linkFlags() (last string) {
	all := slices.Concat(strings.Fields(m.tools.GOFLAGS), m.Flags)
	for i, flag := range all {
		switch name, value, given := strings.Cut(strings.TrimLeft(flag, "-"), "="); {
		case name == "ldflags" && given:
			last = value
		case name == "ldflags" && i+1 < len(all):
			last = all[i+1]
		}
	}
	if _, flags, _ := strings.Cut(last, "="); !strings.HasPrefix(strings.TrimSpace(last), "-") {
		return flags // they follow a pattern of packages
	}
	return last
}

// SetsVariables reports whether the user's flags may have the linker set a variable, which must then keep its literal.
func (m *Module) SetsVariables() bool { return strings.Contains(m.linkFlags(), "-X") }

// needsGoBuild matches what only the go command provides.
var needsGoBuild = regexp.MustCompile(`//go:(embed|debug|build) |ReadBuildInfo`)

// direct reports whether the compiler and linker alone give what go build would.
func (m *Module) direct(r Request) bool {
	if r.Test || r.Debug != nil || slices.Contains(r.Imports, "C") || needsGoBuild.MatchString(r.Source) ||
		len(m.Flags) > 0 || !m.tools.tested() || !m.tools.plain() || !m.usualDefaults() {
		return false
	}
	entries, err := os.ReadDir(m.Dir)
	return err == nil && !slices.ContainsFunc(entries, func(e os.DirEntry) bool {
		return e.Name() != "main.go" && slices.Contains([]string{".go", ".s", ".syso", ".pgo"}, filepath.Ext(e.Name()))
	})
}
