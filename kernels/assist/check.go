// Package assist completes names, finds their documentation and notices oversights,
// by type-checking the cell being written together with the remembered declarations.
// It needs nothing but the Go toolchain.
package assist

import (
	"context"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/internal/syntax"
	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/imported"
	"github.com/neurolab-go/neurolab/kernels/internal/plain"
)

// An Assistant answers for one state of a notebook.
type Assistant struct {
	Module *build.Module
	Memory cells.Memory
	// Commands are the special commands' names.
	Commands []string
}

// placeholder stands for the name that is being typed.
const placeholder = "Neurolab_cursor"

// A checked cell has whatever types could be found in spite of its errors.
type checked struct {
	files    *token.FileSet
	cell     *ast.File
	memory   *ast.File
	pkg      *types.Package
	info     *types.Info
	cursor   token.Pos
	imported *imported.Importer
}

func newChecked() *checked {
	return &checked{files: token.NewFileSet(), info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}}
}

// check returns nil where the cursor, a byte offset in code, is not in Go.
func (a Assistant) check(ctx context.Context, code string, cursor int) *checked {
	c := newChecked()
	cell, err := c.parse(code)
	if err != nil {
		// What follows the word is likely unfinished, so close the brackets there instead.
		head := code[:cursor+len(wordAfter(code, cursor))]
		if cell, _ = cells.Split(head); cell.Go != "" {
			cell, _ = c.parse(head + closers(cell))
		}
	}
	if c.cell == nil || !c.locate(cell, code[:cursor]) {
		return nil
	}
	a.findTypes(ctx, c, cell)
	return c
}

func (a Assistant) findTypes(ctx context.Context, c *checked, cell *cells.Cell) {
	parsed := cell.Declared(c.files.File(c.cell.FileStart), c.cell)
	remembered := plain.WithMust(a.Memory)
	for _, d := range parsed.Declarations {
		for _, key := range d.Keys {
			if d.Kind != token.IMPORT {
				remembered, _ = remembered.Remove(key)
			}
		}
	}
	resolve := a.Module.Resolver()
	program := remembered.Compose(cells.Parsed{}, resolve)
	c.memory, _ = syntax.Outline(c.files, "memory", program.Source, parser.ParseComments|parser.SkipObjectResolution)
	c.memory.Decls = c.memory.Decls[:len(c.memory.Decls)-1] // its empty main
	imports := c.addImports(a.Memory.Merge(parsed), resolve)
	c.imported = a.importer(ctx, slices.Concat(imports, program.Imports))
	config := types.Config{Importer: c.imported, Error: func(error) {}, FakeImportC: true}
	c.pkg, _ = config.Check("main", c.files, []*ast.File{c.cell, c.memory}, c.info)
}

func (c *checked) parse(code string) (*cells.Cell, error) {
	cell, err := cells.SplitPlain(code)
	if err == nil {
		c.cell, err = syntax.Parse(c.files, "cell", cell.Go, parser.ParseComments|parser.AllErrors)
	}
	return cell, err
}

// locate finds the end of the text before the cursor, in the cell's Go.
func (c *checked) locate(cell *cells.Cell, before string) bool {
	line, start := strings.Count(before, "\n")+1, strings.LastIndexByte(before, '\n')+1
	lines := strings.Split(cell.Go, "\n")
	typed := before[start:]
	if rest, timed := strings.CutPrefix(typed, "%time "); timed {
		typed = cells.Timed + " " + rest
	}
	// A plain cell has each line twice, and blanks in one where the other has code.
	if again := line + len(cell.Lines) + 1; cell.Plain && again < len(lines) && !hasCodeAt(lines[line], len(typed)) {
		line = again
	}
	if line >= len(lines) || len(lines[line]) < len(typed) || !cell.Plain && !strings.HasPrefix(lines[line], typed) {
		return false
	}
	c.cursor = c.cell.FileStart + token.Pos(len(strings.Join(lines[:line], "\n"))+1+len(before)-start)
	return true
}

// hasCodeAt reports whether a line has any within two bytes of a column.
func hasCodeAt(line string, column int) bool {
	return len(line) >= column && strings.TrimSpace(line[max(column-2, 0):min(column+2, len(line))]) != ""
}

// addImports gives the cell's file the imports that it uses and does not write.
func (c *checked) addImports(m cells.Memory, resolve cells.Resolver) []string {
	paths, uses := m.Imports(), cells.UsesOf(c.cell)
	var all []string
	for _, written := range c.cell.Imports {
		path, _ := strconv.Unquote(written.Path.Value) // a broken one imports nothing
		all = append(all, path)
	}
	declared := slices.Concat(m.Keys(token.CONST), m.Keys(token.TYPE), m.Keys(token.VAR), m.Keys(token.FUNC))
	decl := &ast.GenDecl{Tok: token.IMPORT}
	for _, name := range slices.Sorted(maps.Keys(uses)) {
		if slices.Contains(declared, name) {
			continue
		}
		path, ok := paths[name]
		if !ok {
			path = resolve(name, slices.DeleteFunc(uses[name], func(s string) bool { return s == placeholder }))
		}
		if path != "" && (!ok || !slices.Contains(all, path)) {
			all = append(all, path)
			decl.Specs = append(decl.Specs, &ast.ImportSpec{Name: ast.NewIdent(name), Path: &ast.BasicLit{Kind: token.STRING, Value: strconv.Quote(path)}})
		}
	}
	if decl.Specs != nil {
		c.cell.Decls = append(c.cell.Decls, decl)
	}
	return all
}

// importer reads compiled packages. Typing a name never fetches a module.
func (a Assistant) importer(ctx context.Context, imports []string) *imported.Importer {
	defer func(old bool) { a.Module.AutoGet = old }(a.Module.AutoGet)
	a.Module.AutoGet = false
	packages, err := a.Module.Packages(ctx, imports)
	if err != nil {
		packages = map[string]build.Package{}
		for _, path := range imports {
			some, _ := a.Module.Packages(ctx, []string{path}) // the others still help
			maps.Copy(packages, some)
		}
	}
	return imported.New(packages)
}

// path returns the nodes that hold the cursor, innermost first.
func (c *checked) path() []ast.Node {
	var nodes []ast.Node
	for _, decl := range c.cell.Decls {
		for n := range ast.Preorder(decl) {
			if n.Pos().IsValid() && n.Pos() <= c.cursor && c.cursor <= n.End() {
				nodes = append(nodes, n)
			}
		}
	}
	slices.Reverse(nodes)
	return nodes
}

func qualifier(p *types.Package) string {
	if p.Path() == "main" {
		return ""
	}
	return p.Name()
}
