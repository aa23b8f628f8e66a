package instrument

import (
	"fmt"
	"go/ast"
	"strings"

	"github.com/neurolab-go/neurolab/internal/source"
)

// setLogger has package os report to a [support.Logger].
const setLogger = "internal/testlog.SetLogger"

// LinkFlags returns what the linker needs for a rewritten program.
func LinkFlags(rewritten string) []string {
	if strings.Contains(rewritten, setLogger) {
		return []string{"-checklinkname=0"}
	}
	return nil
}

// offerInside lets a running program find its package-level variables by name,
// and what is captured by each function literal that memo.Do could take.
func (r *rewriter) offerInside() {
	r.first = append(r.first, "var _ = "+alias+".Offer(neurolabVariables{}, neurolabSetLogger)")
	r.imports = `; import _ "unsafe"`
	r.last += "\n//go:linkname neurolabSetLogger " + setLogger + "\nfunc neurolabSetLogger(" + alias + ".Logger)\n"
	r.last += "\ntype neurolabVariables struct{}\n\nfunc (neurolabVariables) Variable(neurolabName string) interface{} {\n\tswitch neurolabName {\n"
	for spec := range r.variables() {
		for _, name := range spec.Names {
			if name.Name != "_" {
				r.last += fmt.Sprintf("\tcase %q:\n\t\treturn &%[1]s\n", name.Name)
			}
		}
	}
	r.last += "\t}\n\treturn nil\n}\n"

	number := 0
	for _, decl := range r.file.Decls {
		var called ast.Node // one that is called where it stands is given to nobody
		for n := range ast.Preorder(decl) {
			if call, ok := n.(*ast.CallExpr); ok {
				called = call.Fun
			}
			f, ok := n.(*ast.FuncLit)
			if ok {
				number++
			}
			if ok && n != called && computes(f.Type) && !recovers(f) {
				var captured []string
				for _, name := range source.Captured(r.file, f) {
					captured = append(captured, "&"+name)
				}
				for _, name := range source.TypeParameters(decl) {
					captured = append(captured, "(*"+name+")(nil)") // which tells one instance from another
				}
				r.replace(f.Pos(), f.Pos(), alias+".Closure(")
				r.replace(f.End(), f.End(), fmt.Sprintf(", %d, func() []interface{} { return []interface{}{%s} })", number, strings.Join(captured, ", ")))
			}
		}
	}
}

// computes reports whether a function takes nothing, and returns a value and an error.
func computes(f *ast.FuncType) bool {
	if f.Params.NumFields() != 0 || f.Results.NumFields() != 2 {
		return false
	}
	last, ok := f.Results.List[len(f.Results.List)-1].Type.(*ast.Ident)
	return ok && last.Name == "error"
}

// recovers reports whether a function itself calls recover, which would do nothing under another's frame.
func recovers(f *ast.FuncLit) (found bool) {
	ast.Inspect(f.Body, func(n ast.Node) bool {
		id, _ := n.(*ast.Ident)
		_, inner := n.(*ast.FuncLit)
		found = found || id != nil && id.Name == "recover"
		return !inner
	})
	return found
}
