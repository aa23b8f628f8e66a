package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro"
)

// Mean has Student's interval.
func Mean(x []float64) Estimate {
	if len(x) == 0 || floats.HasNaN(x) {
		return missing()
	}
	if len(x) == 1 {
		return unbounded(x[0])
	}
	mean, sd := stat.MeanStdDev(x, nil)
	n := float64(len(x))
	half := distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1-tail) * sd / math.Sqrt(n)
	return Estimate{Value: mean, Low: mean - half, High: mean + half}
}

// Differences returns a[i] − b[i] for each pair, or nil if the lengths differ.
func Differences(a, b []float64) []float64 {
	if len(a) != len(b) {
		return nil
	}
	return floats.SubTo(make([]float64, len(a)), a, b)
}

// Median has an interval between two of the observations, which holds for any distribution. It needs six.
func Median(x []float64) Estimate {
	chance := distuv.Binomial{N: float64(len(x)), P: 0.5}
	return ranked(x, func(outside int) bool { return chance.CDF(float64(outside)) <= tail })
}

// Spread is the median, with the interval in which one more observation would fall, 95 times in 100.
// It is the measure for a number that a paper took from a single run. It needs 39 observations.
func Spread(x []float64) Estimate {
	return ranked(x, func(outside int) bool { return float64(outside+1)/float64(len(x)+1) <= tail })
}

// ranked is the median, with an interval that leaves as many observations outside each end as are allowed.
func ranked(x []float64, allowed func(outside int) bool) Estimate {
	if len(x) == 0 || floats.HasNaN(x) {
		return missing()
	}
	sorted, n := slices.Sorted(slices.Values(x)), len(x)
	e := unbounded((sorted[(n-1)/2] + sorted[n/2]) / 2)
	for outside := 0; 2*outside < n && allowed(outside); outside++ {
		e.Low, e.High = sorted[outside], sorted[n-1-outside]
	}
	return e
}

// Percent is k successes in n trials, with the exact interval of Clopper and Pearson (doi:10.1093/biomet/26.4.404).
func Percent(k, n int) Estimate {
	if n <= 0 || k < 0 || k > n {
		return missing()
	}
	hits, misses := float64(k), float64(n-k)
	e := Estimate{Value: hits / float64(n), High: 1, Unit: "%"}
	if k > 0 {
		e.Low = mathext.InvRegIncBeta(hits, misses+1, tail)
	}
	if k < n {
		e.High = mathext.InvRegIncBeta(hits+1, misses, 1-tail)
	}
	return e.Times(100)
}

// PercentOf is the [Percent] of the observations that meet a condition.
func PercentOf[T any](observations []T, meets func(T) bool) Estimate {
	k := 0
	for _, o := range observations {
		if meets(o) {
			k++
		}
	}
	return Percent(k, len(observations))
}

// MeanPercent is the mean of a few units' percentages, such as each agent's share
// of walks that arrive. [Mean] would have no width where they all agree, and would
// overlook a rare unit that fails outright. Here each end allows for one more unit
// at its own extreme: it is a quantile of the mean under random weights, taken as
// a beta distribution. For units that are all 0 or 100, that is just [Percent].
func MeanPercent(percents []float64) Estimate {
	if len(percents) == 0 || floats.HasNaN(percents) || floats.Min(percents) < 0 || floats.Max(percents) > 100 {
		return missing()
	}
	end := func(extreme, quantile float64) float64 {
		mean, variance := stat.PopMeanVariance(append(slices.Clone(percents), extreme), nil)
		if variance == 0 {
			return extreme
		}
		size := mean*(100-mean)*float64(len(percents)+2)/variance - 1
		return 100 * mathext.InvRegIncBeta(size*mean/100, size*(1-mean/100), quantile)
	}
	return Estimate{Value: stat.Mean(percents, nil), Low: end(0, tail), High: end(100, 1-tail), Unit: "%"}
}

// Count is a number of events that come independently, with the exact interval for a Poisson mean.
func Count(k int) Estimate {
	if k < 0 {
		return missing()
	}
	e := Estimate{Value: float64(k), High: mathext.GammaIncRegInv(float64(k+1), 1-tail)}
	if k > 0 {
		e.Low = mathext.GammaIncRegInv(float64(k), tail)
	}
	return e
}

// Bootstrap is any statistic of the observations. Its interval holds the middle of 999 resamplings, and
// is too narrow with under about twenty observations. There is none if the statistic is NaN for a resampling.
// The statistic must neither change its argument nor keep it.
func Bootstrap[T any](observations []T, statistic func([]T) float64, seed uint64) Estimate {
	if len(observations) == 0 {
		return missing()
	}
	value := statistic(observations)
	random, drawn, again := neuro.Rand(seed), make([]T, len(observations)), make([]float64, 999)
	for i := range again {
		for j := range drawn {
			drawn[j] = observations[random.IntN(len(observations))]
		}
		again[i] = statistic(drawn)
	}
	if len(observations) == 1 || floats.HasNaN(again) {
		return unbounded(value)
	}
	e := Spread(again)
	e.Value = value
	return e
}

// Jackknife is a statistic of n observations, for one that is too costly for [Bootstrap]. It is given the indices to
// use: all of them for the value, and then all but each of so many groups, for the interval. The statistic must change
// smoothly with the data, which a median does not. There is no interval if it is NaN without some group.
func Jackknife(n, groups int, statistic func(kept []int) float64) Estimate {
	if n < 1 {
		return missing()
	}
	groups = min(max(groups, 1), n)
	without := func(group int) float64 {
		var kept []int
		for i := range n {
			if i%groups != group {
				kept = append(kept, i)
			}
		}
		return statistic(kept)
	}
	value := without(-1)
	if groups == 1 {
		return unbounded(value)
	}
	pseudo := make([]float64, groups)
	for g := range pseudo {
		pseudo[g] = float64(groups)*value - float64(groups-1)*without(g)
	}
	e := Mean(pseudo)
	if math.IsNaN(e.High - e.Low) {
		return unbounded(value)
	}
	return Estimate{Value: value, Low: value - (e.Value - e.Low), High: value + (e.High - e.Value)}
}
