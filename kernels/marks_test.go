package kernels_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

const shapes = `const (
	wide, tall = 2, 3
	first = iota
)
var level, other = 1, 2
var sizes = []int{1, 2}
var total = sum(sizes)
var rng = rand.New(rand.NewSource(1))
var drawn = rng.Intn(9)
type Box struct{ level int }
func (b Box) String() string { return "a box" }
func (b Box) Area() int { return wide * b.level }
func (b Box) Len() int { return 0 }
func twice() int { return 2 * level }
func sum(xs []int) (n int) { for _, x := range xs { n += x }; return n }`

func TestExactlyTheOutputsThatAChangeReachesAreMarked(t *testing.T) {
	inBothWays(t, func(t *testing.T, p *kerneltest.Page, save func()) {
		declared := p.Add(shapes)
		uses := []string{"level", "twice()", "other", "tall", "first", "Box{level: 1}", "Box{}.Area()", "len(sizes)", "total", "rng.Intn(9)", "func(level int) int { return level }(1)"}
		cells := []*kerneltest.Cell{declared}
		for _, use := range uses {
			cells = append(cells, p.Add(prints(use)))
		}
		save()
		runAll(cells...)
		for _, c := range []struct{ old, with, name, marked string }{
			{"= 1, 2", "= 5, 2", "level", "[level twice()]"},
			{"2 * level", "3 * level", "twice", "[twice()]"},
			{"= 2, 3", "= 4, 3", "wide", "[Box{}.Area()]"},
			{"\tfirst", "\t_ = 0\n\tfirst", "first", "[first]"},
			{"a box", "the box", "Box.String", "[Box{level: 1} Box{}.Area()]"},
			{"n += x", "n -= x", "sum", "[total]"},
			{"Intn(9)", "Int() + rng.Int()", "drawn", "[rng.Intn(9)]"},
			{"func twice", "func init() { other++ }\nfunc twice", "init", "[other]"},
			{"func twice", "func unused() {}\nfunc twice", "", "[]"},
			{"func twice() int { return 2 * level }", "// A comment.\nfunc twice() (int) {\n\treturn (0x2*level) /* and another */\n}", "", "[]"},
			{"var sizes = []int{1, 2}", "var (\n\tsizes = []int{\n\t\t1,\n\t\t2,\n\t}\n)", "", "[]"},
			{"const (", "import \"fmt\"\nconst (", "", "[]"},
		} {
			declared.Edit(strings.Replace(shapes, c.old, c.with, 1)).Shows("")
			var marked []string
			for i, cell := range cells[1:] {
				if cell.Mark() != "" {
					marked = append(marked, uses[i])
					cell.Says("Out of date: " + c.name + " has")
				}
			}
			if fmt.Sprint(marked) != c.marked || len(marked) > 0 != strings.Contains(declared.Notes(ipynb.Remark), fmt.Sprint(len(marked), " output")) {
				t.Errorf("%q marks %v, want %s; %s", c.with, marked, c.marked, declared.Notes(ipynb.Remark))
			}
			declared.Edit(shapes)
			for _, cell := range cells {
				if cell.Mark() != "" || cell.Runs > 1 && cell != declared {
					t.Errorf("after undoing %q, %s", c.with, cell.Summary())
				}
			}
		}
	})
}

func TestAnEditThatDoesNotCompileMarksWhatItWouldChange(t *testing.T) {
	p := kerneltest.NewPage(t)
	declared, useA, useB := p.Add("var a = 1\nvar b = 2"), p.Add(prints("a")), p.Add(prints("b"))
	runAll(declared, useA, useB)
	for _, slip := range []string{"var a = 1\nvar b = 3 +", "var a = 1\nvar b = 3\n%%\nnonsense()"} {
		declared.Edit(slip)
		useA.Shows("1")
		// The last that compiled stays in use, but is not passed off as new.
		if useB.Says("has not compiled").Run().Says("Out of date: b was edited in cell"); useB.Printed("stdout") != "2" {
			t.Error(useB.Summary())
		}
	}
	declared.Edit("var a = 1\nvar b = 2")
	useB.Shows("2")
}

func TestAnErrorIsNotOutOfDateBecauseAnotherCellMeetsIt(t *testing.T) {
	p := kerneltest.NewPage(t)
	wrong, use := p.Add("func f() int { return g() }"), p.Add(prints("f()"))
	p.Save()
	wrong.Run().Says("undefined: g")
	if use.Run().Says("set aside"); wrong.Mark() != "" {
		t.Error(wrong.Summary())
	}
	p.Add("func g() int { return 1 }").Run()
	wrong.Says("Out of date: g has been declared since")
}

func TestTheFilesOrderDecidesWhatIsOutOfDate(t *testing.T) {
	p := kerneltest.NewPage(t)
	one, above, two, below := p.Add("const n = 1"), p.Add(prints("n")), p.Add("const n = 2"), p.Add(prints("n"))
	p.Save()
	runAll(one, above, two, below)
	above.Shows("1").Run().Says("Out of date: n comes from cell [3], which is below this one")
	one.Run()
	above.Run().Shows("1")
	below.Shows("2").Run().Says("n is declared in cell [3], which needs to be run first")
}

func TestOutputsThatCannotBeMarkedAreCounted(t *testing.T) {
	for name, lose := range map[string]func(*kerneltest.Page){"restart": (*kerneltest.Page).Restart, "reload": (*kerneltest.Page).Reload} {
		t.Run(name, func(t *testing.T) {
			p := kerneltest.NewPage(t)
			n, use, apart := p.Add("%autorun on\nvar n = 1"), p.Add(prints("n")), p.Add(prints("0"))
			runAll(n, use, apart)
			p.Save()
			lose(p)
			n.Edit("%autorun on\nvar n = 2").Says("1 output out of date", "Run [2] again")
			p.Save()
			lose(p)
			n.Run().Says("1 output out of date")
			if marks := p.Marks(); len(marks) != 1 || marks[use.Cell] != "Out of date: n has changed." {
				t.Errorf("the file would have the marks %v", marks)
			}
			if use.Run().Shows("2"); len(p.Marks()) != 0 || strings.Contains(n.Notes(ipynb.Remark), "out of date") {
				t.Error(n.Summary())
			}
		})
	}
}

func TestAnOutputThatTakesNoMarkIsKnownFromTheFile(t *testing.T) {
	for name, lose := range map[string]func(*kerneltest.Cell) *kerneltest.Cell{
		"moved":        func(c *kerneltest.Cell) *kerneltest.Cell { c.Move(2); return c },
		"moved back":   func(c *kerneltest.Cell) *kerneltest.Cell { c.Move(1); return c },
		"brought back": func(c *kerneltest.Cell) *kerneltest.Cell { c.Delete(); c.Move(1); return c },
		"copied":       func(c *kerneltest.Cell) *kerneltest.Cell { return c.Copy(1) },
		"cut":          func(c *kerneltest.Cell) *kerneltest.Cell { c.Delete(); return c.Copy(1) },
	} {
		for i := range 4 {
			autorun, savesFirst := []string{"off", "on"}[i%2], i > 1
			t.Run(fmt.Sprint(name, " ", autorun, " ", savesFirst), func(t *testing.T) {
				p := kerneltest.NewPage(t)
				n, a, b := p.Add("%autorun "+autorun+"\nvar n = 1"), p.Add(prints("`a`, n")), p.Add(prints("`b`, n"))
				p.Save()
				runAll(n, a, b)
				lost := lose(a)
				if savesFirst {
					p.Save()
				}
				n.Edit("var n = 2")
				p.Settle()
				if marks := p.Marks(); marks[lost.Cell] != "Out of date: n has changed." || marks[b.Cell] == "" && b.Printed("stdout") != "b 2" {
					t.Errorf("a report would have the marks %v", marks)
				}
				p.Save()
				n.Run().Says("[2]")
				if lost.Run().Shows("a 2"); p.Marks()[lost.Cell] != "" {
					t.Error("it is marked after it has been run")
				}
			})
		}
	}
}

func TestAnInitialiserBelowLeavesACellAsItWas(t *testing.T) {
	inBothWays(t, func(_ *testing.T, p *kerneltest.Page, save func()) {
		counts, use, next := p.Add("var counts = []int{0}"), p.Add(prints("counts")), p.Add("var next = copy(counts, []int{1})")
		save()
		runAll(counts, use, next)
		use.Shows("[0]").Run().Shows("[0]")
	})
}
