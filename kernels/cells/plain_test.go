package cells_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

func ExampleSplitPlain() {
	cell, _ := cells.SplitPlain("x := twice(2)\nfunc twice(n int) int { return 2 * n }\nx + 1")
	parsed, _ := cell.Parse()
	fmt.Println(cell.Plain, parsed.Declarations[0].Keys, parsed.Locals)
	// Output: true [twice] [x]
}

// Each has the name N once.
var (
	declarations = []string{
		"func N() { a := 1; _ = a }", "func (t *T) N() T {\n\treturn T{}\n}", "type N struct{ a, b int }", "const (\n\tN = `\n%x; y := 1`\n)", "// func main() {\nfunc N[T any]() {}",
	}
	statements = []string{
		"N := `é;`", "for i := 0; i < N; i++ {\n\tf(i)\n}", "func() T { return N }()", "func(a int) G[int] { N(); return nil }(1)", "if x := 1; func() bool { return N }() {\n} else {\n}",
		"(N).f(\n\t1,\n)", "/* type T int\n*/ N++", "{ type T int; N() }",
	}
	separators = []string{"\n", "; ", " // func f() {\n", "\n\n\t", " /* a\nb */ ", ";\n%env A 1\n"}
)

func TestEachPartOfAPlainCellKeepsItsPlaceAndKind(t *testing.T) {
	for seed := range uint64(2000) {
		rng, text := rand.New(rand.NewPCG(seed, 14)), ""
		want, plain := map[string]string{}, false
		for n := range 1 + rng.IntN(5) {
			name, pieces, runs := fmt.Sprint("name", n), declarations, rng.IntN(2) == 0
			if plain = plain || runs; runs {
				pieces = statements
			}
			text += strings.Replace(pieces[rng.IntN(len(pieces))], "N", name, 1) + separators[rng.IntN(len(separators))]
			before, _, _ := strings.Cut(text, name)
			want[name] = fmt.Sprint(runs, strings.Count(before, "\n")+1, len(before)-strings.LastIndexByte(before, '\n'))
		}
		cell, err := cells.SplitPlain(text)
		files := token.NewFileSet()
		file, parseErr := parser.ParseFile(files, "", cell.Go, 0)
		if other, _ := cells.Split(text); err != nil || parseErr != nil || cell.Plain != plain || !plain && other.Go != cell.Go {
			t.Fatalf("seed %d: %v, %v, plain: %t, in\n%s", seed, err, parseErr, cell.Plain, text)
		}
		for i, decl := range file.Decls {
			for n := range ast.Preorder(decl) {
				if id, ok := n.(*ast.Ident); ok && want[id.Name] != "" {
					at := files.Position(id.Pos())
					if got := fmt.Sprint(plain && i == len(file.Decls)-1, cell.Line(at.Line), at.Column); got == want[id.Name] {
						delete(want, id.Name)
					}
				}
			}
		}
		if len(want) > 0 {
			t.Fatalf("seed %d: %v are not where they should be in\n%s", seed, want, text)
		}
		// Any text at all is divided or refused.
		cut := rng.IntN(len(text))
		if cell, err := cells.SplitPlain(string(slices.Delete([]byte(text), cut, min(cut+rng.IntN(4), len(text))))); err == nil {
			_, _ = cell.Parse()
		}
	}
}
