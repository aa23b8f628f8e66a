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
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// EnvDir names the variable that holds the folder of the cell's program.
const EnvDir = "GONB_TMP_DIR"

// MIMEBuilding marks a display after which a cell builds its own program again, until its next one.
// The kernel does not count that time as the cell's.
const MIMEBuilding = "application/vnd.neurolab.building.v1"

// A Program is the main package in a kernel's private module, or a package of the user's own.
type Program struct {
	Dir   string
	files *token.FileSet
	text  map[*token.File][]byte
	roots []*ast.File
	// top has the declarations of each package-level name, and a type's methods with it.
	top      map[string][]ast.Node
	imports  map[string][]string
	literals map[*ast.File][]*ast.FuncLit
	written  time.Time

	once    sync.Once
	folders map[string]string
}

// Load parses the program in a folder.
func Load(dir string) (*Program, error) { return LoadWith(dir, "") }

// LoadWith is [Load] with another text for main.go, unless that is empty.
func LoadWith(dir, main string) (*Program, error) { return load(dir, main, true) }

func load(dir, main string, tests bool) (*Program, error) {
	p := &Program{
		Dir: dir, files: token.NewFileSet(), text: map[*token.File][]byte{},
		top: map[string][]ast.Node{}, imports: map[string][]string{},
		literals: map[*ast.File][]*ast.FuncLit{},
	}
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, err
	}
	for _, e := range entries {
		if !strings.HasSuffix(e.Name(), ".go") || !tests && strings.HasSuffix(e.Name(), "_test.go") {
			continue
		}
		info, statErr := e.Info()
		text, readErr := os.ReadFile(filepath.Join(dir, e.Name()))
		if e.Name() == "main.go" && main != "" {
			text = []byte(main)
		}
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
	// A method may be declared on another name of its type.
	for _, name := range slices.Sorted(maps.Keys(p.top)) {
		for _, n := range p.top[name] {
			if t, ok := n.(*ast.TypeSpec); ok && t.Assign.IsValid() && t.Name.Name == name {
				if target := cells.ReceiverName(t.Type); p.top[target] != nil {
					p.top[target] = append(p.top[target], n)
				}
			}
		}
	}
	return p, nil
}

func (p *Program) index(file *ast.File) {
	add := func(table map[string][]ast.Node, name string, n ast.Node) { table[name] = append(table[name], n) }
	for n := range ast.Preorder(file) {
		if f, ok := n.(*ast.FuncLit); ok {
			p.literals[file] = append(p.literals[file], f)
		}
	}
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && f.Recv != nil {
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
