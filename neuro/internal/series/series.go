// Package series describes one channel that may have missing values.
package series

import (
	"errors"
	"iter"
	"math"
)

// Known reports whether a value is neither NaN nor infinite.
func Known(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

// Stretches yields the bounds of each longest run of known values.
func Stretches(values []float64) iter.Seq2[int, int] {
	return func(yield func(from, to int) bool) {
		for from := 0; from < len(values); from++ {
			to := from
			for to < len(values) && Known(values[to]) {
				to++
			}
			if to > from && !yield(from, to) {
				return
			}
			from = to
		}
	}
}

// Moments are those of the known values. The deviation's divisor is their count.
type Moments struct {
	Count           int
	Mean, Deviation float64
}

// ErrConstant is the error for a series that never changes.
var ErrConstant = errors.New("the series is constant")

// Describe fails unless the values vary, by an amount whose square can be held.
func Describe(values []float64) (m Moments, err error) {
	first, varies := 0.0, false
	for _, v := range values {
		if Known(v) {
			if m.Count == 0 {
				first = v
			}
			m.Count, m.Mean, varies = m.Count+1, m.Mean+(v-first), varies || v != first
		}
	}
	if m.Count == 0 {
		return m, errors.New("every value is missing")
	}
	if m.Mean = first + m.Mean/float64(m.Count); !varies {
		return m, ErrConstant
	}
	for _, v := range values {
		if Known(v) {
			m.Deviation += (v - m.Mean) * (v - m.Mean)
		}
	}
	if m.Deviation = math.Sqrt(m.Deviation / float64(m.Count)); !(m.Deviation > 1e-140 && m.Deviation < 1e140) {
		return m, errors.New("the values are too large or too small to square; rescale them")
	}
	return m, nil
}

// Standard returns the values less their mean, over their deviation, and NaN where they are not known.
func (m Moments) Standard(values []float64) []float64 {
	z := make([]float64, len(values))
	for t, v := range values {
		if z[t] = (v - m.Mean) / m.Deviation; !Known(v) {
			z[t] = math.NaN()
		}
	}
	return z
}
