package source

import (
	"go/ast"
	"slices"
	"strings"
)

// A Reach is some code, and all that it can call or read.
type Reach struct {
	nodes   []ast.Node
	imports []string
	// variables are the package-level ones at which it stops, since their values are known.
	variables []string
}

// reach follows the names in some nodes, and some package-level names besides.
// It does not go into the initialiser of a variable whose value is known.
func (p *Program) reach(nodes []ast.Node, names []string, known func(variable string) bool) Reach {
	r := Reach{imports: slices.Concat(p.imports["_"], p.imports["."])}
	add := func(nodes ...ast.Node) {
		for _, n := range nodes {
			if !slices.Contains(r.nodes, n) {
				r.nodes = append(r.nodes, n)
			}
		}
	}
	addName := func(name string) {
		if p.variable(name) == nil || !known(name) {
			add(p.top[name]...)
		} else if !slices.Contains(r.variables, name) {
			r.variables = append(r.variables, name)
		}
	}
	add(nodes...)
	for _, name := range names {
		addName(name)
	}
	for i := 0; i < len(r.nodes); i++ { //nolint:intrange // the list grows
		within := r.nodes[i]
		p.names(within, func(e ast.Expr) bool {
			pkg, _ := p.qualifier(e)
			switch e := e.(type) {
			case *ast.SelectorExpr:
				if pkg != "" {
					r.imports = append(r.imports, p.pathsOf(pkg)...)
				}
			case *ast.Ident:
				if p.global(e) {
					addName(e.Name)
				} else if e.Obj.Kind != ast.Var && declaredOutside(e, within) {
					add(p.enclosing(e.Obj.Pos(), isGeneral)...) // a local constant or type
				}
			}
			return true
		})
	}
	return r
}

func isGeneral(n ast.Node) bool {
	_, ok := n.(*ast.GenDecl)
	return ok
}

// names visits the expressions in a node, outer ones first, but not the name
// after a dot or a package's name before one. It goes into those for which visit returns true.
func (p *Program) names(node ast.Node, visit func(ast.Expr) bool) {
	ast.Inspect(node, func(n ast.Node) bool {
		switch e := n.(type) {
		case *ast.SelectorExpr:
			if pkg, _ := p.qualifier(e); visit(e) && pkg == "" {
				p.names(e.X, visit)
			}
			return false
		case *ast.Ident:
			return e.Name != "_" && visit(e)
		case ast.Expr:
			return visit(e)
		}
		return true
	})
}

// pathsOf returns the packages that a name may stand for.
func (p *Program) pathsOf(pkg string) []string {
	if paths := p.imports[pkg]; paths != nil {
		return paths
	}
	var all []string // its path does not tell its name
	for _, paths := range p.imports {
		all = append(all, paths...)
	}
	slices.Sort(all)
	return all
}

// variable returns the declaration of a package-level variable, or nil.
func (p *Program) variable(name string) *ast.ValueSpec {
	for _, n := range p.top[name] {
		if v, ok := n.(*ast.ValueSpec); ok {
			return v
		}
	}
	return nil
}

// Executed returns all that the program can run: main, and what runs before it.
func (p *Program) Executed() Reach {
	var initialised []ast.Node
	for _, nodes := range p.top {
		for _, n := range nodes {
			if v, ok := n.(*ast.ValueSpec); ok && calls(v) {
				initialised = append(initialised, n)
			}
		}
	}
	roots := []string{"main", "init"}
	if slices.ContainsFunc(p.roots, func(f *ast.File) bool { return strings.HasSuffix(p.files.File(f.FileStart).Name(), "_test.go") }) {
		for name := range p.top {
			roots = append(roots, name)
		}
	}
	return p.reach(initialised, roots, func(string) bool { return false })
}

func calls(n ast.Node) bool {
	for inner := range ast.Preorder(n) {
		if _, ok := inner.(*ast.CallExpr); ok {
			return true
		}
	}
	return false
}
