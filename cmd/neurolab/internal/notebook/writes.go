package notebook

import (
	"go/ast"
	"go/token"
	"maps"
	"regexp"
	"slices"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/syntax"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// The names of the functions that take a file's path, in os, in the library, and by custom.
var (
	writer = regexp.MustCompile(`^(Create|WriteFile|Save|Export)`)
	reader = regexp.MustCompile(`^(Open|Read|Load)`)
)

// Writes reports whether the first thing that a notebook does with a parameter as a path is to write the file.
// It follows the parameter into other variables and into the notebook's own functions.
func Writes(n *ipynb.Notebook, parameter string) bool {
	u := pathUses{functions: map[string]*ast.FuncDecl{}}
	var code []ast.Node
	for _, c := range n.Cells {
		split, err := cells.SplitPlain(string(c.Source))
		if !runs(c) || err != nil {
			continue
		}
		file, _ := syntax.Parse(token.NewFileSet(), "", split.Go, 0) // running it will say what is wrong
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				u.functions[f.Name.Name] = f
			}
			code = append(code, decl)
		}
	}
	writes, _ := u.first(code, map[string]bool{parameter: true})
	return writes
}

type pathUses struct {
	functions map[string]*ast.FuncDecl
}

// first finds the first call in some code that takes one of some names as a path.
func (u pathUses) first(code []ast.Node, names map[string]bool) (writes, found bool) {
	named := func(e ast.Expr) bool {
		id, ok := e.(*ast.Ident)
		return ok && names[id.Name]
	}
	for _, root := range code {
		for node := range ast.Preorder(root) {
			switch n := node.(type) {
			case *ast.AssignStmt:
				if id, ok := n.Lhs[0].(*ast.Ident); ok && named(n.Rhs[0]) {
					names[id.Name] = true
				}
			case *ast.ValueSpec:
				if n.Values != nil && named(n.Values[0]) {
					names[n.Names[0].Name] = true
				}
			case *ast.CallExpr:
				if i := slices.IndexFunc(n.Args, named); i >= 0 {
					if writes, found = u.call(n, i); found {
						return writes, true
					}
				}
			}
		}
	}
	return false, false
}

// call tells what a call does with one of its arguments.
func (u pathUses) call(c *ast.CallExpr, argument int) (writes, found bool) {
	switch callee := c.Fun.(type) {
	case *ast.SelectorExpr:
		if callee.Sel.Name == "OpenFile" && len(c.Args) == 3 {
			return slices.ContainsFunc(slices.Collect(ast.Preorder(c.Args[1])), func(n ast.Node) bool {
				flag, ok := n.(*ast.Ident)
				return ok && flag.Name == "O_CREATE"
			}), true
		}
		return writer.MatchString(callee.Sel.Name), argument == 0 && (writer.MatchString(callee.Sel.Name) || reader.MatchString(callee.Sel.Name))
	case *ast.Ident:
		f := u.functions[callee.Name]
		if f == nil || f.Body == nil {
			break
		}
		var parameters []*ast.Ident
		for _, field := range f.Type.Params.List {
			parameters = append(parameters, field.Names...)
		}
		if argument < len(parameters) {
			others := maps.Clone(u.functions)
			delete(others, callee.Name) // it may call itself
			return pathUses{others}.first([]ast.Node{f.Body}, map[string]bool{parameters[argument].Name: true})
		}
	}
	return false, false
}
