package spec

import (
	"math"
	"slices"
)

// Prepared returns a copy of the figure with nothing left to decide: long
// lines are thinned, dense scatters are condensed, and every range, colour and
// size is set. Preparing it again changes nothing.
func (f Figure) Prepared() Figure {
	f.Panels, f.Notes = slices.Clone(f.Panels), slices.Clone(f.Notes)
	for i := range f.Panels {
		p := &f.Panels[i]
		p.Series = slices.Clone(p.Series)
		p.groupBars()
		p.dropWhatLogCannotShow()
		p.setRanges()
		p.setScale()
	}
	f.setHeights()
	f.setClock()
	f.thin()
	f.condense()
	f.assignColours()
	f.shareLegends()
	for _, p := range f.Panels {
		histograms := len(slices.DeleteFunc(slices.Clone(p.Series), func(s Series) bool { return s.Kind != Bins }))
		for i := range p.Series {
			p.Series[i].setStyle(histograms)
		}
	}
	return f
}

// setHeights makes a panel lower, the more of them share the page.
func (f *Figure) setHeights() {
	rows := f.Grid()
	for _, row := range rows {
		for _, i := range row {
			switch p := &f.Panels[i]; {
			case p.Height > 0:
			case p.Z != nil && len(row) > 1:
				p.Height = 340
			case p.Z != nil || p.Equal:
				p.Height = 440
			case len(row) == 1 && len(rows) > 2:
				p.Height = 120
			case len(rows) > 1 || len(row) > 2:
				p.Height = 175
			case len(row) == 2:
				p.Height = 230
			default:
				p.Height = 270
			}
		}
	}
}

// groupBars moves bars that share a position to stand beside one another.
func (p *Panel) groupBars() {
	var bars []*Series
	taken := map[float64]bool{}
	shared := false
	for i := range p.Series {
		if s := &p.Series[i]; s.Kind == Bars && s.Width == 0 {
			bars = append(bars, s)
			for j, x := range s.X {
				if finite(s.Y[j]) {
					shared = shared || taken[x]
					taken[x] = true
				}
			}
		}
	}
	for k, s := range bars {
		s.Width = 0.75
		if shared {
			s.Width /= float64(len(bars))
			s.X = slices.Clone(s.X)
			for j := range s.X {
				s.X[j] += (float64(k) - float64(len(bars)-1)/2) * s.Width
			}
		}
	}
}

func (p *Panel) dropWhatLogCannotShow() {
	positive := func(vs Values) Values {
		vs = slices.Clone(vs)
		for i, v := range vs {
			if v <= 0 {
				vs[i] = math.NaN()
			}
		}
		return vs
	}
	for i := range p.Series {
		s := &p.Series[i]
		if p.X.Log {
			s.X = positive(s.X)
		}
		if p.Y.Log {
			s.Y, s.Low, s.High = positive(s.Y), positive(s.Low), positive(s.High)
		}
	}
}

func (p *Panel) setRanges() {
	x, y, z := extent{positive: p.X.Log}, extent{positive: p.Y.Log}, extent{}
	padX, padY, standsOnZero := 0.0, 0.05, false
	for _, s := range p.Series {
		x.add(s.X...)
		z.add(s.Z...)
		for _, vs := range []Values{s.Y, s.Low, s.High} {
			y.add(vs...)
		}
		switch {
		case s.Kind == Bars || s.Kind == Bins:
			if r, ok := s.X.Bounds(); ok {
				x.add(r.Min-s.Width*0.7, r.Max+s.Width*0.7)
			}
			y.add(0)
			standsOnZero = true
		case s.Labels != nil:
			padX, padY = 0.1, 0.1
		case !p.X.Time && (s.Kind == Points || s.Markers || !s.X.Rising()):
			padX = max(padX, 0.04)
		}
	}
	for _, m := range p.Marks {
		if m.Horizontal {
			y.add(m.Min, m.Max)
		} else if m.Span() == 0 && !p.X.Time {
			x.add(m.Min)
			padX = max(padX, 0.02)
		}
	}
	if p.Raster != nil {
		x, y = extent{Range: p.Raster.X, seen: true}, extent{Range: p.Raster.Y, seen: true}
		padX, padY = 0, 0
	}
	if p.Z != nil {
		padX, padY = 0, 0
		axis := *p.Z
		axis.fit(z, 0, false)
		p.Z = &axis
	}
	p.X.Whole, p.Y.Whole = p.whole()
	p.X.fit(x, padX, false)
	p.Y.fit(y, padY, standsOnZero)
}

// whole reports for each axis whether it counts: its values are whole, and span more than one.
func (p *Panel) whole() (x, y bool) {
	var xs, ys []Values
	for _, s := range p.Series {
		xs, ys = append(xs, s.X), append(ys, s.Y, s.Low, s.High)
	}
	if r := p.Raster; r != nil {
		xs = append(xs, Values{r.X.Min + 0.5, r.X.Min + 0.5 + r.X.Span()/float64(r.Cols)})
		ys = append(ys, Values{r.Y.Min + 0.5, r.Y.Min + 0.5 + r.Y.Span()/float64(r.Rows)})
	}
	counts := func(all []Values) bool {
		var e extent
		for _, vs := range all {
			if !vs.Whole() {
				return false
			}
			e.add(vs...)
		}
		return e.Span() > 1
	}
	return counts(xs), counts(ys)
}

func (a *Axis) fit(e extent, pad float64, standsOnZero bool) {
	if a.Range != nil {
		return
	}
	for _, t := range a.Ticks {
		e.add(t.At)
	}
	r := e.Range
	switch {
	case a.Log && !e.seen:
		r = Range{1, 10}
	case a.Log:
		margin := max(math.Pow(r.Max/r.Min, max(pad, 0.02)), 1.05)
		if r = (Range{r.Min / margin, r.Max * margin}); standsOnZero {
			r.Min /= 1.5 // or the shortest bar would have no height
		}
	case r.Span() <= 1e-13*math.Abs(r.Max):
		half := 0.1 * math.Abs(r.Max)
		if half == 0 {
			half = 1
		}
		r = Range{r.Min - half, r.Max + half}
	default:
		r = Range{r.Min - pad*r.Span(), r.Max + pad*r.Span()}
	}
	if standsOnZero && !a.Log && e.Min == 0 {
		r.Min = 0
	}
	a.Range = &r
}

func (p *Panel) setScale() {
	if p.Scale == nil {
		return
	}
	s := *p.Scale
	p.Scale = &s
	var e extent
	if p.Raster != nil && s.Range == nil {
		e.add(p.Raster.Values...)
	}
	for _, series := range p.Series {
		e.add(series.Shade...)
	}
	for i := len(s.Map); i < len(s.Classes); i++ {
		s.Map = append(slices.Clip(s.Map), Nth(i))
	}
	switch {
	case s.Map != nil:
	case p.Raster != nil:
		s.Map = Viridis
	default:
		s.Map = Time
	}
	if s.Range != nil {
		return
	}
	if slices.Equal(s.Map, Diverging) {
		e.add(-e.Min, -e.Max)
	}
	if e.Span() == 0 {
		e.add(0)
	}
	if e.Span() == 0 {
		e.add(1)
	}
	s.Range = &e.Range
}

// setClock spans every time that a panel knows, at the finest step among them.
func (f *Figure) setClock() {
	if f.Clock == nil || f.Clock.Step > 0 {
		return
	}
	var e extent
	step := math.Inf(1)
	include := func(times Values) {
		if r, ok := times.Bounds(); ok {
			e.add(r.Min, r.Max)
			if r.Span() > 0 {
				step = min(step, r.Span()/float64(len(times)-1))
			}
		}
	}
	for _, p := range f.Panels {
		if r := p.Raster; r != nil {
			include(r.Times)
			if cell := r.X.Span() / float64(r.Cols); p.X.Time {
				e.add(r.X.Min+cell/2, r.X.Max-cell/2)
				step = min(step, cell)
			}
		}
		for _, s := range p.Series {
			include(s.Times)
			if p.X.Time && s.Kind == Line {
				include(s.X)
			}
		}
	}
	c := *f.Clock
	c.Range, c.Step = e.Range, step
	if !finite(step) {
		c.Step = 1
	}
	at := e.Max
	if c.At != nil {
		at = min(max(*c.At, e.Min), e.Max)
	}
	c.At = &at
	f.Clock = &c
}

// setStyle lightens crowded series, which would otherwise be a wall of ink.
func (s *Series) setStyle(histograms int) {
	size, opacity := 1.8, 1.0
	switch n := len(s.X); {
	case s.Kind == Band:
		opacity = 0.2
	case s.Kind == Bins && histograms > 1:
		opacity = 0.55
	case s.Kind == Bins:
		opacity = 0.85
	case s.Kind == Spikes:
		size = 10
	case s.Kind == Links:
		opacity = min(0.8, max(0.12, 8/math.Sqrt(float64(len(s.Links)+1))))
	case s.Kind == Points && n > 2000:
		size, opacity = 3, 0.5
	case s.Kind == Points && n > 200:
		size, opacity = 4.5, 0.7
	case s.Kind == Points:
		size = 8
	case s.Kind == Line && n > 2000 && !s.X.Rising():
		size, opacity = 0.8, 0.7
	case s.Kind == Line && n > 400:
		size = 1.1
	}
	if s.Size == 0 {
		s.Size = size
	}
	if s.Opacity == 0 {
		s.Opacity = opacity
	}
}
