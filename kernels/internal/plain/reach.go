package plain

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"github.com/neurolab-go/neurolab/internal/source"
)

// declarations has the code of each package-level name and method.
type declarations struct {
	*file
	code    map[types.Object]ast.Node
	methods map[types.Object][]types.Object
	// starts has what runs before main.
	starts []ast.Node
}

func (f *file) declarations() *declarations {
	d := &declarations{file: f, code: map[types.Object]ast.Node{}, methods: map[types.Object][]types.Object{}}
	for _, file := range append([]*ast.File{f.syntax}, f.others...) {
		for _, decl := range file.Decls {
			switch decl := decl.(type) {
			case *ast.FuncDecl:
				d.function(decl)
			case *ast.GenDecl:
				d.general(decl)
			}
		}
	}
	return d
}

func (d *declarations) function(decl *ast.FuncDecl) {
	o, _ := d.info.Defs[decl.Name].(*types.Func)
	switch {
	case decl.Recv == nil && decl.Name.Name == "init":
		d.starts = append(d.starts, decl)
	case o != nil && o.Signature().Recv() != nil:
		if named, ok := types.Unalias(pointee(o.Signature().Recv().Type())).(*types.Named); ok {
			d.methods[named.Obj()] = append(d.methods[named.Obj()], o)
		}
		fallthrough
	case o != nil:
		d.code[o] = decl
	}
}

func pointee(t types.Type) types.Type {
	if p, ok := t.Underlying().(*types.Pointer); ok {
		return p.Elem()
	}
	return t
}

func (d *declarations) general(decl *ast.GenDecl) {
	for _, spec := range decl.Specs {
		switch s := spec.(type) {
		case *ast.TypeSpec:
			d.code[d.info.Defs[s.Name]] = s
		case *ast.ValueSpec:
			for _, name := range s.Names {
				d.code[d.info.Defs[name]] = s
			}
			if decl.Tok == token.VAR && s.Values != nil {
				d.starts = append(d.starts, s)
			}
		}
	}
	delete(d.code, nil)
}

// A reach is some code, and the declarations that it leads to.
type reach struct {
	*declarations
	// sure leaves out what is only there to be called by others: function literals, and methods that are not named.
	sure  bool
	nodes []ast.Node
	seen  map[types.Object]bool
}

func (d *declarations) reach(sure bool, from ...ast.Node) *reach {
	r := &reach{declarations: d, sure: sure, nodes: slices.Clone(from), seen: map[types.Object]bool{}}
	for i := 0; i < len(r.nodes); i++ { //nolint:intrange // the list grows
		r.inspect(r.nodes[i], func(n ast.Node) {
			if id, ok := n.(*ast.Ident); ok {
				r.add(r.info.Uses[id])
			}
		})
	}
	return r
}

func (r *reach) add(o types.Object) {
	if f, ok := o.(*types.Func); ok {
		o = f.Origin()
	}
	if r.code[o] == nil || r.seen[o] {
		return
	}
	r.seen[o] = true
	if _, variable := o.(*types.Var); !variable || !r.sure { // an initialiser has run before
		r.nodes = append(r.nodes, r.code[o])
	}
	if r.sure {
		return
	}
	for _, method := range r.methods[o] {
		r.add(method)
	}
	if r.isKept(o) {
		r.add(r.pkg.Scope().Lookup(LinksOf(r.Kept[o.Name()].Name)))
	}
}

func (r *reach) inspect(root ast.Node, visit func(ast.Node)) {
	var called ast.Node
	ast.Inspect(root, func(n ast.Node) bool {
		if call, ok := n.(*ast.CallExpr); ok {
			called = ast.Unparen(call.Fun)
		}
		if _, literal := n.(*ast.FuncLit); n == nil || literal && r.sure && n != called {
			return false
		}
		visit(n)
		return true
	})
}

// each visits all the code.
func (r *reach) each(visit func(ast.Node)) {
	for _, n := range r.nodes {
		r.inspect(n, visit)
	}
}

// assigned returns the package-level variables that the code assigns to, or to a part of, and unless it is sure, those whose addresses it takes.
func (r *reach) assigned() (all []types.Object) {
	r.each(func(n ast.Node) {
		var targets []ast.Expr
		switch n := n.(type) {
		case *ast.AssignStmt:
			targets = n.Lhs
		case *ast.IncDecStmt:
			targets = []ast.Expr{n.X}
		case *ast.RangeStmt:
			targets = []ast.Expr{n.Key, n.Value}
		case *ast.UnaryExpr:
			if n.Op == token.AND && !r.sure {
				targets = []ast.Expr{n.X}
			}
		}
		for _, e := range targets {
			if o := r.info.Uses[source.Root(e)]; r.global(o) && !slices.Contains(all, o) {
				all = append(all, o)
			}
		}
	})
	return all
}

// passed returns the package-level variables that the code hands to a call which is a statement, does more than print or show, and could change them.
func (r *reach) passed() (all []types.Object) {
	r.each(func(n ast.Node) {
		statement, _ := n.(*ast.ExprStmt)
		if statement == nil {
			return
		}
		call, _ := statement.X.(*ast.CallExpr)
		callee := calleeOf(r.info, call)
		if callee == nil || shows.MatchString(callee.Name()) {
			return
		}
		for _, e := range append([]ast.Expr{call.Fun}, call.Args...) {
			if address, ok := e.(*ast.UnaryExpr); ok && address.Op == token.AND {
				e = address.X
			} else if _, basic := r.info.TypeOf(e).(*types.Basic); basic {
				continue
			}
			if v, ok := r.info.Uses[source.Root(e)].(*types.Var); ok && r.global(v) {
				all = append(all, v)
			}
		}
	})
	return all
}

var shows = regexp.MustCompile(`^(Show|Save|[Pp]rint|Log|Note|Warn)`)
