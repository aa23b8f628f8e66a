package plain

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// refuse finds what the compiler would no longer see, or would misname, once the variables are the package's.
func (h *hoister) refuse() {
	lacking := false
	for _, name := range h.names {
		for _, v := range h.variables[name] {
			if v.at < 0 {
				continue
			}
			if lacking = lacking || v.object == nil || invalid(v.object.Type()); v.object != nil {
				h.refuseName(v)
			}
		}
	}
	h.refuseLoops()
	// Under a later Go, a type may be missing only because it is new. Its variable stays in main, where the compiler judges it.
	lacking = lacking && !h.Newer
	var inMain, above cells.Problems
	for _, e := range h.errors {
		name, undefined := strings.CutPrefix(e.Msg, "undefined: ")
		early := undefined && h.variables[name] != nil
		switch last := h.last(); {
		case last != nil && e.Pos == last.Pos() && strings.HasSuffix(e.Msg, " is not used"):
		case within(e.Pos, h.main):
			lacking, inMain = lacking || early, append(inMain, h.problem(e.Pos, "%s", e.Msg))
		case !early && !h.inBody(e.Pos):
			above = append(above, h.problem(e.Pos, "%s", e.Msg))
		}
	}
	if lacking && inMain != nil {
		h.problems = inMain
	} else if lacking && above != nil {
		h.problems = above
	}
}

func (h *hoister) inBody(at token.Pos) bool {
	return slices.ContainsFunc(h.syntax.Decls, func(d ast.Decl) bool {
		f, ok := d.(*ast.FuncDecl)
		return ok && f.Body != nil && within(at, f.Body)
	})
}

// refuseName refuses a name that later cells could not do without.
func (h *hoister) refuseName(v *variable) {
	_, predeclared := types.Universe.Lookup(v.name).(*types.TypeName)
	other := h.pkg.Scope().Lookup(v.name)
	why := ""
	switch {
	case predeclared || v.name == "main" || v.name == "init" || v.name == "nil":
		why = "Go has a meaning for it"
	case slices.Contains(Names(spelt(v.object.Type())), Name{"main", v.name}):
		why = "it is the name of its own type"
	case other != nil && !h.isKept(other) && h.problem(other.Pos(), "").Cell == h.problem(v.id.Pos(), "").Cell:
		why = "this cell declares it too"
	case other != nil && !within(other.Pos(), h.syntax):
		why = "another file of the package declares it"
	case h.dotImported(v.name):
		why = "a dot import has it"
	default:
		return
	}
	h.problems = append(h.problems, h.problem(v.id.Pos(), "%s cannot be the name of a value that is kept, since %s; choose another", v.name, why))
}

func (h *hoister) dotImported(name string) bool {
	return slices.ContainsFunc(slices.Collect(h.pkg.Scope().Children()), func(file *types.Scope) bool {
		_, isPackage := file.Lookup(name).(*types.PkgName)
		return file.Lookup(name) != nil && !isPackage
	})
}

// refuseLoops refuses a goto that has a variable made twice, since Go would make a new one each time.
func (h *hoister) refuseLoops() {
	for i, s := range h.statements {
		for n := range ast.Preorder(s) {
			jump, ok := n.(*ast.BranchStmt)
			if !ok || jump.Tok != token.GOTO || h.info.Uses[jump.Label] == nil {
				continue
			}
			for _, passed := range h.statements[:i+1] {
				if made := source.Made(passed); made != nil && passed.End() > h.info.Uses[jump.Label].Pos() {
					h.complain(jump.Pos(), "this goto would make %s again; put the loop in braces, or write it with for", made[0].Name)
				}
			}
		}
	}
}
