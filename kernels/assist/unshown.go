package assist

import (
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/neurolab-go/neurolab/internal/source"
)

// Unshown returns the lines on which a cell makes something that has a Show
// method, and drops it. Go allows that, but it is all but always an oversight.
func (a Assistant) Unshown(ctx context.Context, code string) []int {
	c := newChecked()
	cell, err := c.parse(code)
	if err != nil {
		return nil
	}
	var calls []*ast.CallExpr
	var last ast.Stmt // a plain cell's is shown, unless it is meant not to be
	if cell.Plain {
		last = source.Last(c.cell.Decls[len(c.cell.Decls)-1].(*ast.FuncDecl).Body.List)
	}
	for n := range ast.Preorder(c.cell) {
		if statement, ok := n.(*ast.ExprStmt); ok && statement != last {
			// Finding types takes longer than a stored cell does, so cells that only print are spared it.
			if call, ok := statement.X.(*ast.CallExpr); ok && root(call) != nil && !slices.Contains([]string{"fmt", "flag"}, root(call).Name) {
				calls = append(calls, call)
			}
		}
	}
	if calls == nil {
		return nil
	}
	a.findTypes(ctx, c, cell)
	var lines []int
	for _, call := range calls {
		// A method of a variable may change that variable, to be shown or saved later.
		if _, kept := c.info.Uses[root(call)].(*types.Var); !kept && shows(c.info.TypeOf(call)) {
			lines = append(lines, cell.Line(c.files.Position(call.Pos()).Line))
		}
	}
	return lines
}

// root returns the name with which a chain of calls starts, or nil.
func root(e ast.Expr) *ast.Ident {
	switch e := e.(type) {
	case *ast.Ident:
		return e
	case *ast.CallExpr:
		return root(e.Fun)
	case *ast.SelectorExpr:
		return root(e.X)
	}
	return nil
}

var shower = types.NewInterfaceType([]*types.Func{
	types.NewFunc(token.NoPos, nil, "Show", types.NewSignatureType(nil, nil, nil, nil, nil, false)),
}, nil).Complete()

func shows(t types.Type) bool {
	return t != nil && t != types.Typ[types.Invalid] && types.Implements(t, shower)
}
