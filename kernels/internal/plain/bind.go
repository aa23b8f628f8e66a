package plain

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

// bindDeclarations chooses which of the cell's variables the declarations mean by each name that it makes.
// That is the last, unless they are called before it is made.
func (h *hoister) bindDeclarations() {
	uses := h.usesOutside()
	if len(uses) == 0 {
		return
	}
	d := h.declarations()
	// reads has, for each name, the variables that it stands for at the times when a declaration surely reads it.
	reads := map[string][]*variable{}
	note := func(from ast.Node, at int) {
		d.reach(true, from).each(func(n ast.Node) {
			id, ok := n.(*ast.Ident)
			if !ok || !uses[id] {
				return
			}
			before := slices.DeleteFunc(slices.Clone(h.variables[id.Name]), func(v *variable) bool { return v.at >= at })
			if len(before) == 0 {
				h.complain(from.Pos(), "%s is read here, before this cell has made it", id.Name)
				return
			}
			v := before[len(before)-1]
			if earlier := reads[id.Name]; earlier != nil && !types.Identical(h.typeOf(earlier[0]), h.typeOf(v)) {
				h.complain(from.Pos(), "a function reads %s both before and after it is made with another type; split the cell there", id.Name)
			}
			reads[id.Name] = append(reads[id.Name], v)
		})
	}
	for _, start := range d.starts {
		note(start, 0)
	}
	for i, s := range h.statements {
		note(s, i)
	}
	maybe := map[string]bool{}
	h.reachUnnamed(d).each(func(n ast.Node) {
		if id, ok := n.(*ast.Ident); ok && uses[id] {
			maybe[id.Name] = true
		}
	})
	h.bound = map[*ast.Ident]*variable{}
	for id := range uses {
		h.bound[id] = h.join(h.variables[id.Name], reads[id.Name], maybe[id.Name])
	}
}

// reachUnnamed returns what can run at any time: methods, function literals, and all that kept values hold.
func (h *hoister) reachUnnamed(d *declarations) *reach {
	var from []ast.Node
	all := d.reach(false, append([]ast.Node{h.main}, d.starts...)...)
	all.each(func(n ast.Node) {
		f, _ := n.(*ast.FuncDecl)
		if _, literal := n.(*ast.FuncLit); literal || f != nil && (f.Recv != nil || isLinks(f.Name.Name)) {
			from = append(from, n)
		}
	})
	// So can a function that is passed on, and not called where it is named.
	var called ast.Node
	all.each(func(n ast.Node) {
		if call, ok := n.(*ast.CallExpr); ok {
			called = ast.Unparen(call.Fun)
		} else if id, ok := n.(*ast.Ident); ok && n != called {
			if _, function := h.info.Uses[id].(*types.Func); function {
				from = append(from, id)
			}
		}
	})
	return d.reach(false, from...)
}

func (h *hoister) complain(at token.Pos, format string, args ...any) {
	if p := h.problem(at, format, args...); !slices.Contains(h.problems, p) {
		h.problems = append(h.problems, p)
	}
}

// join returns the one variable that declarations read, and makes it one with any other that they may.
func (h *hoister) join(all, read []*variable, anyTime bool) *variable {
	chosen := all[len(all)-1]
	if read != nil {
		chosen = read[len(read)-1]
	}
	if anyTime {
		read = slices.DeleteFunc(slices.Clone(all), func(v *variable) bool { return !types.Identical(h.typeOf(v), h.typeOf(chosen)) })
		chosen = read[len(read)-1]
	}
	for _, v := range read {
		if v, to := v.root(), chosen.root(); v != to && to.at >= 0 {
			// Another cell's variable is copied, so that it stays as it is.
			if v.same = to; v.at < 0 {
				to.start = v
			}
		}
	}
	return chosen
}

// usesOutside returns the identifiers outside main that mean a variable which the cell makes.
func (h *hoister) usesOutside() map[*ast.Ident]bool {
	uses := map[*ast.Ident]bool{}
	for _, decl := range h.syntax.Decls {
		ast.PreorderStack(decl, nil, func(n ast.Node, stack []ast.Node) bool {
			if id, ok := n.(*ast.Ident); ok && h.variables[id.Name] != nil && h.meansVariable(id, stack) {
				uses[id] = true
			}
			return n != h.main
		})
	}
	return uses
}

func (h *hoister) meansVariable(id *ast.Ident, stack []ast.Node) bool {
	if _, declares := h.info.Defs[id]; declares {
		return false
	}
	o := h.info.Uses[id]
	switch parent := stack[len(stack)-1].(type) {
	case *ast.SelectorExpr:
		if _, imported := o.(*types.PkgName); parent.Sel == id || imported {
			return parent.Sel != id && h.info.Uses[parent.Sel] == nil
		}
	case *ast.KeyValueExpr:
		if o == nil && parent.Key == id { // it may be a field of a type that is not known yet
			literal, _ := stack[len(stack)-2].(*ast.CompositeLit)
			if t := h.info.TypeOf(literal); t == nil || invalid(t) {
				return false
			}
		}
	case *ast.CallExpr:
		if _, variable := o.(*types.Var); o != nil && parent.Fun == id && !variable {
			return false
		}
	}
	_, isType := o.(*types.TypeName)
	return o == nil || !isType && (h.global(o) || o.Pkg() == nil)
}
