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
	return clopperPearson(float64(k)/float64(n), float64(k), float64(n-k))
}

func clopperPearson(share, hits, misses float64) Estimate {
	e := Estimate{Value: share, High: 1, Unit: "%"}
	if hits > 0 {
		e.Low = mathext.InvRegIncBeta(hits, misses+1, tail)
	}
	if misses > 0 {
		e.High = mathext.InvRegIncBeta(hits+1, misses, 1-tail)
	}
	return e.Times(100)
}

// Pooled is the percentage of successes among the trials of several units, such
// as the walks of several agents, where one unit's trials need not be independent.
// Its interval is Korn and Graubard's: that of [Percent], for as few independent
// trials as would vary as the units do. Where all units agree it counts every
// trial, so it never has the zero width that a [Mean] would.
func Pooled[T any](units []T, count func(T) (successes, trials int)) Estimate {
	hits, trials := make([]float64, len(units)), make([]float64, len(units))
	for i, unit := range units {
		k, n := count(unit)
		if k < 0 || k > n {
			return missing()
		}
		hits[i], trials[i] = float64(k), float64(n)
	}
	n, groups := floats.Sum(trials), float64(floats.Count(func(n float64) bool { return n > 0 }, trials))
	if n == 0 {
		return missing()
	}
	p := floats.Sum(hits) / n
	if groups == 1 {
		return Estimate{100 * p, math.Inf(-1), math.Inf(1), "%"}
	}
	floats.AddScaled(hits, -p, trials)
	if variance := groups / (groups - 1) * floats.Dot(hits, hits) / (n * n); variance > 0 {
		student := func(count float64) float64 { return distuv.StudentsT{Sigma: 1, Nu: count - 1}.Quantile(1 - tail) }
		n = min(n, p*(1-p)/variance*math.Pow(student(n)/student(groups), 2))
	}
	return clopperPearson(p, n*p, n*(1-p))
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
