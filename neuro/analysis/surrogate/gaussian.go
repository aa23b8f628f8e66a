package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

// Gaussian returns Gaussian noise with the spectra and cross-spectra of x. A skewed or a rounded
// signal stands apart from it though it is linear noise, so test with [Prepare].
//
// The Fourier transform joins a record's last sample to its first. Random
// phases would spread the jump there over the whole surrogate, as roughness
// that x lacks, and any smooth signal would then pass for deterministic. So
// each end is first faded to the mean, over a cycle of so many samples.
func Gaussian(x *neuro.Trajectory, cycle int, seed uint64) (*neuro.Trajectory, error) {
	faded := x.Clone()
	for c := range faded.Width() {
		values := faded.Channel(c)
		for from := 0; from < len(values); {
			n := slices.IndexFunc(values[from:], math.IsNaN)
			if n < 0 {
				n = len(values) - from
			}
			fade(values[from:from+n], min(cycle, n/4))
			from += n + 1
		}
		for t, v := range values {
			faded.Set(t, c, v)
		}
	}
	return signal.LinearSurrogate(faded, seed)
}

// fade brings both ends to the mean over so many samples, and keeps the power.
func fade(values []float64, samples int) {
	mean := floats.Sum(values) / float64(len(values))
	floats.AddConst(-mean, values)
	before := floats.Norm(values, 2)
	for t := range samples {
		weight := (1 - math.Cos(math.Pi*(float64(t)+0.5)/float64(samples))) / 2
		values[t] *= weight
		values[len(values)-1-t] *= weight
	}
	if after := floats.Norm(values, 2); after > 0 {
		floats.Scale(before/after, values)
	}
	floats.AddConst(mean, values)
}
