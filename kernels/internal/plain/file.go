package plain

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/internal/syntax"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A file is one pass's program, with its types and the changes that are to be made to it.
type file struct {
	Draft
	text     string
	files    *token.FileSet
	syntax   *ast.File
	others   []*ast.File
	main     *ast.FuncDecl
	importer types.Importer

	pkg    *types.Package
	info   *types.Info
	errors []types.Error

	edits []edit
	// imports has the path of each package that the changes name, by its alias.
	imports map[string]string
	// first is what they add after the imports, end what after the last line, and lastly the code that they move there, with its line numbers.
	first, end, lastly string
}

type edit struct {
	from, to token.Pos
	text     string
}

// read takes a program whose cells have all parsed.
func (l *Lowerer) read(d Draft, p *Program) *file {
	f := &file{Draft: d, text: p.Source, files: token.NewFileSet(), importer: l.importer, imports: map[string]string{}}
	f.syntax, _ = syntax.Outline(f.files, "main.go", f.text, parser.ParseComments|parser.SkipObjectResolution)
	for _, decl := range f.syntax.Decls {
		if fn, ok := decl.(*ast.FuncDecl); ok && source.IsMain(fn) {
			f.main = fn
		}
	}
	for _, path := range Others(d.Dir) {
		text, _ := os.ReadFile(path) // the build will say what is wrong with it
		if other, err := syntax.Outline(f.files, path, string(text), parser.SkipObjectResolution); err == nil {
			f.others = append(f.others, other)
		}
	}
	return f
}

// Others returns the files that users have put in the kernel's module, to be compiled with each cell.
func Others(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir) // the build will say what is wrong with it
	for _, e := range entries {
		name := e.Name()
		if !strings.HasSuffix(name, ".go") || name == "main.go" || strings.HasSuffix(name, "_test.go") {
			continue
		}
		if forHere, err := build.Default.MatchFile(dir, name); forHere || err != nil {
			paths = append(paths, filepath.Join(dir, name))
		}
	}
	return paths
}

// check finds what types it can. An unused variable or import is not among its errors.
func (f *file) check() {
	f.errors, f.info = nil, &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
		Instances: map[*ast.Ident]types.Instance{},
	}
	config := types.Config{Importer: f.importer, FakeImportC: true, Error: func(err error) {
		if e := (types.Error{}); errors.As(err, &e) && !strings.Contains(e.Msg, "and not used") {
			f.errors = append(f.errors, e)
		}
	}}
	f.pkg, _ = config.Check("main", f.files, append([]*ast.File{f.syntax}, f.others...), f.info)
}

func within(at token.Pos, n ast.Node) bool { return n.Pos() <= at && at < n.End() }

func (f *file) problem(at token.Pos, format string, args ...any) cells.Problem {
	p := cells.Problem{Message: fmt.Sprintf(format, args...)}
	if position := f.files.Position(at); f.files.File(at) == f.files.File(f.syntax.FileStart) {
		p.Place, p.Column = f.Place(position.Line), position.Column
	} else {
		p.Message = position.String() + ": " + p.Message
	}
	return p
}

func (f *file) slice(from, to token.Pos) string {
	return f.text[from-f.syntax.FileStart : to-f.syntax.FileStart]
}

// replace keeps the number of lines.
func (f *file) replace(from, to token.Pos, text string) {
	f.edits = append(f.edits, edit{from, to, text + strings.Repeat("\n", strings.Count(f.slice(from, to), "\n"))})
}

func (f *file) insert(at token.Pos, text string) { f.replace(at, at, text) }

// alias returns the name by which added code can refer to a package.
func (f *file) alias(path string) string {
	f.imports[Alias(path)] = path
	return Alias(path)
}

// directive gives what follows it the line and column that a position has in the draft.
func (f *file) directive(at token.Pos) string {
	p := f.files.Position(at)
	return fmt.Sprintf("/*line :%d:%d*/", p.Line, p.Column)
}

// render returns some of the text, with edits that do not overlap. Those at one place keep their order.
func (f *file) render(from, to token.Pos, edits []edit) string {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to)) })
	var b strings.Builder
	for _, e := range edits {
		b.WriteString(f.slice(from, e.from) + e.text + f.directive(e.to))
		from = e.to
	}
	return b.String() + f.slice(from, to)
}

// finish makes the changes.
func (f *file) finish(p *Program) {
	for _, spec := range f.syntax.Imports {
		if spec.Name != nil {
			delete(f.imports, spec.Name.Name)
		}
	}
	for _, alias := range slices.Sorted(maps.Keys(f.imports)) {
		f.insert(f.syntax.Name.End(), fmt.Sprintf("; import %s %q", alias, f.imports[alias]))
		p.Imports = append(p.Imports, f.imports[alias])
	}
	if f.first != "" {
		f.insert(source.AfterImports(f.syntax), f.first)
	}
	slices.Sort(p.Imports)
	p.Source, p.Imports = f.render(f.syntax.FileStart, f.syntax.FileEnd, f.edits)+f.end+f.lastly, slices.Compact(p.Imports)
}

// global reports whether an object is declared at the top of the program.
func (f *file) global(o types.Object) bool { return o != nil && o.Parent() == f.pkg.Scope() }

func (f *file) isKept(o types.Object) bool {
	if !f.global(o) {
		return false
	}
	_, kept := f.Kept[o.Name()]
	return kept
}
