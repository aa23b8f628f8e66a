package plotting

import (
	"slices"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// X names the x axis of every panel. Put the unit in brackets.
func (f *Figure) X(label string) *Figure { return f.each(func(p *spec.Panel) { p.X.Label = label }) }

// Y names the y axis of every panel.
func (f *Figure) Y(label string) *Figure { return f.each(func(p *spec.Panel) { p.Y.Label = label }) }

// Z names the upright axis of every 3-D panel.
func (f *Figure) Z(label string) *Figure {
	return f.each(func(p *spec.Panel) {
		if p.Z != nil {
			depth(p).Label = label
		}
	})
}

// XRange fixes the x axis' limits.
func (f *Figure) XRange(from, to float64) *Figure {
	r := f.interval("XRange", from, to)
	return f.each(func(p *spec.Panel) { p.X.Range = r })
}

// YRange fixes the y axis' limits.
func (f *Figure) YRange(from, to float64) *Figure {
	r := f.interval("YRange", from, to)
	return f.each(func(p *spec.Panel) { p.Y.Range = r })
}

// ZRange fixes the limits of a 3-D panel's upright axis.
func (f *Figure) ZRange(from, to float64) *Figure {
	r := f.interval("ZRange", from, to)
	return f.each(func(p *spec.Panel) {
		if p.Z != nil {
			depth(p).Range = r
		}
	})
}

func (f *Figure) interval(method string, from, to float64) *spec.Range {
	if !finite(from) || !finite(to) || from >= to {
		f.failf("%s needs two finite limits, the lower first, not %g and %g", method, from, to)
	}
	return &spec.Range{Min: from, Max: to}
}

// LogX makes the x axis logarithmic. Values of 0 or less become gaps.
func (f *Figure) LogX() *Figure { return f.each(func(p *spec.Panel) { p.X.Log = true }) }

// LogY makes the y axis logarithmic. Values of 0 or less become gaps.
func (f *Figure) LogY() *Figure { return f.each(func(p *spec.Panel) { p.Y.Log = true }) }

// XTicks names the positions 0, 1, 2, … along x, in place of numbers.
func (f *Figure) XTicks(labels ...string) *Figure {
	return f.each(func(p *spec.Panel) { p.X.Ticks = ticks(labels) })
}

// YTicks names the positions 0, 1, 2, … along y, in place of numbers.
func (f *Figure) YTicks(labels ...string) *Figure {
	return f.each(func(p *spec.Panel) { p.Y.Ticks = ticks(labels) })
}

func ticks(labels []string) []spec.Tick {
	var all []spec.Tick
	for i, label := range labels {
		all = append(all, spec.Tick{At: float64(i), Label: label})
	}
	return all
}

// FlipY turns the y axis upside down.
func (f *Figure) FlipY() *Figure { return f.each(func(p *spec.Panel) { p.Y.Reverse = !p.Y.Reverse }) }

// Equal gives a unit of x and a unit of y the same length, so that a circle is round.
func (f *Figure) Equal() *Figure { return f.each(func(p *spec.Panel) { p.Equal = true }) }

// NoAxes hides the axes of a drawing whose coordinates mean nothing.
func (f *Figure) NoAxes() *Figure {
	return f.each(func(p *spec.Panel) { p.X.Hidden, p.Y.Hidden = true, true })
}

// TimeX says that x is the time that a [Figure.Scrubber] moves.
// [Traces], [Montage] and [Strip] say so themselves.
func (f *Figure) TimeX() *Figure { return f.each(func(p *spec.Panel) { p.X.Time = true }) }

// TimeY says that y is that time too, as in a recurrence plot.
func (f *Figure) TimeY() *Figure { return f.each(func(p *spec.Panel) { p.Y.Time = true }) }

// MarkX draws an upright reference line at x. The label may be empty.
func (f *Figure) MarkX(x float64, label string) *Figure { return f.mark(false, x, x, label) }

// MarkY draws a level reference line at y.
func (f *Figure) MarkY(y float64, label string) *Figure { return f.mark(true, y, y, label) }

// ShadeX shades a stretch of x.
func (f *Figure) ShadeX(from, to float64, label string) *Figure {
	return f.mark(false, from, to, label)
}

// ShadeY shades a stretch of y.
func (f *Figure) ShadeY(from, to float64, label string) *Figure { return f.mark(true, from, to, label) }

// mark leaves out a mark at a missing value, as a series leaves a gap.
func (f *Figure) mark(horizontal bool, from, to float64, label string) *Figure {
	if !finite(from) || !finite(to) {
		return f
	}
	m := spec.Mark{Range: spec.Range{Min: min(from, to), Max: max(from, to)}, Horizontal: horizontal, Label: label}
	return f.each(func(p *spec.Panel) { p.Marks = append(slices.Clip(p.Marks), m) })
}
