package plain

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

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
	// same is the earlier variable that Go takes it to be, if any.
	same *variable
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
	// uses has the declarations' identifiers that mean one of them, and pointed the type of each name that they find through a pointer.
	uses     map[*ast.Ident]bool
	pointed  map[string]types.Type
	problems cells.Problems
}

// hoist returns the names that the cell's variables have in the program.
func hoist(f *file, p *Program) (own []string, err error) {
	h := &hoister{file: f, statements: f.main.Body.List, variables: map[string][]*variable{}, of: map[types.Object]*variable{}, pointed: map[string]types.Type{}}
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
		if own = append(own, h.declare(name, p)...); h.pointed[name] != nil {
			h.declarePointer(name)
		}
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
// A kept value is made anew instead, unless something could tell: another value, or the statements so far.
func (h *hoister) findReused() {
	h.reused = map[*ast.Ident]*ast.Ident{}
	made := map[string]bool{}
	for i, s := range h.statements {
		ids := source.Made(s)
		_, short := s.(*ast.AssignStmt)
		mixed := short && slices.ContainsFunc(ids, func(id *ast.Ident) bool { return !made[id.Name] && !h.Kept[id.Name].Above })
		for _, id := range ids {
			if k := h.Kept[id.Name]; mixed && (made[id.Name] || k.Above && (k.Shared || h.mentioned(id, i))) {
				h.reused[id] = ast.NewIdent(id.Name)
			}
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
				v.object, v.same = h.info.Defs[standIn], all[len(all)-1]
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
