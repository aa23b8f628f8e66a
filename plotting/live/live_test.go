package live_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/testkit/kerneltest"
	"github.com/neurolab-go/neurolab/plotting/live"
)

func TestMain(m *testing.M) { kerneltest.Main(m) }

// In a cell, live.Show(draw, gain, shape) would follow, with a draw that reads these values.
func Example() {
	gain := live.Slider("gain", 0, 2, 0.05, 1).Label("the loop's gain")
	shape := live.Choice("shape", "tanh", "linear")
	fmt.Println(gain.Value(), shape.Value(), shape.Index())
	// Output: 1 tanh 0
}

// The first value of the series is from a remembered initialiser, and the rest are the logistic map's.
const experiment = `var first, _ = memo.Do(func() (float64, error) { return 0.25, nil })
%%
r := live.Slider("r", 2, 4, 0.1, 3.2).Label("growth <rate>").Unit("per step")
fault := live.Choice("fault", "none", "panic", "error", "exit", "file", "loop")
flip, seed := live.Switch("flip", false), live.Seed("seed", 0)
live.Show(func() *plotting.Figure {
	switch fault.Value() {
	case "panic": panic("a slip")
	case "error": return plotting.Line([]int{1}, []int{})
	case "exit": log.Fatal("gave up")
	case "file": _, err := os.ReadFile("data.csv"); cell.Check(err)
	case "loop": for {}
	}
	x := []float64{first}
	for i := range 9 { x = append(x, r.Value()*x[i]*(1-x[i])) }
	if flip.Value() { slices.Reverse(x) }
	return plotting.Sequence(append(x, float64(seed.Value()%2)))
}, r, fault, flip, seed)`

func logistic(r float64) []float64 {
	x := []float64{0.25}
	for i := range 9 {
		x = append(x, r*x[i]*(1-x[i]))
	}
	return x
}

func open(t *testing.T, markup string) *browsertest.Tab {
	t.Helper()
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(`<!doctype html><meta charset="utf-8">`+markup), 0o666); err != nil {
		t.Fatal(err)
	}
	tab := browsertest.New(t)
	tab.Open(path)
	return tab
}

const status = `document.querySelector('.nl-status').textContent`

func TestAnExperimentRunsTheCellsOwnCode(t *testing.T) {
	k := kerneltest.Start(t)
	built := k.Run(experiment)
	again := k.Run(experiment)
	if len(built.Displays) != 3 || len(again.Displays) != 2 {
		t.Errorf("%d displays and then %d: only the first run should tell of a build", len(built.Displays), len(again.Displays))
	}
	if size := len(again.Displays[1]["text/html"]); size > 3_000_000 {
		t.Errorf("the program takes %d bytes", size)
	}
	tab := open(t, again.HTML())
	tab.Figures()
	shows := func(want []float64, last float64) {
		t.Helper()
		if got := tab.Series(0); !slices.EqualFunc(got, append(want, last), func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }) {
			t.Errorf("the figure shows %v, want %v and %g", got, want, last)
		}
	}
	shows(logistic(3.2), 0)

	const panel = `neurolabV1.figureOf(document.querySelector('.nl-figure')).panels[0]`
	tab.Run(panel + `.nudge(0.5)`)
	tab.Move(0, "r", "3.9")
	tab.Move(0, "seed", "7")
	shows(logistic(3.9), 1)
	if from := browsertest.Eval[float64](tab, panel+`.chart.getOption().xAxis[0].min`); math.Abs(from-2.5) > 0.1 {
		t.Errorf("the zoom now starts at %g", from)
	}

	for fault, words := range map[string]string{"panic": "a slip", "error": "1 values of x", "exit": "gave up", "file": "no disk, so it cannot read data.csv"} {
		if said := tab.Move(0, "fault", fault); !strings.Contains(said, words) || browsertest.Eval[string](tab, status) != said {
			t.Errorf("%s: the page says %q", fault, said)
		}
		if said := tab.Move(0, "fault", "none"); said != "" {
			t.Errorf("after %s, the next move says %q", fault, said)
		}
	}

	tab.Run(`const s = document.querySelector('select'); s.value = 'loop'; s.dispatchEvent(new Event('input'))`)
	tab.Wait(`!document.querySelector('[data-action=stop]').hidden`)
	tab.Do(chromedp.Click(chromedp.CSS("[data-action=stop]")))
	tab.Wait(status + `.startsWith('Stopped')`)
	tab.Move(0, "fault", "none")

	// Of many moves at once, few are run, and the last is among them.
	tab.Run(`window.runs = 0; document.addEventListener('neurolab-live', () => runs++);
		const r = document.querySelector('[type=range]');
		for (let v = 4; v > 2.05; v -= 0.1) { r.value = v; r.dispatchEvent(new Event('input')) }`)
	tab.Wait(`runs === 2`)
	shows(logistic(2.1), 1)
	tab.Do(chromedp.Focus(chromedp.CSS("[type=range]")), chromedp.KeyEvent(kb.ArrowRight))
	tab.Wait(`runs === 3`)
	shows(logistic(2.2), 1)

	tab.Do(chromedp.Click(chromedp.CSS("[data-action=copy]")))
	tab.Wait(status + `.endsWith('r := 2.2\nfault := "none"\nflip := false\nseed := uint64(7)')`)
	tab.Do(chromedp.Click(chromedp.CSS("[data-action=reset]")))
	tab.Wait(`runs === 4`)
	shows(logistic(3.2), 0)
	if label := browsertest.Eval[string](tab, `document.querySelector('[data-live] label').textContent`); label != "growth <rate>3.2 per step" {
		t.Errorf("the slider reads %q", label)
	}
	if len(tab.Errors()) > 0 || len(tab.Requests()) != 1 {
		t.Errorf("errors %q, requests %q", tab.Errors(), tab.Requests())
	}
}

func TestAnotherLiteralReachesTheBrowserWithNoBuild(t *testing.T) {
	k := kerneltest.Start(t)
	const cell = "%%\nn := live.Slider(`n`, 1, 3, 1, 1)\nlive.Show(func() *plotting.Figure { return plotting.Sequence([]float64{gain * n.Value(), float64(len(label) + len(os.Args))}) }, n)"
	k.Run("var gain, label = 1.0, ``\n" + cell)
	again := k.Run("var gain, label = 2.5, \"a=\\n'<\"\n" + cell)
	tab := open(t, again.HTML())
	if tab.Move(0, "n", "3"); len(again.Displays) != 2 || !slices.Equal(tab.Series(0), []float64{7.5, 6}) {
		t.Errorf("there are %d displays, and the figure shows %v", len(again.Displays), tab.Series(0))
	}
}

func TestAProgramStartsWhenItIsFirstSeen(t *testing.T) {
	tab := open(t, `<script>Worker = class extends Worker { constructor(u) { super(u); window.started = true } }</script><p style="height:5000px"></p>`+
		kerneltest.Start(t).Run(experiment).HTML())
	tab.Wait(`document.querySelector('.nl-figure').dataset.state`)
	if browsertest.Eval[bool](tab, `Boolean(window.started || `+status+`)`) {
		t.Error("it started out of sight")
	}
	tab.Figures()
	tab.Wait(`window.started`)
}

func TestWhereTheBuildFailsTheFirstFigureStays(t *testing.T) {
	k := kerneltest.Start(t)
	tab := open(t, k.Run("%%\n_ = syscall.Setpgid\nlive.Show(func() *plotting.Figure { return plotting.Sequence([]int{1, 2}) }, live.Switch(`on`, true))").HTML())
	tab.Figures()
	tab.Wait(status + `.includes('undefined: syscall.Setpgid')`)
	k.Fails("%%\nlive.Show(nil, live.Slider(`gain`, 2, 1, 1, 1))", "slider gain needs")
}
