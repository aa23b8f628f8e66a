package kernels_test

import (
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

func prints(expression string) string { return "%%\nfmt.Println(" + expression + ")" }

// inBothWays runs a test on a page that is never saved, and on one that it saves.
func inBothWays(t *testing.T, test func(t *testing.T, p *kerneltest.Page, save func())) {
	t.Run("unsaved", func(t *testing.T) { test(t, kerneltest.NewPage(t), func() {}) })
	t.Run("saved", func(t *testing.T) {
		p := kerneltest.NewPage(t)
		test(t, p, p.Save)
	})
}

func runAll(cells ...*kerneltest.Cell) {
	for _, c := range cells {
		c.Start()
	}
	cells[len(cells)-1].Wait()
}

func TestADeclarationBelongsToItsCell(t *testing.T) {
	inBothWays(t, func(t *testing.T, p *kerneltest.Page, save func()) {
		rate, use := p.Add("func rate() int { return 1 }"), p.Add(prints("rate()"))
		save()
		runAll(rate, use)
		rate.Edit("func speed() int { return 1 }")
		use.Says("Out of date: rate is no longer declared").Run().Says("undefined: rate")

		rate.Edit("var rate = func() int { return 2 }") // another kind of thing
		use.Run().Shows("2")
		twin := p.Insert(1, "func rate() int { return 3 }").Run()
		rate.Delete()
		use.Run().Shows("3")
		twin.Edit("!true")
		use.Run().Says("undefined: rate")
		twin.Edit("func rate() int { return 4 }").Delete()
		use.Run().Says("undefined: rate", "has since been changed or deleted")
		if listed, _ := ipynb.TextOf(p.Add("%ls").Run().Outputs[0].Data, "text/html"); !strings.Contains(listed, "Nothing") {
			t.Errorf("what is remembered is %s", listed)
		}
	})
}

func TestAnEarlierCellsDeclarationStandsOnceALaterOneIsGone(t *testing.T) {
	p := kerneltest.NewPage(t)
	first, second, use := p.Add("const n = 1"), p.Add("const n = 2"), p.Add(prints("n"))
	runAll(first, second, use)
	second.Delete()
	use.Run().Shows("1")
}

func TestASaveTellsOfCellsThatAreEmptiedOrMadeProse(t *testing.T) {
	p := kerneltest.NewPage(t)
	a, b, use := p.Add("const a = 1"), p.Add("const b = 2"), p.Add(prints("a, b"))
	p.Save()
	runAll(a, b, use)
	a.Source, b.Type = "", "markdown"
	p.Save()
	p.Until(func() bool { return use.Mark() != "" })
	use.Says("a and b are no longer declared")
}

func TestACellThatIsBroughtBackSurvivesRunAll(t *testing.T) {
	p := kerneltest.NewPage(t)
	n, use := p.Add("const n = 1").Run(), p.Add(prints("n"))
	n.Delete()
	n.Move(0)
	runAll(n, use)
	use.Shows("1")
}

func TestCodeThatNoLongerCompilesIsSetAsideAndComesBack(t *testing.T) {
	inBothWays(t, func(_ *testing.T, p *kerneltest.Page, save func()) {
		f, g := p.Add("func f() int { return 1 }"), p.Add("func g() int { return f() }\nfunc h() int { return g() }\nconst k = 7")
		useH, useK := p.Add(prints("h()")), p.Add(prints("k"))
		save()
		runAll(f, g, useH, useK)
		f.Edit("func f(n int) int { return n }").Shows("").Says("g, of cell [2], is set aside", "not enough arguments", "h, of cell [2]")
		useK.Shows("7").Run().Shows("7")
		useH.Says("Out of date").Run().Says("undefined: h", "it uses g")

		f.Edit("func f() int { return 5 }").Says("g, of cell [2], is back")
		useH.Says("Out of date").Run().Shows("5")
		g.Shows("")

		f.Edit("func f(n int) int { return n }")
		g.Edit("func h() int { return f(6) }").Shows("")
		useH.Run().Shows("6")
	})
}

func TestAMethodThatIsSetAsideIsNotMissedInSilence(t *testing.T) {
	p := kerneltest.NewPage(t)
	kind, text, use := p.Add("type T struct{ a int }"), p.Add("func (t T) String() string { return fmt.Sprint(`a=`, t.a) }"), p.Add(prints("T{}"))
	runAll(kind, text, use)
	kind.Edit("type T struct{ b int }").Says("T.String")
	use.Run().Shows("{0}").Says("T.String, of cell [2], is set aside")
	text.Edit("func (t T) String() string { return fmt.Sprint(`b=`, t.b) }")
	use.Says("Out of date: T.String").Run().Shows("b=0")
}

func TestOneNameOfAPairIsDeclaredAgain(t *testing.T) {
	inBothWays(t, func(_ *testing.T, p *kerneltest.Page, save func()) {
		pair, hi, use := p.Add("func span() (int, int) { return 1, 40 }\nvar lo, hi = span()\nvar a, b = 1, 2"), p.Add("var hi, a = 30.5, `x`"), p.Add(prints("lo, hi, a, b"))
		save()
		runAll(pair, hi, use)
		use.Shows("1 30.5 x 2")
	})
}

func TestAVariableWhoseInitialiserFailsIsNotKept(t *testing.T) {
	p := kerneltest.NewPage(t)
	plain, useX := p.Add(prints("good")), p.Add(prints("x"))
	failing := p.Insert(0, "")
	for code, words := range map[string]string{
		"var x = func() int { panic(`oh`) }()":                       "oh",
		"var x, y = func() (int, int) { os.Exit(3); return 0, 0 }()": "exit status 3",
		"var x = []int{}[good]":                                      "out of range",
		"var x = late + 1\nvar late = 1 / (good - 2)":                "divide by zero",
		"var _ = func() int { log.Fatal(); return 0 }()":             "exit status 1",
	} {
		failing.Edit(code+"\nvar good = len(os.Args) + 1").Says(words, "is set aside")
		plain.Run().Shows("2")
		useX.Run().Says("undefined: x")
	}

	failing.Source = "var good = 2\nvar x = func() int { fmt.Print(`looping`); for {} }()"
	failing.Start()
	p.Until(func() bool { return failing.Printed("stdout") != "" })
	p.Interrupt()
	failing.Wait().Says("x, of cell", "was interrupted")
	plain.Run().Shows("2")
}

func TestAChangeThatMakesAnotherCellsInitialiserFailIsAccepted(t *testing.T) {
	p := kerneltest.NewPage(t)
	n, share, useN, useShare := p.Add("var n = 2"), p.Add("var share = 6 / n"), p.Add(prints("n")), p.Add(prints("share"))
	runAll(n, share, useN, useShare)
	n.Edit("var n = 0").Shows("")
	useN.Run().Shows("0").Says("share, of cell [2], is set aside", "divide by zero")
	n.Edit("var n = 3")
	useShare.Run().Shows("2")
}

func TestASlowInitialiserGetsAHint(t *testing.T) {
	p := kerneltest.NewPage(t)
	slow := p.Add("var quick = strings.Repeat(`a`, 2)\nvar slow = func() int { time.Sleep(time.Second); return 1 }()").Run().Says("slow, of cell [1], took", "memo.Do")
	if next := p.Add(prints("slow")).Run(); strings.Contains(slow.Printed("stderr"), "quick") || next.Printed("stderr") != "" {
		t.Errorf("%s\n%s", slow.Summary(), next.Summary())
	}
}

func TestAClientWithNoIDsKeepsGoNBsRules(t *testing.T) {
	p := kerneltest.NewPage(t)
	p.Add("const saved = 1")
	p.Save()
	p.Restart()
	p.Fails(prints("saved"), "undefined: saved")
	p.Run("func f() int { return 1 }\nfunc g() int { return f() }\nvar lo, hi = 1, 2")
	p.Fails("func f(n int) int { return n }", "not enough arguments")
	p.Run("var hi = 3")
	p.Fails(prints("lo"), "undefined: lo")
	p.Fails("var x = func() int { panic(`oh`) }()", "oh")
	p.Fails(prints("1"), "oh")
	p.Run("%rm x")

	// The two kinds of client share one notebook.
	use := p.Add("const named = 4\n" + prints("g(), hi")).Run().Shows("1 3")
	p.Prints(prints("named"), "4")
	p.Run("var hi = 5")
	use.Run().Shows("1 5")
}

func TestForgettingHoldsAgainstTheFile(t *testing.T) {
	p := kerneltest.NewPage(t)
	a, useA, reset, b, useB := p.Add("const a = 1"), p.Add(prints("a")), p.Add("%reset"), p.Add("const b = 2"), p.Add(prints("b"))
	p.Save()
	useB.Run().Shows("2")
	runAll(a, useA, reset, b, useB)
	useA.Shows("1")
	useB.Edit(prints("a")).Says("undefined: a")
	p.Add("%rm b").Run()
	useB.Edit(prints("b")).Says("undefined: b")
}

func TestAResetAtTheTopLeavesTheCellsBelowToTheFile(t *testing.T) {
	p := kerneltest.NewPage(t)
	x, y, use := p.Add("%reset\n%autorun on\nvar x = 1"), p.Add("var y = x + 1"), p.Add(prints("y"))
	p.Save()
	runAll(x, y, use)
	x.Edit("%reset\nvar x = 2")
	p.Settle()
	use.Shows("3")
}

func TestAnyCellRunsFirst(t *testing.T) {
	p := kerneltest.NewPage(t)
	p.Add("!touch ran\nimport \"math/rand/v2\"\ntype T int\nvar level, other = 1, 2\n%%\nos.WriteFile(`ran`, nil, 0o600)")
	p.Add("var unused = func() int { panic(`oh`) }()\nfunc broken() int { return `` }")
	p.Add("func (t T) String() string { return fmt.Sprint(`T`, int(t)) }\nfunc init_level() { level *= 10 }")
	p.Add("var rng = rand.New(rand.NewPCG(1, 2))\nvar first = rng.Uint64()\nvar other = 3")
	use := p.Add(prints("T(level), other, rng.Uint64()"))
	p.Add("var other = 4\nconst below = 5")
	p.Save()
	before := must(os.ReadFile(p.Path))

	rng := rand.New(rand.NewPCG(1, 2))
	rng.Uint64()
	use.Run().Shows(fmt.Sprint("T10 3 ", rng.Uint64()))
	if said := use.Notes(ipynb.Remark); !strings.HasPrefix(said, "Took T, level, ") || strings.Contains(said, "\n") || strings.Contains(said, "unused") {
		t.Errorf("it says %q", said)
	}
	if use.Run(); use.Notes(ipynb.Remark) != "" || use.Printed("stderr") != "" {
		t.Error(use.Summary())
	}
	use.Edit(prints("below")).Says("undefined: below")
	use.Edit(prints("broken()")).Says("broken, of code cell 2 of the saved notebook, is set aside")

	p.Insert(0, "var other = 9").Run()
	use.Edit(prints("other")).Shows("9")
	p.Add(prints("below")).Run().Shows("5").Says("Took below from the saved notebook")
	if _, err := os.Stat(filepath.Join(p.Dir, "ran")); err == nil || string(before) != string(must(os.ReadFile(p.Path))) {
		t.Error("a main or a shell line was run, or the file was changed")
	}
}

func TestAFileWithNoIDsStillServes(t *testing.T) {
	p := kerneltest.NewPage(t)
	write(t, p.Path, `{"nbformat": 4, "nbformat_minor": 2, "cells": [{"cell_type": "code", "source": "const n = 1"},
		{"cell_type": "code", "source": ["%%\n", "fmt.Println(n)"]}, {"cell_type": "code", "source": "const n = 2"}]}`)
	p.Add(prints("n")).Run().Shows("1")
}

func TestANameThatASyntaxErrorHidesIsTracedToItsCell(t *testing.T) {
	p := kerneltest.NewPage(t)
	p.Add("const whole = 1")
	p.Add("var\u00a0gain, label = 2, `a`")
	use, other := p.Add(prints("whole, gain, label")), p.Add(prints("gai"))
	p.Save()
	if failure := use.Run().Failure(); strings.Count(failure, "code cell 2 of the saved notebook, which has a syntax error") != 1 {
		t.Errorf("want the cell named once: %s", failure)
	}
	if failure := other.Run().Says("undefined: gai").Failure(); strings.Contains(failure, "syntax error") {
		t.Errorf("a name that the cell does not have is put down to it: %s", failure)
	}
}

func TestABadFileCostsOnlyTheConveniences(t *testing.T) {
	p := kerneltest.NewPage(t)
	n, use, alone := p.Add("const n = 1"), p.Add(prints("n")), p.Add(prints("2"))
	whole := string(must(p.Encode()))
	for cause, text := range map[string]string{
		"not there": "", "is not JSON": whole[:len(whole)/2], "nbformat 5": strings.Replace(whole, `"nbformat": 4`, `"nbformat": 5`, 1),
	} {
		if _ = os.Remove(p.Path); text != "" {
			write(t, p.Path, text)
		}
		p.Restart()
		alone.Run().Shows("2")
		use.Run().Says("undefined: n", cause)
		n.Run()
		use.Run().Shows("1")
	}

	// What has been taken stays while a save is under way.
	p.Save()
	p.Restart()
	use.Run()
	write(t, p.Path, whole[:10])
	alone.Run().Shows("2")
	use.Shows("1").Run().Shows("1")
}
