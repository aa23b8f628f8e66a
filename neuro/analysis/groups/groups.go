// Package groups compares two sets of subjects, or one set in two states, by an effect
// size, an interval and a permutation test. Give it one number for each subject, never one
// for each window: a subject's windows are alike, and would pass for a large sample.
package groups

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/combin"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Difference is how far the second set lies above the first.
type Difference struct {
	// Mean is in the measure's unit, with Welch's interval, or for pairs Student's.
	Mean estimate.Estimate
	// Effect is Hedges' g: the same in deviations between subjects, or for pairs in those of their
	// differences. Its interval inverts the noncentral t. It is NaN where nothing varies.
	Effect estimate.Estimate
	// P is two-sided: the share of relabellings whose t is as far from 0. It is exact
	// for up to [Relabellings] of them, and otherwise from a random sample of that size.
	P float64
	// Least is the smallest P that so many subjects could give.
	Least float64
}

// Relabellings is the most that a test tries.
const Relabellings = 20_000

// Unpaired compares different subjects. It needs two in each set.
func Unpaired(a, b []float64, seed uint64) (Difference, error) {
	if len(a) < 2 || len(b) < 2 {
		return Difference{}, fmt.Errorf("the sets have %d and %d subjects, and each needs two", len(a), len(b))
	}
	all := slices.Concat(a, b)
	if err := param.Finite("a subject's value", all...); err != nil {
		return Difference{}, err
	}
	na, nb, va, vb := float64(len(a)), float64(len(b)), stat.Variance(a, nil), stat.Variance(b, nil)
	mean, variance := stat.Mean(b, nil)-stat.Mean(a, nil), va/na+vb/nb
	d := Difference{Mean: estimate.Exact(mean), Effect: effect(mean/math.Sqrt(((na-1)*va+(nb-1)*vb)/(na+nb-2)), na*nb/(na+nb), na+nb-2)}
	if variance > 0 {
		first := va / na / variance
		freedom := 1 / (first*first/(na-1) + (1-first)*(1-first)/(nb-1))
		half := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(variance)
		d.Mean.Low, d.Mean.High = mean-half, mean+half
	}

	// Welch's t keeps the test's level, nearly, where the sets differ in spread.
	floats.AddConst(-stat.Mean(all, nil), all)
	sum, squares := floats.Sum(all), floats.Dot(all, all)
	t := func(first []int) float64 {
		s, q := 0.0, 0.0
		for _, i := range first {
			s, q = s+all[i], q+all[i]*all[i]
		}
		spread := (q-s*s/na)/(na-1)/na + (squares-q-(sum-s)*(sum-s)/nb)/(nb-1)/nb
		return math.Abs((sum-s)/nb-s/na) / math.Sqrt(max(spread, 1e-12*squares))
	}
	order, rng := make([]int, len(all)), neuro.Rand(seed)
	for i := range order {
		order[i] = i
	}
	observed, ways := t(order[:len(a)]), math.Round(combin.GeneralizedBinomial(na+nb, na))
	next := func(int) float64 {
		rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
		return t(order[:len(a)])
	}
	if ways <= Relabellings {
		each := combin.NewCombinationGenerator(len(all), len(a))
		next = func(int) float64 {
			each.Next()
			return t(each.Combination(order[:len(a)]))
		}
	}
	d.P, d.Least = share(observed, ways, next)
	if len(a) == len(b) { // swapping the sets gives the same size of t
		d.Least = max(d.Least, 2/ways)
	}
	return d, nil
}

// Paired compares the same subjects in two states: a[i] and b[i] are one subject's. It needs two.
func Paired(a, b []float64, seed uint64) (Difference, error) {
	if len(a) != len(b) || len(a) < 2 {
		return Difference{}, errors.New("a paired test needs two subjects or more, each with both values")
	}
	changes, n, rng := estimate.Differences(b, a), float64(len(a)), neuro.Rand(seed)
	if err := param.Finite("a subject's change", changes...); err != nil {
		return Difference{}, err
	}
	d, ways := Difference{Mean: estimate.Mean(changes)}, math.Exp2(n)
	d.Effect = effect(d.Mean.Value/stat.StdDev(changes, nil), n, n-1)
	// A change of signs leaves the squares as they are, so the sum ranks the relabellings as t does.
	d.P, d.Least = share(math.Abs(floats.Sum(changes)), ways, func(k int) float64 {
		sum := 0.0
		for i, change := range changes {
			if ways <= Relabellings && k>>i&1 == 1 || ways > Relabellings && rng.IntN(2) == 1 {
				change = -change
			}
			sum += change
		}
		return math.Abs(sum)
	})
	d.Least = max(d.Least, 2/ways)
	return d, nil
}

// share counts the relabellings that are as extreme as the true one. A sample of them has the true one added.
func share(observed, ways float64, relabel func(k int) float64) (p, least float64) {
	tried, extreme, first := int(min(ways, Relabellings)), 0, 0
	if ways > Relabellings {
		extreme, first = 1, 1
	}
	for k := first; k < tried; k++ {
		if !(relabel(k) < observed*(1-1e-9)) {
			extreme++
		}
	}
	return float64(extreme) / float64(tried), 1 / float64(tried)
}

// Holm returns each p allowing for the others: the chance that any true hypothesis gets one of 0.05 or less is at most 0.05.
// A NaN is no test, and stays NaN.
func Holm(ps []float64) []float64 {
	var tests []int
	for i, p := range ps {
		if !math.IsNaN(p) {
			tests = append(tests, i)
		}
	}
	slices.SortFunc(tests, func(i, j int) int { return cmp.Compare(ps[i], ps[j]) })
	adjusted, floor := slices.Clone(ps), 0.0
	for rank, i := range tests {
		floor = max(floor, min(float64(len(tests)-rank)*ps[i], 1))
		adjusted[i] = floor
	}
	return adjusted
}

// Discoveries allows for many tests by the method of Benjamini and Hochberg (1995, doi:10.1111/j.2517-6161.1995.tb02031.x). Given
// how many tests had each p, it returns for each the share of false ones to expect among all with that p or less.
func Discoveries(counts map[float64]int) map[float64]float64 {
	ps, total := make([]float64, 0, len(counts)), 0
	for p, count := range counts {
		ps, total = append(ps, p), total+count
	}
	slices.Sort(ps)
	adjusted, rank, ceiling := map[float64]float64{}, total, 1.0
	for _, p := range slices.Backward(ps) {
		ceiling = min(ceiling, p*(float64(total)/float64(rank)))
		adjusted[p], rank = ceiling, rank-counts[p]
	}
	return adjusted
}
