package plain

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// overwritten returns the variables that main assigns to as a whole, before anything can read them or return.
func (d *declarations) overwritten() (all []types.Object) {
	before := slices.Clone(d.starts)
	for _, s := range d.main.Body.List {
		if assignment, ok := s.(*ast.AssignStmt); ok && assignment.Tok == token.ASSIGN {
			var whole []types.Object
			for _, e := range slices.Concat(assignment.Lhs, assignment.Rhs) {
				if id, ok := e.(*ast.Ident); ok && slices.Contains(assignment.Lhs, e) && d.isKept(d.info.Uses[id]) {
					whole = append(whole, d.info.Uses[id])
				} else {
					before = append(before, e)
				}
			}
			if whole != nil {
				read := d.reach(false, before...).seen
				all = append(all, slices.DeleteFunc(whole, func(o types.Object) bool { return read[o] })...)
			}
			continue
		}
		if before = append(before, s); leaves(s) {
			break
		}
	}
	return all
}

func leaves(s ast.Stmt) (found bool) {
	ast.Inspect(s, func(n ast.Node) bool {
		_, returns := n.(*ast.ReturnStmt)
		jump, _ := n.(*ast.BranchStmt)
		_, literal := n.(*ast.FuncLit)
		found = found || returns || jump != nil && jump.Tok == token.GOTO
		return !literal
	})
	return found
}

// lags finds the initialisers that have run too early to see what a plain cell makes, or assigns to some kept values.
func (r *reach) lags(assigned []string) (all [][2]string) {
	for _, start := range r.starts {
		spec, ok := start.(*ast.ValueSpec)
		if !ok || Added(spec.Names[0].Name) || !slices.ContainsFunc(spec.Names, func(id *ast.Ident) bool { return r.seen[r.info.Defs[id]] }) {
			continue
		}
		for o := range r.reach(false, spec).seen {
			if name, made := strings.CutPrefix(o.Name(), readerPrefix); made || r.isKept(o) && slices.Contains(assigned, name) {
				all = append(all, [2]string{spec.Names[0].Name, name})
			}
		}
	}
	slices.SortFunc(all, func(a, b [2]string) int { return slices.Compare(a[:], b[:]) })
	return slices.Compact(all)
}

// changeable returns the declared variables that a plain cell could change, or have a value refer to.
func (r *reach) changeable(own []string) (names []string) {
	assigned := r.assigned()
	for o := range r.seen {
		_, variable := o.(*types.Var)
		_, basic := o.Type().(*types.Basic)
		if name := o.Name(); variable && !r.isKept(o) && !slices.Contains(own, name) && !Added(name) && (!basic || slices.Contains(assigned, o)) {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}
