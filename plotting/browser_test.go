package plotting_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/testkit/gallery"
	"github.com/neurolab-go/neurolab/plotting"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// page returns the path of a page with some markup, and then figures.
func page(t *testing.T, before string, figures ...*plotting.Figure) string {
	t.Helper()
	markup := `<!doctype html><meta charset="utf-8"><meta name="color-scheme" content="light dark">` + before
	for _, f := range figures {
		d, err := f.Drawing()
		if err != nil {
			t.Fatal(err)
		}
		figure, err := (&web.Output{Drawing: d}).Figure()
		if err != nil {
			t.Fatal(err)
		}
		markup += figure
	}
	path := filepath.Join(t.TempDir(), "page.html")
	if err := os.WriteFile(path, []byte(markup+web.Assets(web.ECharts, web.EChartsGL)), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

// firstPanel is the first figure's first panel, to a script.
const firstPanel = `neurolabV1.figureOf(document.querySelector('.nl-figure')).panels[0]`

// pixel returns where a point of the first panel is in the window.
func pixel(tab *browsertest.Tab, x, y float64) (float64, float64) {
	at := browsertest.Eval[[2]float64](tab, fmt.Sprintf(
		`(p => { const r = p.host.getBoundingClientRect(), [x, y] = p.chart.convertToPixel('grid', [%g, %g]); return [r.x + x, r.y + y] })(%s)`, x, y, firstPanel))
	return at[0], at[1]
}

func hover(tab *browsertest.Tab, x, y float64) string {
	x, y = pixel(tab, x, y)
	tab.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseMoved, x, y))
	return browsertest.Eval[string](tab, firstPanel+`.tip.textContent`)
}

func TestEveryKindOfFigureDraws(t *testing.T) {
	pie := charts.NewPie()
	pie.AddSeries("own", []opts.PieData{{Name: "a", Value: 1}, {Name: "b", Value: 2}})
	figures := []*plotting.Figure{plotting.FromChart(pie)}
	for _, e := range gallery.All() {
		figures = append(figures, e.Figure)
	}
	// More than the 16 WebGL contexts that a browser allows, behind what require.js defines.
	for range 18 {
		figures = append(figures, plotting.Portrait(gallery.Lorenz(100)).Height(120))
	}
	tab := browsertest.New(t)
	tab.Prefer("dark")
	tab.Open(page(t, `<script>window.define = Object.assign(() => { throw new Error('an anonymous module') }, {amd: {}})</script>`, figures...))
	if n := tab.Figures(); n != len(figures) {
		t.Errorf("the page has %d figures of %d", n, len(figures))
	}
	if browsertest.Eval[bool](tab, `Boolean(window.attacked || document.querySelector('img[src=x]'))`) {
		t.Error("a label was taken for markup or code")
	}
	if !strings.Contains(browsertest.Eval[string](tab, `document.body.innerText`), gallery.Hostile) {
		t.Error("a caption is not shown as it was written")
	}
	if len(tab.Errors()) > 0 || len(tab.Requests()) != 1 {
		t.Errorf("errors %q, requests %q", tab.Errors(), tab.Requests())
	}
}

func TestTooltipsZoomLegendAndSaving(t *testing.T) {
	tab := browsertest.New(t)
	x := []float64{0, 10, 20, 30, 40}
	lines := func() *plotting.Figure {
		return plotting.Line(x, []float64{1, 2, 3.5, 4, 5}).Name(gallery.Hostile).Add(plotting.Line(x, x).Name("b")).X("time")
	}
	tab.Open(page(t, "", plotting.Stack(lines(), lines())))
	tab.Figures()
	if got, want := hover(tab, 20, 10), "time: 20\n"+gallery.Hostile+": 3.5\nb: 20"; got != want {
		t.Errorf("the tooltip is %q, want %q", got, want)
	}

	const lower = `neurolabV1.figureOf(document.querySelector('.nl-figure')).panels[1].chart`
	shows := func(from, to float64) {
		t.Helper()
		got := browsertest.Eval[[2]float64](tab, `(a => [a.min, a.max])(`+lower+`.getOption().xAxis[0])`)
		if math.Abs(got[0]-from) > 0.2 || math.Abs(got[1]-to) > 0.2 {
			t.Errorf("the lower panel shows %v, want %g to %g", got, from, to)
		}
	}
	x0, y := pixel(tab, 10, 20)
	x1, _ := pixel(tab, 30, 20)
	tab.Do(chromedp.DragAndDropXY(x0, y, x1, y, 4))
	shows(10, 30)
	tab.Do(chromedp.KeyEvent("0"))
	shows(0, 40)

	tab.Run(firstPanel + `.chart.dispatchAction({type: 'legendToggleSelect', name: 'b'})`)
	if strings.Contains(hover(tab, 20, 10), "b: 20") || browsertest.Eval[bool](tab, lower+`.getOption().legend[0].selected.b !== false`) {
		t.Error("the legend did not hide its series in both panels")
	}

	tab.Run(`HTMLAnchorElement.prototype.click = function () { window.download = this.href };` + firstPanel + `.host.querySelector('[title^=Save]').click()`)
	if href := browsertest.Eval[string](tab, `window.download`); !strings.HasPrefix(href, "data:image/png") || len(href) < 10_000 {
		t.Errorf("saving gave %d bytes: %.40s", len(href), href)
	}
}

func TestARecurrencePlotGivesItsValuesAndMovesTheOtherViews(t *testing.T) {
	run := gallery.Lorenz(400)
	d, tab := gallery.Distances(run), browsertest.New(t)
	tab.Open(page(t, "", plotting.Panels(
		plotting.Heatmap(d).Over(run.Times(), run.Times()).TimeX().TimeY().X("s").Y("t").ColourLabel("distance"), plotting.Portrait(run, 0, 2)).Scrubber("time")))
	tab.Figures()
	var s, u, distance float64
	if _, err := fmt.Sscanf(hover(tab, 1, 3), "s: %g\nt: %g\ndistance: %g", &s, &u, &distance); err != nil {
		t.Fatal(err)
	}
	if want := d.At(int(math.Round(100*u)), int(math.Round(100*s))); math.Abs(s-1)+math.Abs(u-3) > 0.05 || math.Abs(distance-want) > mat.Max(d)/200 {
		t.Errorf("at %g and %g the distance is %g, want %g", s, u, distance, want)
	}
	tab.Wait(`document.querySelectorAll('.nl-marker').length === 2`)
	if moment := browsertest.Eval[string](tab, `document.querySelector('.nl-clock output').textContent`); moment != "time: "+strconv.FormatFloat(s, 'g', -1, 64) {
		t.Errorf("the scrubber is at %q, want %g", moment, s)
	}
}

func TestWithoutWebGLThereIsALineThatSaysWhatToDo(t *testing.T) {
	tab := browsertest.New(t, "--disable-3d-apis")
	tab.Open(page(t, "", plotting.Portrait(gallery.Lorenz(100))))
	tab.Wait(`document.querySelector('.nl-figure').dataset.state`)
	if text := browsertest.Eval[string](tab, `document.body.innerText`); !strings.Contains(text, "needs WebGL") {
		t.Errorf("the page says %q", text)
	}
}

// BenchmarkRecurrencePlot times a 2,000 × 2,000 plot from the start of its
// page's loading to its drawing, beside a page with a line of two points.
func BenchmarkRecurrencePlot(b *testing.B) {
	tab := browsertest.New(b)
	plot, size := saved(b, recurrencePlot())
	line, _ := saved(b, plotting.Sequence([]int{0, 1}))
	sums := map[string]float64{}
	for b.Loop() {
		for _, path := range []string{plot, line} {
			tab.Open(path)
			sums[path] += browsertest.Eval[float64](tab,
				`neurolabV1.figureOf(document.querySelector('.nl-figure')).open().then(() => new Promise(requestAnimationFrame)).then(() => performance.now())`)
		}
	}
	b.ReportMetric(sums[plot]/float64(b.N), "plot-ms")
	b.ReportMetric(sums[plot]/sums[line], "plot/line")
	b.ReportMetric(float64(size), "bytes")
}
