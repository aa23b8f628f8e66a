package plotting

import (
	"slices"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// A Colour is one of the constants here, or any "#rrggbb".
type Colour = spec.Colour

// The palette, in the order that series take it. Grey is for what stands behind.
const (
	Blue   = spec.Blue
	Orange = spec.Orange
	Green  = spec.Green
	Pink   = spec.Pink
	Sky    = spec.Sky
	Red    = spec.Red
	Olive  = spec.Olive
	Violet = spec.Violet
	Grey   = spec.Grey
)

// Nth returns the palette's colour for series i, going round when it runs out.
func Nth(i int) Colour { return spec.Nth(i) }

// A ColourMap lists evenly spaced colours, from the lowest value to the highest.
type ColourMap = spec.ColourMap

// Colour maps. Heat maps start with Viridis. Diverging is centred on zero,
// Cyclic is for angles, and Ink runs from white to black.
var (
	Viridis   = spec.Viridis
	Magma     = spec.Magma
	Diverging = spec.Diverging
	Cyclic    = spec.Cyclic
	Ink       = spec.Ink
)

// style changes the series that were made or added last.
func (f *Figure) style(change func(*spec.Series)) *Figure {
	if f.err != nil {
		return f
	}
	return f.each(func(p *spec.Panel) {
		p.Series = slices.Clone(p.Series) // another figure may hold these too
		for i := f.recent; i < len(p.Series); i++ {
			change(&p.Series[i])
		}
	})
}

// perPoint is style for a list with one entry for each point.
func (f *Figure) perPoint(method string, entries int, change func(*spec.Series)) *Figure {
	return f.style(func(s *spec.Series) {
		if len(s.X) != entries {
			f.failf("%s got %d values for %d points", method, entries, len(s.X))
		}
		change(s)
	})
}

// Name puts the series in the legend. Like the other methods that style a
// series, it applies to those made or added last. Series of one name share a colour.
func (f *Figure) Name(name string) *Figure { return f.style(func(s *spec.Series) { s.Name = name }) }

// Colour sets the series' colour.
func (f *Figure) Colour(c Colour) *Figure {
	f.checkColours(c)
	return f.style(func(s *spec.Series) { s.Colour = c })
}

func (f *Figure) checkColours(colours ...Colour) {
	for _, c := range colours {
		if _, ok := c.NRGBA(); !ok {
			f.failf(`%q is not a colour; use one such as plotting.Blue or "#2b7bba"`, c)
		}
	}
}

// Size sets a line's width or a dot's diameter, in CSS pixels.
func (f *Figure) Size(pixels float64) *Figure {
	if !(pixels > 0 && pixels <= 200) {
		return f.failf("the size is %g; it must be over 0 and at most 200 pixels", pixels)
	}
	return f.style(func(s *spec.Series) { s.Size = pixels })
}

// Opacity lets what lies behind the series show through.
func (f *Figure) Opacity(share float64) *Figure {
	if !(share > 0 && share <= 1) {
		return f.failf("the opacity is %g; it must be over 0 and at most 1", share)
	}
	return f.style(func(s *spec.Series) { s.Opacity = share })
}

// Dashed breaks a line into dashes.
func (f *Figure) Dashed() *Figure { return f.style(func(s *spec.Series) { s.Dashed = true }) }

// Markers puts a dot on each point of a line.
func (f *Figure) Markers() *Figure { return f.style(func(s *spec.Series) { s.Markers = true }) }

// Dots draws a line's points without joining them, as suits the iterates of a map.
func (f *Figure) Dots() *Figure {
	return f.style(func(s *spec.Series) {
		if s.Kind == spec.Line {
			s.Kind = spec.Points
		}
	})
}

// Labels writes a text beside each point. Where two would overlap, one shows
// only on zooming in or in the tooltip.
func (f *Figure) Labels(labels []string) *Figure {
	return f.perPoint("Labels", len(labels), func(s *spec.Series) { s.Labels = slices.Clone(labels) })
}

// Errors draws a bar from low[i] to high[i] through each point.
func (f *Figure) Errors(low, high []float64) *Figure {
	f.perPoint("Errors", len(low), func(s *spec.Series) { s.Low = values(low) })
	return f.perPoint("Errors", len(high), func(s *spec.Series) { s.High = values(high) })
}

// Timed gives each point a time, so that a [Figure.Scrubber] moves a marker along them.
func (f *Figure) Timed(times []float64) *Figure {
	if !spec.Values(times).Rising() {
		return f.failf("Timed needs times in rising order")
	}
	return f.perPoint("Timed", len(times), func(s *spec.Series) { s.Times = values(times) })
}

// Trail draws a timed series only as far as the scrubber has come.
func (f *Figure) Trail() *Figure {
	f.clock()
	return f.needTimes("Trail").style(func(s *spec.Series) { s.Trail = true })
}

func (f *Figure) needTimes(method string) *Figure {
	return f.style(func(s *spec.Series) {
		if len(s.Times) != len(s.X) {
			f.failf("%s needs the points' times: call Timed first, or use Portrait", method)
		}
	})
}

// ColourBy colours each point by a value, and adds a colour bar with this label.
func (f *Figure) ColourBy(shades []float64, label string) *Figure {
	return f.perPoint("ColourBy", len(shades), func(s *spec.Series) { s.Shade = values(shades) }).ColourLabel(label)
}

// ColourByTime is [Figure.ColourBy] with the times of a timed series.
func (f *Figure) ColourByTime(label string) *Figure {
	return f.needTimes("ColourByTime").style(func(s *spec.Series) { s.Shade = s.Times }).ColourLabel(label)
}

// scale changes the colour scale of each panel that colours by value.
func (f *Figure) scale(change func(*spec.Scale)) *Figure {
	return f.each(func(p *spec.Panel) {
		if p.Raster == nil && !slices.ContainsFunc(p.Series, func(s spec.Series) bool { return s.Shade != nil }) {
			return
		}
		var s spec.Scale
		if p.Scale != nil {
			s = *p.Scale
		}
		change(&s)
		p.Scale = &s
	})
}

// ColourLabel names the colour bar. A heat map's starts as "value", and "" takes the bar away.
func (f *Figure) ColourLabel(label string) *Figure {
	return f.scale(func(s *spec.Scale) { s.Label = label })
}

// ColourMap chooses the colours of a heat map, or of [Figure.ColourBy].
func (f *Figure) ColourMap(m ColourMap) *Figure {
	f.checkColours(m...)
	return f.scale(func(s *spec.Scale) { s.Map = m })
}

// ColourRange fixes the values at the colour bar's ends.
func (f *Figure) ColourRange(from, to float64) *Figure {
	r := f.interval("ColourRange", from, to)
	return f.scale(func(s *spec.Scale) { s.Range = r })
}

// Classes names a heat map's values 0, 1, 2, …. They take the colours of the
// palette, or of [Figure.ColourMap], in turn, and a legend replaces the colour bar.
func (f *Figure) Classes(names ...string) *Figure {
	if len(f.spec.Panels) == 1 && f.spec.Panels[0].Raster == nil {
		return f.failf("Classes applies to a heat map; for points, Add one named series for each class")
	}
	return f.scale(func(s *spec.Scale) { s.Classes = slices.Clone(names) })
}
