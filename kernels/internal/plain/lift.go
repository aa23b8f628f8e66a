package plain

import (
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A Function is a literal that has been made a method. Its type has a pointer to each variable that it captures.
type Function struct {
	// Type and Method are Go, in which each package has its [Alias]. Imports has those by path.
	Type, Method string
	Imports      []string
	// Place is where it starts, and Inner has the names of those that it makes.
	Place cells.Place
	Inner []string
}

const (
	functionPrefix = Prefix + "Func"
	receiver       = Prefix + "Env"
	method         = Prefix + "Call"
)

// A lifter makes methods of the literals that may outlast the cell.
type lifter struct {
	*reach
	program *Program
	own     []string
	// lifted has what each literal captures, and names what its type is called.
	lifted map[*ast.FuncLit][]*types.Var
	names  map[*ast.FuncLit]string
}

func lift(r *reach, p *Program, own []string) {
	l := &lifter{reach: r, program: p, own: own, lifted: map[*ast.FuncLit][]*types.Var{}, names: map[*ast.FuncLit]string{}}
	var roots []ast.Node
	for _, root := range r.nodes {
		if !within(root.Pos(), r.syntax) || slices.Contains(roots, root) {
			continue
		}
		roots = append(roots, root)
		ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
			// One with a timed statement in it has been edited already.
			if literal, ok := n.(*ast.FuncLit); ok && !l.stays(literal, stack) && !strings.Contains(l.slice(n.Pos(), n.End()), cells.Timed) {
				if captured, ok := l.captures(literal); ok {
					l.lifted[literal] = captured
				}
			}
			return true
		})
	}
	slices.SortFunc(roots, func(a, b ast.Node) int { return int(a.Pos() - b.Pos()) })
	for _, root := range roots {
		l.edits = append(l.edits, l.changes(root, nil, nil)...)
	}
}

// stays reports whether a literal cannot outlast the cell, and so can stay as the compiler likes it best.
func (l *lifter) stays(literal *ast.FuncLit, stack []ast.Node) bool {
	switch parent := stack[len(stack)-1].(type) {
	case *ast.CallExpr:
		f, _ := calleeOf(l.info, parent).(*types.Func)
		if parent.Fun == literal || f == nil || f.Pkg() == nil || f.Pkg() == l.pkg {
			return parent.Fun == literal
		}
		returns, _ := holds(l.info.TypeOf(parent))
		return strings.HasSuffix(f.Pkg().Path(), "/notebooks/memo") || !returns && f.Signature().Recv() == nil
	case *ast.AssignStmt:
		i := slices.Index(parent.Rhs, ast.Expr(literal))
		if id, ok := parent.Lhs[max(i, 0)].(*ast.Ident); ok && i >= 0 && l.info.Defs[id] != nil {
			return l.onlyCalled(l.info.Defs[id], stack[len(stack)-2])
		}
	}
	return false
}

// onlyCalled reports whether a local variable is called in its scope, and neither passed on nor captured.
func (l *lifter) onlyCalled(o types.Object, scope ast.Node) bool {
	only := true
	ast.PreorderStack(scope, nil, func(n ast.Node, stack []ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && l.info.Uses[id] == o {
			call, _ := stack[len(stack)-1].(*ast.CallExpr)
			only = only && call != nil && call.Fun == id && !slices.ContainsFunc(stack, func(n ast.Node) bool { _, in := n.(*ast.FuncLit); return in })
		}
		return true
	})
	return only
}

// captures returns the variables of a literal that are declared around it. A cell's statements see kept values so too,
// and a closure therefore keeps the variable that it was made with, as in one function. It fails if the literal cannot be moved.
func (l *lifter) captures(literal *ast.FuncLit) (captured []*types.Var, ok bool) {
	for n := range ast.Preorder(literal) {
		id, _ := n.(*ast.Ident)
		o := l.info.Uses[id]
		v, variable := o.(*types.Var)
		switch {
		case o == nil || o.Pkg() != l.pkg || o.Parent() == nil || within(o.Pos(), literal) || slices.Contains(captured, v):
		case l.global(o) && (!within(literal.Pos(), l.main) || !l.isKept(o) && !slices.Contains(l.own, o.Name())):
		case variable && l.hidden(v.Type()) == "":
			captured = append(captured, v)
		case l.constant(o, Alias) == "":
			if imported, _ := o.(*types.PkgName); imported == nil || imported.Imported().Path() == "C" {
				return nil, false
			}
		}
	}
	return captured, true
}

// changes returns the edits for some code, which is that of a lifted literal if one is given.
// With a function to fill in, they are those for other programs, which have other imports and no line directives.
func (l *lifter) changes(code ast.Node, in *ast.FuncLit, lasting *Function) (edits []edit) {
	var selected *ast.Ident
	ast.Inspect(code, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			if _, lifted := l.lifted[n]; lifted && n != in {
				if edits = append(edits, edit{n.Pos(), n.End(), l.making(n, in)}); lasting != nil {
					lasting.Inner = append(lasting.Inner, l.names[n])
				}
				return false
			}
		case *ast.SelectorExpr:
			if x, ok := n.X.(*ast.Ident); ok {
				if _, imported := l.info.Uses[x].(*types.PkgName); imported {
					selected = n.Sel
				}
			}
		case *ast.Ident:
			if text := l.meaning(n, in, lasting); text != n.Name && n != selected {
				edits = append(edits, edit{n.Pos(), n.End(), text})
			}
		}
		return true
	})
	return edits
}

func (l *lifter) meaning(id *ast.Ident, in *ast.FuncLit, lasting *Function) string {
	o := l.info.Uses[id]
	if v, ok := o.(*types.Var); ok && slices.Contains(l.lifted[in], v) {
		return "(*" + receiver + "." + Tidy(v.Name()) + ")"
	}
	alias := l.alias
	if lasting != nil {
		alias = lasting.alias
	}
	switch imported, _ := o.(*types.PkgName); {
	case in != nil && o != nil && !within(o.Pos(), in) && l.constant(o, Alias) != "":
		return l.constant(o, alias)
	case lasting == nil || o == nil || o.Pkg() == nil:
		return id.Name
	case imported != nil:
		return lasting.alias(imported.Imported().Path())
	case o.Pkg() != l.pkg && o.Parent() == o.Pkg().Scope(): // it may have come by a dot import
		return lasting.alias(o.Pkg().Path()) + "." + id.Name
	}
	return Tidy(id.Name)
}

// constant returns the value of one that is declared inside a function, as Go, or else "".
func (l *lifter) constant(o types.Object, alias func(string) string) string {
	c, ok := o.(*types.Const)
	if !ok || c.Pkg() != l.pkg || l.global(c) || l.hidden(c.Type()) != "" {
		return ""
	}
	text := c.Val().ExactString()
	switch basic, _ := c.Type().(*types.Basic); {
	case c.Val().Kind() == constant.Complex:
		text = "1.0 * " + constant.Real(c.Val()).ExactString() + " + 1i * " + constant.Imag(c.Val()).ExactString()
	case basic != nil && basic.Kind() == types.UntypedRune:
		text = `'\x00' + ` + text
	case c.Val().Kind() == constant.Float || basic != nil && basic.Kind() == types.UntypedFloat:
		text = "1.0 * " + text // it may be written as a fraction
	}
	if basic, ok := c.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
		return "(" + text + ")"
	}
	return inGo(spelt(c.Type()), alias) + "(" + text + ")"
}

func (f *Function) alias(path string) string {
	if !slices.Contains(f.Imports, path) {
		f.Imports = append(f.Imports, path)
	}
	return Alias(path)
}

// making returns the expression that stands for a literal, inside another if one is given.
func (l *lifter) making(literal, in *ast.FuncLit) string {
	var fields []string
	for _, v := range l.lifted[literal] {
		if slices.Contains(l.lifted[in], v) {
			fields = append(fields, receiver+"."+Tidy(v.Name()))
		} else {
			fields = append(fields, "&"+v.Name())
		}
	}
	lines := strings.Repeat("\n", strings.Count(l.slice(literal.Pos(), literal.End()), "\n"))
	return "(" + l.declare(literal) + "{" + lines + strings.Join(fields, ", ") + "})." + method
}

var directive = regexp.MustCompile(`/\*line :\d+:\d+\*/`)

// declare adds a literal's type and method to the program, and returns the type's name, which is made from its code.
func (l *lifter) declare(literal *ast.FuncLit) string {
	if name := l.names[literal]; name != "" {
		return name
	}
	fields := func(alias func(string) string) string {
		var all []string
		for _, v := range l.lifted[literal] {
			all = append(all, Tidy(v.Name())+" *"+inGo(spelt(v.Type()), alias))
		}
		return " struct{" + strings.Join(all, "; ") + "}"
	}
	from := literal.Type.Params.Pos()
	f := Function{Place: l.Place(l.files.Position(from).Line)}
	body, layout := directive.ReplaceAllString(l.render(from, literal.End(), l.changes(literal, literal, &f)), ""), fields(f.alias)
	body = throughPointer.ReplaceAllString(body, "$1")
	name := fmt.Sprintf("%s%.6x", functionPrefix, sha256.Sum256([]byte(layout+body)))
	head := "func (" + receiver + " " + name + ") " + method
	f.Type, f.Method, l.names[literal] = "type "+name+layout, head+body, name

	code := l.render(from, literal.End(), l.changes(literal, literal, nil))
	if _, twice := l.program.Functions[name]; twice || l.pkg.Scope().Lookup(name) != nil {
		// The program has it already. This copy is for the imports that only it may use.
		head = "func (" + receiver + " " + name + ") _"
	} else {
		l.end += "\ntype " + name + fields(l.alias) + "\n"
	}
	l.lastly += "\n" + head + l.directive(from) + code + "\n"
	l.program.Functions[name] = f
	return name
}
