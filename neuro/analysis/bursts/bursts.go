// Package bursts looks for intermittent oscillation: stretches of strong, regular
// swings that alternate with quiet ones, both many periods long.
//
// It uses no window and no filter. Time is counted in the signal's own swings, so
// a slow, steady oscillation cannot pass for an intermittent one. Narrow-band
// noise waxes and wanes too, so [Compare] sets a linear surrogate beside it.
package bursts

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Rule says what counts as a burst, and as a quiet stretch.
//
// A swing is a passage from beyond a level on one side of the mean to beyond it
// on the other. A cycle runs from one upward swing to the next, and the period
// is the median cycle. A burst is a run of cycles that are each within a factor
// of 1.5 of the period. A quiet stretch has no swing, and under half the
// standard deviation of the bursts.
type Rule struct {
	// Level is in standard deviations of the whole series. A steady sine reaches 1.41.
	Level float64
	// Periods is the least length of both kinds of stretch: 5 or more, and 0 means
	// 5. With fewer, switches that come at random would often make both.
	Periods int
}

const (
	fewestPeriods = 5
	regularity    = 1.5 // a burst's cycles are within this factor of the period
	contrast      = 2   // a burst is so many times as strong as a quiet stretch
)

// A Stretch is the samples From to To − 1.
type Stretch struct{ From, To int }

// A Division is what a rule finds in one series.
type Division struct {
	// Period is in samples. It is 0 where there is no whole cycle.
	Period float64
	// Irregularity is the cycles' standard deviation over their mean: 0 for a clock,
	// and 0.71 for switches at random. It is NaN with under two cycles.
	Irregularity float64
	// Swings has the sample at which each ends.
	Swings []int
	// Quiet is empty where Bursts is, since there is nothing to be quieter than.
	Bursts, Quiet []Stretch
	Samples       int
}

// Divide finds the bursts and the quiet stretches. It refuses missing values.
func (r Rule) Divide(values []float64) (Division, error) {
	periods := cmp.Or(r.Periods, fewestPeriods)
	if err := cmp.Or(
		param.Positive("the level", r.Level),
		param.AtLeast("the number of periods", periods, fewestPeriods),
		param.AtLeast("the number of samples", len(values), 3),
		param.Finite("a sample", values...),
	); err != nil {
		return Division{}, err
	}
	mean, spread := stat.PopMeanStdDev(values, nil)
	d := Division{Irregularity: math.NaN(), Samples: len(values)}
	var rises []int
	d.Swings, rises = swings(values, mean-r.Level*spread, mean+r.Level*spread)
	if len(rises) < 2 {
		return d, nil
	}
	cycles := make([]float64, len(rises)-1)
	for k := range cycles {
		cycles[k] = float64(rises[k+1] - rises[k])
	}
	d.Irregularity = stat.StdDev(cycles, nil) / stat.Mean(cycles, nil)
	d.Period = stat.Quantile(0.5, stat.Empirical, slices.Sorted(slices.Values(cycles)), nil)

	var loud []float64
	first := 0
	for k := range rises {
		if k < len(cycles) && cycles[k] <= regularity*d.Period && cycles[k] >= d.Period/regularity {
			continue
		}
		if k-first >= periods {
			d.Bursts, loud = append(d.Bursts, Stretch{rises[first], rises[k]}), append(loud, values[rises[first]:rises[k]]...)
		}
		first = k + 1
	}
	if len(loud) == 0 {
		return d, nil
	}
	// Half a period at each end of a gap still belongs to the swings beside it.
	limit, margin, from := stat.PopStdDev(loud, nil)/contrast, int(d.Period/2), 0
	for _, to := range append(slices.Clone(d.Swings), len(values)) {
		if float64(to-from) >= float64(periods)*d.Period && stat.PopStdDev(values[from+margin:to-margin], nil) < limit {
			d.Quiet = append(d.Quiet, Stretch{from, to})
		}
		from = to
	}
	return d, nil
}

// swings returns where the values arrive beyond one level from beyond the other, and which of those go up.
func swings(values []float64, low, high float64) (all, rises []int) {
	side := 0
	for t, v := range values {
		switch {
		case v > high:
			if side < 0 {
				all, rises = append(all, t), append(rises, t)
			}
			side = 1
		case v < low:
			if side > 0 {
				all = append(all, t)
			}
			side = -1
		}
	}
	return all, rises
}

// Shares returns the percentages of the time that are in bursts, and quiet.
func (d Division) Shares() (bursting, quiet float64) {
	share := func(stretches []Stretch) float64 {
		samples := 0
		for _, s := range stretches {
			samples += s.To - s.From
		}
		return 100 * float64(samples) / float64(max(d.Samples, 1))
	}
	return share(d.Bursts), share(d.Quiet)
}

// Score is the lesser of the [Division.Shares]. It is 0 unless there are both
// kinds of stretch, and 50 at most.
func (d Division) Score() float64 {
	bursting, quiet := d.Shares()
	return min(bursting, quiet)
}
