package source

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// Hidden returns what a function depends on that its code does not fix, and
// that is not listed after it in its call: "" if there is nothing. The call has
// so many inputs, and hasFile says that one of them stands for a file's content.
func (p *Program) Hidden(f ast.Node, r Reach, inputs int, hasFile bool) string {
	listed := p.listed(f, inputs)
	executed := p.Executed()
	for _, n := range r.nodes {
		var hidden string
		p.inspect(n, listed, n != f, func(inner ast.Node) {
			if hidden == "" {
				hidden = p.judge(inner, n, r, executed, hasFile)
			}
		})
		if hidden != "" {
			return hidden
		}
	}
	return ""
}

func (p *Program) judge(n, within ast.Node, r, executed Reach, hasFile bool) string {
	if pkg, member := p.qualifier(n); pkg != "" {
		switch name := pkg + "." + member; {
		case readsFile(pkg, member) && !hasFile:
			return "a file, through " + name + "; list it as memo.File(path)"
		case pkg == "os" && slices.Contains([]string{"Getenv", "LookupEnv", "Args", "Stdin"}, member), pkg == "flag":
			return name + "; read it outside the function, and list the value"
		case p.changed(pkg, Reach{}, executed, false):
			return "package " + pkg + ", of which a cell sets a variable"
		}
		return ""
	}
	id, ok := n.(*ast.Ident)
	if !ok || id.Name == "_" {
		return ""
	}
	advice := "the variable " + id.Name + "; list it after the function"
	if !p.global(id) {
		if at := id.Obj.Pos(); at.IsValid() && (at < within.Pos() || at >= within.End()) {
			if id.Obj.Kind == ast.Typ {
				return "the type " + id.Name + ", which is local; declare it above %%"
			}
			return advice
		}
		return ""
	}
	for _, decl := range p.top[id.Name] {
		if v, ok := decl.(*ast.ValueSpec); ok && v != within && (p.unsteady(v) || p.changed(id.Name, r, executed, !scalar(v))) {
			return advice
		}
	}
	return ""
}

var fileReader = regexp.MustCompile(`^(os\.(Open|Read)|datasets\.(Open|Load)|table\.(Open|Read))`)

func readsFile(pkg, member string) bool { return fileReader.MatchString(pkg + "." + member) }

// listed returns the code of each input that follows f in its call.
func (p *Program) listed(f ast.Node, inputs int) map[string]bool {
	listed := map[string]bool{}
	for _, root := range p.roots {
		for n := range ast.Preorder(root) {
			call, ok := n.(*ast.CallExpr)
			if !ok || len(call.Args) != inputs+1 {
				continue
			}
			id, named := call.Args[0].(*ast.Ident)
			if call.Args[0] != f && (!named || !slices.Contains(p.top[id.Name], f)) {
				continue
			}
			for _, arg := range call.Args[1:] {
				listed[p.Code(arg)] = true
				if inner, ok := arg.(*ast.CallExpr); ok && len(inner.Args) == 1 {
					if _, member := p.qualifier(inner.Fun); member == "File" {
						listed[p.Code(inner.Args[0])] = true
					}
				}
			}
		}
	}
	return listed
}

// inspect visits the names and qualified names in a node, save those within a
// listed expression. Outside the function itself, only a global can be listed.
func (p *Program) inspect(node ast.Node, listed map[string]bool, outside bool, visit func(ast.Node)) {
	if v, ok := node.(*ast.ValueSpec); ok && slices.ContainsFunc(v.Names, func(id *ast.Ident) bool { return listed[p.Code(id)] }) {
		return // its value is known, however it was made
	}
	ast.Inspect(node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.CallExpr, *ast.StarExpr:
			if root := rootOf(n); listed[p.Code(n)] && (!outside || root != nil && p.global(root)) {
				return false
			}
		case *ast.KeyValueExpr:
			// A key that is a bare name is a field's, unless a variable could be meant.
			if id, ok := n.Key.(*ast.Ident); ok && id.IsExported() {
				p.inspect(n.Value, listed, outside, visit)
				return false
			}
		}
		s, selects := n.(*ast.SelectorExpr)
		if pkg, _ := p.qualifier(n); selects && pkg == "" {
			p.inspect(s.X, listed, outside, visit)
		} else if n != nil {
			visit(n)
		}
		return !selects
	})
}

// rootOf returns the variable of which an expression is a part, or nil.
func rootOf(e ast.Node) *ast.Ident {
	for {
		switch x := e.(type) {
		case *ast.Ident:
			return x
		case *ast.SelectorExpr:
			e = x.X
		case *ast.IndexExpr:
			e = x.X
		case *ast.SliceExpr:
			e = x.X
		case *ast.StarExpr:
			e = x.X
		case *ast.ParenExpr:
			e = x.X
		default:
			return nil
		}
	}
}

// scalar reports whether a variable plainly shares no storage with its copies.
func scalar(v *ast.ValueSpec) bool {
	for n := range ast.Preorder(v) {
		switch n := n.(type) {
		case *ast.CompositeLit, *ast.ArrayType, *ast.MapType, *ast.StarExpr:
			return false
		case *ast.CallExpr:
			id, ok := n.Fun.(*ast.Ident)
			if !ok || !slices.Contains([]string{"int", "int64", "uint", "uint64", "float64", "string", "len"}, id.Name) {
				return false
			}
		}
	}
	return true
}

// unsteady reports whether a variable may start with another value in the next cell.
func (p *Program) unsteady(v *ast.ValueSpec) bool {
	if strings.Contains(p.comment(v), "//go:embed") {
		return true
	}
	if !calls(v) {
		return false
	}
	for _, node := range p.Reach([]ast.Node{v}).nodes {
		for n := range ast.Preorder(node) {
			pkg, member := p.qualifier(n)
			switch {
			case pkg == "time" && (member == "Now" || member == "Since"), pkg == "flag", pkg == "http", pkg == "exec":
				return true
			case pkg == "rand" && !strings.HasPrefix(member, "New") && member != "Rand":
				return true
			}
		}
	}
	return false
}

// comment returns the line before a declaration.
func (p *Program) comment(n ast.Node) string {
	file := p.files.File(n.Pos())
	line := file.PositionFor(n.Pos(), false).Line
	return string(p.text[file][file.Offset(file.LineStart(max(line-1, 1))):file.Offset(n.Pos())])
}

// changed reports whether the program may change a global. A variable that
// shares storage also counts as changed where code outside r hands it on.
func (p *Program) changed(name string, r, executed Reach, shares bool) bool {
	is := func(e ast.Expr) bool { id := rootOf(e); return id != nil && id.Name == name && p.global(id) }
	whole := func(e ast.Expr) bool {
		_, element := e.(*ast.IndexExpr)
		_, field := e.(*ast.SelectorExpr)
		return is(e) && !element && !field
	}
	found := false
	for _, node := range executed.nodes {
		for n := range ast.Preorder(node) {
			outside := shares && !slices.ContainsFunc(r.nodes, func(in ast.Node) bool { return in.Pos() <= n.Pos() && n.End() <= in.End() })
			switch n := n.(type) {
			case *ast.AssignStmt:
				found = found || slices.ContainsFunc(n.Lhs, is) || outside && slices.ContainsFunc(n.Rhs, whole)
			case *ast.IncDecStmt:
				found = found || is(n.X)
			case *ast.RangeStmt:
				found = found || n.Tok == token.ASSIGN && (is(n.Key) || is(n.Value))
			case *ast.UnaryExpr:
				found = found || n.Op == token.AND && is(n.X)
			case *ast.CallExpr:
				_, method := n.Fun.(*ast.SelectorExpr)
				found = found || outside && (method && is(n.Fun) || slices.ContainsFunc(n.Args, whole) && !p.onlyReads(n))
			}
		}
	}
	return found
}

// onlyReads reports whether a call is known to leave its arguments alone.
func (p *Program) onlyReads(call *ast.CallExpr) bool {
	for {
		if id, ok := call.Fun.(*ast.Ident); ok {
			return id.Name == "len" || id.Name == "cap"
		}
		if pkg, member := p.qualifier(call.Fun); pkg != "" {
			return slices.Contains([]string{"fmt", "plotting", "claims", "memo", "sweep", "live", "stat", "strings", "math"}, pkg) ||
				pkg == "slices" && slices.Contains([]string{"Clone", "Index", "Contains", "Max", "Min", "Concat", "Values", "Equal"}, member)
		}
		s, ok := call.Fun.(*ast.SelectorExpr)
		if !ok {
			return false
		}
		if call, ok = s.X.(*ast.CallExpr); !ok {
			return false
		}
	}
}
