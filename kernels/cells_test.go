package kernels_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

func TestMain(m *testing.M) { kerneltest.Main(m) }

func write(t testing.TB, path, text string) {
	t.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestDeclarationsPersistAndValuesDoNot(t *testing.T) {
	k := kerneltest.Start(t)
	k.Prints("var n = 1\nfunc twice(x int) int { return 2 * x }\n%%\nn++\nfmt.Println(twice(n))", "4")
	k.Prints("%%\nfmt.Println(twice(n), strings.ToUpper(`a`))", "2 A")
	k.Fails("func twice(x string) string { return x }\nvar n = twice(1)")
	k.Prints("%%\nfmt.Println(twice(n))", "2")
	k.Fails("func n() {}", "%rm n")
	k.Prints("%rm n\nfunc n() int { return 7 }\n%%\nfmt.Println(n())", "Forgot n.\n7")
	k.Run("%reset")
	k.Fails("%%\nn()", "undefined: n")
}

// Each of these goes wrong on a stock GoNB. The last cell prints what Go's own rules give.
func TestGoNBsDefectsAreNotCopied(t *testing.T) {
	const once = "func f() int { fmt.Print(`f `); return 0 }\nvar _ = f()"
	k := kerneltest.Start(t)
	for _, c := range []struct {
		name  string
		cells []string
		want  string
	}{
		{"a blank variable runs once", []string{once, once, "%%\nfmt.Print(`main`)"}, "f main"},
		{"const blocks that start blank", []string{"const (\n_ = iota\na\n)", "const (\n_ = iota\n_\nb\n)", "%%\nfmt.Print(a, b)"}, "1 2"},
		{"a later member of a const block", []string{"const (\na = iota\nb\nc\n)", "const b = 9", "%%\nfmt.Print(a, b, c)"}, "0 9 2"},
		{"paired iotas", []string{"const (\na, b = iota, iota*10\nc, d\n)", "%%\nfmt.Print(a, b, c, d)"}, "0 0 1 10"},
		{"one method on two generic types", []string{
			"type A[T any] struct{}\nfunc (A[T]) N() int { return 1 }", "type B[T any] struct{}\nfunc (B[T]) N() int { return 2 }",
			"%%\nfmt.Print(A[int]{}.N(), B[int]{}.N())"}, "1 2"},
		{"two versions of rand", []string{"import \"math/rand/v2\"\n%%\nrand.IntN(1)", "import \"math/rand\"\n%%\nfmt.Print(rand.Intn(1))"}, "0"},
		{"two blank imports", []string{`import _ "crypto/md5"`, `import _ "crypto/sha512"`, "%%\nfmt.Print(crypto.MD5.Available(), crypto.SHA512.Available())"}, "true true"},
		{"embed", []string{"!*printf inside > note.txt", "//go:embed note.txt\nvar note string", "%%\nfmt.Print(note)"}, "inside"},
		{"commands in a raw string", []string{"var s = `a\n%ls\n!echo`\n%%\nfmt.Print(s)"}, "a\n%ls\n!echo"},
		{"a line that starts with package", []string{"%%\npackages := 1\nfmt.Print(packages)"}, "1"},
		{"exec alone", []string{"func f() { fmt.Print(`ran`) }", "%exec f"}, "ran"},
		{"args before main", []string{"%args a b\n%%\nfmt.Print(flag.Args())"}, "[a b]"},
		{"args alone", []string{"%args a b", "%%\nfmt.Print(flag.Args())"}, "[]"},
		{"accents in an argument", []string{"%% \"é ü\" 神经\nfmt.Printf(`%q`, flag.Args())"}, `["é ü" "神经"]`},
		{"a one-letter variable", []string{"%env A=1", "%%\nfmt.Print(os.Getenv(`A`))"}, "1"},
	} {
		t.Log(c.name)
		k.Run("%reset")
		for _, cell := range c.cells[:len(c.cells)-1] {
			k.Run(cell)
		}
		k.Prints(c.cells[len(c.cells)-1], c.want)
	}
}

func TestErrorsPointAtTheCellsOwnLine(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run("func at(i int) int {\n\treturn []int{1}[i]\n}\n%%\nkept := 1\n_ = kept")
	r := k.Fails("%env A 1\n%%\n\tx := 1 + kept\n_ = x",
		"Cell [2], line 3: undefined: kept\n    \tx := 1 + kept\n    \t         ^", "local variable of cell [1]", "without the %% line")
	if r.Failure.Name != "CompileError" || len(r.Displays) > 0 {
		t.Errorf("a compile error came as %s, with displays %v", r.Failure.Name, r.Displays)
	}
	k.Fails("1 + 1\n%%", "line 1", "statements go inside")
	r = k.Fails("%%\n\nat(3)", "index out of range")
	for _, place := range []string{"Cell [1], line 2", "Cell [4], line 3"} {
		if !strings.Contains(r.Stderr, place) {
			t.Errorf("the trace lacks %s:\n%s", place, r.Stderr)
		}
	}
	if r = k.Fails("%%\ncell.Check(errors.New(`plain words`))", "plain words"); strings.Contains(r.Stderr, "goroutine") {
		t.Errorf("a checked error shows a trace: %s", r.Stderr)
	}
}

func TestANewcomersSlipsGetHints(t *testing.T) {
	k := kerneltest.Start(t)
	k.Run("func twice(n int) int { return 2 * n }")
	for _, slip := range []string{"n := strconv.Atoi(`1`); _ = n", "_ = 1 + strconv.Atoi(`1`)", "twice(strconv.Atoi(`1`))"} {
		k.Fails("%%\n"+slip, "Must(…) around the call")
	}

	k.Run("func dots() *plotting.Figure { return plotting.Sequence([]int{1, 2}) }")
	for code, want := range map[string]string{
		"%%\nfmt.Print(1)\nplotting.Sequence([]int{1}).\nX(`step`)": "What line 3 makes is never shown: end it with .Show().\n",
		"%%\ndots()":                         "What line 2 makes is never shown: end it with .Show().\n",
		"%%\nf := dots()\nf.Caption(`kept`)": "",
		"%%\ndots().Show()\ntwice(1)":        "",
	} {
		if said := k.Run(code).Stderr; said != want {
			t.Errorf("%q got %q, want %q", code, said, want)
		}
	}
}

func TestCommands(t *testing.T) {
	k := kerneltest.Start(t)
	for _, unsupported := range []string{"%wasm", "%%gx", "%widgets", "%widgets_hb"} {
		k.Fails(unsupported, "not supported")
	}
	if help := k.Run("%help").Displays[0]["text/markdown"]; !strings.Contains(help, "%%writefile") {
		t.Errorf("the help is %q", help)
	}
	k.Run("!mkdir 'a b'\n%cd \"a b\"\n%capture out.txt\n%%\nfmt.Println(`captured`)")
	k.Run("%%writefile -a out.txt\nadded")
	k.Prints("!cat out.txt", "captured\nadded")
	k.Run("%capture shown.txt\n%%\n_ = display.Show(display.Content{`text/html`: `<b>a</b>`})\nfmt.Print(`b`)")
	k.Prints("!cat shown.txt", "<b>a</b>b")
	k.Fails("%cd nowhere", "no folder")
	if r := k.Run("%nonsense\n!exit 3"); !strings.Contains(r.Stderr, "%nonsense is not a command") || !strings.Contains(r.Stderr, "exit status 3") {
		t.Errorf("standard error has %q", r.Stderr)
	}
	k.Run("func TestOld(t *testing.T) { t.Fatal() }")
	if r := k.Run("%test\nfunc TestNew(t *testing.T) {}"); !strings.Contains(r.Stdout, "PASS: TestNew") {
		t.Errorf("%%test printed %q", r.Stdout)
	}
	k.Fails("%test -test.run=Old")
	k.Run("%reset\n%goflags \"-ldflags=-X main.v=linked\"")
	k.Prints("var v string\n%%\nfmt.Print(v)", "linked")
	k.Run("%goflags \"\"\n!*echo 'package main; const extra = 5' > extra.go")
	k.Prints("%%\nfmt.Print(v, extra)", "5")
}

func TestNoCellHasAServersToken(t *testing.T) {
	k := kerneltest.Start(t, "JUPYTER_TOKEN=secret1", "JUPYTERHUB_API_TOKEN=secret2", "JPY_API_TOKEN=secret3", "OTHER=secret4")
	k.Prints("!env | grep =secret\n%%\nfmt.Print(strings.Count(fmt.Sprint(os.Environ()), `=secret`))", "OTHER=secret4\n1")
}
