package groups

import (
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
)

// effect turns Cohen's d into Hedges' g. d√size has a noncentral t distribution with so many degrees
// of freedom, and the interval holds the true effects that leave it in neither tail.
func effect(d, size, freedom float64) estimate.Estimate {
	if !(math.Abs(d) < 1e9) {
		return estimate.Estimate{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	// The sample's deviation, over the true one, at evenly spaced quantiles.
	spreads := make([]float64, 400)
	for k := range spreads {
		spreads[k] = math.Sqrt(distuv.ChiSquared{K: freedom}.Quantile((float64(k)+0.5)/float64(len(spreads))) / freedom)
	}
	end := func(tail float64) float64 {
		low, high := -5*math.Abs(d)-5, 5*math.Abs(d)+5
		for range 40 {
			middle, below := (low+high)/2, 0.0
			for _, s := range spreads {
				below += distuv.UnitNormal.CDF((d*s-middle)*math.Sqrt(size)) / float64(len(spreads))
			}
			if below > tail {
				low = middle
			} else {
				high = middle
			}
		}
		return low
	}
	// With one degree of freedom d has no mean, and so no bias to take away.
	unbiased := d
	if freedom > 1 {
		unbiased *= 1 - 3/(4*freedom-1)
	}
	return estimate.Estimate{Value: unbiased, Low: end(0.975), High: end(0.025)}
}
