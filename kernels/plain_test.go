package kernels_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

func TestPythonHabitsWork(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	k.Gives("x := 3", "")
	k.Gives("1 + 2", "3")
	if r := k.Run(`fmt.Println("hi")`); r.Stdout != "hi\n" || r.Value != "" {
		t.Errorf("it printed %q, and gave %q", r.Stdout, r.Value)
	}
	k.Fails("%%\nx := 4", "declared and not used", "leave out the %% line")
	k.Prints("%%\nx := 4\nfmt.Println(x)", "4")
	k.Prints("%%\nfmt.Println(x)", "3")
	k.Gives("import \"strings\"\nvar words []string\ntype word string\nfor i := 0; i < x; i++ { words = append(words, `a`) }\n"+
		"func (w word) twice() word { return w + w }\nconst glue = `-`; func() { x++ }()\nword(strings.Join(words, glue)).twice() // a comment", `"a-a-aa-a-a"`)
	k.Gives("len(words) + x", "7")
	k.Prints("%args -n 2\nn := 0\nfunc init_flag() { flag.Int(`n`, 0, ``) }\nfmt.Println(flag.NFlag(), n)", "1 0")
}

func TestTheLastExpressionIsShown(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	k.Run("type Spike struct{ Time float64; unit string }\nfunc pair() (int, bool) { return 1, true }\nfunc fails(yes bool) error {\n" +
		"if yes { return errors.New(`as asked`) }\nreturn nil }")
	for code, want := range map[string]string{
		"Spike{0.5, `s`}":                           `Spike{Time: 0.5, unit: "s"}`,
		"1 /* one */ ;":                             "",
		"var url = `http://go:80`\nlen(url)":        "12",
		"Spike{0.5, `s`}; // no more":               "",
		"strconv.Atoi(`12`)":                        "12",
		"strconv.Atoi(`x`);":                        "",
		"pair()":                                    "1, true",
		"fails(false)":                              "",
		"err := fails(true)\nerr != nil":            "true",
		"new(bytes.Buffer).WriteString(``)":         "",
		"(*plotting.Figure)(nil) == nil":            "true",
		"if true { 1 + func() int { return 1 }() }": "refused",
	} {
		if want == "refused" {
			k.Fails(code, "is not used", "Only a cell's last expression")
		} else {
			k.Gives(code, want)
		}
	}
	k.Fails("kept := 5\nstrconv.Atoi(`x`)", `parsing "x": invalid syntax`)
	k.Fails("fails(true)", "as asked")
	k.Gives("kept", "5")

	if r := k.Run("make([]float64, 5e6)"); len(r.Value) > 200 || !strings.Contains(strings.ReplaceAll(r.Value, ",", ""), "5000000") {
		t.Errorf("a long slice is shown as %.500q", r.Value)
	}
	if r := k.Run("neuro.FromSeries(`<v>`, []float64{1, 3, 2})"); !strings.Contains(r.Value, "3 samples") || !strings.Contains(r.Markup, "<svg") || strings.Contains(r.Markup, "<v>") {
		t.Errorf("a trajectory is shown as %q and %q", r.Value, r.Markup)
	}
	k.Run("f := plotting.Sequence([]int{1, 2})")
	for code, drawn := range map[string]bool{"f": true, "f.X(`step`);": false, "plotting.FromStructs([]Spike{{1, `s`}})": true} {
		if r := k.Run(code); (len(r.Displays) > 0) != drawn || r.Value != "" || r.Stderr != "" {
			t.Errorf("%q made %d displays, gave %q and said %q", code, len(r.Displays), r.Value, r.Stderr)
		}
	}
}

func TestErrorsInPlainCellsPointAtTheirLineAndColumn(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	k.Run("old := 1")
	// Each error is at the ‸.
	for _, marked := range []string{
		"a := 1\nfunc f() int { return a }\n\tb := a + ‸nothing",
		"a := 1\nfunc f() int { return a + ‸nothing }\nf()",
		"old := `é`; var a, b int = 1, ‸old",
		"old := float64(old); old := old * 2; var c []int; c = ‸old",
		"func f() {}\nx := 1 +‸)",
		"x := 1\nfunc f() { if ‸{ } }\nx",
		"g := func(a int) int {\n\treturn old + a\n}\ng(1) + g(‸`s`)",
		"%time var (a = 1; b string); b = ‸a",
		"fmt.Println(‸late)\nlate := 1",
		"f := 1\nf := ‸f(1, 2)",
	} {
		before, _, _ := strings.Cut(marked, "‸")
		code := strings.Replace(marked, "‸", "", 1)
		line, start := strings.Count(before, "\n"), before[strings.LastIndexByte(before, '\n')+1:]
		caret := regexp.MustCompile(`[^\t]`).ReplaceAllString(start, " ") + "^"
		r := k.Fails(code, fmt.Sprintf(", line %d: ", line+1), "\n    "+strings.Split(code, "\n")[line]+"\n    "+caret)
		if strings.Contains(r.Failure.Value, "neurolab") {
			t.Errorf("the error speaks of code that the reader never wrote: %s", r.Failure.Value)
		}
	}
	k.Fails("nothing = 1", "nothing := …")
	k.Fails("func early() int { return late }\nearly()\nlate := 1", "line 2: late is read here, before this cell has made it")
	k.Fails("error := 0.5", "choose another")
	k.Fails("again: n := 1\nif n > 1 { goto again }", "line 2: this goto would make n again")
	k.Fails("math.Sqrt(old)", "Make it with 1.0")
	k.Fails("x := 1 +", "found the end of the cell")
	k.Run("for inner := range 2 { _ = inner }")
	k.Fails("inner", "local variable of a block")

	maker := k.Run("at := func(i int) int {\n\treturn []int{old}[i]\n}")
	if trace := k.Fails("\n\nat(3)", "index out of range").Stderr; !regexp.MustCompile(`(?s)\[20\], line 2.*\[21\], line 3`).MatchString(trace) ||
		strings.Contains(trace, "neurolab") || strings.Contains(trace, "main.go") || maker.Stderr != "" {
		t.Errorf("the trace is\n%s", trace)
	}
}

func TestMustNeedsNoSetUp(t *testing.T) {
	t.Parallel()
	inBothWays(t, func(t *testing.T, p *kerneltest.Page, _ func()) {
		p.Add("func twelve() int { return Must(strconv.Atoi(`12`)) }").Run().Shows("")
		p.Add(prints("twelve()")).Run().Shows("12")
		if c := p.Add("n := Must(strconv.Atoi(`x`))").Run().Says("invalid syntax"); strings.Contains(c.Printed("stderr"), "goroutine") {
			t.Error(c.Summary())
		}
		p.Add("func Must(n int, _ error) int { return -n }\ntwelve()").Run().Shows("-12")
	})
	k := kerneltest.Start(t)
	k.Run("%%writefile $GONB_TMP_DIR/own.go\npackage main\nfunc Must(n int) int { return n + 1 }")
	k.Gives("n := Must(1)\nn", "2")
	k.Fails("Must := 1", "another file of the package declares it")
	k.Run("!*rm own.go\nimport . \"math\"")
	k.Gives("Sqrt(Must(strconv.ParseFloat(`4`, 64)))", "2.0")
	k.Fails("E := 2", "a dot import has it")
}

func TestTimeAndUnknownMagics(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	// The clock can only be said not to run backwards: a pause of 20 ms takes at least that.
	const pause, took = "time.Sleep(20 * time.Millisecond)", `Wall time: ([2-9]\d|\d{3})(\.\d)?ms|Wall time: [\d.m]+s`
	for code, want := range map[string]string{
		"fmt.Println(1)\n%time " + pause + "; n := 7\nfmt.Println(n)": `^1\n(` + took + `)\n7\n$`,
		"%%\nfor range 2 {\n%time " + pause + "\n}":                   `^((` + took + `)\n){2}$`,
		"%%time\n" + pause + "\nfmt.Println(n)":                       `^7\n(` + took + `), after .* to build\n$`,
		"%%time\n%%\n" + pause:                                        `^(` + took + `), after `,
	} {
		k.Run("n := 7")
		if printed := k.Run(code).Stdout; !regexp.MustCompile(want).MatchString(printed) {
			t.Errorf("%q printed %q", code, printed)
		}
	}
	k.Gives("%time n + 1", "8")
	k.Fails("%%time n", "nothing on its line")
	if r := k.Fails("%%timeit\nfmt.Println(1)", "%%timeit is not a command"); r.Stdout != "" {
		t.Errorf("it printed %q", r.Stdout)
	}
}

func TestCompletionAndHoverKnowKeptValues(t *testing.T) {
	t.Parallel()
	k := kerneltest.Start(t)
	k.Run("type Spike struct{ Time float64 }\nspikes := []Spike{{1}}\nrun := neuro.New(1, `a`)\nrng := neuro.Rand(1)")
	for code, want := range map[string]string{
		"spi‸":                               "spikes",
		"spikes[0].‸":                        "Time",
		"run.Wi‸":                            "Width",
		"own := run.Slice(0, 1)\nown.Wi‸":    "Width",
		"func f() { rng.Norm‸ }\nf()":        "NormFloat64",
		"type T int\nfmt.Println(1, run.Le‸": "Len",
		"%time run.Wi‸":                      "Width",
		"Mu‸":                                "Must",
		"%%\nru‸":                            "run",
	} {
		if matches := ask[wire.CompleteReply](t, k, "complete_request", code).Matches; !slices.Contains(matches, want) {
			t.Errorf("%q is completed by %q, want %s", code, matches, want)
		}
	}
	if matches := ask[wire.CompleteReply](t, k, "complete_request", "neuro‸").Matches; !slices.Equal(matches, []string{"neuro", "neurolab"}) {
		t.Errorf("the kernel's own names are offered: %q", matches)
	}
	if help := string(ask[wire.InspectReply](t, k, "inspect_request", "x := 1\nr‸un.Len()").Data["text/plain"]); !strings.Contains(help, "var run *neuro.Trajectory") || !strings.Contains(help, "kept from cell [1]") {
		t.Errorf("hover says %s", help)
	}
	for code, want := range map[string]string{"x := 1": "complete", "for {": "incomplete", "x := 1\nfunc f() {": "incomplete", "x := 1 +": "incomplete", "x := )": "invalid"} {
		if got := ask[wire.IsCompleteReply](t, k, "is_complete_request", code).Status; got != want {
			t.Errorf("%q is %s", code, got)
		}
	}
}
