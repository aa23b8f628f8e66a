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
	f.check()
	// calls has the identifiers that mean a built-in function, and hidden the values that are in their way.
	calls, hidden := map[*ast.Ident]bool{}, map[types.Object]bool{}
	for n := range ast.Preorder(f.syntax) {
		switch n := n.(type) {
		case *ast.SelectorExpr:
			if x, ok := n.X.(*ast.Ident); ok && f.isKept(f.info.Uses[x]) && f.info.Uses[n.Sel] == nil {
				if path := resolve(x.Name, []string{n.Sel.Name}); path != "" {
					f.replace(x.Pos(), x.End(), f.alias(path))
				}
			}
		case *ast.CallExpr:
			if id, ok := n.Fun.(*ast.Ident); ok && f.isKept(f.info.Uses[id]) && types.Universe.Lookup(id.Name) != nil {
				if _, function := f.info.Uses[id].Type().Underlying().(*types.Signature); !function {
					calls[id], hidden[f.info.Uses[id]] = true, true
				}
			}
		}
	}
	d.Kept = maps.Clone(d.Kept)
	for n := range ast.Preorder(f.syntax) {
		if id, ok := n.(*ast.Ident); ok && hidden[f.info.ObjectOf(id)] && !calls[id] {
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
