package cells

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/internal/syntax"
)

// A Declaration is one unit that is remembered, and replaced, whole.
type Declaration struct {
	// Kind is IMPORT, CONST, TYPE, VAR or FUNC. Each has its own table of keys.
	Kind token.Token
	Keys []string
	// Path is an import's path, and Named says that the cell gave it a name.
	Path  string
	Named bool

	cell *Cell
	line int
	// text starts at the start of its line, so that its columns are the cell's.
	text string
	// grouped text needs its keyword and brackets around it.
	grouped bool
	// offsets has the place in text of each constant's or variable's name.
	offsets map[string]int
	uses    Uses
	order   int
	syntax  ast.Node
}

// Syntax returns a function's declaration, a whole block of constants, or else the one spec.
func (d Declaration) Syntax() ast.Node { return d.syntax }

// Without returns a declaration of several constants or variables with one name
// blanked. The rest keep their values.
func (d Declaration) Without(name string) Declaration {
	if at, ok := d.offsets[name]; ok && slices.Contains(d.Keys, name) {
		d.Keys = slices.DeleteFunc(slices.Clone(d.Keys), func(k string) bool { return k == name })
		d.text = overwrite(d.text, at, name, "_")
	}
	return d
}

// Uses lists, for each name that code qualifies with and does not declare, what
// it selects: "fmt" → ["Println"].
type Uses map[string][]string

// UsesOf returns the [Uses] of a node, which was parsed with object resolution.
func UsesOf(node ast.Node) Uses {
	uses := Uses{}
	ast.Inspect(node, func(n ast.Node) bool {
		if s, ok := n.(*ast.SelectorExpr); ok {
			if x, ok := s.X.(*ast.Ident); ok && x.Obj == nil && !slices.Contains(uses[x.Name], s.Sel.Name) {
				uses[x.Name] = append(uses[x.Name], s.Sel.Name)
			}
		}
		return true
	})
	return uses
}

// Parsed is what a cell declares.
type Parsed struct {
	Declarations []Declaration
	// Locals are the names that its main declares, which end with its process.
	Locals []string
	main   *Declaration
}

// Parse reads a cell's Go. A syntax error is returned as [Problems].
func (c *Cell) Parse() (Parsed, error) {
	files := token.NewFileSet()
	file, err := syntax.Parse(files, "", c.Go, parser.ParseComments)
	var list scanner.ErrorList
	if errors.As(err, &list) {
		at := files.Position(files.File(file.FileStart).Pos(list[0].Pos.Offset))
		p := Problem{Place: Place{Cell: c, Line: c.Line(at.Line)}, Column: at.Column, Message: "syntax error: " + list[0].Msg}
		if c.Plain && p.Line > len(c.Lines) {
			p.Message = found.ReplaceAllString(p.Message, "found the end of the cell")
		}
		if strings.HasPrefix(list[0].Msg, "expected declaration") {
			p.Hint = "In a cell with %% or a main, statements go inside that. A cell with neither can have them anywhere."
		}
		return Parsed{}, Problems{p}
	}
	return c.Declared(files.File(file.FileStart), file), err
}

var found = regexp.MustCompile(`found \S+$`)

// Declared returns the declarations in a file that was parsed from c.Go.
func (c *Cell) Declared(positions *token.File, file *ast.File) Parsed {
	r := reader{cell: c, positions: positions}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			r.function(decl)
		case *ast.GenDecl:
			r.general(decl)
		}
	}
	return r.Parsed
}

type reader struct {
	Parsed
	cell      *Cell
	positions *token.File
}

// cut returns a node's declaration, and where in the cell's Go its text starts.
func (r *reader) cut(kind token.Token, node ast.Node, doc *ast.CommentGroup) (Declaration, int) {
	from := node.Pos()
	if doc != nil {
		from = doc.Pos()
	}
	start, end := r.positions.Offset(from), r.positions.Offset(node.End())
	lineStart := strings.LastIndexByte(r.cell.Go[:start], '\n') + 1
	return Declaration{
		Kind: kind, cell: r.cell, line: r.positions.PositionFor(from, false).Line - 1, uses: UsesOf(node), syntax: node,
		text: strings.Repeat(" ", start-lineStart) + r.cell.Go[start:max(start, end)],
	}, lineStart
}

// add keys a declaration by its names. One with only blank names is keyed by
// its text, so that running its cell again does not add a copy.
func (r *reader) add(d Declaration, names ...string) {
	if d.Keys = slices.DeleteFunc(names, func(n string) bool { return n == "_" }); len(d.Keys) == 0 {
		d.Keys = []string{fmt.Sprintf("_~%.4x", sha256.Sum256([]byte(strings.TrimSpace(d.text))))}
	}
	r.Declarations = append(r.Declarations, d)
}

func (r *reader) function(f *ast.FuncDecl) {
	d, start := r.cut(token.FUNC, f, f.Doc)
	name := f.Name.Name
	switch {
	case f.Recv != nil && len(f.Recv.List) > 0:
		name = ReceiverName(f.Recv.List[0].Type) + "~" + name
	case name == "main":
		if r.main = &d; r.cell.Plain {
			d.line = 0
		}
		r.Locals = locals(f.Body)
		return
	case strings.HasPrefix(name, "init_"):
		d.text = overwrite(d.text, r.positions.Offset(f.Name.Pos())-start, name, "init")
	}
	r.add(d, name)
}

// overwrite replaces a name with a shorter one, and keeps the columns after it.
func overwrite(text string, at int, old, name string) string {
	return text[:at] + name + strings.Repeat(" ", len(old)-len(name)) + text[at+len(old):]
}

// ReceiverName returns the name of a method's type, without pointer or type parameters.
func ReceiverName(receiver ast.Expr) string {
	for node := range ast.Preorder(receiver) {
		if name, ok := node.(*ast.Ident); ok {
			return name.Name
		}
	}
	return ""
}

func locals(body *ast.BlockStmt) []string {
	if body == nil {
		return nil
	}
	var names []string
	for node := range ast.Preorder(body) {
		if id, ok := node.(*ast.Ident); ok && id.Obj != nil && id.Obj.Pos() == id.Pos() {
			names = append(names, id.Name)
		}
	}
	return names
}

func (r *reader) general(g *ast.GenDecl) {
	if g.Tok == token.CONST {
		r.constants(g)
		return
	}
	for _, s := range g.Specs {
		var start int
		cut := func(doc *ast.CommentGroup) (d Declaration) {
			if g.Lparen.IsValid() {
				d, start = r.cut(g.Tok, s, doc)
			} else {
				d, start = r.cut(g.Tok, g, g.Doc)
			}
			d.grouped, d.syntax = g.Lparen.IsValid(), s
			return d
		}
		switch s := s.(type) {
		case *ast.TypeSpec:
			r.add(cut(s.Doc), s.Name.Name)
		case *ast.ValueSpec:
			d := cut(s.Doc)
			names := r.locate(&d, s, start)
			if end := r.positions.Offset(s.End()); s.Comment != nil {
				d.text += r.cell.Go[end:r.positions.Offset(s.Comment.End())] // hover help shows it
			}
			r.add(d, names...)
		case *ast.ImportSpec:
			d := cut(s.Doc)
			d.Path, _ = strconv.Unquote(s.Path.Value)
			key := LikelyName(d.Path)
			if d.Named = s.Name != nil; d.Named {
				key = s.Name.Name
			}
			if key == "_" || key == "." {
				key += "~" + d.Path
			}
			r.add(d, key)
		}
	}
}

// constants keeps a block whole, because its order gives iota its values.
func (r *reader) constants(g *ast.GenDecl) {
	d, start := r.cut(token.CONST, g, g.Doc)
	var names []string
	for _, s := range g.Specs {
		if s, ok := s.(*ast.ValueSpec); ok {
			names = append(names, r.locate(&d, s, start)...)
		}
	}
	r.add(d, names...)
}

// locate returns a spec's names, and notes their places in a text that starts at an offset.
func (r *reader) locate(d *Declaration, s *ast.ValueSpec, start int) (names []string) {
	if d.offsets == nil {
		d.offsets = map[string]int{}
	}
	for _, n := range s.Names {
		names, d.offsets[n.Name] = append(names, n.Name), r.positions.Offset(n.Pos())-start
	}
	return names
}

var majorVersion = regexp.MustCompile(`[/.]v[0-9]+$`)

// LikelyName returns the name that a package at this path has by convention.
func LikelyName(importPath string) string {
	name := strings.TrimPrefix(path.Base(majorVersion.ReplaceAllString(importPath, "")), "go-")
	name, _, _ = strings.Cut(strings.ReplaceAll(name, ".", "-"), "-")
	return name
}
