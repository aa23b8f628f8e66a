package plotting

import (
	"math"

	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
)

// Estimates joins an estimate at each x, with a bar through its interval.
func Estimates[X Number](x []X, y []estimate.Estimate) *Figure {
	return Line(x, estimate.Values(y)).Markers().Errors(estimate.Ends(y))
}

// EstimatesOf is [Estimates] of a function's result at each x.
func EstimatesOf[X Number](x []X, at func(X) estimate.Estimate) *Figure {
	return Estimates(pointsOf(x, func(v X) (X, estimate.Estimate) { return v, at(v) }))
}

// Ribbon joins an estimate at each x, inside a band of their intervals. It suits
// more points than [Estimates] does. Name it, to give line and band one colour.
func Ribbon[X Number](x []X, y []estimate.Estimate) *Figure {
	low, high := estimate.Ends(y)
	f := Band(x, low, high).Add(Line(x, estimate.Values(y)))
	f.recent = 0
	return f
}

// EstimateBars draws a named bar for each estimate, with a line through its interval.
func EstimateBars(labels []string, heights []estimate.Estimate) *Figure {
	return Bars(labels, estimate.Values(heights)).Errors(estimate.Ends(heights))
}

// Intervals draws each estimate as a dot on its interval, in a row of its own, as in a forest plot.
func Intervals(labels []string, estimates []estimate.Estimate) *Figure {
	if len(labels) == 0 || len(estimates) != len(labels) {
		return New().failf("Intervals needs an estimate for each of one or more labels, and has %d labels and %d estimates", len(labels), len(estimates))
	}
	var x, y, rows []float64
	for i, e := range estimates {
		x, y, rows = append(x, e.Low, e.High, math.NaN()), append(y, float64(i), float64(i), float64(i)), append(rows, float64(i))
	}
	return Line(x, y).Colour(Blue).Add(Scatter(estimate.Values(estimates), rows).Colour(Blue).Size(8)).
		FlipY().YRange(-0.5, float64(len(labels))-0.5).YTicks(labels...).Height(22*len(labels) + 10)
}
