package assist

import (
	"cmp"
	"context"
	"go/ast"
	"go/doc/comment"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Help is a name's declaration and its doc comment.
type Help struct{ Declaration, Doc string }

// Text returns the help as plain text.
func (h Help) Text() string { return strings.TrimSpace(h.Declaration + "\n\n" + h.Doc) }

// Markdown returns the help with its declaration and examples set as code.
func (h Help) Markdown() string {
	// A link to another declaration would lead nowhere, so it keeps only its words.
	p := comment.Parser{LookupSym: func(_, _ string) bool { return true }}
	printer := comment.Printer{DocLinkURL: func(*comment.DocLink) string { return "" }, HeadingID: func(*comment.Heading) string { return "" }}
	return "```go\n" + h.Declaration + "\n```\n\n" + string(printer.Markdown(p.Parse(h.Doc)))
}

// Help describes the name at the cursor, a byte offset in code, or else the
// function whose arguments the cursor is among.
func (a Assistant) Help(ctx context.Context, code string, cursor int) (Help, bool) {
	for _, head := range []string{"", "%%\n"} {
		if c := a.check(ctx, head+code, len(head)+cursor); c != nil {
			if o := c.subject(); o != nil {
				return a.describe(ctx, c, o), true
			}
		}
	}
	return Help{}, false
}

func (c *checked) subject() types.Object {
	for _, node := range c.path() {
		if call, ok := node.(*ast.CallExpr); ok {
			if node = call.Fun; c.cursor <= call.Lparen {
				continue
			}
			if s, ok := node.(*ast.SelectorExpr); ok {
				node = s.Sel
			}
		}
		if id, ok := node.(*ast.Ident); ok && c.info.ObjectOf(id) != nil {
			return c.info.ObjectOf(id)
		}
	}
	return nil
}

func (a Assistant) describe(ctx context.Context, c *checked, o types.Object) Help {
	if p, ok := o.(*types.PkgName); ok {
		return a.describePackage(ctx, p.Imported())
	}
	h := Help{Declaration: types.ObjectString(o, qualifier)}
	at := c.imported.Position(o)
	if o.Pkg() == c.pkg {
		at = c.files.Position(o.Pos())
	}
	files, file := c.files, map[string]*ast.File{"cell": c.cell, "memory": c.memory}[at.Filename]
	if o.Pkg() == nil {
		at.Filename = "$GOROOT/src/builtin/builtin.go"
	}
	if file == nil {
		files = token.NewFileSet()
		file, _ = parser.ParseFile(files, strings.Replace(at.Filename, "$GOROOT", a.Module.GoRoot(), 1), nil, parser.ParseComments|parser.SkipObjectResolution)
	}
	if file == nil {
		return h
	}
	declares := func(names ...*ast.Ident) bool {
		return slices.ContainsFunc(names, func(id *ast.Ident) bool {
			return id.Name == o.Name() && (o.Pkg() == nil || files.Position(id.Pos()).Line == at.Line)
		})
	}
	var group *ast.CommentGroup
	for node := range ast.Preorder(file) {
		switch n := node.(type) {
		case *ast.GenDecl:
			group = n.Doc
		case *ast.FuncDecl:
			if declares(n.Name) {
				if h.Doc = n.Doc.Text(); o.Pkg() == nil {
					h.Declaration = formatted(files, &ast.FuncDecl{Name: n.Name, Type: n.Type})
				}
			}
		case *ast.TypeSpec:
			if declares(n.Name) {
				h.Doc = cmp.Or(n.Doc, n.Comment, group).Text()
				if file != c.cell && file != c.memory && o.Exported() {
					ast.FileExports(file)
				}
				h.Declaration = "type " + formatted(files, &ast.TypeSpec{Name: n.Name, TypeParams: n.TypeParams, Assign: n.Assign, Type: n.Type})
				return h
			}
		case *ast.ValueSpec:
			if declares(n.Names...) {
				h.Doc = cmp.Or(n.Doc, n.Comment, group).Text()
			}
		case *ast.Field:
			if declares(n.Names...) && o.Pkg() != nil {
				h.Doc = cmp.Or(n.Doc, n.Comment).Text()
			}
		}
	}
	if constant, ok := o.(*types.Const); ok {
		h.Declaration += " = " + constant.Val().String()
	}
	return h
}

func formatted(files *token.FileSet, node ast.Node) string {
	var b strings.Builder
	_ = format.Node(&b, files, node) // what cannot be printed is left out
	return b.String()
}

func (a Assistant) describePackage(ctx context.Context, p *types.Package) Help {
	h := Help{Declaration: "package " + p.Name() + ` // import "` + p.Path() + `"`}
	if !p.Complete() {
		return h
	}
	packages, _ := a.Module.Packages(ctx, []string{p.Path()}) // without its folder there is only the name
	dir := packages[p.Path()].Dir
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		if !strings.HasSuffix(e.Name(), ".go") {
			continue
		}
		file, err := parser.ParseFile(token.NewFileSet(), filepath.Join(dir, e.Name()), nil, parser.PackageClauseOnly|parser.ParseComments)
		if err == nil && file.Name.Name == p.Name() && len(file.Doc.Text()) > len(h.Doc) {
			h.Doc = file.Doc.Text()
		}
	}
	return h
}
