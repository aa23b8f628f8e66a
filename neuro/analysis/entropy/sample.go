// Package entropy measures how irregular a series is: sample, multiscale and
// permutation entropy. A template or a pattern with a missing value is left out.
// Where a value is undefined there is an error that says why, never 0 or infinity.
package entropy

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Sample is sample entropy (Richman and Moorman 2000, doi:10.1152/ajpheart.2000.278.6.H2039):
// −ln of the chance that two stretches which match for M samples match for one more.
//
// A match is a largest difference strictly below R, as in nolds. NeuroKit2 takes R itself as
// a match, so for whole numbers and a whole R, add a little to R to get its value.
type Sample struct {
	// M is the length of a template, and Delay the step between its samples.
	M, Delay int
	// R is the tolerance, in the series' unit: see [Tolerance].
	R float64
}

// Tolerance returns so many of the series' deviations, whose divisor is N. 0.2 is usual.
func Tolerance(x []float64, deviations float64) (float64, error) {
	m, err := series.Describe(x)
	return deviations * m.Deviation, err
}

// Matches counts the pairs of templates that match at length M (B), and at M + 1 (A).
// Both lengths have the same starts, and no template is paired with itself.
type Matches struct{ A, B int64 }

const (
	// MaxSamples is the longest series for sample entropy, whose time grows with the square of the length.
	MaxSamples = 10_000_000
	// MaxLength is the longest template.
	MaxLength = 20
)

// Count returns the matches behind the entropy.
func (s Sample) Count(ctx context.Context, x []float64) (Matches, error) {
	if err := cmp.Or(param.Between("the template's length", s.M, 1, MaxLength), param.Between("the delay", s.Delay, 1, MaxSamples), param.Positive("the tolerance", s.R)); err != nil {
		return Matches{}, err
	}
	if err := param.Between("the number of samples", len(x), s.M*s.Delay+2, MaxSamples); err != nil {
		return Matches{}, err
	}
	return newMatcher(x, s).count(ctx)
}

// Of returns −ln(A/B), in nats. It fails if no templates match.
func (s Sample) Of(ctx context.Context, x []float64) (float64, error) {
	switch m, err := s.Count(ctx, x); {
	case err != nil:
		return math.NaN(), err
	case m.A == 0:
		return math.NaN(), fmt.Errorf("no two templates of %d samples match; take more samples or a wider tolerance", s.M+1)
	default:
		return math.Log(float64(m.B) / float64(m.A)), nil
	}
}

// Multiscale returns the entropy at each scale: that of the means of so many samples, with no overlap (Costa,
// Goldberger and Peng 2002, doi:10.1103/PhysRevLett.89.068102). R is the same at every scale.
func (s Sample) Multiscale(ctx context.Context, x []float64, scales ...int) ([]float64, error) {
	if len(scales) == 0 {
		return nil, errors.New("no scale was given")
	}
	curve := make([]float64, len(scales))
	for k, scale := range scales {
		err := param.Between("a scale", scale, 1, len(x))
		if err != nil {
			return nil, err
		}
		means := make([]float64, len(x)/scale)
		for t := range means {
			for _, v := range x[t*scale:][:scale] {
				means[t] += v
			}
			means[t] /= float64(scale)
		}
		if curve[k], err = s.Of(ctx, means); err != nil {
			return nil, fmt.Errorf("at scale %d, %w", scale, err)
		}
	}
	return curve, nil
}
