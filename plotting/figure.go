// Package plotting draws interactive ECharts figures in a notebook, with one call:
//
//	plotting.Traces(run).Y("activation").Caption("Calm, then a burst.").Show()
//
// A constructor such as [Line], [Histogram] or [Heatmap] makes a [Figure].
// [Figure.Add] draws one over another, and [Panels], [Stack] and [Grid] set
// several beside each other. Every method changes the figure and returns it.
// A mistake is kept until [Figure.Show], which stops the cell with its message.
//
// NaN and infinite values are gaps. All text is shown as text. Figures need no
// network. Package plotting/static draws the same figures as PNG, SVG or PDF.
package plotting

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/go-echarts/go-echarts/v2/charts"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// A Figure is a drawing being put together.
type Figure struct {
	spec spec.Figure
	// options has, for each panel, the caller's own go-echarts options.
	options [][]charts.GlobalOpts
	// own is a chart that the caller built, in place of any panel.
	own Chart
	// recent is the first of the series that Name, Colour and the like change.
	recent int
	// limit is the most rows of a table that Show shows, or 0 for the usual.
	limit int
	err   error
}

// New returns a figure of one empty panel, to [Figure.Add] to in a loop.
func New() *Figure { return single(spec.Panel{}) }

func single(p spec.Panel) *Figure {
	return &Figure{spec: spec.Figure{Panels: []spec.Panel{p}}, options: make([][]charts.GlobalOpts, 1)}
}

// failf keeps the first mistake.
func (f *Figure) failf(format string, args ...any) *Figure {
	if f.err == nil {
		f.err = fmt.Errorf("plotting: "+format, args...)
	}
	return f
}

// Spec returns the figure as plain data, ready to draw, or the first mistake
// made in building it.
func (f *Figure) Spec() (spec.Figure, error) {
	if f == nil {
		return spec.Figure{}, errors.New("plotting: the figure is nil")
	}
	if f.err != nil {
		return spec.Figure{}, f.err
	}
	for _, p := range f.spec.Panels {
		for _, a := range []spec.Axis{p.X, p.Y} {
			if a.Log && (p.Raster != nil || p.Z != nil) {
				return spec.Figure{}, errors.New("plotting: a heat map or a 3-D figure cannot have a logarithmic axis; plot the logarithms instead")
			}
			if a.Log && a.Range != nil && a.Range.Min <= 0 {
				return spec.Figure{}, fmt.Errorf("plotting: a logarithmic axis cannot start at %g", a.Range.Min)
			}
		}
		if s := p.Scale; s != nil && s.Map != nil && len(s.Map) < 2 && len(s.Classes) == 0 {
			return spec.Figure{}, errors.New("plotting: a colour map needs two colours or more")
		}
	}
	return f.spec.Prepared(), nil
}

// Caption says, under the figure, what to see in it.
func (f *Figure) Caption(text string) *Figure {
	f.spec.Caption = text
	return f
}

// Captionf is [Figure.Caption] with a format, as for fmt.Sprintf.
func (f *Figure) Captionf(format string, args ...any) *Figure {
	return f.Caption(fmt.Sprintf(format, args...))
}

// Titlef is [Figure.Title] with a format, as for fmt.Sprintf.
func (f *Figure) Titlef(format string, args ...any) *Figure {
	return f.Title(fmt.Sprintf(format, args...))
}

// Title heads the panel, or the whole figure if it has several.
func (f *Figure) Title(text string) *Figure {
	if len(f.spec.Panels) == 1 {
		f.spec.Panels[0].Title = text
	} else {
		f.spec.Title = text
	}
	return f
}

// Add draws other figures on this one's axes. Labels that this one lacks are
// taken from them.
func (f *Figure) Add(others ...*Figure) *Figure {
	for _, o := range others {
		if !f.absorb(o) {
			return f
		}
		if len(f.spec.Panels) != 1 || len(o.spec.Panels) != 1 {
			return f.failf("Add joins figures of one panel each; add first, then arrange with Panels")
		}
		p, q := &f.spec.Panels[0], o.spec.Panels[0]
		switch empty := len(p.Series) == 0 && p.Raster == nil; {
		case p.Raster != nil && q.Raster != nil:
			return f.failf("Add cannot draw one heat map over another; use Panels")
		case !empty && (p.Z == nil) != (q.Z == nil):
			return f.failf("Add cannot join a 3-D figure and a flat one")
		}
		mergeAxis(&p.X, q.X)
		mergeAxis(&p.Y, q.Y)
		if q.Z != nil {
			mergeAxis(depth(p), *q.Z)
		}
		if q.Raster != nil {
			p.Raster = q.Raster
		}
		if p.Scale == nil {
			p.Scale = q.Scale
		}
		p.Equal = p.Equal || q.Equal
		p.Height = max(p.Height, q.Height)
		f.recent = len(p.Series)
		p.Series, p.Marks = slices.Concat(p.Series, q.Series), slices.Concat(p.Marks, q.Marks)
		f.options[0] = slices.Concat(f.options[0], o.options[0])
	}
	return f
}

// absorb takes over what belongs to the whole of another figure.
func (f *Figure) absorb(o *Figure) bool {
	switch {
	case o == nil:
		f.failf("a figure to combine is nil")
	case o.spec.Table != nil || o.own != nil:
		f.failf("a table, or a chart of your own, cannot be combined with other figures; show it by itself")
	case f.err == nil:
		f.err = o.err
		f.spec.Caption = strings.TrimSpace(f.spec.Caption + " " + o.spec.Caption)
		f.spec.Notes = slices.Compact(slices.Concat(f.spec.Notes, o.spec.Notes))
		if f.spec.Clock == nil {
			f.spec.Clock = o.spec.Clock
		}
	}
	return f.err == nil
}

func mergeAxis(a *spec.Axis, b spec.Axis) {
	if a.Label == "" {
		a.Label = b.Label
	}
	if a.Range == nil {
		a.Range = b.Range
	}
	if a.Ticks == nil {
		a.Ticks = b.Ticks
	}
	a.Log, a.Reverse, a.Hidden, a.Time = a.Log || b.Log, a.Reverse || b.Reverse, a.Hidden || b.Hidden, a.Time || b.Time
}

// depth returns the panel's own copy of its third axis, to change.
func depth(p *spec.Panel) *spec.Axis {
	var z spec.Axis
	if p.Z != nil {
		z = *p.Z
	}
	p.Z = &z
	return p.Z
}

// Panels sets figures side by side. On a narrow page they wrap.
func Panels(figures ...*Figure) *Figure { return Grid(max(len(figures), 1), figures...) }

// Stack sets figures one above another. Those with the same x range zoom together.
func Stack(figures ...*Figure) *Figure { return Grid(1, figures...) }

// Grid sets figures in rows of the given length.
func Grid(columns int, figures ...*Figure) *Figure {
	f := &Figure{spec: spec.Figure{Columns: columns}}
	if columns < 1 || len(figures) == 0 {
		return f.failf("a grid needs a figure and a column at least, not %d and %d", len(figures), columns)
	}
	for _, o := range figures {
		if f.absorb(o) {
			f.spec.Panels, f.options = append(f.spec.Panels, o.spec.Panels...), append(f.options, o.options...)
		}
	}
	return f
}

// Wide gives the panel a row of its own in a [Grid].
func (f *Figure) Wide() *Figure { return f.each(func(p *spec.Panel) { p.Wide = true }) }

// Height sets the height of each panel's plotting area, in CSS pixels.
func (f *Figure) Height(pixels int) *Figure {
	if pixels < 10 || pixels > 4000 {
		return f.failf("the height is %d; it must be from 10 to 4000 pixels", pixels)
	}
	return f.each(func(p *spec.Panel) { p.Height = pixels })
}

// Scrubber adds a slider and a play button for time, and links the panels:
// pointing at a moment in one shows that moment in all. It moves each [Movie],
// a marker on each [Figure.Timed] series, and a cursor on each time axis.
func (f *Figure) Scrubber(label string) *Figure {
	f.clock().Label = label
	return f
}

// At chooses the moment that a figure with a scrubber shows first, and on
// paper. Without it, that is the last.
func (f *Figure) At(time float64) *Figure {
	if !finite(time) {
		return f.failf("At needs a finite time, not %g", time)
	}
	f.clock().At = &time
	return f
}

func (f *Figure) clock() *spec.Clock {
	c := spec.Clock{Label: "time"}
	if f.spec.Clock != nil {
		c = *f.spec.Clock
	}
	f.spec.Clock = &c
	return &c
}

func (f *Figure) each(change func(*spec.Panel)) *Figure {
	for i := range f.spec.Panels {
		change(&f.spec.Panels[i])
	}
	return f
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }
