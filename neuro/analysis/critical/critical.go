// Package critical locates the value of a parameter at which a system changes
// its behaviour.
package critical

import (
	"cmp"
	"fmt"
	"math"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// Bisect returns, to within the tolerance, a value at which beyond turns from
// false to true. It must be false at low and true at high.
func Bisect(low, high, tolerance float64, beyond func(value float64) bool) (float64, error) {
	if err := cmp.Or(param.Finite("the lower end", low), param.AtLeast("the upper end", high, low), param.Positive("the tolerance", tolerance)); err != nil {
		return 0, err
	}
	switch {
	case beyond(low):
		return 0, fmt.Errorf("the change has already happened at %g; search from a lower value", low)
	case !beyond(high):
		return 0, fmt.Errorf("the change has not happened by %g; search up to a higher value", high)
	}
	for width := high - low; width > tolerance; width /= 2 {
		if middle := (low + high) / 2; beyond(middle) {
			high = middle
		} else {
			low = middle
		}
	}
	return (low + high) / 2, nil
}

// Crossing returns the x at which curve a passes from above curve b to below
// it, by linear interpolation, or NaN if it never does. Noisy curves cross many
// times where they run together, so it takes the crossing that leaves the most
// area above b before it and below b after it.
func Crossing(x, a, b []float64) float64 {
	crossing, area, most := math.NaN(), 0.0, math.Inf(-1)
	for i := 1; i < min(len(x), len(a), len(b)); i++ {
		before, after := a[i-1]-b[i-1], a[i]-b[i]
		if !math.IsNaN(before) {
			area += before
		}
		if before > 0 && after <= 0 && area > most {
			crossing, most = x[i-1]+(x[i]-x[i-1])*before/(before-after), area
		}
	}
	return crossing
}
