package excerpt_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/basins"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/notebooks/excerpt"
)

func roughness(x *neuro.Trajectory) (float64, error) {
	sum := 0.0
	for t := 2; t < x.Len(); t++ {
		sum += math.Pow(x.At(t, 0)-2*x.At(t-1, 0)+x.At(t-2, 0), 2)
	}
	return sum / float64(x.Len()) / basins.Variance(x), nil
}

// A piece of smooth noise does not join up with itself, and plain phase
// randomisation turns that jump into roughness.
func TestSurrogatesOfSmoothNoiseAreAsSmooth(t *testing.T) {
	var faded, plain float64
	const runs = 10
	for seed := range uint64(runs) {
		noise, rng := neuro.New(6000, "x"), neuro.Rand(seed)
		for i := range noise.Data {
			noise.Data[i] = rng.NormFloat64()
		}
		smooth, _ := signal.Band{Low: 0.005, High: 0.015}.Filter(noise)
		e := &excerpt.Excerpt{X: smooth.Slice(2000, 4000), Cycle: 100}
		c, err := excerpt.Compare(t.Context(), e, excerpt.Study{Surrogates: 2, Seed: seed}, roughness)
		if err != nil {
			t.Fatal(err)
		}
		other, _ := signal.LinearSurrogate(e.X, seed)
		rough, _ := roughness(other)
		faded, plain = faded+c.Surrogates[0]/c.Recording/runs, plain+rough/c.Recording/runs
	}
	if math.Abs(faded-1) > 0.1 || plain < 10 {
		t.Errorf("surrogates are %.2f times as rough as the data, and %.2f times without the fade", faded, plain)
	}
}

func TestSurrogatesKeepTheGaps(t *testing.T) {
	e, err := excerpt.Take(excerpt.Request{Duration: 1})
	if err != nil {
		t.Fatal(err)
	}
	e.X.Data[0], e.X.Data[600], e.X.Data[606] = math.NaN(), math.NaN(), math.NaN()
	s, err := e.Surrogate(1)
	if err != nil || floats.Count(math.IsNaN, s.Data) != 3 || !math.IsNaN(s.Data[606]) || s.Data[1] == e.X.Data[1] {
		t.Error(s, err)
	}
}

func ExampleComparison_Row() {
	c := excerpt.Comparison[[]float64]{Recording: []float64{5, 2}, Surrogates: [][]float64{{1, 3}, {4, 0.5}}}
	for i, name := range []string{"first", "second"} {
		fmt.Println(strings.Join(c.Row(name, func(v []float64) float64 { return v[i] }), " | "))
	}
	fmt.Println(c.Range(slices.Clone))
	// Output:
	// first | 5 | 1 to 4 | above all 2
	// second | 2 | 0.5 to 3 | among them
	// [1 0.5] [4 3]
}

func TestPatternIsTheRatioOfAmplitudes(t *testing.T) {
	x := neuro.New(4000, "a", "b")
	x.Rate = 200
	for i := range x.Len() {
		wave := (2 + math.Sin(x.Time(i))) * math.Sin(20*math.Pi*x.Time(i))
		x.Set(i, 0, wave)
		x.Set(i, 1, wave*math.Exp(float64(2*(i/2000)))) // equal, and then e² times as large
	}
	p, err := excerpt.Pattern(x, signal.Band{Low: 5, High: 20})
	if err != nil || p.Len() != 200 || p.Rate != 10 || !floats.EqualApprox(slices.Concat(p.Row(50), p.Row(150)), []float64{0, 0, -1, 1}, 0.01) {
		t.Error(p, err, p.Row(50), p.Row(150))
	}
	if _, err := excerpt.Pattern(x.Slice(0, 100), signal.Band{Low: 5, High: 20}); !strings.Contains(fmt.Sprint(err), "5.0 cycles") {
		t.Error(err)
	}
}

func TestEmbeddingOfAMap(t *testing.T) {
	henon := neuro.New(2000, "x")
	for i := 2; i < henon.Len(); i++ {
		henon.Data[i] = 1 - 1.4*henon.Data[i-1]*henon.Data[i-1] + 0.3*henon.Data[i-2]
	}
	e := &excerpt.Excerpt{X: henon, Cycle: 3}
	for asked, want := range map[[2]int][2]int{{0, 0}: {2, 1}, {5, 3}: {5, 3}} {
		m, err := e.Embed(t.Context(), excerpt.Study{Dim: asked[0], Delay: asked[1]})
		if states, _ := m.States(henon); err != nil || [2]int{m.Dim, m.Delay} != want || states.Width() != want[0] {
			t.Errorf("asked for %v: %+v, %v", asked, m, err)
		}
	}
}
