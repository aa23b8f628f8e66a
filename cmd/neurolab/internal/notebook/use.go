package notebook

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/internal/syntax"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A Use is the first thing that a notebook does with a parameter as a path.
type Use int

// The uses.
const (
	// Unknown is for one that goes to no function whose name tells.
	Unknown Use = iota
	Input
	Output
	// Part is for one that is joined to the end of another path.
	Part
)

// These match the functions that take a path, in the standard library, in ours, and by custom.
var (
	writer = regexp.MustCompile(`\.(Create|WriteFile|Mkdir|Save|Export)\w*$`)
	reader = regexp.MustCompile(`\.(Open|Read|Load|Glob|Walk|DirFS)\w*$|^memo\.File$`)
	// A relay returns a path that starts as its first argument does.
	relay = regexp.MustCompile(`^(string|filepath\.(Clean|Join|FromSlash)|strings\.TrimSpace)$`)
)

// UseOf follows a parameter through the cells in order, into other variables and the notebook's own functions.
func UseOf(n *ipynb.Notebook, parameter string) Use {
	t := tracer{parameter: parameter, functions: map[string]*ast.FuncDecl{}, entered: map[[2]string]bool{}}
	var code []ast.Node
	for _, c := range n.Cells {
		split, err := cells.SplitPlain(string(c.Source))
		if !runs(c) || err != nil {
			continue
		}
		file, _ := syntax.Parse(token.NewFileSet(), "", split.Go, 0) // running it will say what is wrong
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && !source.IsMain(f) {
				t.functions[f.Name.Name] = f
			} else {
				code = append(code, decl)
			}
		}
	}
	return t.first(aliases{parameter: true}, code...)
}

type tracer struct {
	parameter string
	functions map[string]*ast.FuncDecl
	// entered has each function that has been looked at, with the name that the path had in it.
	entered map[[2]string]bool
}

// aliases are the variables that hold the path, or a list of such.
type aliases map[string]bool

func (a aliases) hold(e ast.Expr) bool {
	switch e := e.(type) {
	case *ast.Ident:
		return a[e.Name]
	case *ast.IndexExpr:
		return a.hold(e.X)
	case *ast.CallExpr:
		return len(e.Args) > 0 && relay.MatchString(types.ExprString(e.Fun)) && a.hold(e.Args[0])
	}
	return false
}

func (a aliases) assign(to, from ast.Expr) {
	if id, ok := to.(*ast.Ident); ok && a.hold(from) {
		a[id.Name] = true
	}
}

func (t tracer) first(names aliases, code ...ast.Node) Use {
	for _, root := range code {
		for node := range ast.Preorder(root) {
			use := Unknown
			switch n := node.(type) {
			case *ast.AssignStmt:
				names.assign(n.Lhs[0], n.Rhs[0])
			case *ast.RangeStmt:
				names.assign(n.Value, n.X)
			case *ast.ValueSpec:
				if n.Values != nil {
					names.assign(n.Names[0], n.Values[0])
				}
			case *ast.CallExpr:
				use = t.call(n, slices.IndexFunc(n.Args, names.hold))
			case *ast.Ident: // a function that is handed on may be called too
				use = t.enter(n.Name, -1)
			}
			if use != Unknown {
				return use
			}
		}
	}
	return Unknown
}

// call tells what a call does with the path, which is one of its arguments, or none at -1.
func (t tracer) call(c *ast.CallExpr, argument int) Use {
	name := types.ExprString(c.Fun)
	switch id, own := c.Fun.(*ast.Ident); {
	case argument < 0:
	case own:
		return t.enter(id.Name, argument)
	case name == "filepath.Join" && argument > 0:
		return Part
	case writer.MatchString(name), name == "os.OpenFile" && len(c.Args) == 3 && creates.MatchString(types.ExprString(c.Args[1])):
		return Output
	case reader.MatchString(name) && argument == 0: // a later one may be a channel's name
		return Input
	}
	return Unknown
}

var creates = regexp.MustCompile(`\bO_CREATE\b`)

// enter looks in one of the notebook's functions, which has the path as one of its parameters, or at -1 only as the notebook's.
func (t tracer) enter(function string, argument int) Use {
	f, name := t.functions[function], t.parameter
	if f == nil || f.Body == nil {
		return Unknown
	}
	var own []string
	for _, field := range f.Type.Params.List {
		for _, id := range field.Names {
			own = append(own, id.Name)
		}
	}
	if argument >= 0 && own != nil {
		name = own[min(argument, len(own)-1)]
	} else if slices.Contains(own, name) {
		return Unknown
	}
	if t.entered[[2]string{function, name}] {
		return Unknown
	}
	t.entered[[2]string{function, name}] = true
	return t.first(aliases{name: true}, f.Body)
}
