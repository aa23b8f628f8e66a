package plain

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// The names by which a program imports packages keep and preview.
const (
	keepAlias    = Prefix + "Keep"
	previewAlias = Prefix + "Preview"
)

// last returns the cell's last statement, if that is an expression.
func (h *hoister) last() *ast.ExprStmt {
	last, _ := source.Last(h.statements).(*ast.ExprStmt)
	return last
}

// show has a statement's value shown, if it is the last expression.
func (h *hoister) show(s ast.Stmt) {
	last := h.last()
	if last == nil || s != last {
		return
	}
	call, _ := ast.Unparen(last.X).(*ast.CallExpr)
	found := h.info.Types[last.X]
	if found.IsVoid() || call != nil && invalid(found.Type) {
		return
	}
	results, several := found.Type.(*types.Tuple)
	if !several && found.Type != nil {
		results = types.NewTuple(types.NewVar(token.NoPos, nil, "", found.Type))
	}
	function, _ := calleeOf(h.info, call).(*types.Func)
	fails := call != nil && isError(results.At(results.Len()-1).Type())
	wrapper := keepAlias + ".Shower(" + previewAlias + ".Of).Values"
	switch silent := source.Closed(h.slice(last.End(), h.main.End())); {
	case silent && !several:
		h.insert(last.Pos(), "_ = ")
		return
	case silent || function != nil && function.Pkg() != nil && function.Pkg().Path() == "fmt" && strings.HasPrefix(function.Name(), "Print"):
		return
	// A count of what was written or read is not what the reader is after.
	case fails && (results.Len() == 1 || results.Len() == 2 && function != nil && counts(function)):
		wrapper = keepAlias + ".Check"
	case fails:
		wrapper = strings.TrimSuffix(wrapper, "Values") + "Result"
	}
	h.insert(last.Pos(), wrapper+"(")
	h.insert(last.End(), ")")
}

func calleeOf(info *types.Info, call *ast.CallExpr) types.Object {
	if call == nil {
		return nil
	}
	return typeutil.Callee(info, call)
}

// counts reports whether a function is one such as Write, Fprintln or Scan.
func counts(f *types.Func) bool {
	first, ok := f.Signature().Results().At(0).Type().(*types.Basic)
	return ok && first.Info()&types.IsInteger != 0 && slices.ContainsFunc([]string{"Write", "Fprint", "Scan", "Fscan", "Sscan"},
		func(verb string) bool { return strings.HasPrefix(f.Name(), verb) })
}

// timeStatements has the time of each statement after %time printed. It takes in what the first pass has added to the statement's line.
func (f *file) timeStatements() {
	for _, group := range f.syntax.Comments {
		for _, c := range group.List {
			if c.Text != cells.Timed {
				continue
			}
			if end := f.endOfLine(c.End()); end.IsValid() {
				name := Prefix + "Timed" + strings.Trim(strings.ReplaceAll(f.directive(c.Pos()), ":", "_"), "/*line ")
				f.insert(c.End(), name+" := "+keepAlias+".Timed(); ")
				f.insert(end, "; "+name+"()")
			}
		}
	}
}

// endOfLine returns the end of the statements that follow a position on its line, if it is among some.
func (f *file) endOfLine(from token.Pos) (end token.Pos) {
	line := func(p token.Pos) int { return f.files.Position(p).Line }
	for n := range ast.Preorder(f.syntax) {
		var list []ast.Stmt
		switch n := n.(type) {
		case *ast.BlockStmt:
			list = n.List
		case *ast.CaseClause:
			list = n.Body
		case *ast.CommClause:
			list = n.Body
		}
		at := from
		for _, s := range list {
			if within(from, n) && s.Pos() >= at && line(s.Pos()) == line(at) {
				at, end = s.End(), s.End()
			}
		}
	}
	return end
}
