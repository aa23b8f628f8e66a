// Package survey reads the source of the packages that cells import, for what
// the cells' own text cannot tell: which methods those packages may call, and
// which of their functions write files.
package survey

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/build"
)

// A Survey remembers its answers for as long as each package stays as it is.
type Survey struct {
	// Packages returns some packages with all that they import.
	Packages func(paths []string) (map[string]build.Package, error)

	// These are keyed by a package's archive, whose name is made from its content.
	declared  map[[2]string]bool
	functions map[string][]function
	touches   map[string]bool
}

// reflective are the packages through which a program can call any exported method.
var reflective = []string{"reflect", "text/template", "html/template", "net/rpc"}

// Calls reports whether some packages could call a method with this name on a
// value that they are given: whether they, or any that they import, have an interface with it.
func (s *Survey) Calls(paths []string, method string) bool {
	if method == "Error" || slices.ContainsFunc(paths, func(path string) bool { return slices.Contains(reflective, path) }) {
		return true
	}
	if len(paths) == 0 {
		return false
	}
	packages, err := s.Packages(paths)
	if s.declared == nil {
		s.declared = map[[2]string]bool{}
	}
	for _, p := range packages {
		key := [2]string{p.Export, method}
		if _, known := s.declared[key]; !known {
			s.declared[key] = slices.ContainsFunc(parse(p, method+"("), func(f *ast.File) bool { return hasInterfaceWith(f, method) })
		}
		if s.declared[key] {
			return true
		}
	}
	return err != nil
}

func hasInterfaceWith(file *ast.File, method string) bool {
	for n := range ast.Preorder(file) {
		if t, ok := n.(*ast.InterfaceType); ok && slices.ContainsFunc(t.Methods.List, func(f *ast.Field) bool { return len(f.Names) == 1 && f.Names[0].Name == method }) {
			return true
		}
	}
	return false
}

// parse returns the files of a package that have one of some texts in them.
func parse(p build.Package, texts ...string) []*ast.File {
	var files []*ast.File
	entries, _ := os.ReadDir(p.Dir) // it has compiled
	for _, e := range entries {
		if !strings.HasSuffix(e.Name(), ".go") || strings.HasSuffix(e.Name(), "_test.go") {
			continue
		}
		text, _ := os.ReadFile(filepath.Join(p.Dir, e.Name()))
		if slices.ContainsFunc(texts, func(t string) bool { return bytes.Contains(text, []byte(t)) }) {
			// What parses is enough.
			if file, _ := parser.ParseFile(token.NewFileSet(), "", text, parser.SkipObjectResolution); file.Name.Name == p.Name {
				files = append(files, file)
			}
		}
	}
	return files
}
