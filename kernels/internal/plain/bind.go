package plain

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
)

// bindDeclarations settles what the declarations mean by each name that the cell makes. That is its last variable,
// unless they can run before that is made. Then it is whichever is the latest at the time, which they find through a pointer.
func (h *hoister) bindDeclarations() {
	if h.uses = h.usesOutside(); len(h.uses) == 0 {
		return
	}
	d := h.declarations()
	// These have, for each name, the variables that it stands for at the times when a declaration surely reads it, or may.
	surely, maybe := map[string][]*variable{}, map[string][]*variable{}
	note := func(from ast.Node, at int) {
		for name, v := range h.readBy(d.reach(false, from), at) {
			maybe[name] = append(maybe[name], v)
		}
		read := h.readBy(d.reach(true, from), at)
		for _, name := range slices.Sorted(maps.Keys(read)) {
			switch v, earlier := read[name], surely[name]; {
			case v == nil:
				h.complain(from.Pos(), "%s is read here, before this cell has made it", name)
			case earlier != nil && !types.Identical(h.typeOf(earlier[0]), h.typeOf(v)):
				h.complain(from.Pos(), "a function reads %s both before and after it is made with another type; split the cell there", name)
			default:
				surely[name] = append(surely[name], v)
			}
		}
	}
	for _, start := range d.starts {
		note(start, 0)
	}
	for i, s := range h.statements {
		note(s, i)
	}
	for name, times := range maybe {
		if last := h.latest(name, len(h.statements)); slices.ContainsFunc(times, func(v *variable) bool { return v != last }) {
			likeliest := slices.DeleteFunc(slices.Concat([]*variable{last}, times, surely[name]), func(v *variable) bool { return v == nil })
			if v := likeliest[len(likeliest)-1]; !h.local(v) {
				h.pointed[name] = h.typeOf(v)
			}
		}
	}
}

// readBy returns the variable, or nil, that each name stands for before a statement, if some declarations use it.
func (h *hoister) readBy(r *reach, at int) map[string]*variable {
	read := map[string]*variable{}
	r.each(func(n ast.Node) {
		if id, ok := n.(*ast.Ident); ok && h.uses[id] {
			read[id.Name] = h.latest(id.Name, at)
		}
	})
	return read
}

// latest returns the variable that a name stands for before a statement, or nil.
func (h *hoister) latest(name string, at int) *variable {
	for _, v := range slices.Backward(h.variables[name]) {
		if v.at < at {
			return v.root()
		}
	}
	return nil
}

func (h *hoister) complain(at token.Pos, format string, args ...any) {
	if p := h.problem(at, format, args...); !slices.Contains(h.problems, p) {
		h.problems = append(h.problems, p)
	}
}

const pointerPrefix, readerPrefix = Prefix + "At_", Prefix + "Now_"

var throughPointer = regexp.MustCompile(`\(\*` + readerPrefix + `([\pL\pN_]+)\(\)\)`)

// declarePointer adds the pointer through which the declarations find a name's variable.
func (h *hoister) declarePointer(name string) {
	t := h.written(h.pointed[name])
	h.end += fmt.Sprintf("\nvar %s *%s = %s\n\nfunc %s() *%[2]s { return %[5]s.Ready(%[1]s, %[6]q) }\n",
		pointerPrefix+name, t, h.addressOf(name, h.latest(name, 0)), readerPrefix+name, keepAlias, name)
}

func (h *hoister) addressOf(name string, v *variable) string {
	if v == nil || !types.Identical(h.typeOf(v), h.pointed[name]) {
		return "nil"
	}
	return "&" + v.written
}

// bind gives a declaration's identifier what it means.
func (h *hoister) bind(id *ast.Ident) {
	if h.pointed[id.Name] != nil {
		h.replace(id.Pos(), id.End(), "(*"+readerPrefix+id.Name+"())")
	} else {
		h.call(id, h.latest(id.Name, len(h.statements)))
	}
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
