package estimate

import (
	"math"
	"slices"
)

// MeanOfKnown is the [Mean] of the values that are not NaN, for a measure that some runs do not have.
func MeanOfKnown(x []float64) Estimate { return Mean(slices.DeleteFunc(slices.Clone(x), math.IsNaN)) }

// Change is the mean of after[i] − before[i], over the pairs that have both values.
// It is missing if the lengths differ.
func Change(after, before []float64) Estimate { return MeanOfKnown(Differences(after, before)) }

// Worded puts a difference into words, for a caption that must follow the data: above if
// its whole interval is above 0, below if it is below, and otherwise unclear.
func (e Estimate) Worded(above, below, unclear string) string {
	switch {
	case e.Low > 0:
		return above
	case e.High < 0:
		return below
	}
	return unclear
}
