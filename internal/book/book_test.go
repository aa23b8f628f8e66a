package book_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// library has a package for each name, and only fmt calls a method: String.
type library struct{}

func (library) Resolve(name string, _ []string) string { return name }
func (library) IsPackage(string) bool                  { return false }

func (library) Calls(paths []string, method string) bool {
	return method == "String" && strings.Contains(fmt.Sprint(paths), "fmt")
}

func read(id, code string) *book.Text {
	cell, _ := cells.Split(code)
	cell.ID, cell.Label = id, "cell "+id
	return book.Read(cell, nil)
}

// run takes a cell to compile, and returns its program.
func run(b *book.Book, id, code string) string {
	t := read(id, code)
	b.Show(t)
	program := b.View(t).Program()
	b.Take(program)
	b.Accept(id)
	b.Ran(id, book.Outcome{Shows: t.HasMain()})
	return program.Memory.Compose(t.Parsed, library{}.Resolve).Source
}

func Example() {
	b := book.New(library{})
	run(b, "1", "var gain, delay = 1, 2")
	run(b, "2", "%%\nfmt.Println(gain)")
	run(b, "3", "%%\nfmt.Println(delay)")
	run(b, "1", "var gain, delay = 3, 2")
	for _, s := range b.Stale() {
		fmt.Println(s.ID, s.Why)
	}
	// Output: 2 gain has changed
}

func TestWhatCountsAsAChange(t *testing.T) {
	for _, c := range [][4]string{
		{"func f(s []int) []int { return s[1:] }", "func f(s []int) []int { return s[:1] }", "f(nil)", "f has changed"},
		{"func f(s ...any) { f(s) }", "func f(s ...any) { f(s...) }", "f()", "f has changed"},
		{"const n = (1 + 2) * 3", "const n = 1 + 2*3", "_ = n", "n has changed"},
		{"var n = 1", "var n = 1.0", "_ = n", "n has changed"},
		{"var n = 1", "const n = 1", "_ = n", "n has changed"},
		{"type T int", "type T = int", "_ = T(0)", "T has changed"},
		{"var a, b = f()", "var b, a = f()", "_ = a", "a has changed"},
		{"//go:embed a\nvar s string", "//go:embed b\nvar s string", "_ = s", "s has changed"},
		{`import "math/rand"`, `import "math/rand/v2"`, "rand.Int()", "the import of rand has changed"},
		{"const (\na = iota * 2\nb\n)", "const (\na = iota * 3\nb\n)", "_ = b", "b has changed"},
		{"type T int", "type T int\nfunc (T) String() string", "fmt.Print(T(0))", "T.String has been declared since"},
		{"type T int\ntype A = T\nfunc (A) m() {}", "type T int\ntype A = T\nfunc (A) m() { _ = 1 }", "T(0).m()", "A.m has changed"},
		{"type T int\ntype U struct{ T }\nfunc (T) m() {}", "type T int\ntype U struct{ T }", "_, _ = any(U{}).(interface{ m() })", "T.m is no longer declared"},
		{"const k = 1", "const k = 2", "_ = map[int]int{k: 1}", "k has changed"},
		{"var r = g()\nvar a = r.Int()\nvar b = r.Intn(2)", "var r = g()\nvar b = r.Intn(2)\nvar a = r.Int()", "_ = a", "a and b have changed places"},
		{"func init() { fmt.Print(1) }", "func init() { fmt.Print(2) }", "", "init has changed"},
		{"var dt = 1\nfunc init() { if dt > 1 { panic(0) } }", "var dt = 2\nfunc init() { if dt > 1 { panic(0) } }", "", "dt has changed"},
		{"var g G = 1\nfunc init() { g.Scale(2) }", "var g G = 1\nfunc init() { g.Scale(3) }", "_ = g", "init has changed"},
		{"var n = f(fmt.Print(1))", "var n = f(fmt.Print(2))", "", "n has changed"},
		{"var e = os.Setenv(`K`, `a`)", "var e = os.Setenv(`K`, `b`)", "", "e has changed"},
		{"var b = new(B)\nvar e = io.F(fmt.Fprint(b, 1))", "var b = new(B)\nvar e = io.F(fmt.Fprint(b, 2))", "_ = b", "e has changed"},
		{"const k = 1\ntype T struct{ k int }\ntype M map[int]T", "const k = 2\ntype T struct{ k int }\ntype M map[int]T", "_ = M{k: T{}}", "k has changed"},
		{"const k = 1\ntype T struct{ k int }", "const k = 2\ntype T struct{ k int }", "_ = []map[int]T{{k: {}}}", "k has changed"},
		{"type T int\ntype A = T\ntype B = A\nfunc (B) String()", "type T int\ntype A = T\ntype B = A", "fmt.Print(T(0))", "B.String is no longer declared"},
		{"func Example() {\n// Output: 1\n}", "func Example() {\n// Output: 2\n}", "Example()", "Example has changed"},

		{"const n = 1", "const (\n// one\nn = 0x1\n)", "_ = n", ""},
		{"func f() () {}", "func f() {}", "f()", ""},
		{"var xs = []int{1}\nvar top = slices.Max(xs)", "var xs = []int{1}\nvar top = slices.Min(xs)", "_ = xs", ""},
		{"var n = flag.Int(`n`, 1, ``)", "var n = flag.Int(`n`, 2, ``)", "", ""},
		{"var n = 1\ntype T struct{ n int }", "var n = 2\ntype T struct{ n int }", "_ = map[int][]*T{1: {{n: 1}}}", ""},
		{"var s = \"a\"", "var s = `a`", "_ = s", ""},
		{"const (\na = 1\nb = 2\n)", "const (\na = 3\nb = 2\n)", "_ = b", ""},
		{"var n = 1\ntype T struct{ n int }", "var n = 2\ntype T struct{ n int }", "_ = T{n: 1}.n", ""},
		{"type T int\nfunc (T) String() string", "type T int", "println(T(0))", ""},
		{"type E int\ntype T[E any] int\nfunc (T[E]) m(E) {}", "type E bool\ntype T[E any] int\nfunc (T[E]) m(E) {}", "T[int](0).m(1)", ""},
		{"var n = 1\nvar twice = lib.F(n)", "var n = 1\nvar twice = lib.G(n)", "_ = n", ""},
	} {
		b := book.New(library{})
		run(b, "1", c[0])
		run(b, "2", "%%\n"+c[2])
		run(b, "1", c[1])
		why := ""
		for _, s := range b.Stale() {
			why += s.Why
		}
		if run(b, "1", c[0]); why != c[3] || b.Stale() != nil {
			t.Errorf("from %q to %q gives %q, want %q; undone, %v", c[0], c[1], why, c[3], b.Stale())
		}
	}
}

func TestACellsProgramIsTheSameWhateverHasRunBelow(t *testing.T) {
	codes := []string{"var a = f()\nfunc f() int { return 1 }", "func init() {}\n%%\n_ = a", "var b = f()\nfunc init() { a++ }", "const c = 1\n%%\n_ = b"}
	b, saved, first := book.New(library{}), []*book.Text{}, []string{}
	for i, code := range codes {
		saved = append(saved, read(fmt.Sprint(i), code))
	}
	b.Load(saved)
	for i, code := range codes {
		first = append(first, run(b, fmt.Sprint(i), code))
	}
	if again := run(b, "1", codes[1]); again != first[1] || b.Stale() != nil {
		t.Errorf("it was\n%s\nand is\n%s\nwith the marks %v", first[1], again, b.Stale())
	}
}

// Cells are read while they are half typed.
func TestAnyPartOfACellCanBeRead(t *testing.T) {
	const code = "%rm x\nimport (\n. \"math\"\n_ \"a/b\"\n)\ntype T[E any] struct{ a, b E }\nfunc (t *T[E]) M() { for t.a = range t.b {} }\nconst (c = iota; d; _)\n" +
		"var x, _ = T[int]{a: c}, []int{1: -d}\nvar y = &T{1, `é`}\nfunc init_a() { x.a++ }\n%%\ngo func() { <-x.M() }()"
	rng, b := rand.New(rand.NewPCG(1, 1)), book.New(library{})
	run(b, "use", "%%\nfmt.Println(x, y, d)")
	whole := 0
	for range 3000 {
		from := rng.IntN(len(code))
		text := read("edited", code[:from]+code[min(from+rng.IntN(1+rng.IntN(40)), len(code)):])
		b.Show(text)
		if len(b.Stale()) > 0 {
			whole++
		}
		b.View(text).Program().Memory.Compose(text.Parsed, library{}.Resolve)
	}
	if whole < 500 || whole == 3000 {
		t.Errorf("%d of the texts declared something that is used", whole)
	}
}
