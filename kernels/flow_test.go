package kernels_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
)

func TestAutorunFollowsValuesButRepeatsNoChange(t *testing.T) {
	t.Parallel()
	inBothWays(t, func(t *testing.T, p *kerneltest.Page, save func()) {
		x, y, shown := p.Add("%autorun on\nx := 1\ns := []int{x, 2}"), p.Add("y := 10 * x"), p.Add("y + 1")
		more, sum, sorted, first := p.Add("x += 2"), p.Add("x + y"), p.Add("func() { sort.Ints(s) }()"), p.Add("s[0]")
		save()
		runAll(x, y, shown, more, sum, sorted, first)
		x.Edit("%autorun on\nx := 5\ns := []int{x, 2}")
		p.Settle()
		shown.Shows("51")
		more.Says("x has changed", "autorun leaves it to you, since it changes x")
		sum.Says("x comes from cell [4], which is out of date")
		sorted.Says("since it changes s")
		if first.Mark() == "" || more.Runs != 1 || sum.Runs != 1 {
			t.Errorf("%s, and the change was run %d times", first.Summary(), more.Runs)
		}
		more.Run().Shows("")
		sorted.Run()
		p.Settle()
		sum.Shows("57")
		first.Shows("2")

		more.Run().Says("starts from the changed value of x", "run cell [8] first")
		sum.Run().Says("Out of date")
		if sum.Printed("stdout") != "59" {
			t.Error(sum.Summary())
		}
		x.Run()
		more.Run().Shows("")
		sorted.Says("s has been made again, without this cell's change")
		p.Settle()
		sum.Shows("57")
	})
}

func TestAValueBelongsToItsCell(t *testing.T) {
	t.Parallel()
	inBothWays(t, func(t *testing.T, p *kerneltest.Page, save func()) {
		first, between, second, use := p.Add("x := 1"), p.Add("x"), p.Add("x := x + 1"), p.Add("x")
		save()
		runAll(first, between, second, second, use)
		between.Shows("1")
		use.Shows("2")
		second.Edit("x := 9; panic(x)")
		use.Says("has not run to its end since it was edited")
		if use.Run().Printed("stdout") != "2" {
			t.Error(use.Summary())
		}
		second.Delete()
		use.Run().Shows("1")
		first.Edit("y := 1")
		between.Says("x is no longer declared")
		use.Run().Says("undefined: x", "x was declared in")
		first.Edit("x := rand.Int()")
		use.Says("Out of date")
		before := use.Run().Printed("stdout")
		use.Shows(before)
		first.Run()
		use.Says("x has changed")
	})
}

func TestMarksFollowWhatValuesShareAndWhatACellMayNowChange(t *testing.T) {
	t.Parallel()
	// In each, the cell with a ‸ is run again with what follows that, and the last cell's output is then old.
	for _, cells := range [][]string{
		{"a, b := new(int), new(int)‸a := new(int); b := a", "a == b"},
		{"xs := []int{1}‸xs := []int{1}", "ys := xs", "xs[0] = 9", "ys"},
		{"k := 1‸k := 1", "f := func() int { return k }", "f()"},
		{"c := 0", "bump := func() {}‸bump := func() { c++ }", "bump()", "c"},
		{"xs := []int{1}", "on := false‸on := true", "func step(s []int, on bool) int { if on { s[0]++ }; return 0 }\nn := step(xs, on)", "xs"},
		{"n := 1", "func f() {}‸func f() { n++ }", "f()", "n"},
		{"type R int\nfunc (R) String() string { return `old` }‸type R int\nfunc (R) String() string { return `new` }", "[]R{1}"},
		{"x := 1", "var on = 0‸var on = 1", "x := 1 / on * 5", "x"},
	} {
		p := kerneltest.NewPage(t)
		var edit func()
		var last *kerneltest.Cell
		for _, both := range cells {
			code, edited, edits := strings.Cut(both, "‸")
			c := p.Add(code).Run()
			if last = c; edits {
				edit = func() { c.Edit(edited) }
			}
		}
		last.Shows(last.Printed("stdout"))
		if edit(); last.Mark() == "" {
			t.Errorf("in %q, %s", cells, last.Summary())
		}
	}

	// To read is not to change, and autorun takes a name that is made again down the notebook.
	p := kerneltest.NewPage(t)
	n, xs, use, apart := p.Add("n := 1"), p.Add("xs := []int{1}"), p.Add("slices.Max(xs) + n"), p.Add("xs")
	again, last := p.Add("n := n + 1"), p.Add("n")
	runAll(n, xs, use, apart, again, last)
	n.Edit("n := 5")
	use.Says("n has changed")
	apart.Shows("[1]")
	p.Add("%autorun on").Run()
	p.Settle()
	use.Shows("6")
	last.Shows("6")
}

func TestMarksSpareWhatARunFromTheTopWouldGive(t *testing.T) {
	t.Parallel()
	inBothWays(t, func(t *testing.T, p *kerneltest.Page, save func()) {
		n, early := p.Add("%autorun on\nn := 1"), p.Add("func mean() float64 { return stat.Mean([]float64{1, 2}, nil) }\nfmt.Println(max(n, 2), mean())")
		made := p.Add("stat, max := mean(), 3\ngain, m := 2, map[int]int{}")
		set, part, use := p.Add("gain = 5"), p.Add("m[1] = 1"), p.Add("gain*2 + m[1] + max")
		save()
		runAll(n, early, made, set, part, use)
		runAll(n, early, made, set, part, part, use)
		part.Shows("")
		use.Shows("14")
		set.Edit("gain = 6").Shows("")
		p.Settle()
		use.Shows("16")
		n.Edit("%autorun on\nvar n = 7")
		p.Settle()
		early.Shows("7 1.5")
		part.Edit("m[2] = 1").Says("changed by this cell already")

		below := p.Add("n := 9").Run()
		if early.Run().Says("n comes from"); !strings.HasPrefix(early.Printed("stdout"), "9") {
			t.Error(early.Summary(), below.Summary())
		}
	})
}

func TestAfterARestartValuesAreNamedAndReportsKnowOfEdits(t *testing.T) {
	t.Parallel()
	p := kerneltest.NewPage(t)
	x, y, use, apart := p.Add("x := 1"), p.Add("y := x + 1\nfunc f() int { return y }"), p.Add("f()"), p.Add("0")
	p.Save()
	runAll(x, y, use, apart)
	p.Save()
	if marks := reported(p); len(marks) != 0 {
		t.Errorf("a report would have the marks %v", marks)
	}
	x.Source = "x := 2"
	if marks := reported(p); len(marks) != 1 || !strings.Contains(marks[use.Cell], "y comes from code cell 2, which is out of date") {
		t.Errorf("with an edit that was never run, a report would have the marks %v", marks)
	}
	x.Source = "x := 1"
	p.Restart()
	if x.Run(); strings.Contains(x.Notes(ipynb.Remark), "out of date") {
		t.Error(x.Summary())
	}
	x.Edit("x := 3").Says("2 outputs out of date")
	use.Run().Says("f, of code cell 2 of the saved notebook, is set aside, because it uses y", "has not been run since the kernel started")
	y.Run()
	use.Run().Shows("4")
}

// A world is the values of a run from the top. A slice has one element, so it is a pointer here.
type world struct {
	ints   map[string]int
	slices map[string]*int
	f      int
}

// A move is a cell, and what it does. It needs some names, and fails without them.
type move struct {
	code, needs string
	do          func(w *world) (printed int)
}

func moves(n int) []move {
	return []move{
		{"a := #", "", func(w *world) int { w.ints["a"] = n; return 0 }},
		{"func f() int { return a + # }", "a", func(w *world) int { w.f = n; return 0 }},
		{"b := f() * 2", "af", func(w *world) int { w.ints["b"] = 2 * (w.ints["a"] + w.f); return 0 }},
		{"s := []int{b + #}", "b", func(w *world) int { w.slices["s"] = new(w.ints["b"] + n); return 0 }},
		{"t := s", "s", func(w *world) int { w.slices["t"] = w.slices["s"]; return 0 }},
		{"a += #\na", "a", func(w *world) int { w.ints["a"] += n; return w.ints["a"] }},
		{"t[0] = #", "t", func(w *world) int { *w.slices["t"] = n; return 0 }},
		{"s[0] + b", "sb", func(w *world) int { return *w.slices["s"] + w.ints["b"] }},
		{"a := a * #", "a", func(w *world) int { w.ints["a"] *= n; return 0 }},
		{"f()", "af", func(w *world) int { return w.ints["a"] + w.f }},
		{"t[0]", "t", func(w *world) int { return *w.slices["t"] }},
	}
}

const flowSeeds = 4

func TestAfterAnyEditsEachValueShownIsMarkedOrThatOfARunFromTheTop(t *testing.T) {
	t.Parallel()
	current, marked := 0, 0
	for seed := range uint64(flowSeeds) {
		// The kernel can know the cells' order only from a file.
		ordered, rng, p := seed%4 > 0, rand.New(rand.NewPCG(seed, 15)), kerneltest.NewPage(t)
		top := p.Add(map[bool]string{true: "%autorun on\n"}[seed%2 == 1] + "type T int").Run()
		var cells []*kerneltest.Cell
		meaning, kinds := map[*kerneltest.Cell]move{}, map[*kerneltest.Cell]int{}
		set := func(c *kerneltest.Cell, kind int) {
			n := 1 + rng.IntN(2)
			meaning[c], kinds[c] = moves(n)[kind], kind
			c.Edit(strings.Replace(meaning[c].code, "#", fmt.Sprint(n), 1))
		}
		for kind := range moves(0) {
			cells = append(cells, p.Add(""))
			set(cells[kind], kind)
		}
		var story []string
		for range 25 {
			at := rng.IntN(len(cells))
			switch c, what := cells[at], rng.IntN(12); {
			case what < 4:
				set(c, kinds[c])
			case what == 4 && at > 4:
				c.Delete()
				cells, at = slices.Delete(cells, at, at+1), 0
			case what == 5 && ordered:
				cells = slices.Insert(cells, at, p.Insert(at+1, ""))
				set(cells[at], rng.IntN(len(moves(0))))
			case what < 9:
				c.Run()
			default:
				runAll(cells[rng.IntN(2)*at:]...)
			}
			if story = append(story, fmt.Sprintf("%s: %q", cells[at].ID, cells[at].Source)); ordered {
				p.Save()
			}
			top.Run()
			p.Settle()
			w := &world{ints: map[string]int{}, slices: map[string]*int{}}
			for _, c := range cells {
				has := strings.Join(slices.AppendSeq(slices.Collect(maps.Keys(w.ints)), maps.Keys(w.slices)), "") + strings.Repeat("f", w.f)
				want := "an error"
				if strings.Trim(meaning[c].needs, has) == "" {
					want = fmt.Sprint(meaning[c].do(w))
				}
				if got := c.Printed("stdout"); got != "" && c.Mark() != "" {
					marked++
				} else if got != "" {
					if current++; got != want {
						t.Fatalf("seed %d: %s, and not %s, after\n%s\nin\n%s", seed, c.Summary(), want, strings.Join(story, "\n"), (&sheet{cells: cells}).listing())
					}
				}
			}
		}
	}
	// To mark everything would pass too.
	if t.Logf("%d outputs were current and %d marked", current, marked); marked == 0 || current < marked/3 {
		t.Error("that is not as it should be")
	}
}
