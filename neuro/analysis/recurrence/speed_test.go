package recurrence

import (
	"fmt"
	"math"
	"testing"
	"time"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
)

// noise returns n states of an AR(2) process whose deviation is about 4, in
// multiples of step unless that is 0.
func noise(n, dim int, step float64) *neuro.Trajectory {
	rng, series := neuro.Rand(1), make([]float64, n+4*(dim-1))
	var now, before float64
	for i := range series {
		now, before = 1.6*now-0.8*before+rng.NormFloat64(), now
		if series[i] = now; step > 0 {
			series[i] = step * math.Round(now/step)
		}
	}
	states, _ := embedding.Delay(neuro.FromSeries("x", series), dim, 4)
	return states
}

func BenchmarkQuantify(b *testing.B) {
	x := lorenz(20_000)
	for _, p := range allPaths() {
		for _, opt := range []Options{{Threshold: 3.4}, {Metric: Supremum, Threshold: 2.7}} {
			b.Run(fmt.Sprintf("%s/%v", p.name, opt.Metric), func(b *testing.B) {
				b.ReportAllocs()
				for b.Loop() {
					if _, err := quantify(b.Context(), x, opt, p, bandsFor(x.Len())); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func BenchmarkNetwork(b *testing.B) {
	x := noise(8000, 3, 0)
	for b.Loop() {
		if _, err := NewNetwork(b.Context(), x, Euclidean, 3.4); err != nil {
			b.Fatal(err)
		}
	}
}

// BenchmarkRate times a recurrence rate beside the threshold that it gives.
func BenchmarkRate(b *testing.B) {
	for _, n := range []int{2000, 4000, 20_000} {
		for _, c := range []struct {
			name string
			x    *neuro.Trajectory
			opt  Options
		}{
			{"Lorenz", lorenz(n), Options{}},
			{"Lorenz,supremum", lorenz(n), Options{Metric: Supremum}},
			{"Lorenz,Theiler", lorenz(n), Options{Theiler: 20}},
			{"AR2", noise(n, 3, 0), Options{}},
			{"AR2,dim10", noise(n, 10, 0), Options{}},
			{"whole", noise(n, 3, 1), Options{}},
			{"tenths", noise(n, 3, 0.1), Options{}},
			{"tenths,supremum", noise(n, 3, 0.1), Options{Metric: Supremum}},
		} {
			b.Run(fmt.Sprintf("%d/%s", n, c.name), func(b *testing.B) { rateBesideFixed(b, c.x, c.opt) })
		}
	}
}

// The two take turns, so that a busy spell slows both.
func rateBesideFixed(b *testing.B, x *neuro.Trajectory, opt Options) {
	var byRate, fixed time.Duration
	run := func(sum *time.Duration, threshold, rate float64) float64 {
		opt.Threshold, opt.Rate = threshold, rate
		start := time.Now()
		m, err := Quantify(b.Context(), x, opt)
		if *sum += time.Since(start); err != nil {
			b.Fatal(err)
		}
		return m.Threshold
	}
	for b.Loop() {
		run(&fixed, run(&byRate, 0, 0.05), 0)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(1e3*fixed.Seconds()/float64(b.N), "ms/fixed")
	b.ReportMetric(1e3*byRate.Seconds()/float64(b.N), "ms/rate")
	b.ReportMetric(byRate.Seconds()/fixed.Seconds(), "ratio")
}
