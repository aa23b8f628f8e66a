// Package signal filters a trajectory and finds its spectrum, its analytic
// amplitude and phase, the synchrony of its channels, and surrogates of it.
//
// Frequencies are in Hz, or in cycles a step for a trajectory with no rate,
// or a unit of the model's time for a unitless one.
// Nothing is computed across a gap: each unbroken stretch is treated as a
// record of its own, and a missing value stays missing. Conventions follow
// SciPy's sosfiltfilt, hilbert and welch.
package signal

import (
	"math"

	"github.com/neurolab-go/neurolab/neuro"
)

// blank returns a trajectory with x's times and these channels, all missing.
func blank(x *neuro.Trajectory, names, units []string) *neuro.Trajectory {
	y := neuro.New(x.Len(), names...)
	y.Rate, y.Start, y.Unitless, y.Units = x.Rate, x.Start, x.Unitless, append([]string(nil), units...)
	for i := range y.Data {
		y.Data[i] = math.NaN()
	}
	return y
}

// store writes values into channel c, from the given sample on.
func store(x *neuro.Trajectory, c, from int, values []float64) {
	for t, v := range values {
		x.Set(from+t, c, v)
	}
}
