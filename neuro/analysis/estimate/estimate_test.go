package estimate_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

func Example() {
	trained, untrained := estimate.Percent(38, 40), estimate.Percent(35, 40)
	fmt.Printf("%.0f against %.0f; better: %v\n", trained, untrained, trained.Exceeds(untrained))
	fmt.Printf("%.1f\n", estimate.Mean([]float64{1, 2, 3, 4, 5}).In("steps"))
	// Output:
	// 95% [83, 99] against 88% [73, 96]; better: false
	// 3.0 steps [1.0, 5.0]
}

func TestClosedForms(t *testing.T) {
	for name, c := range map[string]struct {
		got       estimate.Estimate
		low, high float64
	}{
		"none of 10":     {estimate.Percent(0, 10), 0, 100 * (1 - math.Pow(0.025, 0.1))},
		"all of 10":      {estimate.Percent(10, 10), 100 * math.Pow(0.025, 0.1), 100},
		"all of 3 units": {estimate.MeanPercent([]float64{100, 100, 100}), 100 * math.Cbrt(0.025), 100},
		"one of 2 units": {estimate.MeanPercent([]float64{0, 100}), 100 * (1 - math.Sqrt(0.975)), 100 * math.Sqrt(0.975)},
		"no event":       {estimate.Count(0), 0, -math.Log(0.025)},
		"two values":     {estimate.Mean([]float64{-1, 1}), -math.Tan(0.475 * math.Pi), math.Tan(0.475 * math.Pi)},
		"six values":     {estimate.Median([]float64{3, 1, 6, 2, 5, 4}), 1, 6},
		"reversed":       {estimate.Estimate{Value: 2, Low: 1, High: 4}.Times(-1), -4, -1},
		"a difference":   {estimate.Estimate{Low: -3, High: 5}.Minus(estimate.Estimate{Low: -12, High: 4}), -5, 13},
		"nothing over":   {estimate.Estimate{High: 4}.Over(estimate.Estimate{Value: 3, Low: 2, High: 5}), 0, 2},
	} {
		if !(math.Abs(c.got.Low-c.low) < 1e-6 && math.Abs(c.got.High-c.high) < 1e-6) {
			t.Errorf("%s: got %v, want %g to %g", name, c.got, c.low, c.high)
		}
	}
}

func TestIntervalsCoverTheTruth(t *testing.T) {
	draw := func(n int, one func() float64) []float64 {
		x := make([]float64, n)
		for i := range x {
			x[i] = one()
		}
		return x
	}
	mean := func(r *rand.Rand, n int, centre float64) estimate.Estimate {
		return estimate.Mean(draw(n, distuv.Normal{Mu: centre, Sigma: 1, Src: r}.Rand))
	}
	for name, covers := range map[string]func(*rand.Rand) bool{
		"Mean":   func(r *rand.Rand) bool { return mean(r, 5, 3).Covers(3) },
		"Minus":  func(r *rand.Rand) bool { return mean(r, 30, 3).Minus(mean(r, 20, 1)).Covers(2) },
		"Over":   func(r *rand.Rand) bool { return mean(r, 30, 6).Over(mean(r, 20, 3)).Covers(2) },
		"Median": func(r *rand.Rand) bool { return estimate.Median(draw(44, r.ExpFloat64)).Covers(math.Ln2) },
		"Spread": func(r *rand.Rand) bool { return estimate.Spread(draw(39, r.ExpFloat64)).Covers(r.ExpFloat64()) },
		"Count": func(r *rand.Rand) bool {
			return estimate.Count(int(distuv.Poisson{Lambda: 60, Src: r}.Rand())).Covers(60)
		},
		"PercentOf": func(r *rand.Rand) bool {
			return estimate.PercentOf(draw(200, r.Float64), func(v float64) bool { return v < 0.3 }).Covers(30)
		},
		"Jackknife": func(r *rand.Rand) bool {
			x := draw(64, r.NormFloat64)
			return estimate.Jackknife(64, 8, func(kept []int) float64 {
				return stat.StdDev(sweep.Column(kept, func(i int) float64 { return x[i] }), nil)
			}).Covers(1)
		},
		"Bootstrap": func(r *rand.Rand) bool {
			return estimate.Bootstrap(draw(50, r.Float64), func(x []float64) float64 { return stat.Mean(x, nil) }, r.Uint64()).Covers(0.5)
		},
	} {
		r, hits := neuro.Rand(1), 0
		for range 1000 {
			if covers(r) {
				hits++
			}
		}
		if hits < 925 || hits > 980 {
			t.Errorf("%s covers the truth %d times in 1,000", name, hits)
		}
	}
}

func TestMeanPercentCoversWhereUnitsRarelyFail(t *testing.T) {
	for name, c := range map[string]struct {
		truth float64
		unit  func(*rand.Rand) float64
	}{
		"all or nothing":   {85, func(r *rand.Rand) float64 { return distuv.Bernoulli{P: 0.85, Src: r}.Rand() }},
		"a rare failure":   {81, func(r *rand.Rand) float64 { return (0.8 + r.Float64()/5) * distuv.Bernoulli{P: 0.9, Src: r}.Rand() }},
		"widely different": {70, func(r *rand.Rand) float64 { return distuv.Beta{Alpha: 0.7, Beta: 0.3, Src: r}.Rand() }},
	} {
		r, hits, width := neuro.Rand(1), 0, 0.0
		for range 1000 {
			e := estimate.MeanPercent(sweep.Column(make([]int, 8), func(int) float64 { return 100 * c.unit(r) }))
			if width += (e.High - e.Low) / 1000; e.Covers(c.truth) {
				hits++
			}
		}
		if hits < 950 || width > 60 {
			t.Errorf("%s: it covers the truth %d times in 1,000, and is %g wide", name, hits, width)
		}
	}
}

func TestTooLittleIsSaidToBe(t *testing.T) {
	few, gap := []float64{1, 2, 3, 4, 5}, []float64{1, math.NaN(), 2}
	for want, all := range map[string][]estimate.Estimate{
		"3 [too few for an interval]": {estimate.Mean([]float64{3}), estimate.Median(few), estimate.Spread(few),
			estimate.Bootstrap([]float64{3}, func(x []float64) float64 { return x[0] }, 1)},
		"none": {estimate.Mean(nil), estimate.Mean(gap), estimate.Median(gap), estimate.Percent(0, 0), estimate.Percent(3, 2),
			estimate.Count(-1), estimate.MeanPercent([]float64{101}), estimate.Mean(estimate.Differences(few, gap))},
	} {
		for i, e := range all {
			if e.String() != want || e.Exceeds(estimate.Exact(0)) {
				t.Errorf("case %d is %q, want %q and no verdict", i, e, want)
			}
		}
	}
}
