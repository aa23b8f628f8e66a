package groups

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Alarms counts the splits that were found to differ at 5%.
type Alarms struct {
	// BySubject tests each subject's median, by [Unpaired]. ByWindow takes every window for an independent observation.
	BySubject, ByWindow int
}

// Split is a control. It divides one group into halves at random, so many times, and tests them against each other. windows has each subject's values.
func Split(ctx context.Context, windows [][]float64, splits int, seed uint64) (total Alarms, err error) {
	if err := cmp.Or(param.AtLeast("the number of subjects", len(windows), 4), param.Samples("the number of splits", splits, 2)); err != nil {
		return total, err
	}
	medians, half := sweep.Column(windows, func(values []float64) float64 { return estimate.Median(values).Value }), len(windows)/2
	found, err := sweep.Map(ctx, splits, func(i int) (apart [2]bool, _ error) {
		order := neuro.Rand(neuro.Seed(seed, i)).Perm(len(windows))
		own, all := sweep.Column(order, func(s int) float64 { return medians[s] }), sweep.Column(order, func(s int) []float64 { return windows[s] })
		d, err := Unpaired(own[:half], own[half:], seed)
		pooled := estimate.Mean(slices.Concat(all[:half]...)).Minus(estimate.Mean(slices.Concat(all[half:]...)))
		return [2]bool{d.P <= 0.05, !pooled.Covers(0) && !math.IsNaN(pooled.Low)}, err
	})
	for _, apart := range found {
		if apart[0] {
			total.BySubject++
		}
		if apart[1] {
			total.ByWindow++
		}
	}
	return total, err
}
