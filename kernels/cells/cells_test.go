package cells_test

import (
	"fmt"
	"go/parser"
	"go/token"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

func Example() {
	var memory cells.Memory
	var program *cells.Program
	for _, text := range []string{"const n = 1", "const n = 2\n%%\nfmt.Println(n)"} {
		cell, _ := cells.Split(text)
		parsed, _ := cell.Parse()
		memory = memory.Merge(parsed)
		program = memory.Compose(parsed, func(name string, _ []string) string { return name })
	}
	fmt.Print(strings.ReplaceAll(program.Source, "\n\n", "\n"))
	// Output:
	// package main
	// import flag "flag"
	// import fmt "fmt"
	// const n = 2
	// func main() { flag.Parse()
	// fmt.Println(n)
	// }
}

func TestArgumentsComeBackAsTheyWereQuoted(t *testing.T) {
	rng, letters := rand.New(rand.NewPCG(1, 1)), []rune("an \t\n\"\\%é神")
	quote := strings.NewReplacer(`\`, `\\`, `"`, `\"`, "\n", `\n`, "\t", `\t`)
	for range 2000 {
		var want []string
		line := "%args"
		for range rng.IntN(4) {
			word := make([]rune, rng.IntN(5))
			for i := range word {
				word[i] = letters[rng.IntN(len(letters))]
			}
			want, line = append(want, string(word)), line+` "`+quote.Replace(string(word))+`"`
		}
		cell, err := cells.Split(line)
		if err != nil {
			t.Fatal(err)
		}
		if got, err := cell.Commands[0].Args(); err != nil || !slices.Equal(got, want) {
			t.Fatalf("%s gave %q, %v", line, got, err)
		}
	}
}

// Whatever cells are accepted, in whatever order, make a program that parses, and whose lines lead back to theirs.
func TestAcceptedCellsMakeAProgram(t *testing.T) {
	pieces := []string{
		"%%", "%env A 1", "!ls \\", "//gonb:%ls", "%exec f", "", "// note", "/*", "*/", "`", "var s = `", "package p", "}", "(", ")",
		"var a, b = 1, 2", "var (\n\tb int // é\n)", "const (\n\t_ = iota\n\ta\n\tc\n)", "const c = 1; type T int", "func (T) f() {}", "func f() {}",
		"func init_a() {}", `import "fmt"`, `import ( . "math"; _ "embed" )`, "var _ = fmt.Sprint()", "a++", "func main() {}",
	}
	rng, accepted := rand.New(rand.NewPCG(2, 2)), 0
	var memory cells.Memory
	for range 5000 {
		var lines []string
		for range 1 + rng.IntN(4) {
			lines = append(lines, pieces[rng.IntN(len(pieces))])
		}
		cell, err := cells.Split(strings.Join(lines, "\n"))
		var parsed cells.Parsed
		if err == nil {
			parsed, err = cell.Parse()
		}
		if err != nil {
			if err.Error() == "" {
				t.Fatalf("%q is refused with no reason", lines)
			}
			continue
		}
		accepted, memory = accepted+1, memory.Merge(parsed)
		program := memory.Compose(parsed, func(string, []string) string { return "" })
		if _, err := parser.ParseFile(token.NewFileSet(), "", program.Source, 0); err != nil {
			t.Fatalf("after %q: %v\n%s", lines, err, program.Source)
		}
		for i, line := range strings.Split(program.Source, "\n") {
			if place := program.Place(i + 1); line == "func (T) f() {}" && place.Cell.Lines[place.Line-1] != line {
				t.Fatalf("%q is said to be %q", line, place.Cell.Lines[place.Line-1])
			}
		}
	}
	if accepted < 500 {
		t.Errorf("only %d cells were accepted", accepted)
	}
}
