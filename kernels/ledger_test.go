package kernels_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/ledger"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

// reported returns the marks that a report of the page's saved outputs would have.
func reported(p *kerneltest.Page) map[*ipynb.Cell]string {
	return ledger.Of(p.Path).Marks(&p.Notebook)
}

func TestAnEditThatWasNeverRunOutlastsARestart(t *testing.T) {
	p := kerneltest.NewPage(t)
	n, use, apart := p.Add("var n = 1"), p.Add(prints("n")), p.Add(prints("0"))
	runAll(n, use, apart)
	n.Source = "var n = 2"
	p.Save()
	p.Restart()
	apart.Run().Says("Edits elsewhere have put 1 output out of date: [2]. Run [2] again")
	if marks := p.Marks(); len(marks) != 1 || marks[use.Cell] != "Out of date: n has changed." {
		t.Errorf("the file would have the marks %v", marks)
	}
	if n.Edit("var n = 1").Shows(""); len(reported(p)) != 0 || strings.Contains(apart.Notes(ipynb.Remark), "out of date") {
		t.Errorf("after undoing it, a report has %v, and %s", reported(p), apart.Summary())
	}
}

func TestOutputsThatWereNotSavedBeforeARestartAreJudgedAtTheNextSave(t *testing.T) {
	for _, savedOlder := range []bool{false, true} {
		p := kerneltest.NewPage(t)
		n, use := p.Add("var n = 2"), p.Add(prints("n"))
		if savedOlder {
			runAll(n, use)
		}
		p.Save()
		runAll(n.Edit("var n = 1"), use)
		p.Restart()
		n.Edit("var n = 2")
		p.Save()
		if marks := reported(p); marks[use.Cell] != "Out of date: n has changed." {
			t.Errorf("a report would have the marks %v", marks)
		}
		p.Until(func() bool { return strings.Contains(n.Notes(ipynb.Remark), "This has put 1 output out of date") })
	}
}

func TestAReportKnowsOfEditsThatTheKernelNeverSaw(t *testing.T) {
	const declared, printing = "var n, m = 1, 2\ntype T int\nfunc (T) String() string { return `a` }\nfunc (T) Area() int { return 1 }", "%%\nfmt.Println(n, T(0))"
	p := kerneltest.NewPage(t)
	top, use := p.Add(declared), p.Add(printing)
	runAll(top, use)
	top.Edit(strings.Replace(declared, "return 1", "return 2", 1)) // which the kernel knows that nothing calls
	ran := string(top.Source)
	for _, c := range []struct{ top, use, why string }{
		{ran, printing, ""},
		{"// A comment.\n" + strings.Replace(ran, "1, 2", "1,3", 1), "%% \n\nfmt.Println(n,\n\tT(0)) // and another", ""},
		{strings.Replace(ran, "1, 2", "3, 2", 1), printing, "n has changed"},
		{strings.Replace(ran, "`a`", "`b`", 1), printing, "T.String has changed"},
		{"", printing, "T, T.Area, T.String and n are no longer declared"},
		{ran, printing + "\nfmt.Println()", "its cell has been edited since it was run"},
		{ran, "!echo\n" + printing, "its cell has been edited since it was run"},
	} {
		top.Source, use.Source = ipynb.Text(c.top), ipynb.Text(c.use)
		if marks := reported(p); len(marks) != min(len(c.why), 1) || c.why != "" && marks[use.Cell] != "Out of date: "+c.why+"." {
			t.Errorf("with %q and %q, a report has the marks %v; want %q", c.top, c.use, marks, c.why)
		}
	}
}

func TestAfterAnyEditsAndRestartsAReportMarksOrAgrees(t *testing.T) {
	t.Parallel()
	current, marked := 0, 0
	for seed := range uint64(editingSeeds) {
		rng := rand.New(rand.NewPCG(seed, 14))
		s, top := randomSheet(t, rng, seed%2 == 1)
		var story []string
		for range 20 {
			switch c := s.cells[rng.IntN(len(s.cells))]; rng.IntN(8) {
			case 0:
				s.Restart()
				top.Run()
				story = append(story, "restart")
			case 1:
				s.retype(c, s.redrawn(rng, c)...)
				story = append(story, fmt.Sprintf("only type %s: %q", c.ID, c.Source))
			case 2:
				c.Move(1 + rng.IntN(len(s.cells)))
				s.sort()
				story = append(story, "move "+c.ID)
			default:
				story = append(story, s.step(rng, rng.IntN(2) == 0))
			}
			s.Settle()
			marks := reported(s.Page)
			for at, c := range s.cells {
				if marks[c.Cell] != "" {
					marked++
				} else if current++; c.Cell.Shows() && !s.agrees(at) {
					t.Fatalf("seed %d: %s is wrong after\n%s\nin\n%s", seed, c.ID, strings.Join(story, "\n"), s.listing())
				}
			}
		}
		s.Save()
		s.Restart()
		top.Run()
		for _, c := range s.cells {
			c.Run()
		}
		if len(reported(s.Page)) != 0 {
			t.Fatalf("seed %d: a run from the top has the marks %v in\n%s", seed, reported(s.Page), s.listing())
		}
	}
	if t.Logf("%d outputs were current and %d marked", current, marked); marked == 0 || marked > current {
		t.Error("that is not as it should be")
	}
}
