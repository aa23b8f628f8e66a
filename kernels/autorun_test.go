package kernels_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

func TestAutorunRunsTheOutputsAgainInOrder(t *testing.T) {
	p := kerneltest.NewPage(t)
	p.Metadata[ipynb.Key] = []byte(`{"version": 1, "autorun": true}`)
	n, first, failing := p.Add("var n = 1"), p.Add(prints("n, time.Now().UnixNano()")), p.Add(prints("2 / (2 - n)"))
	last, apart, silent := p.Add(prints("n, time.Now().UnixNano()")), p.Add(prints("0")), p.Add("%%\nif n == 1 { fmt.Print(`one`) }")
	p.Save()
	runAll(n, last, first, failing, apart, silent)
	n.Edit("var n = 2")
	p.Settle()
	if a, b := first.Printed("stdout"), last.Printed("stdout"); a[0] != '2' || a >= b || first.Mark()+last.Mark() != "" || apart.Runs != 1 || n.Notes(ipynb.Remark) != "" {
		t.Errorf("%s\n%s\n%s", n.Summary(), first.Summary(), last.Summary())
	}
	failing.Says("divide by zero")
	silent.Shows("")

	n.Edit("var n = `text`")
	p.Settle()
	failing.Says("Cell [4], line 2", "mismatched types")

	switcher := p.Add("%autorun off").Run()
	n.Edit("var n = 0")
	p.Settle()
	failing.Says("Out of date: n has changed")
	switcher.Edit("%autorun on")
	p.Settle()
	failing.Shows("1")
	switcher.Edit("%autorun perhaps").Says("on, off or nothing")
}

func TestAutorunOnlyMarksWhatShouldNotBeRepeated(t *testing.T) {
	t.Parallel()
	p := kerneltest.NewPage(t)
	n := p.Add("%autorun on\nvar n = 1\nfunc save() { os.WriteFile(`a`, nil, 0o600) }").Run()
	held := map[*kerneltest.Cell]string{}
	for code, why := range map[string]string{
		"!true\n" + prints("n"):                                        "has a shell line",
		"%capture out\n" + prints("n"):                                 "has a %capture line",
		"%%\nif n > 1 { save() }":                                      "can write files",
		"%%\ndatasets.Save(`x.csv`, neuro.New(n, `x`))":                "can write files",
		"%%\nplotting.Sequence([]int{n}).Save(`x.html`)":               "can write files",
		"%%\nif n > 1 { display.Prompt(`?`, false) }":                  "asks for input",
		"%%\ntime.Sleep(10100 * time.Millisecond)\nfmt.Print(n)":       "took over 10 seconds",
		"%%\nos.ReadFile(`x.csv`)\nplotting.Sequence([]int{n}).Show()": "",
		prints("memo.Do(func() (int, error) { return n, nil })"):       "",
	} {
		held[p.Add(code).Run()] = why
	}
	n.Edit(strings.Replace(string(n.Source), "1", "2", 1))
	p.Settle()
	for c, why := range held {
		if again := c.Runs > 1; again != (why == "") || again != (c.Mark() == "") || !strings.Contains(c.Mark(), why) {
			t.Errorf("after %d runs, %s; want %q", c.Runs, c.Summary(), why)
		}
	}
}

// gated prints its value, and while a file of that name is there, waits.
const gated = "%%\nfmt.Print(n)\nfor _, err := os.Stat(fmt.Sprint(n)); err == nil; _, err = os.Stat(fmt.Sprint(n)) { time.Sleep(1e7) }\nfmt.Print(` done`)"

func TestTheReadersOwnCellGoesFirst(t *testing.T) {
	p := kerneltest.NewPage(t)
	n, waiting, next := p.Add("%autorun on\nvar n = 1"), p.Add(gated), p.Add(prints("n"))
	runAll(n, waiting, next)
	write(t, filepath.Join(p.Dir, "2"), "")
	n.Edit("var n = 2")
	p.Until(func() bool { return waiting.Printed("stdout") == "2" })
	next.Edit(prints("-n")).Shows("-2")

	p.Until(func() bool { return waiting.Runs == 3 && waiting.Mark() == "" })
	if err := os.Remove(filepath.Join(p.Dir, "2")); err != nil {
		t.Fatal(err)
	}
	p.Settle()
	waiting.Shows("2 done")
	if next.Shows("-2"); next.Runs != 2 {
		t.Errorf("the edited cell ran %d times", next.Runs)
	}
}

func TestAnInterruptStopsTheLot(t *testing.T) {
	p := kerneltest.NewPage(t)
	n, waiting, next := p.Add("%autorun on\nvar n = 1"), p.Add(gated), p.Add(prints("n"))
	runAll(n, waiting, next)
	write(t, filepath.Join(p.Dir, "2"), "")
	n.Edit("var n = 2")
	p.Until(func() bool { return waiting.Printed("stdout") == "2" })
	p.Interrupt()
	p.Add(prints("0")).Run()
	p.Settle()
	waiting.Says("Out of date", "stopped")
	if next.Says("Out of date"); fmt.Sprint(waiting.Runs, next.Runs) != "2 1" {
		t.Errorf("they ran %d and %d times", waiting.Runs, next.Runs)
	}

	// Half an output is not brought up to date by undoing the edit.
	n.Edit("var n = 1")
	p.Settle()
	waiting.Shows("1 done")
	next.Shows("1")
}
