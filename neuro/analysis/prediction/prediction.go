// Package prediction has two signs of nonlinear dynamics: a future that like states
// share, and a course that looks different backwards. Either means something only
// beside surrogates, for smooth noise is predictable too.
package prediction

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
	"github.com/neurolab-go/neurolab/neuro/internal/nearest"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Local forecasts a series by the mean future of each state's nearest neighbours.
type Local struct {
	// Dim and Delay are the embedding's. Horizon is how far beyond a state's last sample the forecast is.
	Dim, Delay, Horizon int
	// Neighbours is how many are averaged. Each is at least Theiler samples from the state.
	Neighbours, Theiler int
	// Queries is the most states that are forecast. They are spread evenly.
	Queries int
}

// fewestStates is about where neighbours stop being any nearer than other states.
const fewestStates = 100

// Error returns the root of the mean squared error, over the series' deviation: near 0 for a
// deterministic signal, and a little over 1 for white noise. States with a missing value are left out.
func (l Local) Error(ctx context.Context, x []float64) (float64, error) {
	moments, err := series.Describe(x)
	if err = cmp.Or(err, param.Between("the horizon", l.Horizon, 1, len(x)), param.Between("the number of neighbours", l.Neighbours, 1, 1000),
		param.AtLeast("the Theiler window", l.Theiler, 1), param.AtLeast("the number of queries", l.Queries, 1)); err != nil {
		return math.NaN(), err
	}
	z := moments.Standard(x)
	states, err := embedding.Delay(&neuro.Trajectory{Data: z, Names: []string{"x"}}, l.Dim, l.Delay)
	if err != nil {
		return math.NaN(), err
	}
	ahead := (l.Dim-1)*l.Delay + l.Horizon
	var usable []int
	for t := 0; t+ahead < len(z); t++ {
		if series.Known(floats.Sum(states.Row(t)) + z[t+ahead]) {
			usable = append(usable, t)
		}
	}
	if needed := max(fewestStates, 2*min(l.Theiler, len(x))+l.Neighbours); len(usable) < needed {
		return math.NaN(), fmt.Errorf("%d states have a known future, and a forecast needs %d", len(usable), needed)
	}
	tree, queries := nearest.New(states, usable), min(l.Queries, len(usable))
	misses, err := sweep.Map(ctx, queries, func(q int) (float64, error) {
		t, sum := usable[q*len(usable)/queries], 0.0
		for _, n := range tree.Near(t, nearest.Query{Count: l.Neighbours, Apart: l.Theiler}) {
			sum += z[n.Sample+ahead]
		}
		return sum/float64(l.Neighbours) - z[t+ahead], nil
	})
	if err != nil {
		return math.NaN(), err
	}
	return floats.Norm(misses, 2) / math.Sqrt(float64(queries)), nil
}

// Asymmetry returns the mean cube of the change over lag samples, in units of the series' deviation,
// whose divisor is N − 1. It is positive for fast rises and slow falls, and near 0 for linear Gaussian
// noise through any fixed distortion. With a lag of 1 it is catch22's CO_trev_1_num.
func Asymmetry(x []float64, lag int) (float64, error) {
	moments, err := series.Describe(x)
	if err = cmp.Or(param.AtLeast("the lag", lag, 1), err); err != nil {
		return math.NaN(), err
	}
	deviation, sum, steps := moments.Deviation*math.Sqrt(float64(moments.Count)/float64(moments.Count-1)), 0.0, 0
	for t := lag; t < len(x); t++ {
		if step := (x[t] - x[t-lag]) / deviation; series.Known(step) {
			sum, steps = sum+step*step*step, steps+1
		}
	}
	if steps < 2 {
		return math.NaN(), fmt.Errorf("fewer than two pairs of known samples are %d apart", lag)
	}
	return sum / float64(steps), nil
}
