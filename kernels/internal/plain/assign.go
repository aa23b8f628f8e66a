package plain

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/source"
)

// declare adds the package-level variables for a name, and returns what they are called.
func (h *hoister) declare(name string, p *Program) (own []string) {
	all := h.variables[name]
	for n, v := range all {
		if v.at < 0 || v.same != nil {
			continue
		}
		if v.written = fmt.Sprint(Prefix, n+1, "_", name); v == all[len(all)-1].root() && !h.taken(name) {
			v.written = name
		}
		t := Type{Hidden: h.hidden(h.typeOf(v))}
		if t.Spelt, t.Short = spelt(h.typeOf(v)), short(h.typeOf(v)); v == all[len(all)-1].root() {
			_, t.Callable = h.typeOf(v).Underlying().(*types.Signature)
			t.Members = selectable(h.typeOf(v), map[types.Type]bool{})
			p.Made[name] = t
		}
		if t.Hidden != "" {
			continue
		}
		h.end, own = h.end+"\nvar "+v.written+" "+h.written(h.typeOf(v))+"\n", append(own, v.written)
	}
	return own
}

func (h *hoister) typeOf(v *variable) types.Type {
	if v.object == nil {
		return types.Typ[types.Invalid]
	}
	return v.object.Type()
}

// local reports whether a variable stays in main, because its type cannot be written outside.
func (h *hoister) local(v *variable) bool { return h.hidden(h.typeOf(v.root())) != "" }

// taken reports whether a name has another meaning in this program.
func (h *hoister) taken(name string) bool {
	if types.Universe.Lookup(name) != nil || h.pkg.Scope().Lookup(name) != nil {
		return true
	}
	return slices.ContainsFunc(slices.Collect(h.pkg.Scope().Children()), func(file *types.Scope) bool { return file.Lookup(name) != nil })
}

// rename gives each use of a variable its name in the program.
func (h *hoister) rename() {
	for n := range ast.Preorder(h.main) {
		if id, ok := n.(*ast.Ident); ok && h.reused[id] == nil {
			h.call(id, h.of[h.info.Uses[id]])
		}
	}
	used := map[types.Object]bool{}
	for _, decl := range h.syntax.Decls {
		for n := range ast.Preorder(decl) {
			if id, ok := n.(*ast.Ident); ok && h.uses[id] {
				h.bind(id)
			} else if ok {
				used[h.info.Uses[id]] = true
			}
		}
	}
	// A function's net.Run may have been taken for a package's, when it is this cell's variable that is meant.
	for _, spec := range h.syntax.Imports {
		if name := h.info.PkgNameOf(spec); name != nil && h.variables[name.Name()] != nil && !used[name] {
			h.replace(spec.Pos(), spec.Path.Pos(), "_ ")
		}
	}
}

func (h *hoister) call(id *ast.Ident, v *variable) {
	if v != nil && v.root().written != id.Name {
		h.replace(id.Pos(), id.End(), v.root().written)
	}
}

// assign turns a statement that makes variables into one that gives them their values, and says that it has.
func (h *hoister) assign(s ast.Stmt) {
	var made []*variable
	for _, id := range source.Made(s) {
		made = append(made, h.variables[id.Name][slices.IndexFunc(h.variables[id.Name], func(v *variable) bool { return v.id == id })])
	}
	// One that stays in main needs the statement as it is, so the others are copied out of it.
	after, stays := "", slices.ContainsFunc(made, func(v *variable) bool { return h.local(v) && v.same == nil })
	for i, v := range made {
		switch name := v.root().written; {
		case stays && (!h.local(v) || v.same != nil):
			temporary := fmt.Sprint(Prefix, "0", v.at, "0", i, "_", v.name)
			h.replace(v.id.Pos(), v.id.End(), temporary)
			after += "; " + name + " = " + temporary
		default:
			h.call(v.id, v)
		}
		if name := v.root().written; h.local(v) {
			after += fmt.Sprintf("; _ = %s; %s.Made(%q, nil)", name, keepAlias, v.name)
		} else if v.root().at >= 0 {
			after += fmt.Sprintf("; %s.Made(%q, &%s)", keepAlias, v.name, name)
		}
		if h.pointed[v.name] != nil {
			after += "; " + pointerPrefix + v.name + " = " + h.addressOf(v.name, v.root())
		}
	}
	if made != nil && !stays {
		h.unmake(s)
	}
	if after != "" {
		// The compiler counts columns only up to 255. No declaration comes after main, so one more line harms none.
		h.insert(s.End(), after+"\n")
	}
}

// unmake takes the := or the var out of a statement.
func (h *hoister) unmake(s ast.Stmt) {
	switch s := s.(type) {
	case *ast.LabeledStmt:
		h.unmake(s.Stmt)
	case *ast.AssignStmt:
		h.replace(s.TokPos, s.TokPos+1, " ")
	case *ast.DeclStmt:
		g := s.Decl.(*ast.GenDecl)
		if h.replace(g.Pos(), g.Pos()+token.Pos(len("var")), ""); g.Lparen.IsValid() {
			h.replace(g.Lparen, g.Lparen+1, "{")
			h.replace(g.Rparen, g.Rparen+1, "}")
		}
		for _, spec := range g.Specs {
			h.unmakeSpec(spec.(*ast.ValueSpec))
		}
	}
}

// unmakeSpec keeps the type in the code, where it may be all that uses an import.
func (h *hoister) unmakeSpec(s *ast.ValueSpec) {
	if s.Type == nil {
		return
	}
	written := h.slice(s.Type.Pos(), s.Type.End())
	if s.Values == nil {
		h.insert(s.Type.Pos(), "= "+strings.Repeat(keepAlias+".Zero["+written+"](), ", len(s.Names)-1)+keepAlias+".Zero[")
		h.insert(s.Type.End(), "]()")
		return
	}
	h.edits = append(h.edits, edit{s.Type.Pos(), s.Type.End(), ""}, edit{s.End(), s.End(), "; var _ *(" + written + ")"})
}
