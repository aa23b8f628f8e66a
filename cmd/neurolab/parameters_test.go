package main

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/instrument"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/workspace"
)

// checkedParameters returns the types that Go gives a parameters cell's variables, and the program that the kernel would build.
func checkedParameters(t *testing.T, cell string) (kinds map[string]string, file *ast.File, built string) {
	t.Helper()
	text, files := "package main\n"+cell+"\nfunc main() {}\n", token.NewFileSet()
	file, err := parser.ParseFile(files, "", text, 0)
	if err != nil {
		t.Fatal(err)
	}
	pkg, err := new(types.Config).Check("main", files, []*ast.File{file}, nil)
	if err != nil {
		t.Fatal(err)
	}
	kinds = map[string]string{}
	for _, name := range pkg.Scope().Names() {
		kinds[name] = pkg.Scope().Lookup(name).Type().String()
	}
	return kinds, file, instrument.Rewrite(text, instrument.Options{LiteralBytes: 3 << 10, PlainOnly: true}).Source
}

func TestAShippedParameterKeepsItsTypeAndItsBuildHoweverItIsWritten(t *testing.T) {
	spellings := map[string][]string{"int": {"1e5", "12"}, "uint64": {"1e5", "7"}, "float64": {"1", "2e3"}, "bool": {"true"}, "string": {`"x"`}}
	tried := 0
	for _, name := range workspace.Shipped() {
		original, err := workspace.Original(name)
		if err != nil {
			t.Fatal(err)
		}
		n, err := ipynb.Parse(original.Data)
		if err != nil {
			t.Fatal(err)
		}
		cell := n.Cells[slices.IndexFunc(n.Cells, func(c *ipynb.Cell) bool { return c.Tagged("parameters") })]
		saved := cell.Source
		kinds, file, built := checkedParameters(t, string(saved))
		for node := range ast.Preorder(file) {
			spec, _ := node.(*ast.ValueSpec)
			for i := 0; spec != nil && i < len(spec.Names); i++ {
				parameter, start := spec.Names[i].Name, file.Decls[0].Pos()
				if _, taken := instrument.Form(spec, i); spec.Type == nil || !taken || spellings[kinds[parameter]] == nil {
					t.Errorf("%s: %s must be a literal with its type written out", name, parameter)
				}
				for _, spelling := range spellings[kinds[parameter]] {
					edited := saved[:spec.Values[i].Pos()-start] + ipynb.Text(spelling) + saved[spec.Values[i].End()-start:]
					cell.Source = saved
					if err := notebook.Set(n, parameter, spelling); err != nil {
						t.Errorf("%s: %v", name, err)
					}
					for _, source := range []ipynb.Text{edited, cell.Source} {
						if now, _, again := checkedParameters(t, string(source)); fmt.Sprint(now) != fmt.Sprint(kinds) || again != built {
							t.Errorf("%s: with %s = %s, the types are %v, and the program is\n%s\nnot\n%s", name, parameter, spelling, now, again, built)
						}
					}
					tried++
				}
			}
		}
	}
	if tried == 0 {
		t.Error("no parameter was found")
	}
}
