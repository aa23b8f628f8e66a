// Package imported gives the type checker the packages that a cell imports.
//
// It reads what the compiler has written of them. A later Go writes that in a form which
// this program's cannot read, and then it reads their source, which takes longer, once.
package imported

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path/filepath"
	"sync"

	"github.com/neurolab-go/neurolab/internal/syntax"
	"github.com/neurolab-go/neurolab/kernels/build"
)

// An Importer is a [types.Importer]. Its methods must not overlap.
type Importer struct {
	// Packages has, by path, all that may be asked for and all that they import. More may be added.
	Packages map[string]build.Package

	files    *token.FileSet
	compiled types.Importer
	// settled is set once a package has been read. All must be read in one way, or their types would not match.
	settled, fromSource bool
}

// New returns an importer of some packages.
func New(packages map[string]build.Package) *Importer {
	im := &Importer{Packages: packages, files: token.NewFileSet()}
	im.compiled = importer.ForCompiler(im.files, "gc", func(path string) (io.ReadCloser, error) { return os.Open(im.Packages[path].Export) })
	return im
}

// Import implements [types.Importer].
func (im *Importer) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	if _, ok := im.Packages[path]; !ok {
		return nil, fmt.Errorf("package %s is not compiled", path)
	}
	if !im.fromSource {
		p, err := guarded(path, func() (*types.Package, error) { return im.compiled.Import(path) })
		if settled := im.settled; err == nil || settled {
			im.settled = true
			return p, err
		}
		im.fromSource, im.files = true, source.files
	}
	source.Lock()
	defer source.Unlock()
	return sourceImporter(im.Packages).Import(path)
}

// Position returns where something that was imported is declared.
func (im *Importer) Position(o types.Object) token.Position { return im.files.Position(o.Pos()) }

// guarded turns a panic into an error, since that is how a reader may meet what it does not know.
func guarded(path string, read func() (*types.Package, error)) (p *types.Package, err error) {
	defer func() {
		if reason := recover(); reason != nil {
			p, err = nil, fmt.Errorf("reading the types of package %s: %v", path, reason)
		}
	}()
	return read()
}

// source has each package that has been read from its source, by its archive, whose name changes with all that it is made from.
var source = struct {
	sync.Mutex
	files *token.FileSet
	read  map[string]*types.Package
}{files: token.NewFileSet(), read: map[string]*types.Package{}}

type sourceImporter map[string]build.Package

func (all sourceImporter) Import(path string) (*types.Package, error) {
	if path == "unsafe" {
		return types.Unsafe, nil
	}
	p, ok := all[path]
	if !ok {
		if p, ok = all["vendor/"+path]; !ok { // the standard library's own copies
			return nil, fmt.Errorf("package %s is not compiled", path)
		}
	}
	key := cmp.Or(p.Export, p.Dir)
	if known := source.read[key]; known != nil {
		return known, nil
	}
	read, err := guarded(path, func() (*types.Package, error) { return all.check(p) })
	if err == nil {
		source.read[key] = read
	}
	return read, err
}

// check finds the types of a package's declarations. It has compiled, so what seems wrong is only new.
func (all sourceImporter) check(p build.Package) (*types.Package, error) {
	var files []*ast.File
	for _, name := range p.Files {
		path := filepath.Join(p.Dir, name)
		text, err := os.ReadFile(path)
		if err != nil {
			return nil, err
		}
		file, _ := syntax.Outline(source.files, path, string(text), parser.SkipObjectResolution)
		// The checker refuses a file that asks for a later Go than its own.
		file.GoVersion, files = "", append(files, file)
	}
	config := types.Config{Importer: all, IgnoreFuncBodies: true, FakeImportC: true, Error: func(error) {}}
	checked, _ := config.Check(p.ImportPath, source.files, files, nil)
	return checked, nil
}
