package embedding_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
)

func ExampleDelay() {
	states, _ := embedding.Delay(neuro.FromSeries("x", []float64{0, 1, 2, 3, 4, 5}), 3, 2)
	fmt.Printf("%q %v %v\n", states.Names, states.Row(0), states.Row(1))
	// Output: ["x" "x (t+2)" "x (t+4)"] [0 2 4] [1 3 5]
}

func generate(n int, next func(t int) float64) []float64 {
	series := make([]float64, n)
	for t := range series {
		series[t] = next(t)
	}
	return series
}

func TestKnownSystems(t *testing.T) {
	rng := neuro.Rand(1)
	x, y, z := -5.0, -7.0, 20.0
	lorenz := generate(8000, func(int) float64 {
		for range 10 {
			x, y, z = x+0.01*(y-x), y+0.001*(x*(28-z)-y), z+0.001*(x*y-8*z/3)
		}
		return x
	})
	lorenz[4000] = math.NaN()
	resonance := func(period, radius float64) []float64 {
		own, last, before := neuro.Rand(2), 0.0, 0.0
		return generate(8000, func(int) float64 {
			last, before = 2*radius*math.Cos(2*math.Pi/period)*last-radius*radius*before+own.NormFloat64(), last
			return last
		})
	}
	for _, c := range []struct {
		name              string
		series            []float64
		shortest, longest int
		dimension         int // 0 where it must not unfold
	}{
		{"Lorenz: about 0.17 time units, in 3 dimensions", lorenz, 14, 20, 3},
		{"noisy sine: a quarter period", generate(4000, func(t int) float64 { return math.Sin(float64(t)*2*math.Pi/40.3) + 0.3*rng.NormFloat64() }), 8, 12, -1},
		{"noise that forgets in 3 samples, and whose size drifts", generate(8000, func(t int) float64 {
			x = 0.7*x + rng.NormFloat64()
			return x * math.Exp(math.Sin(float64(t)/300))
		}), 3, 8, -1},
		// A resonance's samples are uncorrelated, and so independent, near a quarter of its period.
		{"a noisy rhythm, as in EEG: a quarter of 50", resonance(50, 0.99), 11, 15, -1},
		{"a broader one: a quarter of 25", resonance(25, 0.96), 5, 8, -1},
		{"white noise", generate(3000, func(int) float64 { return rng.NormFloat64() }), 1, 1, 0},
		// The correlation is ρ = 0.72 × 0.95^τ, and −ln(1 − ρ²)/2 falls to 1/e of its first value at τ = 10.
		{"a slow signal under noise", generate(20000, func(int) float64 {
			x = 0.95*x + rng.NormFloat64()
			return x + 2*rng.NormFloat64()
		}), 8, 12, -1},
	} {
		delay, err := embedding.SuggestDelay(c.series, 100)
		if err != nil || delay.Delay < c.shortest || delay.Delay > c.longest {
			t.Fatalf("%s: delay %d (%s), %v", c.name, delay.Delay, delay.Rule, err)
		}
		dim, err := embedding.SuggestDimension(t.Context(), c.series, delay.Delay, 8)
		if err != nil || (c.dimension == 0 && dim.Unfolds) || (c.dimension > 0 && dim.Dimension != c.dimension) {
			t.Errorf("%s: %+v, %v", c.name, dim, err)
		}
	}
	a, b := 0.1, 0.1
	henon := generate(3000, func(int) float64 { a, b = 1-1.4*a*a+b, 0.3*a; return a })
	if dim, err := embedding.SuggestDimension(t.Context(), henon, 1, 6); err != nil || dim.Dimension != 2 || !dim.Unfolds {
		t.Errorf("Hénon: %+v, %v", dim, err)
	}
}

func TestRefusals(t *testing.T) {
	_, long := embedding.Delay(neuro.New(10, "x"), 3, 5)
	_, huge := embedding.Delay(neuro.New(10, "x"), math.MaxInt, math.MaxInt)
	_, constant := embedding.SuggestDelay(make([]float64, 100), 10)
	_, short := embedding.SuggestDimension(t.Context(), []float64{1, 2}, 1, 3)
	for want, err := range map[string]error{"at least 11 samples": long, "there are 10": huge, "constant": constant, "2 known": short} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
