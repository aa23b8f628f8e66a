package book

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/token"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/instrument"
	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/internal/syntax"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A Text is one version of a cell, read. It does not change.
type Text struct {
	Cell *cells.Cell
	// Parsed has, of a cell with a syntax error, the declarations above that.
	Parsed cells.Parsed
	// Broken is set if it has a syntax error.
	Broken bool
	// Debug has the settings of its //go:debug lines.
	Debug []string

	source string
	units  []*unit
	defs   map[string]*def
	// script is the sum of what is not a declaration: the commands, and main.
	script digest
	// main is what the body of main uses, if there is one.
	main *uses
	// makes has the values that a plain cell makes, and promises what stands for each until it has.
	makes    []string
	promises []*def
	// reuses has those of them that are beside another before a :=, and so may be an earlier variable.
	reuses []string
	// maker is set for the code of a kept value.
	maker *Text
	// removes has the keys that the cell forgets with %rm, and resets is set for %reset.
	removes []string
	resets  bool
}

// A unit is a declaration: what is compiled, or set aside, whole.
type unit struct {
	cells.Declaration
	text     *Text
	index    int
	from, to token.Position
	keys     []string
	// whole is what all of it uses, which for a block is more than any one name does.
	whole uses
}

// A def is the meaning of one key in one text. A key is a name, Type~Method,
// or the name of an import after [importKey].
type def struct {
	key  string
	unit *unit
	// sum is of its code, without comments or layout, and shape of that without the values of a literal.
	sum, shape digest
	uses       uses
	// scalar is set for a variable that shares no memory with its copies, and a function that returns one.
	scalar bool
	// from is the function whose result a variable is, and alias the type that a type's name stands for.
	from, alias string
	fields      []string
	// kept is set for a value, promised for one that is only expected or is lost, and helper for the rest of a value's code.
	kept             *kept
	promised, helper bool
}

const importKey = "import "

// Read reads a cell. The names are those of packages, by path, where the path does not tell it.
func Read(cell *cells.Cell, names map[string]string) *Text { return read(cell, names, syntax.Parse) }

// Outline is [Read] for a cell whose syntax may be newer than this program. Of what does not parse, only the words are known.
func Outline(cell *cells.Cell, names map[string]string) *Text {
	return read(cell, names, syntax.Outline)
}

func read(cell *cells.Cell, names map[string]string, parse func(*token.FileSet, string, string, parser.Mode) (*ast.File, error)) *Text {
	t := &Text{Cell: cell, source: strings.Join(cell.Lines, "\n"), defs: map[string]*def{}}
	for _, c := range cell.Commands {
		t.script = sumOf(t.script, c.Name, strings.TrimSpace(c.Text), c.Body)
		args, _ := c.Args() // running it will say what is wrong
		if t.resets = t.resets || c.Name == "%reset" && len(args) == 0; c.Name == "%rm" || c.Name == "%remove" {
			t.removes = append(t.removes, args...)
		}
	}
	files := token.NewFileSet()
	file, err := parse(files, "", cell.Go, parser.ParseComments)
	if cell.Go == "" || !file.FileStart.IsValid() {
		return t
	}
	positions := files.File(file.FileStart)
	if list := (scanner.ErrorList{}); errors.As(err, &list) {
		t.Broken = true
		broken := positions.LineStart(positions.PositionFor(positions.Pos(list[0].Pos.Offset), false).Line)
		file.Decls = slices.DeleteFunc(file.Decls, func(d ast.Decl) bool { return d.End() >= broken || d.End() <= d.Pos() })
	}
	t.Parsed = cell.Declared(positions, file)
	for _, group := range file.Comments {
		for _, c := range group.List {
			if setting, ok := strings.CutPrefix(c.Text, "//go:debug "); ok {
				t.Debug, t.script = append(t.Debug, strings.TrimSpace(setting)), sumOf(t.script, setting)
			}
		}
	}
	for i := range t.Parsed.Declarations {
		d := &t.Parsed.Declarations[i]
		if name := names[d.Path]; name != "" && !d.Named {
			d.Keys = []string{name}
		}
		u := &unit{Declaration: *d, text: t, index: i, from: positions.PositionFor(d.Syntax().Pos(), false), to: positions.PositionFor(d.Syntax().End(), false)}
		u.whole, t.units = usesOf(file, d.Syntax()), append(t.units, u)
		reader{t, u, file}.read()
	}
	for _, decl := range file.Decls {
		if f, ok := decl.(*ast.FuncDecl); ok && source.IsMain(f) {
			main := usesOf(file, f)
			if t.main, t.script = &main, sumOf(t.script, f); cell.Plain {
				t.readStatements(f.Body, positions)
			}
		}
	}
	return t
}

// shownBy are the methods through which a last expression is shown.
var shownBy = []string{"Show", "String", "Error", "Dims", "At", "Axes"}

func (t *Text) readStatements(body *ast.BlockStmt, positions *token.File) {
	for _, s := range body.List {
		for _, id := range source.Made(s) {
			if t.makes = with(t.makes, id.Name); len(source.Made(s)) > 1 {
				t.reuses = with(t.reuses, id.Name)
			}
		}
	}
	for _, name := range t.makes {
		// Without its type, all that the cell names may be in it.
		t.promises = append(t.promises, t.promise(name, uses{names: t.main.names, bare: t.main.bare, invoked: t.main.invoked, members: t.main.members}))
	}
	// A closing semicolon is not in the syntax, but keeps the last value from being shown.
	if n := len(body.List); n > 0 {
		if _, shown := body.List[n-1].(*ast.ExprStmt); shown {
			t.main.selected = with(t.main.selected, shownBy...)
		}
		t.script = sumOf(t.script, source.Closed(t.Cell.Go[positions.Offset(body.List[n-1].End()):]))
	}
}

// Makes returns the names of the values that the cell would make.
func (t *Text) Makes() []string { return t.makes }

// Maker returns the cell that has made a value, given the value's code, and any other cell itself.
func (t *Text) Maker() *Text { return cmp.Or(t.maker, t) }

// Name returns what a reader would call the cell.
func (t *Text) Name() string {
	return cmp.Or(t.Maker().Cell.Label, fmt.Sprintf("cell [%d]", t.Maker().Cell.Count))
}

// Source returns the cell as it was typed.
func (t *Text) Source() string { return t.source }

// HasMain reports whether the cell has code of its own to run.
func (t *Text) HasMain() bool { return t.main != nil }

// forgets reports whether the cell's %rm or %reset takes a key away.
func (t *Text) forgets(key string) bool {
	return t.resets || slices.ContainsFunc(t.removes, func(name string) bool { return answersTo(key, name) })
}

// answersTo reports whether %rm means a key by a name.
func answersTo(key, name string) bool {
	return strings.TrimPrefix(key, importKey) == name || name == "_" && strings.HasPrefix(key, "_~")
}

// A reader finds the defs of one unit.
type reader struct {
	text *Text
	unit *unit
	file *ast.File
}

// add joins a def to any that the cell has for the key, such as a second init.
func (r reader) add(d def) {
	d.unit, d.shape = r.unit, cmp.Or(d.shape, d.sum)
	if d.key == "_" {
		d.key = fmt.Sprintf("_~%.4x", d.sum)
	}
	if old := r.text.defs[d.key]; old != nil {
		d.sum, d.shape = sumOf(old.sum, d.sum), sumOf(old.shape, d.shape)
		d.uses.add(old.uses)
	}
	r.text.defs[d.key], r.unit.keys = &d, append(r.unit.keys, d.key)
}

func (r reader) read() {
	switch n := r.unit.Syntax().(type) {
	case *ast.ImportSpec:
		d := def{key: importKey + r.unit.Keys[0], sum: sumOf(r.unit.Path)}
		if r.unit.Path == "C" {
			d.sum = sumOf(r.commentsAbove("")) // they are its code
		}
		r.add(d)
	case *ast.FuncDecl:
		d := def{key: r.unit.Keys[0], sum: sumOf(n, r.commentsAbove("//go:")), uses: usesOf(r.file, n)}
		for _, group := range r.file.Comments {
			if strings.HasPrefix(d.key, "Example") && n.Pos() < group.Pos() && group.End() < n.End() {
				d.sum = sumOf(d.sum, group.Text()) // it may be the output that is expected
			}
		}
		if results := n.Type.Results; results.NumFields() == 1 {
			d.scalar = basic(results.List[0].Type)
		}
		r.add(d)
	case *ast.TypeSpec:
		r.typeSpec(n)
	case *ast.ValueSpec:
		for i := range n.Names {
			r.variable(n, i)
		}
	case *ast.GenDecl:
		r.constants(n)
	}
}

// commentsAbove returns those that touch the unit from above, and start with a prefix.
func (r reader) commentsAbove(prefix string) string {
	var b strings.Builder
	for _, group := range r.file.Comments {
		if between := r.unit.Syntax().Pos() - group.End(); between < 0 || strings.Count(r.text.Cell.Go[group.End()-r.file.FileStart:][:between], "\n") > 1 {
			continue
		}
		for _, c := range group.List {
			if strings.HasPrefix(c.Text, prefix) {
				b.WriteString(c.Text)
			}
		}
	}
	return b.String()
}

func (r reader) typeSpec(s *ast.TypeSpec) {
	d := def{key: s.Name.Name, sum: sumOf(s), uses: usesOf(r.file, s)}
	if s.Assign.IsValid() {
		d.alias = cells.ReceiverName(s.Type)
	}
	if t, ok := s.Type.(*ast.StructType); ok {
		for _, f := range t.Fields.List {
			for _, name := range f.Names {
				d.fields = append(d.fields, name.Name)
			}
		}
	}
	r.add(d)
}

func (r reader) variable(s *ast.ValueSpec, i int) {
	var value ast.Expr
	result := 0 // which of a call's several
	if len(s.Values) == len(s.Names) {
		value = s.Values[i]
	} else if len(s.Values) > 0 {
		value, result = s.Values[0], i+1
	}
	d := def{key: s.Names[i].Name, sum: sumOf("var", s.Type, value, result, r.commentsAbove("//go:")), uses: usesOf(r.file, s.Type, value)}
	if form, ok := instrument.Form(s, i); ok {
		d.shape = sumOf("var", s.Type, form)
	}
	switch e := value.(type) {
	case *ast.BasicLit, *ast.BinaryExpr:
		d.scalar = true
	case *ast.Ident:
		d.scalar = e.Name == "true" || e.Name == "false"
	case *ast.UnaryExpr:
		d.scalar = e.Op != token.AND && e.Op != token.ARROW
	case *ast.CallExpr:
		if f, ok := e.Fun.(*ast.Ident); ok {
			d.from, d.scalar = f.Name, basic(f) || f.Name == "len"
		}
	}
	d.scalar = d.scalar || basic(s.Type)
	r.add(d)
}

// constants gives each name the expression that it has or repeats, so that a change to one is no change to another.
func (r reader) constants(block *ast.GenDecl) {
	var written *ast.ValueSpec
	for n, spec := range block.Specs {
		s := spec.(*ast.ValueSpec)
		if written == nil || s.Values != nil {
			written = s
		}
		for i, name := range s.Names {
			var value ast.Expr
			if i < len(written.Values) {
				value = written.Values[i]
			}
			d := def{key: name.Name, uses: usesOf(r.file, written.Type, value)}
			if d.sum = sumOf("const", written.Type, value); slices.Contains(d.uses.names, "iota") {
				d.sum = sumOf(d.sum, n)
			}
			if name.Name != "_" {
				r.add(d)
			}
		}
	}
}

func basic(e ast.Expr) bool {
	id, ok := e.(*ast.Ident)
	return ok && source.Basic(id.Name)
}

// name returns a key as the reader would write it.
func name(key string) string {
	if strings.HasPrefix(key, "_~") {
		return "var _"
	}
	if path, ok := strings.CutPrefix(key, importKey); ok {
		return "the import of " + path[strings.IndexByte(path, '~')+1:]
	}
	return strings.Replace(key, "~", ".", 1)
}
