package signal

import (
	"cmp"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/order"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// IAAFT makes surrogates that have exactly a trajectory's values, and nearly its spectra and cross-spectra.
// It restores the one and the other in turn (Schreiber and Schmitz 1996, doi:10.1103/PhysRevLett.77.635;
// for several channels, 2000, doi:10.1016/S0167-2789(00)00043-9).
//
// By themselves they make a poor test: a smooth or a skewed signal stands apart from them though it is
// linear noise. Package surrogate builds on them, and its false alarms are measured.
type IAAFT struct {
	// Rounds is the most times that both are restored; it stops sooner if nothing changes. 0 means 100.
	Rounds int
}

// Surrogate returns one. A sample that any channel lacks ends a stretch, and is missing in every channel.
func (m IAAFT) Surrogate(x *neuro.Trajectory, seed uint64) (*neuro.Trajectory, error) {
	if err := cmp.Or(param.AtLeast("the number of samples", x.Len(), 3), param.AtLeast("the number of rounds", m.Rounds, 0)); err != nil {
		return nil, err
	}
	y, whole := blank(x, x.Names, x.Units), make([]float64, x.Len())
	for i, v := range x.Data {
		whole[i/x.Width()] += 0 * v
	}
	for from, to := range series.Stretches(whole) {
		a := newAdjuster(x.Slice(from, to))
		a.start(neuro.Seed(seed, from))
		for range cmp.Or(m.Rounds, 100) {
			if a.restoreSpectra(); !a.restoreValues() {
				break
			}
		}
		for c, ch := range a.channels {
			store(y, c, from, ch.values)
		}
	}
	return y, nil
}

type adjuster struct {
	fourier  realTransform
	sorter   order.Sorter
	channels []adjusted
	turns    []complex128
}

type adjusted struct {
	sorted []float64
	// target is the transform of the data, in units of its deviation.
	target []complex128
	scale  float64
	// values has the data's values, and shaped its spectrum.
	values, shaped []float64
	now            []complex128
}

func newAdjuster(x *neuro.Trajectory) *adjuster {
	n := x.Len()
	a := &adjuster{fourier: newRealTransform(n), turns: make([]complex128, n/2+1)}
	for c := range x.Width() {
		ch := adjusted{values: x.Channel(c), sorted: make([]float64, n), shaped: make([]float64, n), target: make([]complex128, n/2+1), now: make([]complex128, n/2+1)}
		for k, t := range a.sorter.Of(ch.values) {
			ch.sorted[k] = ch.values[t]
		}
		if moments, err := series.Describe(ch.values); err == nil {
			ch.scale = 1 / moments.Deviation
			a.fourier.forward(ch.target, moments.Standard(ch.values))
		}
		a.channels = append(a.channels, ch)
	}
	return a
}

// start shuffles the samples, all channels alike.
func (a *adjuster) start(seed uint64) {
	neuro.Rand(seed).Shuffle(len(a.channels[0].values), func(i, j int) {
		for _, ch := range a.channels {
			ch.values[i], ch.values[j] = ch.values[j], ch.values[i]
		}
	})
}

// restoreSpectra turns each frequency of the data through one angle for all channels: that which comes nearest to the surrogate.
func (a *adjuster) restoreSpectra() {
	clear(a.turns)
	for _, ch := range a.channels {
		a.fourier.forward(ch.now, floats.ScaleTo(ch.shaped, ch.scale, ch.values))
		for k, z := range ch.target {
			a.turns[k] += ch.now[k] * complex(real(z), -imag(z))
		}
	}
	for k, z := range a.turns {
		a.turns[k] = 1
		if size := math.Sqrt(real(z)*real(z) + imag(z)*imag(z)); size > 0 {
			a.turns[k] = complex(real(z)/size, imag(z)/size)
		}
	}
	for _, ch := range a.channels {
		for k, z := range ch.target {
			ch.now[k] = z * a.turns[k]
		}
		a.fourier.inverse(ch.shaped, ch.now)
	}
}

// restoreValues gives each sample the data's value of the same rank, and reports whether any changed.
func (a *adjuster) restoreValues() (changed bool) {
	for _, ch := range a.channels {
		for k, t := range a.sorter.Of(ch.shaped) {
			ch.values[t], changed = ch.sorted[k], changed || ch.values[t] != ch.sorted[k]
		}
	}
	return changed
}
