package recurrence

import (
	"cmp"
	"math"

	"github.com/neurolab-go/neurolab/neuro/internal/exponent"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Shade turns the distance D between two states into a cell of a [Plot].
// All but [Distance] fall from about 1 towards 0 as D grows.
// A width out of range is reported by the function that takes the Shade.
type Shade struct {
	// It is plain data, so that memo can tell one from another.
	curve   curve
	a, b, c float64 // the constructor's arguments
}

type curve int

const (
	distance curve = iota
	binary
	inverse
	exponential
	gaussian
	sigmoid
	softTrapezoid
)

// Distance shows D itself: the unthresholded plot.
func Distance() Shade { return Shade{} }

// Binary is 1 where D < threshold, strictly, and 0 elsewhere.
func Binary(threshold float64) Shade { return Shade{curve: binary, a: threshold} }

// Inverse is 1/(1 + (D/scale)^power). Duch and Dobosz (2011) use powers 1 and 2.
func Inverse(scale, power float64) Shade { return Shade{curve: inverse, a: scale, b: power} }

// Exponential is exp(−(D/scale)^power).
func Exponential(scale, power float64) Shade { return Shade{curve: exponential, a: scale, b: power} }

// Gaussian is exp(−D²/2σ²).
func Gaussian(sigma float64) Shade { return Shade{curve: gaussian, a: sigma} }

// Sigmoid is a logistic step that passes ½ at D = radius.
// It tends to [Binary] as softness goes to 0.
func Sigmoid(radius, softness float64) Shade { return Shade{curve: sigmoid, a: radius, b: softness} }

// SoftTrapezoid falls in a line from 1 at D = inner to 0 at D = outer, with
// its two corners rounded over a distance of about softness.
func SoftTrapezoid(inner, outer, softness float64) Shade {
	return Shade{curve: softTrapezoid, a: inner, b: outer, c: softness}
}

func (s Shade) check() error {
	switch s.curve {
	case binary:
		return param.Positive("the threshold", s.a)
	case inverse, exponential:
		return cmp.Or(param.Positive("the scale", s.a), param.Positive("the power", s.b))
	case gaussian:
		return param.Positive("the width σ", s.a)
	case sigmoid:
		return cmp.Or(param.Positive("the radius", s.a), param.Positive("the softness", s.b))
	case softTrapezoid:
		return cmp.Or(param.Positive("the inner radius", s.a), param.Positive("the outer radius less the inner one", s.b-s.a), param.Positive("the softness", s.c))
	}
	return nil
}

func (s Shade) of(d float64) float64 {
	switch s.curve {
	case binary:
		if d < s.a {
			return 1
		}
		return 0
	case inverse:
		return 1 / (1 + math.Pow(d/s.a, s.b))
	case exponential:
		if s.b == 1 {
			return exponent.Exp(-d / s.a)
		}
		return exponent.Exp(-math.Pow(d/s.a, s.b))
	case gaussian:
		return exponent.Exp(-(d / s.a) * (d / s.a) / 2)
	case sigmoid:
		return 1 / (1 + math.Exp((d-s.a)/s.b))
	case softTrapezoid:
		ramp := func(z float64) float64 { return max(z, 0) + s.c*math.Log1p(math.Exp(-math.Abs(z)/s.c)) }
		return (ramp(s.b-d) - ramp(s.a-d)) / (s.b - s.a)
	}
	return d
}
