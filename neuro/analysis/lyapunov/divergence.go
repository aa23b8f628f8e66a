package lyapunov

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Neighbours estimates the largest exponent from data alone, by following each
// state and its nearest neighbour as they part (Rosenstein, Collins and De Luca
// 1993, doi:10.1016/0167-2789(93)90009-P). Embed a single series first.
//
// Neighbours part in noise too, so a positive slope is no proof of chaos.
// Compare the curve with those of surrogates.
type Neighbours struct {
	// Theiler is the least time between neighbours, in samples: about one cycle.
	Theiler int
	// Horizon is how many samples each pair is followed for.
	Horizon int
}

// A Divergence is the curve of parting, and a line fitted to it.
type Divergence struct {
	// Lag is the time since the pairs were chosen, in the trajectory's unit.
	// LogDistance is the mean natural logarithm of their distances then.
	Lag, LogDistance []float64
	// Unrelated is the same mean for states picked at random: the curve's ceiling.
	Unrelated float64
	// From and To index the first and the last point of the fit.
	From, To int
	// Exponent is the line's slope, per unit of time, and Intercept its height at lag 0.
	Exponent, Intercept float64
	// RSquared is the share of the curve's variance in that range that the line explains.
	RSquared float64
	// Period is the lag, in samples, after which the states repeat exactly, or 0. Their
	// true neighbours then never part, so the line is level whatever the curve of others does.
	Period int
}

// maxPairs is enough for a smooth curve, and keeps the search linear in the data.
const maxPairs = 2000

// Diverge returns the curve, fitted over its longest straight climb: before that the pairs
// are still turning into the unstable direction, and after it they feel the attractor's size.
// A curve with none is fitted from 30% to 75% of the way to its ceiling, or to its
// end, or whole. [Divergence.Fit] takes another
// range. Pairs that coincide, or that meet a missing value, are left out.
//
// It gives a slope for any signal. [Judge] says whether that is an exponent.
func (n Neighbours) Diverge(ctx context.Context, x *neuro.Trajectory) (Divergence, error) {
	if err := cmp.Or(
		param.AtLeast("the number of states", x.Len(), 20),
		param.Between("the horizon", n.Horizon, 2, x.Len()/2),
		param.Between("the Theiler window", n.Theiler, 1, x.Len()/4),
	); err != nil {
		return Divergence{}, err
	}
	starts := n.starts(x)
	d := Divergence{Lag: sweep.Span(0, float64(n.Horizon)*x.Interval(), n.Horizon+1), LogDistance: make([]float64, n.Horizon+1), Period: exactPeriod(x, starts)}
	if len(starts) == 0 || d.Period == 1 {
		return Divergence{}, errNoNeighbours
	}
	d.Unrelated = unrelated(x, starts)
	pairs, count := newPairs(x, starts, n, d.Unrelated), min(len(starts), maxPairs)
	curves, err := sweep.Map(ctx, count, func(p int) ([]float64, error) { return pairs.follow(starts[p*len(starts)/count]), nil })
	if err != nil {
		return Divergence{}, err
	}
	if curves = slices.DeleteFunc(curves, func(c []float64) bool { return c == nil }); len(curves) == 0 {
		return Divergence{}, errNoNeighbours
	}
	for _, curve := range curves {
		floats.AddScaled(d.LogDistance, 1/float64(len(curves)), curve)
	}
	if d.Period > 0 {
		return d.Fit(0, n.Horizon)
	}
	if from, to, found := straight(d.LogDistance, min(n.Theiler, n.Horizon/6)); found {
		return d.Fit(from, to)
	}
	reaches := func(share float64) int {
		level := d.LogDistance[0] + share*(d.Unrelated-d.LogDistance[0])
		return slices.IndexFunc(d.LogDistance, func(v float64) bool { return v >= level })
	}
	from, to := max(reaches(0.3), 0), reaches(0.75)
	if to < 0 {
		from, to = min(from, n.Horizon/2), n.Horizon
	}
	to = max(to, 2)
	return d.Fit(min(from, to-2), to)
}

var errNoNeighbours = errors.New("no state has a neighbour that can be followed: the trajectory is constant, or nearly so, or has too many missing values")

// exactPeriod returns the shortest lag after which nine states in ten come back but for rounding, or 0.
func exactPeriod(x *neuro.Trajectory, starts []int) int {
	const probes = 200
	if len(starts) == 0 {
		return 0
	}
	var sizes []float64
	for p := range probes {
		sizes = append(sizes, floats.Distance(x.Row(starts[p*len(starts)/probes]), x.Row(starts[len(starts)-1]), 2))
	}
	// A quantile, since a trajectory that dies away comes back to within any share of its first size.
	slices.Sort(sizes)
	rounding, rng := 1e-9*sizes[3*probes/4], neuro.Rand(0)
	for lag := 1; lag <= x.Len()/4; lag++ {
		tried, missed := 0, 0
		for p := 0; p < 4*probes && tried < probes && missed <= probes/10; p++ {
			if t := starts[rng.IntN(len(starts))]; t+lag < x.Len() {
				if tried++; !(floats.Distance(x.Row(t), x.Row(t+lag), 2) <= rounding) {
					missed++
				}
			}
		}
		if tried == probes && missed <= probes/10 {
			return lag
		}
	}
	return 0
}

// starts lists the samples that have a whole horizon of known states ahead.
func (n Neighbours) starts(x *neuro.Trajectory) (starts []int) {
	known := 0
	for t := range x.Len() {
		if known++; !(floats.Norm(x.Row(t), 1) <= math.MaxFloat64) {
			known = 0
		}
		if known > n.Horizon {
			starts = append(starts, t-n.Horizon)
		}
	}
	return starts
}

func unrelated(x *neuro.Trajectory, starts []int) float64 {
	var logs []float64
	rng := neuro.Rand(0)
	for range maxPairs {
		if d := floats.Distance(x.Row(starts[rng.IntN(len(starts))]), x.Row(starts[rng.IntN(len(starts))]), 2); d > 0 {
			logs = append(logs, math.Log(d))
		}
	}
	return stat.Mean(logs, nil)
}

// Fit returns the same curve with a line fitted from one point to another, both included.
func (d Divergence) Fit(from, to int) (Divergence, error) {
	if err := cmp.Or(param.Between("the fit's first point", from, 0, len(d.Lag)-2), param.Between("the fit's last point", to, from+1, len(d.Lag)-1)); err != nil {
		return Divergence{}, err
	}
	lag, height := d.Lag[from:to+1], d.LogDistance[from:to+1]
	d.From, d.To = from, to
	d.Intercept, d.Exponent, d.RSquared = stat.Mean(height, nil), 0, 0
	if d.Period == 0 && floats.Min(height) < floats.Max(height) {
		d.Intercept, d.Exponent = stat.LinearRegression(lag, height, nil, false)
		d.RSquared = stat.RSquared(lag, height, nil, d.Intercept, d.Exponent)
	}
	return d, nil
}
