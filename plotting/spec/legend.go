package spec

import "slices"

// Legend returns the first series of each name in a prepared panel, then a
// stand-in for each class of its heat map. A lone series that the y axis or
// the title already names gets no legend.
func (p Panel) Legend() []Series {
	if p.SharesLegend {
		return nil
	}
	var entries []Series
	for _, s := range p.Series {
		if s.Name != "" && !slices.ContainsFunc(entries, func(e Series) bool { return e.Name == s.Name }) {
			entries = append(entries, s)
		}
	}
	if len(p.Series) == 1 && p.Raster == nil && (p.Y.Label != "" || p.Title != "") {
		return nil
	}
	return append(entries, p.Scale.ClassSeries()...)
}

// shareLegends leaves out each legend that only repeats the one before it.
func (f *Figure) shareLegends() {
	same := func(a, b Series) bool {
		return a.Name == b.Name && a.Colour == b.Colour && a.Kind == b.Kind && a.Dashed == b.Dashed
	}
	var shown []Series
	for i := range f.Panels {
		if own := f.Panels[i].Legend(); len(own) > 0 {
			f.Panels[i].SharesLegend, shown = slices.EqualFunc(own, shown, same), own
		}
	}
}

// ClassSeries returns an empty series in the name and colour of each named class.
func (s *Scale) ClassSeries() []Series {
	if s == nil {
		return nil
	}
	var classes []Series
	for i, name := range s.Classes {
		if name != "" {
			classes = append(classes, Series{Kind: Bars, Name: name, Colour: s.Map[i], Opacity: 1})
		}
	}
	return classes
}

// ErrorBars returns the series' error bars as one broken line.
func (s Series) ErrorBars() (x, y Values) {
	if s.Kind == Band {
		return nil, nil
	}
	for i := range s.Low {
		x, y = append(x, s.X[i], s.X[i], s.X[i]), append(y, s.Low[i], s.High[i], missing)
	}
	return x, y
}

// Unbroken returns the runs of points at which every coordinate is known,
// each as its first index and the one after its last.
func Unbroken(coordinates ...Values) [][2]int {
	var runs [][2]int
	open := false
	for i := range coordinates[0] {
		known := !slices.ContainsFunc(coordinates, func(vs Values) bool { return !finite(vs[i]) })
		if known && !open {
			runs = append(runs, [2]int{i, i})
		}
		if open = known; open {
			runs[len(runs)-1][1] = i + 1
		}
	}
	return runs
}
