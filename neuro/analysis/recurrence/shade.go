package recurrence

import (
	"cmp"
	"math"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Shade turns the distance D between two states into a cell of a [Plot].
// All but [Distance] fall from about 1 towards 0 as D grows.
// A width out of range is reported by the function that takes the Shade.
type Shade struct {
	of  func(d float64) float64 // nil for the distance itself
	err error
}

// Distance shows D itself: the unthresholded plot.
func Distance() Shade { return Shade{} }

// Binary is 1 where D < threshold, strictly, and 0 elsewhere.
func Binary(threshold float64) Shade {
	return Shade{err: param.Positive("the threshold", threshold), of: func(d float64) float64 {
		if d < threshold {
			return 1
		}
		return 0
	}}
}

// Inverse is 1/(1 + (D/scale)^power). Duch and Dobosz (2011) use powers 1 and 2.
func Inverse(scale, power float64) Shade {
	return Shade{
		err: cmp.Or(param.Positive("the scale", scale), param.Positive("the power", power)),
		of:  func(d float64) float64 { return 1 / (1 + math.Pow(d/scale, power)) },
	}
}

// Exponential is exp(−(D/scale)^power).
func Exponential(scale, power float64) Shade {
	return Shade{
		err: cmp.Or(param.Positive("the scale", scale), param.Positive("the power", power)),
		of:  func(d float64) float64 { return math.Exp(-math.Pow(d/scale, power)) },
	}
}

// Gaussian is exp(−D²/2σ²).
func Gaussian(sigma float64) Shade {
	return Shade{
		err: param.Positive("the width σ", sigma),
		of:  func(d float64) float64 { return math.Exp(-(d / sigma) * (d / sigma) / 2) },
	}
}

// Sigmoid is a logistic step that passes ½ at D = radius.
// It tends to [Binary] as softness goes to 0.
func Sigmoid(radius, softness float64) Shade {
	return Shade{
		err: cmp.Or(param.Positive("the radius", radius), param.Positive("the softness", softness)),
		of:  func(d float64) float64 { return 1 / (1 + math.Exp((d-radius)/softness)) },
	}
}

// SoftTrapezoid falls in a line from 1 at D = inner to 0 at D = outer, with
// its two corners rounded over a distance of about softness.
func SoftTrapezoid(inner, outer, softness float64) Shade {
	ramp := func(z float64) float64 {
		return max(z, 0) + softness*math.Log1p(math.Exp(-math.Abs(z)/softness))
	}
	return Shade{
		err: cmp.Or(param.Positive("the inner radius", inner), param.Positive("the outer radius less the inner one", outer-inner), param.Positive("the softness", softness)),
		of:  func(d float64) float64 { return (ramp(outer-d) - ramp(inner-d)) / (outer - inner) },
	}
}
