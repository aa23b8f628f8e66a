package plotting_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/internal/testkit/gallery"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/plotting"
	"github.com/neurolab-go/neurolab/plotting/spec"
)

func panelOf(t *testing.T, f *plotting.Figure) spec.Panel {
	t.Helper()
	s, err := f.Spec()
	if err != nil {
		t.Fatal(err)
	}
	return s.Panels[0]
}

// saved returns the path and size of a figure's page, which holds ECharts too.
func saved(t testing.TB, f *plotting.Figure) (string, int64) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "figure.html")
	if err := f.Save(path); err != nil {
		t.Fatal(err)
	}
	info, err := os.Stat(path)
	if err != nil {
		t.Fatal(err)
	}
	return path, info.Size()
}

func TestALongTraceStaysLightAndKeepsItsPeaksAndGaps(t *testing.T) {
	y, rng := make([]float64, 320_000), neuro.Rand(1)
	for i := range y {
		y[i] = rng.Float64()
	}
	peaks := map[int]float64{7: 5, 123_457: -4, 319_998: 3}
	for i, v := range peaks {
		y[i] = v
	}
	y[200_001] = math.NaN()
	s := panelOf(t, plotting.Sequence(y)).Series[0]
	for i, v := range peaks {
		if k := slices.Index(s.X, float64(i)); k < 0 || s.Y[k] != v {
			t.Errorf("the peak at %d is lost", i)
		}
	}
	if k := slices.Index(s.X, 200_001); k < 0 || !math.IsNaN(s.Y[k]) {
		t.Error("the gap is lost")
	}
	if _, size := saved(t, plotting.Sequence(y)); size > 800_000 {
		t.Errorf("the page has %d bytes", size)
	}
}

func recurrencePlot() *plotting.Figure {
	return plotting.Heatmap(gallery.Distances(gallery.Lorenz(2000))).Equal().ColourLabel("distance")
}

func TestALargeHeatMapIsUnderAMegabyte(t *testing.T) {
	noise, rng := mat.NewDense(2000, 2000, nil), neuro.Rand(1)
	noise.Apply(func(_, _ int, _ float64) float64 { return rng.Float64() }, noise)
	for name, f := range map[string]*plotting.Figure{"Lorenz": recurrencePlot(), "noise": plotting.Heatmap(noise)} {
		if _, size := saved(t, f); size >= 1_000_000 {
			t.Errorf("%s: the page has %d bytes", name, size)
		}
	}
}

func TestALargerHeatMapIsAveragedNotSkipped(t *testing.T) {
	stripes := mat.NewDense(1, 8000, nil)
	for j := 3; j < 8000; j += 4 {
		stripes.Set(0, j, 1)
	}
	r := panelOf(t, plotting.Heatmap(stripes)).Raster
	if r.Cols != 2000 || slices.Min(r.Values) != 0.25 || slices.Max(r.Values) != 0.25 {
		t.Errorf("%d cells, from %g to %g", r.Cols, slices.Min(r.Values), slices.Max(r.Values))
	}
}

func TestAHistogramMatchesCountingByHand(t *testing.T) {
	sample, rng := make([]float64, 5000), neuro.Rand(2)
	for i := range sample {
		sample[i] = 30 * rng.NormFloat64()
	}
	s, total := panelOf(t, plotting.Histogram(append(sample, math.NaN()))).Series[0], 0
	for i, centre := range s.X {
		n := len(slices.DeleteFunc(slices.Clone(sample), func(v float64) bool { return math.Abs(v-centre) >= s.Width/2 }))
		if total += n; s.Y[i] != float64(n) {
			t.Errorf("the bin at %g has %g, want %d", centre, s.Y[i], n)
		}
	}
	if total != len(sample) {
		t.Errorf("the bins hold %d values", total)
	}
}

func TestAnArrowEndsInAHeadThatPointsItsWay(t *testing.T) {
	s := panelOf(t, plotting.Arrows([]float64{1}, []float64{2}, []float64{0}, []float64{-10})).Series[0]
	if got, want := fmt.Sprint(s.X, s.Y), "[1 1 NaN 3 1 -1 NaN] [2 -8 NaN -4.5 -8 -4.5 NaN]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	two, square := []float64{1, 2}, mat.NewDense(2, 2, nil)
	for f, words := range map[*plotting.Figure]string{
		plotting.Line(two, []int{1}).Caption("on"):                               "2 values of x and 1 of y",
		plotting.Panels(plotting.Sequence(two), plotting.Bars(nil, two)):         "0 labels and 2 heights",
		plotting.Heatmap(square).LogX():                                          "logarithmic",
		plotting.Heatmap(square).Over(two, []float64{2, 1}):                      "rising",
		plotting.Sequence(two).Add(plotting.Line3D(two, two, two)):               "3-D",
		plotting.Graph(make([]plotting.Node, 2), []plotting.Edge{{To: 2}}):       "edge 0",
		plotting.Arrows(two, two, two, nil):                                      "2 of dx and 0 of dy",
		plotting.Binned(two, 0):                                                  "bin width",
		plotting.Traces(nil):                                                     "no samples",
		plotting.Portrait(gallery.Lorenz(5), 0, 7):                               "7",
		plotting.Table(plotting.Texts("a", nil), plotting.Numbers("b", "", two)): "b",
	} {
		if _, err := f.Spec(); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got %v, want %q in it", err, words)
		}
	}
}
