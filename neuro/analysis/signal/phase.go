package signal

import (
	"cmp"
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Analytic returns the amplitude and the phase, from −π to π, of each channel's
// analytic signal. They mean something only for a narrow band, so filter first,
// and distrust a few cycles at each end. No padding or window is used.
func Analytic(x *neuro.Trajectory) (amplitude, phase *neuro.Trajectory, err error) {
	if err := param.AtLeast("the number of samples", x.Len(), 1); err != nil {
		return nil, nil, err
	}
	amplitude, phase = blank(x, x.Names, x.Units), blank(x, x.Names, slices.Repeat([]string{"rad"}, x.Width()))
	var f *transform
	for c := range x.Width() {
		values := x.Channel(c)
		for from, to := range series.Stretches(values) {
			f = f.sized(to - from)
			z := f.coefficients(values[from:to])
			for k := 1; 2*k < len(z); k++ {
				z[k], z[len(z)-k] = 2*z[k], 0
			}
			f.inverse(z)
			for t, v := range z {
				amplitude.Set(from+t, c, cmplx.Abs(v))
				phase.Set(from+t, c, cmplx.Phase(v))
			}
		}
	}
	return amplitude, phase, nil
}

// Phase returns the analytic phase of x within the band.
func (b Band) Phase(x *neuro.Trajectory) (*neuro.Trajectory, error) {
	filtered, err := b.Filter(x)
	if err != nil {
		return nil, err
	}
	_, phase, err := Analytic(filtered)
	return phase, err
}

// Differences returns how far each phase has turned since the sample before,
// from −π to π. The first sample is missing.
func Differences(phase *neuro.Trajectory) *neuro.Trajectory {
	steps := blank(phase, phase.Names, phase.Units)
	for i := phase.Width(); i < len(phase.Data); i++ {
		turn := phase.Data[i] - phase.Data[i-phase.Width()]
		steps.Data[i] = turn - 2*math.Pi*math.RoundToEven(turn/(2*math.Pi))
	}
	return steps
}

// Slips returns [Differences] less each channel's median: 0 while a channel
// keeps to its usual frequency, and far from 0 where its phase jumps.
func Slips(phase *neuro.Trajectory) *neuro.Trajectory {
	steps := Differences(phase)
	for c := range steps.Width() {
		known := slices.DeleteFunc(steps.Channel(c), math.IsNaN)
		if len(known) == 0 {
			continue
		}
		slices.Sort(known)
		median := stat.Quantile(0.5, stat.Empirical, known, nil)
		for t := range steps.Len() {
			steps.Row(t)[c] -= median
		}
	}
	return steps
}

// Synchrony returns Kuramoto's R at each sample: the length of the mean unit
// phasor over the channels that are not missing. It is 1 when their phases are
// equal, and near 1/√channels when they are unrelated.
func Synchrony(phase *neuro.Trajectory) *neuro.Trajectory {
	r := blank(phase, []string{"synchrony"}, nil)
	for t := range r.Data {
		var sum complex128
		known := 0.0
		for _, angle := range phase.Row(t) {
			if !math.IsNaN(angle) {
				sum += cmplx.Rect(1, angle)
				known++
			}
		}
		r.Data[t] = cmplx.Abs(sum) / known
	}
	return r
}

// Jumps says what counts as a jump of phase across channels, as in the rasters
// of Freeman, Burke and Holmes (2003, doi:10.1002/hbm.10120).
type Jumps struct {
	// A channel jumps when its frequency is further than Size from its median.
	// At 1,000 samples a second, 16 Hz is 0.1 rad a sample.
	Size float64
	// An event is a sample at which at least this share of the channels jump.
	Share float64
	// Events that follow each other within this time are one.
	Merge float64
}

// Find returns the time at which each event begins, and the events in a unit of
// time that is not missing.
func (j Jumps) Find(phase *neuro.Trajectory) (times []float64, rate float64, err error) {
	if err := cmp.Or(
		param.AtLeast("the number of samples", phase.Len(), 2),
		param.Positive("the size of a jump", j.Size),
		param.Positive("the share of channels", j.Share),
		param.Between("the share of channels", j.Share, 0, 1),
		param.AtLeast("the time within which events merge", j.Merge, 0),
	); err != nil {
		return nil, 0, err
	}
	slips, limit := Slips(phase), 2*math.Pi*j.Size*phase.Interval()
	latest, observed := math.Inf(-1), 0.0
	for t := range slips.Len() {
		var known, jumping float64
		for _, slip := range slips.Row(t) {
			if !math.IsNaN(slip) {
				known++
			}
			if math.Abs(slip) > limit {
				jumping++
			}
		}
		if known == 0 {
			continue
		}
		observed += phase.Interval()
		if jumping >= j.Share*known {
			if phase.Time(t)-latest > max(j.Merge, 1.5*phase.Interval()) {
				times = append(times, phase.Time(t))
			}
			latest = phase.Time(t)
		}
	}
	return times, float64(len(times)) / observed, nil
}
