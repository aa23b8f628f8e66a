package plotting

import (
	"fmt"
	"slices"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// Each draws a figure for each item, all on the same axes. A series with no
// name is named after its item. Styles that follow apply to every series.
func Each[T any](items []T, draw func(T) *Figure) *Figure {
	f := New()
	for _, item := range items {
		first := len(f.spec.Panels[0].Series)
		f.Add(draw(item)).recent = first
		f.style(func(s *spec.Series) {
			if s.Name == "" {
				s.Name = fmt.Sprint(item)
			}
		})
	}
	f.recent = 0
	return f
}

// Facets draws a figure for each item, in rows of the given length of panels.
// An item may have several panels. One with no title is headed by its item.
func Facets[T any](columns int, items []T, draw func(T) *Figure) *Figure {
	if len(items) == 0 {
		return New().failf("Facets got no items to draw")
	}
	figures := make([]*Figure, len(items))
	for i, item := range items {
		figures[i] = Panels(draw(item))
		for k := range figures[i].spec.Panels {
			if p := &figures[i].spec.Panels[k]; p.Title == "" {
				p.Title = fmt.Sprint(item)
			}
		}
	}
	return Grid(columns, figures...)
}

// LineOf joins one point for each item, in order.
func LineOf[T any, X, Y Number](items []T, point func(T) (X, Y)) *Figure {
	return Line(pointsOf(items, point))
}

// ScatterOf draws a dot for each item.
func ScatterOf[T any, X, Y Number](items []T, point func(T) (X, Y)) *Figure {
	return Scatter(pointsOf(items, point))
}

func pointsOf[T, X, Y any](items []T, point func(T) (X, Y)) ([]X, []Y) {
	x, y := make([]X, len(items)), make([]Y, len(items))
	for i, item := range items {
		x[i], y[i] = point(item)
	}
	return x, y
}

// SameX gives all panels one range of x, which holds what each has so far.
func (f *Figure) SameX() *Figure { return f.share(func(p *spec.Panel) *spec.Axis { return &p.X }) }

// SameY gives all panels one range of y, so that their heights can be compared.
func (f *Figure) SameY() *Figure { return f.share(func(p *spec.Panel) *spec.Axis { return &p.Y }) }

func (f *Figure) share(axis func(*spec.Panel) *spec.Axis) *Figure {
	prepared, err := f.Spec()
	if err != nil {
		f.err = err
		return f
	}
	var ends []float64
	for _, p := range prepared.Panels {
		ends = append(ends, axis(&p).Range.Min, axis(&p).Range.Max)
	}
	return f.each(func(p *spec.Panel) { axis(p).Range = &spec.Range{Min: slices.Min(ends), Max: slices.Max(ends)} })
}
