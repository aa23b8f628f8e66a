package assist

import (
	"cmp"
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/plain"
)

// A Match is one way to finish a name.
type Match struct {
	Text string
	// Kind is one of JupyterLab's: "function", "module", "class" and so on.
	// Where several packages share a name, it goes on to say which: "function in os/signal".
	Kind   string
	Detail string
}

// Complete returns what has been typed of the name at the cursor, a byte offset
// in code, and the names that could stand there.
func (a Assistant) Complete(ctx context.Context, code string, cursor int) (typed string, matches []Match) {
	typed = wordBefore(code, cursor)
	start := cursor - len(typed)
	if line := code[strings.LastIndexByte(code[:start], '\n')+1 : start]; line == "%" || line == "%%" {
		for _, name := range a.Commands {
			matches = append(matches, Match{Text: name, Kind: "magic"})
		}
		return line + typed, narrow(matches, line+typed)
	}
	// A console's user may ask about a statement with no %% before it.
	for _, head := range []string{"", "%%\n"} {
		c := a.check(ctx, head+code[:start]+placeholder+code[cursor+len(wordAfter(code, cursor)):], len(head)+start)
		if c == nil {
			continue
		}
		if path := c.path(); len(path) > 1 {
			if id, ok := path[0].(*ast.Ident); ok && id.Name == placeholder {
				return typed, narrow(a.candidates(ctx, c, id, path[1]), typed)
			}
		}
	}
	return typed, nil
}

// narrow keeps the matches that start with what was typed: in its case, if any do.
func narrow(all []Match, typed string) []Match {
	for _, fold := range []func(string) string{strings.Clone, strings.ToLower} {
		seen := map[string]bool{"_": true, "main": true, placeholder: true}
		var kept []Match
		for _, m := range all {
			if strings.HasPrefix(fold(m.Text), fold(typed)) && !seen[m.Text] && !plain.Added(m.Text) {
				seen[m.Text], kept = true, append(kept, m)
			}
		}
		if kept != nil {
			return kept
		}
	}
	return nil
}

// candidates lists the nearest names first.
func (a Assistant) candidates(ctx context.Context, c *checked, id *ast.Ident, parent ast.Node) []Match {
	var objects []types.Object
	if s, ok := parent.(*ast.SelectorExpr); ok && s.Sel == id {
		if matches := a.namesakes(ctx, c, s.X); matches != nil {
			return matches
		}
		objects = c.selectable(s.X)
		slices.SortStableFunc(objects, func(a, b types.Object) int { return cmp.Compare(a.Name(), b.Name()) })
		return c.matches(objects)
	}
	if literal, ok := parent.(*ast.CompositeLit); ok {
		objects = fields(c.info.TypeOf(literal), 1)
	}
	for scope := cmp.Or(c.pkg.Scope().Innermost(c.cursor), c.pkg.Scope()); scope != nil; scope = scope.Parent() {
		for _, name := range scope.Names() {
			if _, o := scope.LookupParent(name, c.cursor); o != nil {
				objects = append(objects, o)
			}
		}
	}
	matches := c.matches(objects)
	unwritten := map[string]string{}
	for name, paths := range a.Module.PackagePaths() {
		unwritten[name] = strings.Join(paths, ", ")
	}
	for _, packages := range []map[string]string{a.Memory.Imports(), unwritten} {
		for _, name := range slices.Sorted(maps.Keys(packages)) {
			if token.IsIdentifier(name) {
				matches = append(matches, Match{Text: name, Kind: "module", Detail: packages[name]})
			}
		}
	}
	for t := token.BREAK; t <= token.VAR; t++ {
		matches = append(matches, Match{Text: t.String(), Kind: "keyword"})
	}
	return matches
}

// namesakes returns what can follow x and a dot, if x is the name of several packages and no import says which.
// Only those count that have what the cell already takes from x. Where two have a symbol, the first is the one that a cell gets.
func (a Assistant) namesakes(ctx context.Context, c *checked, x ast.Expr) []Match {
	id, _ := x.(*ast.Ident)
	// An import that the cell does not write has no position.
	if name, ok := c.info.Uses[id].(*types.PkgName); !ok || name.Pos().IsValid() || a.Memory.Imports()[id.Name] != "" {
		return nil
	}
	paths := a.Module.PackagePaths()[id.Name]
	if len(paths) < 2 {
		return nil
	}
	importer, used := a.importer(ctx, paths), cells.UsesOf(c.cell)[id.Name]
	var all []Match
	for _, path := range paths {
		p, err := importer.Import(path)
		if err != nil || slices.ContainsFunc(used, func(s string) bool { return s != placeholder && p.Scope().Lookup(s) == nil }) {
			continue
		}
		// JupyterLab shows a match's kind, in a narrow column, and not its detail.
		folders := strings.Split(path, "/")
		short := strings.Join(folders[max(len(folders)-3, 0):], "/")
		for _, m := range c.matches(members(p)) {
			all = append(all, Match{Text: m.Text, Kind: unbroken.Replace(m.Kind + " in " + short), Detail: strings.TrimSpace(m.Detail + " in " + path)})
		}
	}
	slices.SortStableFunc(all, func(a, b Match) int { return cmp.Compare(a.Text, b.Text) })
	return all
}

// unbroken keeps JupyterLab from folding a kind over the match below.
var unbroken = strings.NewReplacer(" ", "\u00a0", "-", "\u2011")

func members(p *types.Package) (objects []types.Object) {
	for _, name := range p.Scope().Names() {
		objects = append(objects, p.Scope().Lookup(name))
	}
	return objects
}

// selectable returns what can follow x and a dot.
func (c *checked) selectable(x ast.Expr) []types.Object {
	var objects []types.Object
	if id, ok := x.(*ast.Ident); ok {
		if p, ok := c.info.Uses[id].(*types.PkgName); ok {
			return members(p.Imported())
		}
	}
	t := c.info.TypeOf(x)
	if t == nil {
		return nil
	}
	for _, method := range typeutil.IntuitiveMethodSet(t, nil) {
		objects = append(objects, method.Obj())
	}
	const deepest = 5 // a type can embed a pointer to itself
	return append(objects, fields(t, deepest)...)
}

// fields returns a struct's fields, and those promoted from so many levels.
func fields(t types.Type, levels int) []types.Object {
	if t == nil || levels == 0 {
		return nil
	}
	if p, ok := t.Underlying().(*types.Pointer); ok {
		t = p.Elem()
	}
	var all []types.Object
	if s, ok := t.Underlying().(*types.Struct); ok {
		for f := range s.Fields() {
			if all = append(all, f); f.Embedded() {
				all = append(all, fields(f.Type(), levels-1)...)
			}
		}
	}
	return all
}

func (c *checked) matches(objects []types.Object) []Match {
	var matches []Match
	for _, o := range objects {
		if !o.Exported() && o.Pkg() != nil && o.Pkg() != c.pkg {
			continue
		}
		m := Match{Text: o.Name(), Kind: "instance", Detail: types.TypeString(o.Type(), qualifier)}
		switch o := o.(type) {
		case *types.Func:
			m.Kind = "function"
		case *types.Builtin:
			m.Kind, m.Detail = "function", ""
		case *types.TypeName:
			m.Kind, m.Detail = "class", ""
		case *types.PkgName:
			m.Kind, m.Detail = "module", o.Imported().Path()
		}
		matches = append(matches, m)
	}
	return matches
}
