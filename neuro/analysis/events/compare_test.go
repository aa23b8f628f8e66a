package events_test

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/episodes"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
	"github.com/neurolab-go/neurolab/neuro/models/intermittency"
)

var intervalCount = flag.Int("intervals", 299, "the number of intervals for the table of verdicts")

// A source makes n intervals.
type source func(rng *rand.Rand, n int) []float64

func each(draw func(rng *rand.Rand, part float64) float64) source {
	return func(rng *rand.Rand, n int) []float64 {
		v := make([]float64, n)
		for i := range v {
			v[i] = draw(rng, float64(i)/float64(n))
		}
		return v
	}
}

func gamma(dead, shape float64) source {
	return each(func(rng *rand.Rand, _ float64) float64 {
		return dead + distuv.Gamma{Alpha: shape, Beta: shape / 9, Src: rng}.Rand()
	})
}

var arcsine = each(func(rng *rand.Rand, _ float64) float64 { return 2 + 14*math.Pow(math.Sin(math.Pi*rng.Float64()), 2) })

// passage counts the steps of x → x + ε + x² from a random x between low and high, until it passes 0.1.
func passage(epsilon, low, high float64) source {
	return each(func(rng *rand.Rand, _ float64) (steps float64) {
		for x := low + (high-low)*rng.Float64(); x < 0.1; steps++ {
			x += epsilon + x*x
		}
		return steps
	})
}

func network(rng *rand.Rand, n int) []float64 {
	x, _ := intermittency.PaperNetwork().Run(80*n+2000, rng.Uint64())
	found, _ := episodes.Find(x, 0.05)
	return found.Laminar()[:n]
}

// logistic gives the times for which the map, just below its window of period 3, nearly repeats.
func logistic(below, within float64) source {
	return func(rng *rand.Rand, n int) (v []float64) {
		r, x, steps := 1+math.Sqrt(8)-below, 0.1+0.8*rng.Float64(), 0.0
		for len(v) < n {
			before := x
			for range 3 {
				x = r * x * (1 - x)
			}
			if math.Abs(x-before) < within {
				steps += 3
			} else if steps > 0 {
				v, steps = append(v, steps), 0
			}
		}
		return v
	}
}

// timed passes the events' times through an error.
func timed(s source, change func(rng *rand.Rand, time, mean float64) float64) source {
	return func(rng *rand.Rand, n int) []float64 {
		times := make([]float64, n+1)
		for i, v := range s(rng, n) {
			times[i+1] = times[i] + v
		}
		mean := times[n] / float64(n)
		for i := range times {
			times[i] = change(rng, times[i], mean)
		}
		intervals, _, _ := events.At(times).Intervals()
		return intervals
	}
}

func jittered(s source) source {
	return timed(s, func(rng *rand.Rand, time, mean float64) float64 { return time + 0.02*mean*rng.NormFloat64() })
}

func rounded(s source) source {
	return timed(s, func(_ *rand.Rand, time, _ float64) float64 { return math.Round(time) })
}

func clusters(short, long, spread float64) source {
	return each(func(rng *rand.Rand, _ float64) float64 {
		return math.Abs([]float64{short, long}[rng.IntN(2)] + spread*rng.NormFloat64())
	})
}

func logNormal(sigma float64) source {
	return each(func(rng *rand.Rand, _ float64) float64 { return math.Exp(sigma * rng.NormFloat64()) })
}

var sources = []struct {
	name string
	want events.Family
	make source
}{
	{"exponential", events.Exponential, gamma(0, 1)},
	{"… in whole numbers", events.Exponential, rounded(gamma(0, 1))},
	{"… after a dead time", events.Exponential, gamma(1, 1)},
	{"… after a dead time, with jitter", events.Exponential, jittered(gamma(1, 1))},
	{"gamma, shape 0.5", events.Gamma, gamma(0, 0.5)},
	{"… in whole numbers", events.Gamma, rounded(gamma(0, 0.5))},
	{"gamma, shape 2", events.Gamma, gamma(0, 2)},
	{"… after a dead time", events.Gamma, gamma(1, 2)},
	{"gamma, shape 4", events.Gamma, gamma(0, 4)},
	{"gamma, shape 20", events.Gamma, gamma(0, 20)},
	{"… in whole numbers", events.Gamma, rounded(gamma(0, 20))},
	{"channel, ε = 0.005", events.TypeI, passage(0.005, -0.1, 0.1)},
	{"channel, ε = 0.001", events.TypeI, passage(1e-3, -0.1, 0.1)},
	{"channel, ε = 10⁻⁴", events.TypeI, passage(1e-4, -0.1, 0.1)},
	{"… with jitter", events.TypeI, jittered(passage(1e-4, -0.1, 0.1))},
	{"… entered before its middle", events.TypeI, passage(1e-4, -0.1, 0)},
	{"… entered mostly after it", events.TypeI, passage(1e-4, -0.03, 0.1)},
	{"channel, ε = 10⁻⁶", events.TypeI, passage(1e-6, -0.1, 0.1)},
	{"… with jitter", events.TypeI, jittered(passage(1e-6, -0.1, 0.1))},
	{"arcsine, from 2 to 16", events.TypeI, arcsine},
	{"… with jitter", events.TypeI, jittered(arcsine)},
	{"… in whole numbers", events.TypeI, rounded(arcsine)},
	{"the paper's network", events.TypeI, network},
	{"… with jitter", events.TypeI, jittered(network)},
	{"logistic map, 10⁻⁴ below period 3", events.TypeI, logistic(1e-4, 0.01)},
	{"… with jitter", events.TypeI, jittered(logistic(1e-4, 0.01))},
	{"logistic map, 10⁻⁵ below", events.TypeI, logistic(1e-5, 0.003)},
	{"logistic map, 10⁻³ below", events.TypeI, logistic(1e-3, 0.03)},
	{"log-normal, σ = 1", events.Undecided, logNormal(1)},
	{"log-normal, σ = 1.5", events.Undecided, logNormal(1.5)},
	{"two clusters, tight", events.Undecided, clusters(2, 10, 0.2)},
	{"two clusters, broad", events.Undecided, clusters(5, 15, 1.5)},
	{"two clusters, log-normal", events.Undecided, each(func(rng *rand.Rand, _ float64) float64 {
		return []float64{2, 10}[rng.IntN(2)] * math.Exp(0.15*rng.NormFloat64())
	})},
	{"uniform", events.Undecided, each(func(rng *rand.Rand, _ float64) float64 { return 2 + 10*rng.Float64() })},
	{"a clock", events.Undecided, timed(each(func(*rand.Rand, float64) float64 { return 0.1 }), func(_ *rand.Rand, time, _ float64) float64 { return time })},
	{"a rate that drifts fivefold", events.Undecided, each(func(rng *rand.Rand, part float64) float64 { return rng.ExpFloat64() * (1 + 4*part) })},
	{"a rate that swings", events.Undecided, each(func(rng *rand.Rand, part float64) float64 {
		return rng.ExpFloat64() * (1 + 0.7*math.Cos(6*math.Pi*part))
	})},
}

// checkVerdicts wants the right one 7 times in 10, and a wrong family once in 10 at most.
func checkVerdicts(t *testing.T, name string, want events.Family, verdicts map[events.Family]int) {
	t.Helper()
	t.Logf("| %s | %d | %d | %d | %d |", name, verdicts[events.Exponential], verdicts[events.Gamma], verdicts[events.TypeI], verdicts[events.Undecided])
	all, wrong := 0, 0
	for family, count := range verdicts {
		if all += count; family != want && family != events.Undecided {
			wrong += count
		}
	}
	if 10*verdicts[want] < 7*all || 10*wrong > all {
		t.Errorf("%s: want %s, got %v", name, want, verdicts)
	}
}

func compare(t *testing.T, intervals []float64) events.Comparison {
	t.Helper()
	c, err := events.Compare(intervals)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestVerdicts(t *testing.T) {
	for k, s := range sources {
		verdicts := map[events.Family]int{}
		for seed := range runs(10) {
			verdicts[compare(t, s.make(neuro.Rand(neuro.Seed(seed, k)), *intervalCount)).Best]++
		}
		checkVerdicts(t, s.name, s.want, verdicts)
	}
}
