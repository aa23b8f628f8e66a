// Package gallery has one figure of every kind, for the tests of each way of drawing them.
package gallery

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/plotting"
)

// Hostile is a label that would do harm if it were ever taken for markup or code.
const Hostile = `</script><img src=x onerror="window.attacked=1">{a|b}$x$`

// An Entry is a named figure.
type Entry struct {
	Name   string
	Figure *plotting.Figure
}

// Lorenz returns n samples of the Lorenz system, by Euler's method.
func Lorenz(n int) *neuro.Trajectory {
	run := neuro.New(n, "x", "y", "z")
	run.Rate = 100
	x, y, z := -6.0, -7.0, 22.0
	for t := range n {
		for range 5 {
			x, y, z = x+0.002*10*(y-x), y+0.002*(x*(28-z)-y), z+0.002*(x*y-8*z/3)
		}
		copy(run.Row(t), []float64{x, y, z})
	}
	return run
}

// Distances returns the distance between each pair of a trajectory's states.
func Distances(x *neuro.Trajectory) *mat.Dense {
	d := mat.NewDense(x.Len(), x.Len(), nil)
	d.Apply(func(i, j int, _ float64) float64 {
		a, b := x.Row(i), x.Row(j)
		return math.Sqrt((a[0]-b[0])*(a[0]-b[0]) + (a[1]-b[1])*(a[1]-b[1]) + (a[2]-b[2])*(a[2]-b[2]))
	}, d)
	return d
}

// All returns the figures.
func All() []Entry {
	run, rng := Lorenz(2000), neuro.Rand(1)
	gapped := run.Clone()
	for t := 600; t < 700; t++ {
		gapped.Set(t, 2, math.NaN())
	}
	durations, film := make([]float64, 3000), neuro.New(30, neuro.Numbered("site", 256)...)
	for i := range durations {
		durations[i] = 200 * rng.ExpFloat64()
	}
	for i := range film.Data {
		film.Data[i] = math.Sin(float64(i%16)/3 + float64(i%256/16)/4 + float64(i/256)/3)
	}
	x := sweep.Span(1, 9, 9)
	power := func(p, scale float64) []float64 {
		return sweep.Column(x, func(v float64) float64 { return scale * math.Pow(v, p) })
	}
	wings := neuro.New(run.Len(), "wing")
	for t := range wings.Data {
		wings.Data[t] = max(math.Copysign(1, run.At(t, 0)), 0)
	}
	wings.Rate = run.Rate
	return []Entry{
		{"traces", plotting.Traces(gapped).Y("state").MarkY(30, "threshold").MarkX(3, "onset").ShadeX(12, 14, "stimulus").Caption("A gap in z.")},
		{"histograms", plotting.Panels(
			plotting.Histogram(durations).Density().Name("measured").Add(plotting.Curve(func(d float64) float64 { return math.Exp(-d/200) / 200 }, 0, 1500).Name("fit").Dashed()).X("duration (steps)").Title("linear"),
			plotting.Histogram(durations).LogY().X("duration (steps)").Title("logarithmic"))},
		{"bars", plotting.Panels(
			plotting.Bars([]string{"no stimulus", "weak", "strong"}, []float64{3, 2, -1}).Name("before").Errors([]float64{2.5, 1, -2}, []float64{3.5, 3, 0}).
				Add(plotting.Bars([]string{"no stimulus", "weak", "strong"}, []float64{1, 4, 2}).Name("after")).Y("change"),
			plotting.Band(x, power(-2, 0.5), power(-2, 2)).Name("range").Add(plotting.Line(x, power(-2, 1)).Markers().Name("range")).LogX().LogY().X("size").Y("share"),
			plotting.Scatter(x, power(0.5, 1)).ColourBy(x, "rank").Labels([]string{"a", "b", "c", "d", "e", "f", "g", "h", "i"}).X("x").Y("root"))},
		{"stack", plotting.Stack(plotting.Montage(run), plotting.Spikes([]float64{1, 2, 3.5, 9}, []float64{4, 12, 17}).YTicks("first", "second").XRange(0, 19.99),
			plotting.Strip(run).ColourMap(plotting.Diverging), plotting.Strip(wings).Classes("left", "right"))},
		{"linked", plotting.Grid(2,
			plotting.Heatmap(Distances(run)).Over(run.Times(), run.Times()).Equal().TimeX().TimeY().X("time (s)").Y("time (s)").ColourLabel("distance"),
			plotting.Portrait(run, 0, 2).ColourByTime("time (s)"), plotting.Traces(run).Wide()).Scrubber("time (s)").At(8)},
		{"solid", plotting.Panels(plotting.Portrait(gapped).ColourByTime("time (s)").Title("a line"),
			plotting.Scatter3D(x, power(2, 1), power(-1, 1)).Name("points").X("a").Y("b").Z("c").Title("dots")).Scrubber("time (s)")},
		{"graph", plotting.Panels(plotting.Graph(
			[]plotting.Node{{Name: "0", Group: "input"}, {Name: "1", Group: "hidden"}, {Name: "2", Group: "hidden"}, {Name: "3", Group: "hidden"}, {Name: "4", Group: "hidden"}},
			[]plotting.Edge{{From: 0, To: 1, Weight: 2}, {From: 1, To: 0, Weight: -1}, {From: 2, To: 2, Weight: 1}, {From: 3, To: 1, Weight: -3}, {From: 4, To: 2, Weight: 0.5}}),
			plotting.Movie(film, 16).ColourLabel("activity"))},
		{"hostile", plotting.Line(x, x).Name(Hostile).Add(plotting.Scatter(x, power(0.5, 1)).Name("__f__window.attacked=1__f__")).X(Hostile).Title(Hostile).MarkX(2, Hostile).Caption(Hostile)},
		{"table", plotting.Table(plotting.Texts("name", []string{Hostile, "b"}), plotting.Numbers("value", "", []float64{1.23456, math.NaN()})).Caption("A table.")},
	}
}
