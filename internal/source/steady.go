package source

import (
	"errors"
	"go/ast"
	"go/token"
	"iter"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// This file is for variables whose values a program cannot see: all of them on
// a stock GoNB, and those in extra files and the user's own packages on any kernel.
// One counts as known only if it is listed, or if nothing can change it.

// A listing has the kind of each expression that follows a function in its call.
type listing map[listedExpr]reflect.Kind

type listedExpr struct {
	code string
	// root tells a local variable from another of its name. It is nil for a package-level one.
	root *ast.Object //nolint:staticcheck // scopes need no type checker
}

func (p *Program) asListed(e ast.Expr) (listedExpr, bool) {
	root := Root(e)
	if root == nil {
		return listedExpr{}, false
	}
	if p.global(root) {
		return listedExpr{code: p.Code(e)}, true
	}
	return listedExpr{p.Code(e), root.Obj}, true
}

func (l listing) hasVariable(name string) bool {
	for e := range l {
		if e.root == nil && strings.TrimRight(e.code, " ;") == name {
			return true
		}
	}
	return false
}

// listed finds nothing for a function that is passed on from elsewhere, or with different lists.
func (p *Program) listed(c Call) listing {
	f := c.Functions[0]
	var all []listing
	for _, root := range p.roots {
		for n := range ast.Preorder(root) {
			call, ok := n.(*ast.CallExpr)
			if !ok || f.told || len(call.Args) != len(c.Inputs)+1 || call.Ellipsis.IsValid() {
				continue
			}
			if id, named := call.Args[0].(*ast.Ident); call.Args[0] != f.node && (!named || !slices.Contains(p.top[id.Name], f.node)) {
				continue
			}
			l := listing{}
			for i, arg := range call.Args[1:] {
				if inner, ok := arg.(*ast.CallExpr); ok && len(inner.Args) == 1 {
					if _, member := p.qualifier(inner.Fun); member == "File" {
						arg = inner.Args[0]
					}
				}
				if e, ok := p.asListed(arg); ok {
					l[e] = c.Inputs[i]
				}
			}
			all = append(all, l)
		}
	}
	if len(all) == 0 || slices.ContainsFunc(all, func(l listing) bool { return !maps.Equal(l, all[0]) }) {
		return nil
	}
	return all[0]
}

// unseenVariables fails on a variable in a node that is not seen, listed or steady.
func (p *Program) unseenVariables(n ast.Node, listed listing, seen func(*ast.Ident) bool) error {
	for u := range uses(n) {
		id := u.name
		global := p.global(id)
		if global && p.variable(id.Name) == nil || !global && (id.Obj.Kind != ast.Var || !declaredOutside(id, n)) || seen(id) {
			continue
		}
		switch kind, depth := u.listedAs(p, listed); {
		case depth < 0 && !global && len(listed) == 0 && Inside() != (outsider{}):
			return errors.New("a function value that captures " + id.Name + ", which cannot be seen (make it inside the function, or declare it with func)")
		case depth < 0 && (!global || !p.steady(id.Name, false)):
			return errors.New("the variable " + id.Name + " (list it after the function)")
		case depth >= 0 && u.written() && (depth == u.chain || !slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Map}, kind)):
			// The input is a copy, so comparing it afterwards would show nothing.
			return errors.New("the variable " + id.Name + ", which it changes")
		}
	}
	return nil
}

// A use is a name in the source, with the nodes around it.
type use struct {
	name  *ast.Ident
	stack []ast.Node
	// chain counts the selections, indexings and the like that lead from the name to a part of its value.
	chain int
}

// uses yields each name that could be a variable's or a package's.
func uses(root ast.Node) iter.Seq[use] {
	return func(yield func(use) bool) {
		more := true
		ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
			id, ok := n.(*ast.Ident)
			if !ok || !more || id.Name == "_" {
				return more
			}
			u := use{name: id, stack: stack}
			switch parent := u.parent(0).(type) {
			case *ast.SelectorExpr:
				ok = parent.Sel != id
			case *ast.ValueSpec:
				ok = !slices.Contains(parent.Names, id)
			case *ast.Field:
				ok = !slices.Contains(parent.Names, id)
			case *ast.KeyValueExpr:
				ok = parent.Key != id || !ofStruct(u.parent(1))
			}
			for whole(u.parent(u.chain)) == u.parent(u.chain-1) {
				u.chain++
			}
			more = !ok || yield(u)
			return more
		})
	}
}

// ofStruct reports whether a literal is plainly a struct's, whose keys are fields.
func ofStruct(n ast.Node) bool {
	literal, _ := n.(*ast.CompositeLit)
	if literal == nil {
		return false
	}
	t := literal.Type
	if id, ok := t.(*ast.Ident); ok && id.Obj != nil {
		if spec, ok := id.Obj.Decl.(*ast.TypeSpec); ok {
			t = spec.Type
		}
	}
	_, is := t.(*ast.StructType)
	return is
}

// parent counts outwards from 0. At −1 it is the name itself.
func (u use) parent(n int) ast.Node {
	switch {
	case n < 0:
		return u.name
	case n >= len(u.stack):
		return nil
	}
	return u.stack[len(u.stack)-1-n]
}

// whole returns that of which an expression is a part, or nil.
func whole(n ast.Node) ast.Node {
	switch e := n.(type) {
	case *ast.SelectorExpr:
		return e.X
	case *ast.IndexExpr:
		return e.X
	case *ast.SliceExpr:
		return e.X
	case *ast.StarExpr:
		return e.X
	case *ast.ParenExpr:
		return e.X
	}
	return nil
}

// Root returns the variable of which an expression is a part, or nil.
func Root(n ast.Node) *ast.Ident {
	for whole(n) != nil {
		n = whole(n)
	}
	id, _ := n.(*ast.Ident)
	return id
}

// written reports whether the use assigns to the variable or a part of it, or takes its address.
func (u use) written() bool {
	is := func(e ast.Expr) bool { return e == u.parent(u.chain-1) }
	switch parent := u.parent(u.chain).(type) {
	case *ast.AssignStmt:
		return slices.ContainsFunc(parent.Lhs, is)
	case *ast.IncDecStmt:
		return true
	case *ast.RangeStmt:
		return is(parent.Key) || is(parent.Value)
	case *ast.UnaryExpr:
		return parent.Op == token.AND
	}
	return false
}

// listedAs returns how far along its chain the use is of a listed expression, or −1.
func (u use) listedAs(p *Program, listed listing) (reflect.Kind, int) {
	for depth := 0; depth <= u.chain && len(listed) > 0; depth++ {
		e, _ := p.asListed(u.parent(depth - 1).(ast.Expr))
		if kind, ok := listed[e]; ok {
			return kind, depth
		}
	}
	return 0, -1
}

// Basic reports whether a name is that of a predeclared number, string or bool type.
func Basic(name string) bool {
	return slices.Contains(strings.Fields("bool string byte rune uintptr float32 float64 int int8 int16 int32 int64 uint uint8 uint16 uint32 uint64"), name)
}

func basicType(e ast.Expr) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Obj == nil && Basic(id.Name)
}

// steady reports whether a package-level variable has a constant initialiser,
// and is used only in ways that cannot change it. It allows, and does not forbid:
// a use that it does not know counts as a change, and so does being shared with other packages.
func (p *Program) steady(name string, shared bool) bool {
	v := p.variable(name)
	if len(v.Values) != len(v.Names) || v.Type != nil && !basicType(v.Type) {
		return false
	}
	value := v.Values[slices.IndexFunc(v.Names, func(id *ast.Ident) bool { return id.Name == name })]
	reads := func(u use) bool { return u.chain == 0 }
	switch e := value.(type) {
	case *ast.CompositeLit:
		list, ok := e.Type.(*ast.ArrayType)
		if !ok || !basicType(list.Elt) || slices.ContainsFunc(e.Elts, func(e ast.Expr) bool { return !p.constant(e) }) {
			return false
		}
		reads = use.readsList
	case *ast.CallExpr:
		if pkg, member := p.qualifier(e.Fun); slices.Contains([]string{"errors.New", "regexp.MustCompile"}, pkg+"."+member) && len(e.Args) == 1 {
			value, reads, shared = e.Args[0], func(use) bool { return true }, false
		}
	}
	if _, list := value.(*ast.CompositeLit); shared || !list && !p.constant(value) {
		return false
	}
	for _, root := range p.roots {
		for u := range uses(root) {
			if u.name.Name == name && p.global(u.name) && (u.written() || !reads(u)) {
				return false
			}
		}
	}
	return true
}

// readsList reports whether a use takes one element, ranges over them, or counts them.
func (u use) readsList() bool {
	switch parent := u.parent(0).(type) {
	case *ast.IndexExpr:
		return parent.X == u.name
	case *ast.RangeStmt:
		return true
	case *ast.CallExpr:
		id, ok := parent.Fun.(*ast.Ident)
		return ok && id.Obj == nil && id.Name == "len"
	}
	return false
}

// constant reports whether an expression is made of literals and constants.
func (p *Program) constant(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.BasicLit:
		return true
	case *ast.Ident:
		return e.Name == "true" || e.Name == "false" || e.Obj != nil && e.Obj.Kind == ast.Con
	case *ast.SelectorExpr:
		pkg, _ := p.qualifier(e)
		return pkg == "math"
	case *ast.ParenExpr:
		return p.constant(e.X)
	case *ast.UnaryExpr:
		return p.constant(e.X)
	case *ast.BinaryExpr:
		return p.constant(e.X) && p.constant(e.Y)
	case *ast.CallExpr:
		return basicType(e.Fun) && len(e.Args) == 1 && p.constant(e.Args[0])
	}
	return false
}
