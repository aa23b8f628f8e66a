package excerpt

import (
	"github.com/neurolab-go/neurolab/neuro/analysis/lyapunov"
	"github.com/neurolab-go/neurolab/neuro/analysis/surrogate"
	"github.com/neurolab-go/neurolab/plotting"
)

// Spread shades the range of the surrogates' curves over x, to stand behind the recording's own.
func Spread[T any](c surrogate.Comparison[T], x []float64, curve func(T) []float64) *plotting.Figure {
	low, high := c.Range(curve)
	return plotting.Band(x, low, high).Colour(plotting.Grey).Opacity(0.45).Name("surrogates")
}

// Against draws any curve of the recording over the [Spread] of its surrogates.
func Against[T any](c surrogate.Comparison[T], x []float64, curve func(T) []float64) *plotting.Figure {
	return Spread(c, x, curve).Add(plotting.Line(x, curve(c.Recording)).Colour(plotting.Blue).Name("recording"))
}

// Parting draws how neighbours part, under a name, with the line that was fitted. The unit is that of time.
func Parting(d lyapunov.Divergence, name, unit string) *plotting.Figure {
	f := plotting.Line(d.Lag, d.LogDistance).Colour(plotting.Blue).Name(name).
		X("time since they were neighbours (" + unit + ")").Y("mean ln distance")
	if d.From < 0 || d.To <= d.From || d.To >= len(d.Lag) {
		return f
	}
	from, to := d.Lag[d.From], d.Lag[d.To]
	fit := plotting.Line([]float64{from, to}, []float64{d.Intercept + d.Exponent*from, d.Intercept + d.Exponent*to})
	return f.Add(fit.Dashed().Colour(plotting.Orange).Name("fit")).MarkX(from, "fit range").MarkX(to, "")
}
