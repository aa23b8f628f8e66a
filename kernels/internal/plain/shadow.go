package plain

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// Unshadow returns a draft in which a kept value does not hide the package or the built-in function whose name it has,
// wherever the code cannot mean the value: time.Now() after time := 2, or max(a, b) after max := 3.
// A function from an earlier cell so goes on meaning what it did.
func (l *Lowerer) Unshadow(d Draft, resolve cells.Resolver) (Draft, error) {
	packages, err := d.Packages(d.Imports)
	if err != nil {
		return d, err
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	l.use(packages)
	p := &Program{Source: d.Source, Imports: slices.Clone(d.Imports)}
	f := l.read(d, p)
	hidden := f.builtinCalls()
	for n := range ast.Preorder(f.syntax) {
		if s, ok := n.(*ast.SelectorExpr); ok && f.info.Uses[s.Sel] == nil {
			if x, ok := s.X.(*ast.Ident); ok && f.isKept(f.info.Uses[x]) {
				if path := resolve(x.Name, []string{s.Sel.Name}); path != "" {
					f.replace(x.Pos(), x.End(), f.alias(path))
				}
			}
		}
	}
	d.Kept = maps.Clone(d.Kept) // the file's stay as they are
	for n := range ast.Preorder(f.syntax) {
		if id, ok := n.(*ast.Ident); ok && hidden[id.Name] && f.isKept(f.info.ObjectOf(id)) {
			name := Prefix + "00_" + id.Name
			f.replace(id.Pos(), id.End(), name)
			d.Kept[name] = Kept{Name: id.Name}
			delete(d.Kept, id.Name)
		}
	}
	f.finish(p)
	program := *d.Program
	program.Source, program.Imports, d.Program = p.Source, p.Imports, &program
	return d, nil
}

// builtinCalls checks the types, and returns the names of the built-in functions that are called though a value has
// their name. It takes each such call's name out of the syntax, since the checker would not look at its arguments.
func (f *file) builtinCalls() map[string]bool {
	hidden := map[string]bool{}
	for again := true; again; {
		f.check()
		again = false
		for n := range ast.Preorder(f.syntax) {
			call, _ := n.(*ast.CallExpr)
			if call == nil {
				continue
			}
			if id, ok := call.Fun.(*ast.Ident); ok && f.isKept(f.info.Uses[id]) && types.Universe.Lookup(id.Name) != nil {
				if _, function := f.info.Uses[id].Type().Underlying().(*types.Signature); !function {
					hidden[id.Name], call.Fun, again = true, &ast.BadExpr{From: id.Pos(), To: id.End()}, true
				}
			}
		}
	}
	return hidden
}
