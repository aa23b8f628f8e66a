package book

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/neurolab-go/neurolab/internal/source"
)

// uses is what some code mentions. It is found without types, so it has all that the code may mean.
type uses struct {
	// names are not declared in the code itself.
	names []string
	// bare has those of them that stand alone, and invoked those that are called. The rest are only selected from.
	bare, invoked []string
	keys          []literalKey
	// selected follow a dot, or are in an interface.
	selected []string
	// members are selected from a name, which may be a package's.
	members []Member
	// assigned are the names that it assigns to, or to a part of, or takes the address of.
	assigned []string
	// set has those of them that it does assign to, outside any function literal.
	set []string
	// called has the name at the start of each call, or "" where that is a local one's method.
	called []string
	// mutates is set if it writes to memory that others may share.
	mutates bool
	// through is set if it writes to what it has been handed: through a parameter, or a receiver.
	through bool
}

// A literalKey stands before a colon in a literal of a named type, and may be a field of that.
type literalKey struct{ name, of string }

// A Member is a name that is selected from a package.
type Member struct{ Package, Name string }

func with[T comparable](list []T, more ...T) []T {
	for _, item := range more {
		if !slices.Contains(list, item) {
			list = append(list, item)
		}
	}
	return list
}

func (u *uses) add(o uses) {
	u.names, u.keys, u.selected = with(u.names, o.names...), with(u.keys, o.keys...), with(u.selected, o.selected...)
	u.members, u.assigned, u.called = with(u.members, o.members...), with(u.assigned, o.assigned...), with(u.called, o.called...)
	u.bare, u.invoked = with(u.bare, o.bare...), with(u.invoked, o.invoked...)
	u.set, u.mutates, u.through = with(u.set, o.set...), u.mutates || o.mutates, u.through || o.through
}

type usesFinder struct {
	uses
	file           *ast.File
	typeParameters []string
}

// usesOf skips nodes that are nil.
func usesOf(file *ast.File, nodes ...ast.Node) uses {
	f := usesFinder{file: file}
	for _, n := range nodes {
		if decl, ok := n.(ast.Decl); ok {
			f.typeParameters = source.TypeParameters(decl)
		}
		if n != nil {
			ast.PreorderStack(n, nil, f.visit)
		}
	}
	return f.uses
}

func (f *usesFinder) free(id *ast.Ident) bool {
	return id.Name != "_" && !slices.Contains(f.typeParameters, id.Name) &&
		(id.Obj == nil || f.file.Scope.Lookup(id.Name) == id.Obj) //nolint:staticcheck // scopes need no type checker
}

func (f *usesFinder) visit(n ast.Node, stack []ast.Node) bool {
	switch n := n.(type) {
	case *ast.Ident:
		f.ident(n, stack)
	case *ast.SelectorExpr:
		f.selected = with(f.selected, n.Sel.Name)
		if x, ok := n.X.(*ast.Ident); ok && f.free(x) {
			f.members = with(f.members, Member{x.Name, n.Sel.Name})
		}
	case *ast.InterfaceType:
		for _, method := range n.Methods.List {
			for _, name := range method.Names {
				f.selected = with(f.selected, name.Name)
			}
		}
	case *ast.CallExpr:
		f.call(n)
	case *ast.AssignStmt:
		if n.Tok != token.DEFINE {
			f.assign(stack, n.Lhs...)
			f.sets(stack, n.Lhs...)
		}
	case *ast.RangeStmt:
		if n.Tok == token.ASSIGN {
			f.assign(stack, n.Key, n.Value)
		}
	case *ast.IncDecStmt:
		f.assign(stack, n.X)
		f.sets(stack, n.X)
	case *ast.SendStmt:
		f.mutates = true
	case *ast.UnaryExpr:
		if f.mutates = f.mutates || n.Op == token.ARROW; n.Op == token.AND && source.Root(n.X) != nil {
			f.assign(stack, n.X)
		}
	}
	return true
}

func (f *usesFinder) ident(id *ast.Ident, stack []ast.Node) {
	if !f.free(id) {
		return
	}
	if n := len(stack); n > 0 {
		switch parent := stack[n-1].(type) {
		case *ast.SelectorExpr:
			if parent.Sel == id {
				return
			}
		case *ast.FuncDecl:
			return
		case *ast.KeyValueExpr:
			switch t := literalType(stack[:n-1]).(type) {
			case *ast.StructType:
				if parent.Key == id {
					return
				}
			case *ast.Ident:
				if parent.Key == id {
					f.keys = with(f.keys, literalKey{id.Name, t.Name})
					return
				}
			}
		}
	}
	f.names = with(f.names, id.Name)
	var parent ast.Node
	if len(stack) > 0 {
		parent = stack[len(stack)-1]
	}
	if call, ok := parent.(*ast.CallExpr); ok && call.Fun == id {
		f.invoked = with(f.invoked, id.Name)
	} else if _, selected := parent.(*ast.SelectorExpr); !selected {
		f.bare = with(f.bare, id.Name)
	}
}

// literalType returns the type of the literal on top of a stack, without pointer or type arguments, where the text shows it.
func literalType(stack []ast.Node) ast.Expr {
	n := len(stack)
	literal, _ := stack[n-1].(*ast.CompositeLit)
	if literal == nil {
		return nil
	}
	t := literal.Type
	if t == nil && n > 1 {
		outer, value := stack[:n-1], true
		if pair, ok := outer[n-2].(*ast.KeyValueExpr); ok {
			outer, value = outer[:n-2], pair.Value == literal
		}
		switch around := literalType(outer).(type) {
		case *ast.ArrayType:
			t = around.Elt
		case *ast.MapType:
			if t = around.Key; value {
				t = around.Value
			}
		}
	}
	if pointer, ok := t.(*ast.StarExpr); ok {
		t = pointer.X
	}
	if instance, ok := t.(*ast.IndexExpr); ok {
		t = instance.X
	}
	return t
}

func (f *usesFinder) call(c *ast.CallExpr) {
	root := source.Root(c.Fun)
	_, method := c.Fun.(*ast.SelectorExpr)
	switch {
	case root != nil && f.free(root):
		if !basic(root) && !slices.Contains([]string{"len", "cap", "make", "new", "min", "max"}, root.Name) {
			f.called = with(f.called, root.Name)
		}
	case method || root != nil:
		f.called = with(f.called, "")
	}
}

func (f *usesFinder) assign(stack []ast.Node, targets ...ast.Expr) {
	for _, e := range targets {
		root := source.Root(e)
		if root != nil && f.free(root) {
			f.assigned = with(f.assigned, root.Name)
		}
		// A closure's variable outlives the call that changes it.
		captured := root != nil && root.Obj != nil && slices.ContainsFunc(stack, func(n ast.Node) bool {
			_, closure := n.(*ast.FuncLit)
			return closure && !f.free(root) && root.Obj.Pos() < n.Pos()
		})
		f.mutates = f.mutates || e != nil && e != ast.Expr(root) || captured
	}
}

func (f *usesFinder) sets(stack []ast.Node, targets ...ast.Expr) {
	for _, e := range targets {
		root := source.Root(e)
		if root != nil && root.Obj != nil && e != ast.Expr(root) {
			_, handed := root.Obj.Decl.(*ast.Field)
			f.through = f.through || handed
		}
		if root != nil && f.free(root) && !slices.ContainsFunc(stack, func(n ast.Node) bool { _, ok := n.(*ast.FuncLit); return ok }) {
			f.set = with(f.set, root.Name)
		}
	}
}
