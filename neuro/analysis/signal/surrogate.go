package signal

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/cmplxs"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// LinearSurrogate returns a trajectory with x's spectra and cross-spectra and
// no other structure. It turns each frequency through a random angle, the same
// in every channel that has the same gaps (Prichard and Theiler 1994,
// doi:10.1103/PhysRevLett.73.951). Whatever the surrogate shows too needs no
// nonlinear explanation.
func LinearSurrogate(x *neuro.Trajectory, seed uint64) (*neuro.Trajectory, error) {
	var f *transform
	return replaceStretches(x, func(values []float64, _, from int) {
		f = f.sized(len(values))
		z, rng := f.coefficients(values), neuro.Rand(neuro.Seed(seed, from))
		for k := 1; 2*k < len(z); k++ {
			z[k] *= cmplx.Rect(1, 2*math.Pi*rng.Float64())
			z[len(z)-k] = cmplx.Conj(z[k])
		}
		f.inverse(z)
		cmplxs.Real(values, z)
	})
}

// ShiftedSurrogate rotates each channel in time by a random amount of its own.
// Every channel keeps its course, and only their alignment is lost.
func ShiftedSurrogate(x *neuro.Trajectory, seed uint64) (*neuro.Trajectory, error) {
	return replaceStretches(x, func(values []float64, c, from int) {
		by := neuro.Rand(neuro.Seed(neuro.Seed(seed, c), from)).IntN(len(values))
		copy(values, slices.Concat(values[by:], values[:by]))
	})
}

// replaceStretches returns a copy of x in which change has rewritten each stretch.
func replaceStretches(x *neuro.Trajectory, change func(values []float64, channel, from int)) (*neuro.Trajectory, error) {
	if err := param.AtLeast("the number of samples", x.Len(), 3); err != nil {
		return nil, err
	}
	y := blank(x, x.Names, x.Units)
	for c := range x.Width() {
		values := x.Channel(c)
		for from, to := range series.Stretches(values) {
			change(values[from:to], c, from)
			store(y, c, from, values[from:to])
		}
	}
	return y, nil
}
