package instrument

import (
	"fmt"
	"go/ast"
	"slices"
	"strconv"
)

// watchStdin has a program that mentions its standard input say when it waits there.
func (r *rewriter) watchStdin() {
	if r.WatchesStdin = r.mentions("os", "Stdin") || r.mentions("fmt", "Scan", "Scanf", "Scanln"); r.WatchesStdin {
		timers := r.mentions("time", "After", "AfterFunc", "NewTimer", "NewTicker", "Tick") ||
			r.mentions("context", "WithTimeout", "WithTimeoutCause", "WithDeadline", "WithDeadlineCause")
		r.first = append(r.first, fmt.Sprintf("var _ = %s.WatchStdin(%t)", alias, timers))
	}
}

// mentions reports whether the program names any of some symbols of a standard package, whose path is its name.
func (r *rewriter) mentions(path string, symbols ...string) bool {
	var names []string
	for _, spec := range r.file.Imports {
		switch imported, _ := strconv.Unquote(spec.Path.Value); { // it has parsed
		case imported != path:
		case spec.Name != nil:
			names = append(names, spec.Name.Name)
		default:
			names = append(names, path)
		}
	}
	if names == nil {
		return false
	}
	for n := range ast.Preorder(r.file) {
		qualifier, symbol := ".", ""
		switch n := n.(type) {
		case *ast.Ident:
			symbol = n.Name
		case *ast.SelectorExpr:
			if x, ok := n.X.(*ast.Ident); ok {
				qualifier, symbol = x.Name, n.Sel.Name
			}
		}
		if slices.Contains(symbols, symbol) && slices.Contains(names, qualifier) {
			return true
		}
	}
	return false
}
