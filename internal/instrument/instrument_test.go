package instrument_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/instrument"
)

var all = instrument.Options{LiteralBytes: 1 << 16, Report: true}

func ExampleRewrite() {
	a, b := instrument.Rewrite("package main\nvar gain = 0.5", all), instrument.Rewrite("package main\nvar gain = -3e2", all)
	fmt.Println(a.Source == b.Source, a.Env() == b.Env())
	// Output: true false
}

// run builds a program, or its rewriting, and returns what it prints and reports.
func run(t *testing.T, source string, p instrument.Program) (string, instrument.Start) {
	t.Helper()
	dir := t.TempDir()
	for name, text := range map[string]string{"go.mod": "module plain\ngo 1.26\n", "main.go": source} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	args := []string{"build", "-o", "program"}
	if p.Source != "" {
		flag, err := instrument.Overlay(t.TempDir(), "plain", filepath.Join(dir, "main.go"), p.Source)
		if err != nil {
			t.Fatal(err)
		}
		args = append(args, flag)
	}
	build, program := exec.Command("go", args...), exec.Command("./program")
	build.Dir, program.Dir, program.Env = dir, dir, []string{p.Env(), instrument.ReportTo("report")}
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s\n%s", err, out, p.Source)
	}
	out, _ := program.Output() // some are meant to fail
	report, _ := os.ReadFile(filepath.Join(dir, "report"))
	return string(out), p.Started(string(report))
}

func randomLiteral(rng *rand.Rand) string {
	pick := func(all ...string) string { return all[rng.IntN(len(all))] }
	whole := func() string { return pick("0", "7", "-3", "0x1F", "1_0", "'a'", "1e2", "-0", "2.0", "0b11") }
	number := func() string {
		return pick(whole(), "0.1", "-0.0", "1e-320", "0x1p-2", "1.00000005960464478", "16777217", fmt.Sprint(rng.NormFloat64()))
	}
	text := func() string { return pick(`""`, "`a\n\tb`", `"\x00\xff\t\n%d"`, strconv.Quote("é#"), `"true"`) }
	return pick(
		"= "+number(), "= "+text(), "= "+pick("true", "false"), "float32 = "+number(), "int8 = "+whole(), "= float32("+number()+")", "uint64 = 18446744073709551615",
		"time.Duration = "+whole(), "= Kind("+whole()+")", "= []float64{"+number()+",\n"+number()+"}", "= []string{}", "= [3]int{"+whole()+"}", "= [...]string{"+text()+"}",
		"= [][]float32{{"+number()+"}, {}}", "= P{gain: "+number()+", Sizes: []int{"+whole()+"}}", "= &P{"+number()+", nil}", "= []P{{gain: "+number()+"}}",
		"= &P{"+number()+", []int{}}", "= image.Point{X: "+whole()+"}", "= map[int]int{1: 2}", "any = "+number(), "= 2i", "= 1 + 2",
	)
}

func TestARewrittenProgramHasTheValuesThatTheCompilerGives(t *testing.T) {
	rng, declarations, main := rand.New(rand.NewPCG(1, 1)), "", ""
	for i := range 400 {
		declarations += fmt.Sprintf("var v%d %s\n", i, randomLiteral(rng))
		main += fmt.Sprintf("fmt.Printf(\"%%T %%#[1]v\\n\", v%d)\n", i)
	}
	source := `package main
import ("fmt"; "image"; "runtime"; "time")
type Kind int
type P struct { gain float32; Sizes []int }
func (Kind) String() string { return unit }
var order []string
func note(s string, _ ...int) int { order = append(order, s); return 0 }
var hidden, a, b = fmt.Sprint(Kind(0)), note("a", late), note("b")
var unit, late = "ms", 1
` + declarations + "func main() {\n" + main + "_, _, line, _ := runtime.Caller(0)\nfmt.Println(hidden, order, line)\n}\n"
	p := instrument.Rewrite(source, all)
	want, _ := run(t, source, instrument.Program{})
	got, start := run(t, source, p)
	if taken := strings.Count(p.Env(), "\n"); taken < 280 || start.Unsuited != "" || start.Unfinished != nil {
		t.Errorf("%d literals were taken out, and it started with %+v", taken, start)
	}
	wanted := strings.Split(want, "\n")
	for i, line := range strings.Split(got, "\n") {
		if line != wanted[i] {
			t.Errorf("line %d is %s, want %s", i, line, wanted[i])
		}
	}
}

func TestALiteralThatDoesNotSuitItsTypeRunsNothing(t *testing.T) {
	for _, unsuited := range []string{"uint8 = 256", "int = 0.5", "float32 = 1e39", "= Pair{1, 2.5}", "= Table{k: 1}"} {
		source := "package main\nimport \"os\"\nconst k = 1\ntype Pair struct{ a, b any }\ntype Table map[int]int\nvar _, _ = os.Stdout.WriteString(`ran`)\nvar v " + unsuited + "\nfunc main() {}"
		out, start := run(t, source, instrument.Rewrite(source, all))
		again := instrument.Rewrite(source, instrument.Options{LiteralBytes: 99, Unsuited: map[string]bool{start.Unsuited: true}})
		if out != "" || start.Unsuited == "" || again.Source != "" {
			t.Errorf("%s printed %q, started with %+v, and then became %s", unsuited, out, start, again.Source)
		}
	}
}

func TestTheReportNamesWhatHasNoValueYet(t *testing.T) {
	const source = "package main\nvar a, b = len(c), 1\nvar c = []int{}\nvar _ = c[a]\nvar d = 2\nfunc main() {}"
	p := instrument.Rewrite(source, all)
	_, start := run(t, source, p)
	var lines []int
	for _, i := range start.Unfinished {
		lines = append(lines, p.Variables[i].Line)
	}
	if fmt.Sprint(lines, len(start.Took)) != "[4 5] 3" {
		t.Errorf("it started with %+v, of %v", start, p.Variables)
	}
}
