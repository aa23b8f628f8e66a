// Package source lets a running cell read its own program, to learn which code
// a function reaches and whether any of it has changed.
//
// It follows names, not types, so it may count code that is never run. That
// costs a needless computation at worst, and keeps the type checker out of
// every cell's link.
package source

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// EnvDir names the variable that holds the folder of the cell's program.
const EnvDir = "GONB_TMP_DIR"

// A Program is the main package in a kernel's private module.
type Program struct {
	Dir   string
	files *token.FileSet
	text  map[*token.File][]byte
	roots []*ast.File
	// top has the declarations of each package-level name, and methods those
	// of each type's name and each method's name.
	top, methods map[string][]ast.Node
	imports      map[string][]string
	written      time.Time
}

// Load parses the program in a folder.
func Load(dir string) (*Program, error) {
	p := &Program{
		Dir: dir, files: token.NewFileSet(), text: map[*token.File][]byte{},
		top: map[string][]ast.Node{}, methods: map[string][]ast.Node{}, imports: map[string][]string{},
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, e := range entries {
		if !strings.HasSuffix(e.Name(), ".go") {
			continue
		}
		info, statErr := e.Info()
		text, readErr := os.ReadFile(filepath.Join(dir, e.Name()))
		file, err := parser.ParseFile(p.files, e.Name(), text, parser.ParseComments)
		if err := errors.Join(statErr, readErr, err); err != nil {
			return nil, err
		}
		if info.ModTime().After(p.written) {
			p.written = info.ModTime()
		}
		p.text[p.files.File(file.FileStart)], p.roots = text, append(p.roots, file)
		p.index(file)
	}
	return p, nil
}

func (p *Program) index(file *ast.File) {
	add := func(table map[string][]ast.Node, name string, n ast.Node) { table[name] = append(table[name], n) }
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv != nil {
			add(p.methods, f.Name.Name, f)
			add(p.top, cells.ReceiverName(f.Recv.List[0].Type), f)
		} else if ok {
			add(p.top, f.Name.Name, f)
		}
		g, ok := decl.(*ast.GenDecl)
		if !ok {
			continue
		}
		for _, s := range g.Specs {
			switch s := s.(type) {
			case *ast.TypeSpec:
				add(p.top, s.Name.Name, s)
			case *ast.ValueSpec:
				for _, name := range s.Names {
					if g.Tok == token.CONST {
						add(p.top, name.Name, g) // its place in the block may be its value
					} else {
						add(p.top, name.Name, s)
					}
				}
			case *ast.ImportSpec:
				path, _ := strconv.Unquote(s.Path.Value) // it has compiled
				name := cells.LikelyName(path)
				if s.Name != nil {
					name = s.Name.Name
				}
				p.imports[name] = append(p.imports[name], path)
			}
		}
	}
}

// Function returns the function of no parameters and two results that starts at a line, if just one does.
func (p *Program) Function(file string, line int) ast.Node {
	var found []ast.Node
	for _, root := range p.roots {
		for n := range ast.Preorder(root) {
			var signature *ast.FuncType
			switch f := n.(type) {
			case *ast.FuncLit:
				signature = f.Type
			case *ast.FuncDecl:
				if signature = f.Type; f.Recv != nil {
					continue
				}
			default:
				continue
			}
			at := p.files.Position(n.Pos())
			if at.Line == line && filepath.Base(at.Filename) == filepath.Base(file) && signature.Params.NumFields() == 0 && signature.Results.NumFields() == 2 {
				found = append(found, n)
			}
		}
	}
	if len(found) != 1 {
		return nil
	}
	return found[0]
}

// Code returns a node's tokens, without its comments and layout.
func (p *Program) Code(n ast.Node) string {
	file := p.files.File(n.Pos())
	text := p.text[file][file.Offset(n.Pos()):file.Offset(n.End())]
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(text)), text, nil, 0)
	var b strings.Builder
	for _, t, literal := s.Scan(); t != token.EOF; _, t, literal = s.Scan() {
		if t == token.SEMICOLON {
			literal = ""
		}
		fmt.Fprint(&b, cmp.Or(literal, t.String()), " ")
	}
	return b.String()
}

// global reports whether a name means one that is declared at package level, or nowhere in the program.
func (p *Program) global(id *ast.Ident) bool {
	if id.Obj == nil {
		return true
	}
	return slices.ContainsFunc(p.roots, func(f *ast.File) bool { return f.Scope.Lookup(id.Name) == id.Obj }) //nolint:staticcheck // names are all that is followed
}

// qualifier returns the package's name if e is a package's member.
func (p *Program) qualifier(e ast.Node) (pkg, member string) {
	if s, ok := e.(*ast.SelectorExpr); ok {
		if x, ok := s.X.(*ast.Ident); ok && x.Obj == nil && p.top[x.Name] == nil {
			return x.Name, s.Sel.Name
		}
	}
	return "", ""
}

// A Reach is some code, and all that it can call or read.
type Reach struct {
	nodes   []ast.Node
	imports []string
}

// Reach follows the names in some nodes, and some package-level names besides.
func (p *Program) Reach(nodes []ast.Node, names ...string) Reach {
	r := Reach{imports: slices.Concat(p.imports["_"], p.imports["."])}
	add := func(nodes []ast.Node) {
		for _, n := range nodes {
			if !slices.Contains(r.nodes, n) {
				r.nodes = append(r.nodes, n)
			}
		}
	}
	add(nodes)
	for _, name := range names {
		add(p.top[name])
	}
	var visit func(ast.Node) bool
	visit = func(n ast.Node) bool {
		if pkg, _ := p.qualifier(n); pkg != "" {
			if r.imports = append(r.imports, p.imports[pkg]...); p.imports[pkg] == nil {
				for _, paths := range p.imports { // its path does not tell its name
					r.imports = append(r.imports, paths...)
				}
			}
			return false
		}
		switch n := n.(type) {
		case *ast.SelectorExpr:
			add(p.methods[n.Sel.Name])
			ast.Inspect(n.X, visit)
			return false
		case *ast.Ident:
			if p.global(n) && n.Name != "_" {
				add(p.top[n.Name])
			}
		}
		return true
	}
	for i := 0; i < len(r.nodes); i++ { //nolint:intrange // the list grows
		ast.Inspect(r.nodes[i], visit)
	}
	return r
}

// Executed returns all that the program can run: main, and what runs before it.
func (p *Program) Executed() Reach {
	var initialised []ast.Node
	for _, nodes := range p.top {
		for _, n := range nodes {
			if v, ok := n.(*ast.ValueSpec); ok && calls(v) {
				initialised = append(initialised, n)
			}
		}
	}
	roots := []string{"main", "init"}
	if len(p.roots) > 0 && strings.HasSuffix(p.files.File(p.roots[0].FileStart).Name(), "_test.go") {
		for name := range p.top {
			roots = append(roots, name)
		}
	}
	return p.Reach(initialised, roots...)
}

func calls(n ast.Node) bool {
	for inner := range ast.Preorder(n) {
		if _, ok := inner.(*ast.CallExpr); ok {
			return true
		}
	}
	return false
}
