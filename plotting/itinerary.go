package plotting

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
)

// Transitions draws a Markov chain, from a matrix whose cell (a, b) counts the steps from state
// a to state b. A cell shows its share of the row, and each row is labelled with its number of
// departures. A state that was never left has a blank row.
//
// If some states are chosen, only they are drawn, and steps to the others make up the rest of a row.
func Transitions(counts mat.Matrix, names []string, chosen ...int) *Figure {
	if counts == nil || len(names) == 0 {
		return New().failf("Transitions got no states")
	}
	if rows, cols := counts.Dims(); rows != len(names) || cols != rows {
		return New().failf("Transitions got %d × %d counts for %d names; it needs a row and a column for each", rows, cols, len(names))
	}
	if len(chosen) == 0 {
		for state := range names {
			chosen = append(chosen, state)
		}
	}
	var from, to []string
	for _, state := range chosen {
		if state < 0 || state >= len(names) {
			return New().failf("Transitions has no state %d: they run from 0 to %d", state, len(names)-1)
		}
		to = append(to, names[state])
	}
	shares := mat.NewDense(len(chosen), len(chosen), nil)
	for a, state := range chosen {
		departures := floats.Sum(mat.Row(nil, state, counts))
		from = append(from, fmt.Sprintf("%s (%g)", names[state], departures))
		for b, next := range chosen {
			shares.Set(a, b, counts.At(state, next)/departures)
		}
	}
	return Heatmap(shares).XTicks(to...).YTicks(from...).X("to").Y("from (departures)").
		ColourMap(Magma).ColourRange(0, 1).ColourLabel("probability")
}

// Framing gives every panel the ranges of x and y that a [Portrait] of these points would
// have. Give it the points of several portraits, to draw those on one scale.
func (f *Figure) Framing(points *neuro.Trajectory) *Figure {
	frame := Portrait(points, 0, 1)
	if !f.absorb(frame) {
		return f
	}
	prepared, err := frame.Spec()
	if err != nil {
		f.err = err
		return f
	}
	x, y := prepared.Panels[0].X.Range, prepared.Panels[0].Y.Range
	return f.XRange(x.Min, x.Max).YRange(y.Min, y.Max)
}
