package endtoend

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/source"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
)

// newNotebook clicks through File > New > Notebook, and returns the notebook's path.
func (l *lab) newNotebook() string {
	l.t.Helper()
	for _, label := range []string{"File", "New", "Notebook"} {
		item := fmt.Sprintf(`[...document.querySelectorAll('.lm-MenuBar-itemLabel, .lm-Menu-itemLabel')].find(e => e.textContent === %q)`, label)
		l.Wait(item)
		at := browsertest.Eval[struct{ X, Y float64 }](l.Tab, item+`.getBoundingClientRect().toJSON()`)
		// A menu acts on the item that the pointer has moved to.
		l.Do(chromedp.MouseEvent(chromedp.MouseMoved, at.X+5, at.Y+5), chromedp.MouseClickXY(at.X+5, at.Y+5))
	}
	l.await("Untitled")
	return browsertest.Eval[string](l.Tab, panel+`.context.path`)
}

// enter types a cell at the end of the notebook, presses Shift-Enter, and waits for it to end well.
func (l *lab) enter(code string) {
	l.t.Helper()
	l.Wait(panel + `.content.widgets.at(-1).editor`)
	l.Run(`window.typed = ` + panel + `.content.widgets.at(-1); typed.node.scrollIntoView(); typed.editor.focus()`)
	l.Do(chromedp.KeyEvent(strings.ReplaceAll(code, "\n", kb.Enter)), chromedp.KeyEvent(kb.Enter, chromedp.KeyModifiers(kb.ModifierShift)))
	l.Wait(`typed.model.executionCount`)
	if said := browsertest.Eval[string](l.Tab, `typed.node.querySelector('[data-mime-type$=stderr]')?.textContent ?? ''`); said != "" {
		l.t.Fatalf("%s\ncomplained: %s", code, said)
	}
}

// moves sets a control of the page's first experiment, and checks its first series.
func moves(t *testing.T, tab *browsertest.Tab, control string, to float64, want []float64) {
	t.Helper()
	if said, got := tab.Move(0, control, fmt.Sprint(to)), tab.Series(0); said != "" || len(got) != len(want) || !floats.EqualApprox(got, want, 1e-5) {
		t.Errorf("at %s = %v the figure says %q, and has\n%v, not\n%v", control, to, said, got, want)
	}
}

func TestFiveCellsLeadFromANewNotebookToASliderOnARecording(t *testing.T) {
	u := newUser(t)
	l := u.open(t)
	l.await("00-start")
	name := l.newNotebook()

	table, cz := "time,Cz,Pz\n", make([]float64, 1000)
	for i := range cz {
		cz[i] = math.Sin(float64(i)/7) + math.Sin(float64(i*i)/9000)/2
		table += fmt.Sprintf("%g,%g,%d\n", float64(i)/100, cz[i], i%5)
	}
	recording := u.path(filepath.Join(filepath.Dir(name), "night.csv"))
	write(recording, []byte(table))

	l.enter(`rec := Must(datasets.Open("night.csv"))` + "\nrec")
	l.shows("datasets.Open", `Cz.*Pz`)
	l.enter(`x := Must(rec.Read(datasets.Window{Channels: []string{"Cz"}, Start: 2, Duration: 3}))` + "\nx")
	l.shows("rec.Read", `300 samples`)
	l.enter(`states := Must(embedding.Delay(x, 2, 10))`)
	l.enter(`plotting.Heatmap(Must(recurrence.New(states, recurrence.Euclidean, recurrence.Distance()))).Equal()`)
	l.enter(`radius := live.Slider("radius", 0.1, 2, 0.1, 0.5)
live.Show(func() *plotting.Figure {
plot := Must(recurrence.New(states, recurrence.Euclidean, recurrence.Binary(radius.Value())))
return plotting.Panels(plotting.Sequence(Must(plot.ByLag(context.Background()))), plotting.Heatmap(plot).Equal())
}, radius)`)
	if n := l.figures(); n != 2 {
		t.Errorf("there are %d figures, want 2", n)
	}
	l.shows("live.Show", `This figure carries data\. Anyone .* gets 5 kB: the kept value states\.`)

	// The share of states that recur at each lag, by the definition.
	byLag := func(radius float64) []float64 {
		window := cz[200:500]
		shares := make([]float64, len(window)-10)
		for lag := range shares {
			for i := range len(shares) - lag {
				if math.Hypot(window[i]-window[i+lag], window[i+10]-window[i+lag+10]) < radius {
					shares[lag] += 1 / float64(len(shares)-lag)
				}
			}
		}
		return shares
	}
	moves(t, l.Tab, "radius", 1.2, byLag(1.2))
	l.Run(`await ` + panel + `.context.save()`) // the command would ask for a name
	l.quiet()

	check(l.stop())
	check(os.Remove(recording))
	page := browsertest.New(t)
	page.Open(u.path(strings.TrimSpace(u.neurolab("report", name, "--no-run"))))
	moves(t, page, "radius", 0.3, byLag(0.3))
}

func TestKeptValuesOfEveryKindTravelWithASlider(t *testing.T) {
	u := newUser(t)
	write(u.path("private/night.csv"), []byte("Cz,Pz\n1,7\n4,8\n2,9\n"))
	// The type's name is new, so that the first build is not found in the cache.
	u.notebook("mine.ipynb", fmt.Sprintf(`type gain%[1]d struct{ by float64 }
func (g gain%[1]d) of(v float64) float64 { return g.by * v }
offset, counts := 100.0, map[string]float64{"runs": 1}
shift := func(by float64) func(float64) float64 { return func(v float64) float64 { return v + by + offset } }(5)
triple, root := gain%[1]d{3}.of, math.Sqrt`, rand.Uint32()),
		"import \"math/rand/v2\"\nrng := rand.New(rand.NewPCG(1, 2))\nrng.Float64();",
		`rec := Must(datasets.Open("private/night.csv"))`,
		"long := neuro.New(2_200_000, `x`)\nfor i := range long.Data { long.Data[i] = float64(i) }",
		"window := long.Slice(1000, 1010)",
		`k := live.Slider("k", 0, 9, 1, 0)
counts["runs"] *= 2
drawn, read := rng.Float64(), Must(rec.Read(datasets.Window{Channels: []string{"Pz"}}))
live.Show(func() *plotting.Figure {
	return plotting.Sequence([]float64{shift(k.Value()), triple(k.Value()), root(k.Value()), drawn, read.Data[2], window.Data[k.Int()], counts["runs"]})
}, k)`)
	l := u.open(t, "mine.ipynb")
	l.await("mine")
	l.Run(fmt.Sprintf(`window.builds = 0; %s.sessionContext.iopubMessage.connect((_, m) => m.content.data?.[%q] && builds++)`, panel, source.MIMEBuilding))
	l.runAll()
	stream := rand.New(rand.NewPCG(1, 2))
	stream.Float64()
	moves(t, l.Tab, "k", 4, []float64{109, 12, 2, stream.Float64(), 9, 1004, 2})
	l.shows("live.Show", `gets \d+ (bytes|kB): the kept values counts, rec, rng, root, shift, triple, window `+
		`\(with a recording's path, and all its annotations and notes\); from night.csv, 3 samples of "Pz"`)

	// The second run goes on from the generator and the map as the first left them.
	l.edit("1000, 1010", "5000, 5020")
	l.runCell("live.Show")
	want := []float64{114, 27, 3, stream.Float64(), 9, 5009, 4}
	l.figures()
	moves(t, l.Tab, "k", 9, want)
	if builds := browsertest.Eval[int](l.Tab, `builds`); builds != 1 {
		t.Errorf("it was built for the browser %d times", builds)
	}
	l.do("docmanager:save")
	l.quiet()

	check(l.stop())
	check(os.RemoveAll(u.path("private")))
	page := browsertest.New(t)
	page.Open(u.path(strings.TrimSpace(u.neurolab("report", "mine.ipynb", "--no-run"))))
	moves(t, page, "k", 9, want)
}

func TestTheCommandsShowALastExpression(t *testing.T) {
	u := newUser(t)
	u.notebook("mine.ipynb", "n, label := 2, `a`", "", "fmt.Print(`before`)\nstruct{ Label string; Twice int }{label, 2 * n}", "neuro.New(n, label)")
	const label = "<b>*x*</b>"
	printed := u.neurolab("run", "mine.ipynb", "-p", "n=21.0", "-p", "label="+label, "-o", "out.ipynb")
	if lines := strings.Split(printed, "\n"); lines[0] != "before" || !strings.Contains(lines[1], `Label: "`+label+`", Twice: 42`) || !strings.Contains(lines[2], "21 samples") {
		t.Errorf("it printed %q", printed)
	}
	u.run(u.python(), must(filepath.Abs("testdata/notebooks.py")), "validate", "out.ipynb")
	var counts []string
	for _, c := range must(ipynb.Parse(must(os.ReadFile(u.path("out.ipynb"))))).Cells {
		for _, o := range c.Outputs {
			if o.Type == "execute_result" {
				counts = append(counts, string(c.Count), string(o.Count))
			}
		}
	}
	if !slices.Equal(counts, []string{"2", "2", "3", "3"}) {
		t.Errorf("the cells and their results have the counts %v", counts)
	}

	page := browsertest.New(t)
	page.Open(u.path(strings.TrimSpace(u.neurolab("report", "out.ipynb", "--no-run", "--hide-code"))))
	markdown := must(os.ReadFile(u.path(strings.TrimSpace(u.neurolab("report", "out.ipynb", "--no-run", "--hide-code", "--format", "md")))))
	for _, text := range []string{browsertest.Eval[string](page, `document.body.innerText`), string(markdown)} {
		if !strings.Contains(text, label+`", Twice: 42`) || !strings.Contains(text, "21 samples") || strings.Contains(text, "<svg") {
			t.Errorf("a report lacks a value, or has a picture's markup:\n%s", text)
		}
	}
}
