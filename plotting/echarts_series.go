package plotting

import (
	"strconv"

	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// A series' id is "N:role", N being its place in the panel. By it the page
// finds the labels, times and bar widths that ECharts' options have no room for.

// tuples is a series' data: one list for each dimension, written point by point.
type tuples []spec.Values

func (t tuples) MarshalJSON() ([]byte, error) {
	digits := make([]int, len(t))
	for d, vs := range t {
		digits[d] = vs.Digits()
	}
	b := []byte{'['}
	for i := range t[0] {
		if i > 0 {
			b = append(b, ',')
		}
		separator := byte('[')
		for d, vs := range t {
			if len(vs) > 0 {
				b, separator = spec.AppendNumber(append(b, separator), vs[i], digits[d]), ','
			}
		}
		b = append(b, ']')
	}
	return append(b, ']'), nil
}

func styled(id, kind string, s spec.Series, data tuples) charts.SingleSeries {
	opacity := opts.Float(float32(s.Opacity))
	out := charts.SingleSeries{
		Id: id, Type: kind, Name: inert(s.Name), Data: data,
		ItemStyle: &opts.ItemStyle{Color: string(s.Colour), Opacity: opacity},
	}
	switch kind {
	case "line", "line3D":
		out.LineStyle = &opts.LineStyle{Color: string(s.Colour), Width: float32(s.Size), Opacity: opacity}
		out.Symbol, out.SymbolSize, out.ShowSymbol = "circle", 4+s.Size, opts.Bool(s.Markers)
		if s.Dashed {
			out.LineStyle.Type = "dashed"
		}
	case "scatter", "scatter3D":
		out.SymbolSize = s.Size
	}
	return out
}

func flatSeries(n string, s spec.Series) []charts.SingleSeries {
	main := styled(n+":points", "scatter", s, tuples{s.X, s.Y, s.Shade})
	switch s.Kind {
	case spec.Line:
		main = styled(n+":line", "line", s, tuples{s.X, s.Y, s.Shade})
	case spec.Spikes:
		main.Symbol, main.SymbolSize = "rect", []float64{1.5, s.Size}
	case spec.Bars, spec.Bins:
		main = styled(n+":bars", "bar", s, tuples{s.X, s.Y, s.Shade})
		main.BarGap = "-100%"
	case spec.Band:
		main = styled(n+":band", "line", s, tuples{s.X, s.Low, s.High})
	case spec.Links:
		return linkSeries(n, s)
	}
	all := []charts.SingleSeries{main}
	if x, y := s.ErrorBars(); x != nil {
		whisker := spec.Series{Name: s.Name, Colour: s.Colour, Size: 1.3, Opacity: 1}
		if s.Kind == spec.Bars {
			whisker.Colour = Grey
		}
		all = append(all, styled(n+":errors", "line", whisker, tuples{x, y}))
	}
	return all
}

// linkSeries draws arrows between unseen nodes, and self-connections, which
// ECharts leaves out, as rings beside their nodes.
func linkSeries(n string, s spec.Series) []charts.SingleSeries {
	arrows := styled(n+":links", "graph", s, tuples{s.X, s.Y})
	arrows.CoordSystem, arrows.SymbolSize = "cartesian2d", s.Size+2
	arrows.EdgeSymbol, arrows.EdgeSymbolSize = []string{"none", "arrow"}, max(0.42*s.Size, 4)
	arrows.LineStyle = &opts.LineStyle{Color: string(s.Colour), Opacity: opts.Float(float32(s.Opacity)), Curveness: spec.LinkBend}
	links := []opts.GraphLink{}
	loops := make(tuples, 4)
	for _, l := range s.Links {
		if l.From != l.To {
			links = append(links, opts.GraphLink{Source: l.From, Target: l.To, Value: float32(l.Weight), LineStyle: &opts.LineStyle{Width: float32(l.Size)}})
			continue
		}
		for d, v := range []float64{s.X[l.From], s.Y[l.From], l.Weight, l.Size} {
			loops[d] = append(loops[d], v)
		}
	}
	arrows.Links = links
	return []charts.SingleSeries{arrows, styled(n+":loops", "scatter", s, loops)}
}

func classSeries(scale *spec.Scale) []charts.SingleSeries {
	var all []charts.SingleSeries
	for i, s := range scale.ClassSeries() {
		all = append(all, styled("class"+strconv.Itoa(i), "bar", s, tuples{nil}))
	}
	return all
}

// markSeries hangs the marks on a series of their own, which no legend hides.
func markSeries(marks []spec.Mark) []charts.SingleSeries {
	if len(marks) == 0 {
		return nil
	}
	type end struct {
		Name string   `json:"name"`
		X    *float64 `json:"xAxis,omitempty"`
		Y    *float64 `json:"yAxis,omitempty"`
	}
	lines, areas := &opts.MarkLines{}, &opts.MarkAreas{}
	for _, m := range marks {
		ends := [2]end{{Name: inert(m.Label), X: &m.Min}, {X: &m.Max}}
		if m.Horizontal {
			ends = [2]end{{Name: inert(m.Label), Y: &m.Min}, {Y: &m.Max}}
		}
		if m.Span() == 0 {
			lines.Data = append(lines.Data, ends[0])
		} else {
			areas.Data = append(areas.Data, ends)
		}
	}
	return []charts.SingleSeries{{Id: "marks", Type: "line", Data: tuples{nil}, MarkLines: lines, MarkAreas: areas}}
}

// solidSeries splits a series at its gaps, which echarts-gl would draw through.
func solidSeries(n string, s spec.Series) []charts.SingleSeries {
	kind := "scatter3D"
	if s.Kind == spec.Line {
		kind = "line3D"
	}
	var all []charts.SingleSeries
	for _, run := range spec.Unbroken(s.X, s.Y, s.Z) {
		data := tuples{s.X, s.Y, s.Z, s.Shade}
		for d, vs := range data {
			if len(vs) > 0 {
				data[d] = vs[run[0]:run[1]]
			}
		}
		part := styled(n+":solid:"+strconv.Itoa(run[0]), kind, s, data)
		part.CoordSystem = "cartesian3D"
		all = append(all, part)
	}
	return all
}
