package percolation

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/interp"

	"github.com/neurolab-go/neurolab/neuro/analysis/critical"
	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// AtNoises returns a copy of the lattice for each noise, as [Sweep] takes them.
func (l Lattice) AtNoises(noises ...float64) []Lattice {
	lattices := slices.Repeat([]Lattice{l}, len(noises))
	for i, p := range noises {
		lattices[i].Noise = p
	}
	return lattices
}

// Binder returns [Statistics.Binder].
func (r Record) Binder() float64 { return r.Statistics().Binder }

// Majority returns the mean density of whichever state has more sites, from ½ to 1.
func (r Record) Majority() float64 { return (1 + r.Statistics().Order) / 2 }

// A Transition is where the Binder cumulants of two sizes of lattice cross.
type Transition struct{ Noise, Binder estimate.Estimate }

// Crossing finds where a larger lattice's cumulant falls below a smaller one's, from
// a record of each at every one of some rising noises. Both values are NaN if it
// never does. Their intervals come from leaving out each eighth of the replicas in turn.
func Crossing(noises []float64, large, small []Record) (Transition, error) {
	if len(noises) < 2 || len(large) != len(noises) || len(small) != len(noises) {
		return Transition{}, fmt.Errorf("there are %d and %d records for %d noises; each of two or more noises needs one of each", len(large), len(small), len(noises))
	}
	for i := 1; i < len(noises); i++ {
		if !(noises[i] > noises[i-1]) {
			return Transition{}, errors.New("the noises must rise")
		}
	}
	for _, r := range slices.Concat(large, small) {
		if err := param.Between("a record's number of replicas", r.Density.Width(), Replicas, Replicas); err != nil {
			return Transition{}, err
		}
	}
	cross := func(replicas []int) (noise, binder float64) {
		upper := cumulants(large, replicas)
		if noise = critical.Crossing(noises, upper, cumulants(small, replicas)); math.IsNaN(noise) {
			return noise, noise
		}
		var line interp.PiecewiseLinear
		_ = line.Fit(noises, upper) // it returns no error, and what it would panic on is checked above
		return noise, line.Predict(noise)
	}
	return Transition{
		estimate.Jackknife(Replicas, 8, func(kept []int) float64 { noise, _ := cross(kept); return noise }),
		estimate.Jackknife(Replicas, 8, func(kept []int) float64 { _, binder := cross(kept); return binder }),
	}, nil
}

func cumulants(records []Record, replicas []int) []float64 {
	curve := make([]float64, len(records))
	for i, r := range records {
		some, _ := Record{Density: r.Density}.Pick(replicas...) // Crossing has counted them
		curve[i] = some.Binder()
	}
	return curve
}
