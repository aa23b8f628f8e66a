package plotting

import (
	"math"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/plotting/spec"
)

// Number is any type of number that can be plotted.
type Number interface {
	~int | ~int8 | ~int16 | ~int32 | ~int64 | ~uint | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~float32 | ~float64
}

func values[T Number](xs []T) spec.Values {
	vs := make(spec.Values, len(xs))
	for i, x := range xs {
		vs[i] = float64(x)
	}
	return vs
}

func counting(n int) spec.Values {
	vs := make(spec.Values, n)
	for i := range vs {
		vs[i] = float64(i)
	}
	return vs
}

func pairs(name string, kind spec.Kind, x, y spec.Values) *Figure {
	f := single(spec.Panel{Series: []spec.Series{{Kind: kind, X: x, Y: y}}})
	if len(x) != len(y) {
		return f.failf("%s got %d values of x and %d of y", name, len(x), len(y))
	}
	return f
}

// Line joins the points (x[i], y[i]) in order.
func Line[X, Y Number](x []X, y []Y) *Figure { return pairs("Line", spec.Line, values(x), values(y)) }

// Sequence draws y against 0, 1, 2, ….
func Sequence[Y Number](y []Y) *Figure { return Line(counting(len(y)), y) }

// Curve draws the function f from one x to another.
func Curve(f func(x float64) float64, from, to float64) *Figure {
	const samples = 300
	x, y := make([]float64, samples), make([]float64, samples)
	for i := range x {
		x[i] = from + (to-from)*float64(i)/(samples-1)
		y[i] = f(x[i])
	}
	return Line(x, y)
}

// Scatter draws a dot at each point (x[i], y[i]).
func Scatter[X, Y Number](x []X, y []Y) *Figure {
	return pairs("Scatter", spec.Points, values(x), values(y))
}

// Band shades the area between two curves.
func Band[X, Y Number](x []X, low, high []Y) *Figure {
	f := pairs("Band", spec.Band, values(x), values(low))
	return f.Errors(values(low), values(high))
}

// Arrows draws an arrow from each point (x[i], y[i]) to (x[i] + dx[i], y[i] + dy[i]).
// Their heads are in the units of the data, so they keep their shape on [Figure.Equal] axes.
func Arrows(x, y, dx, dy []float64) *Figure {
	if len(y) != len(x) || len(dx) != len(x) || len(dy) != len(x) {
		return New().failf("Arrows got %d values of x, %d of y, %d of dx and %d of dy", len(x), len(y), len(dx), len(dy))
	}
	const long, wide = 0.35, 0.2 // a head, as shares of its arrow
	var xs, ys spec.Values
	for i := range x {
		tipX, tipY := x[i]+dx[i], y[i]+dy[i]
		neckX, neckY := tipX-long*dx[i], tipY-long*dy[i]
		xs = append(xs, x[i], tipX, math.NaN(), neckX-wide*dy[i], tipX, neckX+wide*dy[i], math.NaN())
		ys = append(ys, y[i], tipY, math.NaN(), neckY+wide*dx[i], tipY, neckY-wide*dx[i], math.NaN())
	}
	return pairs("Arrows", spec.Line, xs, ys)
}

// Bars draws one named bar for each value. Bars that are added stand beside these.
func Bars[T Number](labels []string, heights []T) *Figure {
	if len(labels) != len(heights) {
		return New().failf("Bars got %d labels and %d heights", len(labels), len(heights))
	}
	return pairs("Bars", spec.Bars, counting(len(heights)), values(heights)).XTicks(labels...)
}

// Spikes draws a row of strokes for each train of event times.
// Name the rows with [Figure.YTicks].
func Spikes[T Number](trains ...[]T) *Figure {
	var x, y spec.Values
	for row, times := range trains {
		for _, t := range times {
			x, y = append(x, float64(t)), append(y, float64(row))
		}
	}
	rows := max(len(trains), 1)
	f := pairs("Spikes", spec.Spikes, x, y).TimeX().FlipY().YRange(-0.5, float64(rows)-0.5)
	height := min(22*rows+10, 320)
	return f.Height(height).Size(max(0.7*float64(height)/float64(rows), 2))
}

// Traces draws every channel of a trajectory against time, on one y axis.
func Traces(x *neuro.Trajectory) *Figure {
	if x.Len() == 0 {
		return New().failf("the trajectory has no samples to draw")
	}
	p := spec.Panel{X: timeAxis(x)}
	times := x.Times()
	for c, name := range x.Names {
		p.Series = append(p.Series, spec.Series{Kind: spec.Line, Name: name, X: times, Y: x.Channel(c)})
	}
	if p.Y.Label = x.Unit(0); x.Width() == 1 {
		p.Y.Label = channelLabel(x, 0)
	}
	for c := range x.Names {
		if x.Unit(c) != x.Unit(0) {
			p.Y.Label = ""
		}
	}
	return single(p)
}

// Montage draws each channel of a trajectory in a lane of its own, scaled to
// fill it. The tooltip gives the true values.
func Montage(x *neuro.Trajectory) *Figure {
	f := Traces(x)
	if f.err != nil {
		return f
	}
	p := &f.spec.Panels[0]
	p.Y = spec.Axis{Ticks: ticks(x.Names), Reverse: true}
	for lane := range p.Series {
		s := &p.Series[lane]
		r, _ := s.Y.Bounds()
		s.Name, s.Colour, s.Size = "", Blue, 1
		// The axis runs downwards, so a negative gain keeps larger values higher.
		if s.Gain = -r.Span() / 0.9; s.Gain == 0 {
			s.Gain = -1
		}
		s.Origin = r.Min + r.Span()/2 - s.Gain*float64(lane)
		for t, v := range s.Y {
			s.Y[t] = (v - s.Origin) / s.Gain
		}
	}
	return f.YRange(-0.6, float64(x.Width())-0.4).Height(min(40*x.Width()+40, 640))
}

func timeAxis(x *neuro.Trajectory) spec.Axis {
	return spec.Axis{Label: "time (" + x.TimeUnit() + ")", Time: true}
}

func channelLabel(x *neuro.Trajectory, c int) string {
	if x.Unit(c) == "" {
		return x.Names[c]
	}
	return x.Names[c] + " (" + x.Unit(c) + ")"
}

// Line3D joins points in three dimensions. Drag to turn it.
func Line3D[T Number](x, y, z []T) *Figure { return solid("Line3D", spec.Line, x, y, z) }

// Scatter3D draws dots in three dimensions.
func Scatter3D[T Number](x, y, z []T) *Figure { return solid("Scatter3D", spec.Points, x, y, z) }

func solid[T Number](name string, kind spec.Kind, x, y, z []T) *Figure {
	f := pairs(name, kind, values(x), values(y))
	if len(z) != len(x) {
		return f.failf("%s got %d values of x and %d of z", name, len(x), len(z))
	}
	p := &f.spec.Panels[0]
	p.Z, p.Series[0].Z = &spec.Axis{}, values(z)
	return f
}

// Portrait draws a trajectory in its state space, with two or three channels
// as the axes. With none given it takes all that the trajectory has.
// Its points know their times, for [Figure.Scrubber] and [Figure.ColourByTime].
func Portrait(x *neuro.Trajectory, channels ...int) *Figure {
	if len(channels) > 0 {
		var err error
		if x, err = x.Pick(channels...); err != nil {
			return New().failf("Portrait: %w", err)
		}
	}
	var f *Figure
	switch x.Width() {
	case 2:
		f = Line(x.Channel(0), x.Channel(1))
	case 3:
		f = Line3D(x.Channel(0), x.Channel(1), x.Channel(2)).Z(channelLabel(x, 2))
	default:
		return New().failf("Portrait needs two or three channels, not %d; give their numbers", x.Width())
	}
	return f.X(channelLabel(x, 0)).Y(channelLabel(x, 1)).Timed(x.Times())
}

// Histogram counts values in even bins of a round width. Whole numbers get
// whole bins. Missing values are left out.
func Histogram[T Number](sample []T) *Figure {
	vs := values(sample)
	r, _ := vs.Bounds()
	bins := min(max(2*math.Sqrt(float64(len(vs))), 8), 70)
	width := 1.0
	if r.Span() > 0 {
		width = spec.RoundUp(r.Span() / bins)
	}
	if vs.Whole() {
		width = max(width, 1)
	}
	return Binned(vs, width)
}

// Binned is [Histogram] with a given width of bin. Bins start at multiples of
// the width, so histograms of one width line up.
func Binned[T Number](sample []T, width float64) *Figure {
	const mostBins = 5000
	vs := values(sample)
	r, some := vs.Bounds()
	if !(width > 0) || !finite(width) || r.Span()/width > mostBins {
		return New().failf("a bin width of %g does not suit values from %g to %g: it must be positive and give at most %d bins", width, r.Min, r.Max, mostBins)
	}
	s := spec.Series{Kind: spec.Bins, Width: width}
	if some {
		// The nudge keeps 0.3 in the bin that starts at 0.3.
		bin := func(v float64) float64 { return math.Floor(v/width + 1e-9) }
		first := bin(r.Min)
		s.Y = make(spec.Values, int(bin(r.Max)-first)+1)
		for _, v := range vs {
			if finite(v) {
				s.Y[int(bin(v)-first)]++
			}
		}
		centre := width / 2
		if vs.Whole() && width == math.Trunc(width) {
			centre -= 0.5 // the bar for 3 stands on 3
		}
		for i := range s.Y {
			s.X = append(s.X, (first+float64(i))*width+centre)
		}
	}
	return single(spec.Panel{Series: []spec.Series{s}, Y: spec.Axis{Label: "count"}})
}

// Density rescales a histogram to an area of 1, to compare with a fitted density.
func (f *Figure) Density() *Figure {
	return f.style(func(s *spec.Series) {
		if s.Kind != spec.Bins {
			f.failf("Density applies to a histogram")
			return
		}
		area := 0.0
		for _, n := range s.Y {
			area += n * s.Width
		}
		s.Y = values(s.Y)
		for i := range s.Y {
			s.Y[i] /= area
		}
	}).Y("density")
}
