package plain

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A variable is one of those that a name stands for in the course of a cell.
type variable struct {
	name string
	// at is the statement that makes it, and id its name there. One from another cell has none, and is at -1.
	at     int
	id     *ast.Ident
	object types.Object
	// same is the variable that it has been made one with, and start the one from another cell whose value it starts with.
	same, start *variable
	// written is its name in the lowered program.
	written string
}

func (v *variable) root() *variable {
	if v.same != nil {
		return v.same.root()
	}
	return v
}

// A hoister is the first pass.
type hoister struct {
	*file
	statements []ast.Stmt
	// reused has the names before a := that Go takes to be an earlier variable's, each with a stand-in that declares it in the same block.
	reused map[*ast.Ident]*ast.Ident
	// variables has each name's in order, and of those that the type checker's objects stand for.
	variables map[string][]*variable
	names     []string
	of        map[types.Object]*variable
	// bound has the variable that each of the declarations' identifiers means.
	bound    map[*ast.Ident]*variable
	problems cells.Problems
}

// hoist returns the names that the cell's variables have in the program.
func hoist(f *file, p *Program) (own []string, err error) {
	h := &hoister{file: f, statements: f.main.Body.List, variables: map[string][]*variable{}, of: map[types.Object]*variable{}}
	for h.findReused(); ; {
		h.main.Body.List = h.nested(0, map[string]bool{})
		if h.check(); !h.dropMisfits() {
			break
		}
	}
	h.main.Body.List = h.statements
	h.findVariables()
	if h.refuse(); h.problems == nil {
		h.bindDeclarations()
	}
	if h.problems != nil {
		return nil, h.problems
	}
	for _, name := range h.names {
		own = append(own, h.declare(name, p)...)
	}
	h.rename()
	for _, s := range h.statements {
		h.assign(s)
		h.show(s)
	}
	f.finish(p)
	return own, nil
}

// findReused starts with every name that Go would reuse if the cells were one function.
func (h *hoister) findReused() {
	h.reused = map[*ast.Ident]*ast.Ident{}
	made := map[string]bool{}
	known := func(id *ast.Ident) bool { return made[id.Name] || h.Kept[id.Name].Above }
	for _, s := range h.statements {
		ids := source.Made(s)
		if _, short := s.(*ast.AssignStmt); short && slices.ContainsFunc(ids, func(id *ast.Ident) bool { return !known(id) }) {
			for _, id := range ids {
				if known(id) {
					h.reused[id] = ast.NewIdent(id.Name)
				}
			}
		}
		for _, id := range ids {
			made[id.Name] = true
		}
	}
}

// nested returns the statements from one on, with a new block wherever a name is made again, since Go allows that only so.
func (h *hoister) nested(from int, declared map[string]bool) (list []ast.Stmt) {
	for i, s := range h.statements[from:] {
		ids := source.Made(s)
		if slices.ContainsFunc(ids, func(id *ast.Ident) bool { return declared[id.Name] }) {
			return append(list, &ast.BlockStmt{Lbrace: s.Pos(), List: h.nested(from+i, map[string]bool{}), Rbrace: h.main.Body.Rbrace})
		}
		for _, id := range ids {
			if declared[id.Name] = true; h.reused[id] != nil {
				list = append(list, &ast.AssignStmt{Lhs: []ast.Expr{h.reused[id]}, Tok: token.DEFINE, Rhs: []ast.Expr{ast.NewIdent(id.Name)}})
			}
		}
		list = append(list, s)
	}
	return list
}

// dropMisfits makes the names of a statement anew where its values do not suit the old variables, and reports whether there were any.
func (h *hoister) dropMisfits() (dropped bool) {
	for _, s := range h.statements {
		for _, id := range source.Made(s) {
			if h.reused[id] != nil && slices.ContainsFunc(h.errors, func(e types.Error) bool { return within(e.Pos, s) }) {
				delete(h.reused, id)
				dropped = true
			}
		}
	}
	return dropped
}

func (h *hoister) findVariables() {
	for i, s := range h.statements {
		for _, id := range source.Made(s) {
			all := h.variables[id.Name]
			if all == nil {
				h.names = append(h.names, id.Name)
				if old, ok := h.pkg.Scope().Lookup(id.Name).(*types.Var); ok {
					all = []*variable{{name: id.Name, at: -1, object: old, written: id.Name}}
					h.of[old] = all[0]
				}
			}
			v := &variable{name: id.Name, at: i, id: id, object: h.info.Defs[id]}
			if standIn := h.reused[id]; standIn != nil {
				// Where nothing could tell, a kept value is not changed, but gives only its type.
				if v.object = h.info.Defs[standIn]; all[len(all)-1].at >= 0 || h.Kept[id.Name].Shared || h.mentioned(id, i) {
					v.same = all[len(all)-1]
				}
			}
			if h.variables[id.Name] = append(all, v); v.object != nil {
				h.of[v.object] = v
			}
		}
	}
}

// mentioned reports whether the statements up to one have another identifier with the same name.
func (h *hoister) mentioned(id *ast.Ident, last int) bool {
	for _, s := range h.statements[:last+1] {
		for n := range ast.Preorder(s) {
			if other, ok := n.(*ast.Ident); ok && other != id && other.Name == id.Name {
				return true
			}
		}
	}
	return false
}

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
	default:
		return
	}
	h.problems = append(h.problems, h.problem(v.id.Pos(), "%s cannot be the name of a value that is kept, since %s; choose another", v.name, why))
}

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
			p.Made[name] = t
		}
		if t.Hidden != "" {
			continue
		}
		if h.end += "\nvar " + v.written + " " + h.written(h.typeOf(v)); v.start != nil {
			h.end += " = " + v.start.written
		}
		h.end, own = h.end+"\n", append(own, v.written)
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
			if id, ok := n.(*ast.Ident); ok && h.bound[id] != nil {
				h.call(id, h.bound[id])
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
