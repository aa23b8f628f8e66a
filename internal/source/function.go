package source

import (
	"errors"
	"go/ast"
	"go/token"
	"path/filepath"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/value"
)

// A Function is a function value, traced to its code.
type Function struct {
	// Captured has a name and a pointer for each local variable and type parameter that it captures, if the kernel tells them.
	Captured []Named

	// node is nil for a function of another package, which has a path and a name instead.
	node       ast.Node
	path, name string
	// told is set if Captured is complete.
	told bool
}

// Named is a value, and what the source calls it.
type Named struct {
	Name  string
	Value any
}

var (
	literalName = regexp.MustCompile(`\.(func)?\d+$`)
	plainName   = regexp.MustCompile(`^((?:.*/)?[^/.]+)\.([\pL\pN_]+)$`)

	errMethod = errors.New("a method value (call the method inside a function literal)")
	errUnseen = errors.New("a function whose captured values cannot be seen (make it inside the function, or declare it with func)")
)

// Trace finds a function's code. The error names, as a noun, a function that cannot be told from all others.
func (p *Program) Trace(f reflect.Value) (Function, error) {
	if number, captured := Inside().Literal(f.Interface()); captured != nil {
		return p.told(number, captured())
	}
	if method, err := value.FuncOf(f); err == nil && method.Path == "main" && method.Receiver.IsValid() {
		return p.method(method)
	}
	// The first instruction may be one of an inlined call.
	frames := runtime.CallersFrames([]uintptr{f.Pointer() + 1, 0})
	frame, more := frames.Next()
	for frame.Func == nil && more {
		frame, more = frames.Next()
	}
	switch name := plainName.FindStringSubmatch(frame.Function); {
	case strings.HasSuffix(frame.Function, "-fm"):
		return Function{}, errMethod
	case strings.Contains(frame.Function, "["):
		return Function{}, errors.New("an instance of a generic function (call it inside a function literal that is not in one)")
	case name != nil && name[1] != "main":
		return Function{path: name[1], name: name[2]}, nil
	case name != nil && len(p.top[name[2]]) == 1:
		return Function{node: p.top[name[2]][0]}, nil
	case strings.HasPrefix(frame.Function, "main.") && literalName.MatchString(frame.Function):
		return p.literalOn(frame.File, frame.Line, f.Type())
	}
	return Function{}, errUnseen
}

// method returns one of the notebook's, with its receiver. A closure that has been kept is such a one.
func (p *Program) method(m value.Func) (Function, error) {
	for _, n := range p.top[m.Type] {
		if f, ok := n.(*ast.FuncDecl); ok && f.Name.Name == m.Name {
			return Function{node: f, told: true, Captured: []Named{{"what a function captures", m.Receiver.Addr().Interface()}}}, nil
		}
	}
	return Function{}, errMethod
}

// Name returns a text that only a function with the same code has.
func (p *Program) Name(f Function) string {
	if f.node == nil {
		return f.path + "." + f.name
	}
	return p.Code(f.node)
}

// told returns the nth literal in the kernel's own file, with the values that it captures.
func (p *Program) told(number int, values []any) (Function, error) {
	for _, root := range p.roots {
		if name := p.files.File(root.FileStart).Name(); name != "main.go" && name != "main_test.go" {
			continue
		}
		literals := p.literals[root]
		if number < 1 || number > len(literals) {
			break
		}
		f := Function{node: literals[number-1], told: true}
		names := slices.Concat(Captured(root, f.node), p.typeParametersAt(f.node.Pos()))
		if len(names) != len(values) {
			break
		}
		for i, name := range names {
			f.Captured = append(f.Captured, Named{name, values[i]})
		}
		return f, nil
	}
	return Function{}, errors.New("a function whose source has been replaced")
}

// literalOn returns the literal whose first instruction is on a line: the one
// that starts there, or else the one around it, since a short one has no prologue.
func (p *Program) literalOn(file string, line int, t reflect.Type) (Function, error) {
	var starting, around []ast.Node
	for _, root := range p.roots {
		for _, f := range p.literals[root] {
			if f.Type.Params.NumFields() != t.NumIn() || f.Type.Results.NumFields() != t.NumOut() {
				continue
			}
			switch from, to := p.files.Position(f.Pos()), p.files.Position(f.End()); {
			case filepath.Base(from.Filename) != filepath.Base(file):
			case from.Line == line:
				starting = append(starting, f)
			case from.Line < line && line <= to.Line:
				around = append(around, f)
			}
		}
	}
	if starting == nil {
		starting = around
	}
	if len(starting) == 0 { // it is another package's, and was inlined here
		return Function{}, errUnseen
	}
	if len(starting) != 1 || p.typeParametersAt(starting[0].Pos()) != nil {
		return Function{}, errors.New("a function that cannot be found (write it in a cell, starting on a line of its own)")
	}
	return Function{node: starting[0]}, nil
}

// enclosing returns the innermost node around a position that is of some kind, if any is.
func (p *Program) enclosing(at token.Pos, is func(ast.Node) bool) []ast.Node {
	var found []ast.Node
	for _, root := range p.roots {
		ast.Inspect(root, func(n ast.Node) bool {
			holds := n != nil && n.Pos() <= at && at < n.End()
			if holds && is(n) {
				found = []ast.Node{n}
			}
			return holds
		})
	}
	return found
}

func (p *Program) typeParametersAt(at token.Pos) []string {
	for _, f := range p.enclosing(at, func(n ast.Node) bool { _, ok := n.(*ast.FuncDecl); return ok }) {
		return TypeParameters(f.(*ast.FuncDecl))
	}
	return nil
}

// Captured returns the local variables that a function uses, and that are declared outside it.
func Captured(file *ast.File, function ast.Node) []string {
	var names []string
	for u := range uses(function) {
		if id := u.name; id.Obj != nil && id.Obj.Kind == ast.Var && declaredOutside(id, function) &&
			file.Scope.Lookup(id.Name) != id.Obj && !slices.Contains(names, id.Name) { //nolint:staticcheck // scopes need no type checker
			names = append(names, id.Name)
		}
	}
	return names
}

func declaredOutside(id *ast.Ident, n ast.Node) bool {
	at := id.Obj.Pos()
	return at.IsValid() && (at < n.Pos() || at >= n.End())
}

// TypeParameters returns the names of a function's type parameters, or of its receiver's.
func TypeParameters(decl ast.Decl) []string {
	var names []string
	add := func(id *ast.Ident) {
		if id.Name != "_" {
			names = append(names, id.Name)
		}
	}
	f, ok := decl.(*ast.FuncDecl)
	if !ok {
		return nil
	}
	if f.Recv != nil && len(f.Recv.List) > 0 {
		own := true // the first name is the type's
		for n := range ast.Preorder(f.Recv.List[0].Type) {
			if id, ok := n.(*ast.Ident); ok && !own {
				add(id)
			} else if ok {
				own = false
			}
		}
	}
	if f.Type.TypeParams != nil {
		for _, field := range f.Type.TypeParams.List {
			for _, id := range field.Names {
				add(id)
			}
		}
	}
	return names
}
