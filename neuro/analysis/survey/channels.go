package survey

import (
	"errors"
	"math"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/basins"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

// Visits finds the stays of a [Pattern]: ten cycles or more within half of its spread.
func Visits(pattern *neuro.Trajectory) (*basins.Itinerary, error) {
	return basins.Find(pattern, basins.Options{Radius: math.Sqrt(basins.Variance(pattern)) / 2, MinDwell: 10})
}

// Phase returns each channel's phase in a band, without both ends, where the filter has not settled.
func Phase(x *neuro.Trajectory, band signal.Band) (*neuro.Trajectory, error) {
	phase, err := band.Phase(x)
	if err != nil {
		return nil, err
	}
	ends := int(2 / (band.High - band.Low) / x.Interval())
	if x.Len() < 3*ends {
		return nil, errors.New("the window is too short for a filter this narrow")
	}
	return phase.Slice(ends, x.Len()-ends), nil
}

// JointJumps counts, for each cycle of the band's centre, the moments at which at least
// half of the channels stray from their usual frequency by over half of the band's width.
func JointJumps(phase *neuro.Trajectory, band signal.Band) (float64, error) {
	width := band.High - band.Low
	_, rate, err := signal.Jumps{Size: width / 2, Share: 0.5, Merge: 1 / width}.Find(phase)
	return rate / math.Sqrt(band.Low*band.High), err
}
