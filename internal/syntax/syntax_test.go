package syntax_test

import (
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/internal/syntax"
)

func TestAMethodKeepsItsTypeParameters(t *testing.T) {
	var text string
	for i := range 12 { // more than the errors after which a parser gives up
		text += fmt.Sprintf("func (b *Box[K]) M%d[T cmp.Ordered](x T) {}\n", i)
	}
	files := token.NewFileSet()
	files.AddFile("earlier", -1, 100)
	file, err := syntax.Parse(files, "", "package p\n"+text, 0)
	if err != nil || len(file.Decls) != 12 {
		t.Fatal(len(file.Decls), err)
	}
	constraint := file.Decls[11].(*ast.FuncDecl).Type.TypeParams.List[0].Type
	if at := files.Position(constraint.Pos()); types.ExprString(constraint) != "cmp.Ordered" || at.String() != "13:24" {
		t.Errorf("the constraint is %s, at %v", types.ExprString(constraint), at)
	}
	if _, err := syntax.Parse(files, "", "package p\n"+text+"var = 1", 0); err == nil || !strings.HasPrefix(err.Error(), "14:") {
		t.Errorf("a real error gives %v", err)
	}
}

func TestAnOutlineKnowsThePlaceAndTheWordsOfWhatDoesNotParse(t *testing.T) {
	declarations := []string{
		"func sign(x int) int {\n\treturn x < 0 ? -one : math.MaxInt\n}",
		"func (b Box) Open() { try os.Open(b.path) }",
		"var double = x => 2 * x",
		"type Shape = Circle | Square",
		"const fine = 1",
	}
	words := [][]string{{"one", "math.MaxInt"}, {"os.Open"}, {"x"}, {"Circle", "Square"}, {"fine"}}
	text := "package p\n" + strings.Join(declarations, " // a comment\n")
	file, err := syntax.Outline(token.NewFileSet(), "", text, parser.ParseComments)
	if err != nil || len(file.Decls) != len(declarations) {
		t.Fatal(len(file.Decls), err)
	}
	for i, decl := range file.Decls {
		var found []string
		for n := range ast.Preorder(decl) {
			if e, ok := n.(ast.Expr); ok {
				found = append(found, types.ExprString(e))
			}
		}
		if got := text[decl.Pos()-file.FileStart : decl.End()-file.FileStart]; got != declarations[i] ||
			slices.ContainsFunc(words[i], func(w string) bool { return !slices.Contains(found, w) }) {
			t.Errorf("%q is outlined as %q, with %q", declarations[i], got, found)
		}
	}
	if _, err := syntax.Outline(token.NewFileSet(), "", "package p\nfunc f() { if {", 0); err == nil {
		t.Error("an open bracket is taken for new syntax")
	}
}

func TestAnyTextIsReadAsTheParserReadsItOrBetter(t *testing.T) {
	word := rapid.SampledFrom(strings.Fields("func func var type const f g T ( ) ( ) [ ] { } { } . , ; = := ? 1 `a` \"b /* */ //"))
	if err := flag.Set("rapid.seed", "1"); err != nil {
		t.Fatal(err)
	}
	rapid.Check(t, func(t *rapid.T) {
		var text string
		for _, line := range rapid.SliceOfN(rapid.SliceOfN(word, 0, 9), 0, 3).Draw(t, "lines") {
			text += "\n" + rapid.SampledFrom([]string{"func f", "func (r T) m", "var v", "type T", ""}).Draw(t, "start") + " " + strings.Join(line, " ")
		}
		want, parseErr := parser.ParseFile(token.NewFileSet(), "", "package p"+text, 0)
		got, err := syntax.Outline(token.NewFileSet(), "", "package p"+text, 0)
		if parseErr == nil && (err != nil || len(got.Decls) != len(want.Decls)) {
			t.Fatalf("%v, with %d declarations of %d", err, len(got.Decls), len(want.Decls))
		}
		for _, decl := range got.Decls {
			if err == nil && (decl.End() <= decl.Pos() || decl.End() > got.FileEnd) {
				t.Fatalf("a declaration runs from %d to %d", decl.Pos(), decl.End())
			}
		}
	})
}
