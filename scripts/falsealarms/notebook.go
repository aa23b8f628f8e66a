package main

import (
	"context"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/basins"
	"github.com/neurolab-go/neurolab/neuro/analysis/episodes"
	"github.com/neurolab-go/neurolab/neuro/analysis/recurrence"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/analysis/surrogate"
	"github.com/neurolab-go/neurolab/neuro/analysis/survey"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// notebookRows are those of notebook 06's tables. A row stands apart above or below all surrogates.
var notebookRows = append([]string{"visits", "returns to a basin", "mean dwell", "share of time in basins", "joint jumps", "mean synchrony"},
	sweep.Column(recurrence.Measures{}.List()[1:], func(m recurrence.Measure) string { return m.Name })...)

// correlated is a rhythm that neighbouring seeds mostly share.
func correlated(n int, seed uint64) []float64 {
	x := rhythm(n, seed)
	floats.AddScaled(x, 5, rhythm(n, seed>>16))
	return x
}

func (s settings) notebook(ctx context.Context, noise known.Signal, seed uint64) ([]bool, error) {
	x, err := neuro.FromChannels([]string{"a", "b", "c"}, noise(s.samples, seed), noise(s.samples, seed+1), noise(s.samples, seed+2))
	if err != nil {
		return nil, err
	}
	scales, err := survey.Measure(x)
	source, failure := surrogate.Prepare(x, seed)
	if err = errors.Join(err, failure); err != nil {
		return nil, err
	}
	apart := make([]bool, len(notebookRows))
	if source.Doubt != "" { // the notebook then places no row
		return apart, nil
	}
	// Frequency × power has no peak in 1/f noise, and the notebook skips a rhythm too slow for the window.
	band := survey.Octave(x, max(scales.Weighted.Frequency[floats.MaxIdx(scales.Weighted.Power)], 40/float64(s.samples)))
	unfolding, err := survey.Embed(ctx, x, scales.Cycle, 0, 0)
	if err != nil {
		return nil, err
	}
	c, err := surrogate.Compare(ctx, source, surrogates, seed, func(x *neuro.Trajectory) ([]float64, error) {
		values, err := acrossChannels(x, band)
		states, failure := unfolding.States(x)
		if err = errors.Join(err, failure); err != nil {
			return nil, err
		}
		m, err := recurrence.Quantify(ctx, states, recurrence.Options{Rate: 0.05, Theiler: scales.Cycle})
		return append(values, sweep.Column(m.List()[1:], func(m recurrence.Measure) float64 { return m.Value })...), err
	})
	if err != nil {
		return nil, err
	}
	for i := range apart {
		place := c.Row("", func(values []float64) float64 { return values[i] })[3]
		apart[i] = place != "among them" && place != "–"
	}
	return apart, nil
}

func acrossChannels(x *neuro.Trajectory, band signal.Band) ([]float64, error) {
	pattern, err := survey.Pattern(x, band)
	if err != nil {
		return nil, err
	}
	it, err := survey.Visits(pattern)
	phase, failure := survey.Phase(x, band)
	if err = errors.Join(err, failure); err != nil {
		return nil, err
	}
	jumps, err := survey.JointJumps(phase, band)
	if err != nil {
		jumps = math.NaN()
	}
	return []float64{
		float64(len(it.Visits)), float64(it.Revisits()), episodes.Summarise(it.Dwells()).Mean, it.Occupancy(), jumps, basins.Centre(signal.Synchrony(phase))[0],
	}, nil
}
