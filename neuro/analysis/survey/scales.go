// Package survey takes a first look at a recording: its time scales, what in it is suspect, a state
// space for it, and the pattern of its channels' amplitudes. Notebook 06 is built on it.
package survey

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

// Spectra returns the spectrum of each channel of x, from segments of about a
// quarter of its length. It shortens them if missing values leave none whole.
func Spectra(x *neuro.Trajectory) (spectra []signal.Spectrum, err error) {
	const shortest = 16
	if x.Len() < 2*shortest {
		return nil, fmt.Errorf("a spectrum needs at least %d samples, and there are %d", 2*shortest, x.Len())
	}
	for segment := min(max(x.Len()/8*2, shortest), 1024); segment >= shortest; segment /= 2 {
		if spectra, err = (signal.Welch{Segment: segment, Overlap: segment / 2}).Spectra(x); err == nil {
			return spectra, nil
		}
	}
	return nil, err
}

// Scales are the time scales of a signal, from its channels' mean spectrum.
type Scales struct {
	// Cycle is the mean period in samples, and at least 2: the scale for windows and horizons.
	Cycle int
	// Edge is the frequency below which 99% of the power lies, and Fastest its period in samples. Both are 0 for a constant.
	Edge, Fastest float64
	// Weighted is frequency × power, in which a rhythm stands out from a 1/f background. It is empty for a constant.
	Weighted signal.Spectrum
}

// Measure finds the scales of x, with its excursions clipped. It fails where x is too short for a spectrum.
func Measure(x *neuro.Trajectory) (Scales, error) {
	s := Scales{Cycle: 2}
	spectra, err := Spectra(tamed(x))
	if err != nil {
		return s, err
	}
	frequency := spectra[0].Frequency
	power := make([]float64, len(frequency))
	for _, s := range spectra {
		if total := floats.Sum(s.Power); total > 0 {
			floats.AddScaled(power, 1/total, s.Power)
		}
	}
	total, rate := floats.Sum(power), 1/x.Interval()
	if !(total > 0) {
		return s, nil
	}
	s.Cycle = min(max(int(math.Round(rate*total/floats.Dot(frequency, power))), 2), x.Len()/8)
	below := floats.CumSum(make([]float64, len(power)), power)
	s.Edge = frequency[max(slices.IndexFunc(below, func(p float64) bool { return p >= 0.99*total }), 1)]
	floats.Mul(power, frequency)
	s.Fastest, s.Weighted = rate/s.Edge, signal.Spectrum{Frequency: frequency, Power: power}
	return s, nil
}

// Oversampled reports whether even the fastest cycle has over ten samples. Successive states
// are then alike whatever the dynamics, which inflates DET, LAM and the lines' lengths.
func (s Scales) Oversampled() bool { return s.Fastest > 10 }

// Octave returns the band around a frequency, kept below half of x's rate.
func Octave(x *neuro.Trajectory, centre float64) signal.Band {
	return signal.Band{Low: centre / math.Sqrt2, High: min(centre*math.Sqrt2, 0.49/x.Interval())}
}
