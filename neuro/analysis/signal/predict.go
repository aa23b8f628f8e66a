package signal

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// continued extends values at both ends, each by what the samples near it predict.
func continued(values []float64, pad int) []float64 {
	padded := slices.Clone(values)
	for range 2 {
		near := min(max(pad/4, 512), len(values))
		padded = append(padded, forecast(padded[len(padded)-near:], pad)...)
		slices.Reverse(padded)
	}
	return padded
}

// forecast returns the next n values of an autoregression that is fitted to the past.
func forecast(past []float64, n int) []float64 {
	mean := stat.Mean(past, nil)
	x := slices.Clone(past)
	floats.AddConst(-mean, x)
	// A faster rate gives a longer past, and needs more weights to span as much time.
	weights := burg(x, min(len(x)/8, 256))
	slices.Reverse(weights)
	for range n {
		x = append(x, floats.Dot(weights, x[len(x)-len(weights):]))
	}
	floats.AddConst(mean, x)
	return x[len(past):]
}

// burg returns the weights of x[t−1], x[t−2], … in x[t]. It stops short of the order once only rounding is left.
func burg(x []float64, order int) []float64 {
	fit, negligible := series.NewBurg(x), 1e-12*floats.Dot(x, x)
	for range order {
		k, power, _ := fit.Next()
		if !(power > negligible) {
			break
		}
		fit.Add(k)
	}
	return fit.Weights
}
