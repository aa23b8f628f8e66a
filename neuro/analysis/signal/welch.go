package signal

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/dsp/window"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Welch estimates spectra by averaging over segments (Welch 1967,
// doi:10.1109/TAU.1967.1161901). Each has its mean removed and a periodic Hann
// window applied. What is left over at the end of a stretch is dropped.
type Welch struct {
	// Segment and Overlap are in samples. An overlap of half the segment is usual.
	Segment, Overlap int
}

// A Spectrum is a one-sided power density, in the channel's unit squared per Hz.
type Spectrum struct {
	Frequency, Power []float64
	// Segments is how many were averaged. With none, the power is NaN.
	Segments int
}

// Spectra returns the spectrum of each channel. It fails if no channel has a
// whole segment without a gap.
func (w Welch) Spectra(x *neuro.Trajectory) ([]Spectrum, error) {
	if err := cmp.Or(
		param.AtLeast("the number of samples", x.Len(), 2),
		param.Between("the segment's length", w.Segment, 2, x.Len()),
		param.Between("the overlap", w.Overlap, 0, w.Segment-1),
	); err != nil {
		return nil, err
	}
	// The periodic window is the symmetric one of the next length, less its last point.
	hann := window.Hann(slices.Repeat([]float64{1}, w.Segment+1))[:w.Segment]
	f, segment := newTransform(w.Segment), make([]float64, w.Segment)
	spectra, used := make([]Spectrum, x.Width()), 0
	for c := range spectra {
		s := Spectrum{Frequency: make([]float64, w.Segment/2+1), Power: make([]float64, w.Segment/2+1)}
		values := x.Channel(c)
		for from, to := range series.Stretches(values) {
			for ; from+w.Segment <= to; from += w.Segment - w.Overlap {
				copy(segment, values[from:])
				floats.AddConst(-stat.Mean(segment, nil), segment)
				floats.Mul(segment, hann)
				for k, z := range f.coefficients(segment)[:len(s.Power)] {
					s.Power[k] += real(z)*real(z) + imag(z)*imag(z)
				}
				s.Segments++
			}
		}
		floats.Scale(x.Interval()/(floats.Dot(hann, hann)*float64(s.Segments)), s.Power)
		for k := range s.Power {
			s.Frequency[k] = float64(k) / (float64(w.Segment) * x.Interval())
			if k > 0 && 2*k < w.Segment {
				s.Power[k] *= 2
			}
		}
		spectra[c], used = s, used+s.Segments
	}
	if used == 0 {
		return nil, fmt.Errorf("no channel has %d samples in a row without a gap; use a shorter segment", w.Segment)
	}
	return spectra, nil
}

// Within returns the part of the spectrum from one frequency to another, both
// included. It shares the spectrum's storage.
func (s Spectrum) Within(low, high float64) Spectrum {
	from, _ := slices.BinarySearch(s.Frequency, low)
	to, _ := slices.BinarySearch(s.Frequency, math.Nextafter(high, math.Inf(1)))
	to = max(from, to)
	return Spectrum{s.Frequency[from:to], s.Power[from:to], s.Segments}
}

// Peak returns the frequency with the most power, or NaN if none has any.
func (s Spectrum) Peak() float64 {
	if floats.Sum(s.Power) > 0 {
		return s.Frequency[floats.MaxIdx(s.Power)]
	}
	return math.NaN()
}

// Share returns the part of the power that lies from one frequency to another.
func (s Spectrum) Share(low, high float64) float64 {
	return floats.Sum(s.Within(low, high).Power) / floats.Sum(s.Power)
}

// Integral returns the power from one frequency to another, in the channel's unit squared. Each point stands for the
// frequencies nearest to it, and counts by the share of them that is inside, so adjoining bands add up to the whole.
func (s Spectrum) Integral(low, high float64) (power float64) {
	if len(s.Frequency) < 2 {
		return math.NaN()
	}
	step := s.Frequency[1] - s.Frequency[0]
	for k, f := range s.Frequency {
		from, to := max(f-step/2, 0), f+step/2
		if k == len(s.Frequency)-1 {
			to = f
		}
		power += s.Power[k] * step * max(min(to, high)-max(from, low), 0) / (to - from)
	}
	return power
}

// Slope fits a line to log power against log frequency, and returns its slope:
// 0 for white noise and −1 for 1/f. It depends on the band, so choose one with
// [Spectrum.Within] and state it. It is NaN with fewer than two points to fit.
func (s Spectrum) Slope() float64 {
	var x, y []float64
	for k, f := range s.Frequency {
		if f > 0 && s.Power[k] > 0 {
			x, y = append(x, math.Log(f)), append(y, math.Log(s.Power[k]))
		}
	}
	if len(x) < 2 {
		return math.NaN()
	}
	_, slope := stat.LinearRegression(x, y, nil, false)
	return slope
}
