package build

import (
	"context"
	"errors"
	"fmt"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/instrument"
	"github.com/neurolab-go/neurolab/internal/keep"
)

// A beside is a package of the kernel's own, which is compiled beside a program, so that the two cannot be of different releases.
type beside struct {
	path string
	// files has all of its source, and native what is not for a browser.
	files, native map[string]string
	imports       []string
	// text is native as one string, which names its archive.
	text string
}

var besides sync.Map

func isBeside(path string) bool {
	return path == instrument.SupportPath || strings.HasPrefix(path, keep.Root)
}

func besideAt(path string) *beside {
	if known, ok := besides.Load(path); ok {
		return known.(*beside)
	}
	b := &beside{path: path, files: instrument.SupportFiles(), native: map[string]string{}}
	if path != instrument.SupportPath {
		b.files = keep.Source(path)
	}
	for name, text := range b.files {
		if strings.HasSuffix(name, "_js.go") {
			continue
		}
		b.native[name] = text
		file, _ := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly) // it has been compiled into this program
		for _, spec := range file.Imports {
			imported, _ := strconv.Unquote(spec.Path.Value)
			b.imports = append(b.imports, imported)
		}
	}
	slices.Sort(b.imports)
	b.imports, b.text = slices.Compact(b.imports), fmt.Sprint(b.native)
	besides.Store(path, b)
	return b
}

// needs returns the kernel's own packages that a request imports, each after those that it needs, and the others that all these import.
func (r Request) needs() (own []*beside, others []string) {
	var add func(paths ...string)
	add = func(paths ...string) {
		for _, path := range paths {
			if !isBeside(path) {
				others = append(others, path)
			} else if b := besideAt(path); !slices.Contains(own, b) {
				add(b.imports...)
				own = append(own, b)
			}
		}
	}
	if add(r.Imports...); r.Rewritten != "" {
		add(instrument.SupportPath)
	}
	return own, others
}

// layOut writes the packages that main.go itself imports into the module, where go build finds them, for a cell or for a browser.
func (m *Module) layOut(own []*beside) (err error) {
	for _, b := range own {
		if b.path == instrument.SupportPath {
			continue
		}
		dir := m.path(strings.TrimPrefix(b.path, moduleName+"/"))
		for name, text := range b.files {
			if _, missing := os.Stat(filepath.Join(dir, name)); missing != nil {
				err = errors.Join(err, os.MkdirAll(dir, 0o700), os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600))
			}
		}
	}
	return err
}

// withBesides returns the packages and the kernel's own, whose archives are to be in a folder of the cache.
func (m *Module) withBesides(dir string, own []*beside, packages map[string]Package) map[string]Package {
	all := maps.Clone(packages)
	for _, b := range own {
		made := []string{b.text, all["runtime"].Export}
		for _, path := range b.imports {
			made = append(made, all[path].Export)
		}
		all[b.path] = Package{Export: m.stored(dir, made...)}
	}
	return all
}

// compileBesides makes the archives that are not there.
func (m *Module) compileBesides(ctx context.Context, own []*beside, packages map[string]Package) error {
	for _, b := range own {
		if archive := packages[b.path].Export; !cache.Touch(archive) {
			if err := m.store(archive, func(partial string) error { return m.compile(ctx, b.path, b.native, importConfig(packages), partial) }); err != nil {
				return err
			}
		}
	}
	return nil
}
