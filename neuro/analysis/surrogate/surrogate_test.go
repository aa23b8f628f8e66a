package surrogate_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/embedding"
	"github.com/neurolab-go/neurolab/neuro/analysis/prediction"
	"github.com/neurolab-go/neurolab/neuro/analysis/recurrence"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/analysis/surrogate"
)

func ExamplePrepare() {
	source, _ := surrogate.Prepare(neuro.FromSeries("x", known.Henon(1000, 1)), 1)
	c, _ := surrogate.Compare(context.Background(), source, 19, 1, func(x *neuro.Trajectory) (float64, error) {
		asymmetry, err := prediction.Asymmetry(x.Data, 1)
		return math.Abs(asymmetry), err
	})
	fmt.Println(surrogate.P(c))
	// Output: 0.05
}

func determinism(x *neuro.Trajectory) (float64, error) {
	states, err := embedding.Delay(x, 3, 4)
	if err != nil {
		return 0, err
	}
	m, err := recurrence.Quantify(context.Background(), states, recurrence.Options{Rate: 0.05, Theiler: 20})
	return m.DET, err
}

// A fair test leaves the recording's rank even, so that p averages 0.6 with four surrogates. Plain IAAFT is the control.
func TestLinearNoiseLiesAmongItsSurrogates(t *testing.T) {
	ar := known.Signal(known.AR)
	for name, noise := range map[string]known.Signal{
		"exp": ar.Through(math.Exp), "cubed": ar.Through(func(v float64) float64 { return v * v * v }), "rounded": ar.Through(math.Round),
		"missing": ar.Lacking(0.005), "filtered": known.Passed(0.032, 0.048),
	} {
		const runs = 30
		var ours, plain float64
		for seed := range uint64(runs) {
			x := neuro.FromSeries("x", noise(1000, seed))
			source, err := surrogate.Prepare(x, seed)
			if err != nil || source.Doubt != "" {
				t.Fatal(source, err)
			}
			c, _ := surrogate.Compare(t.Context(), source, 4, seed, determinism)
			control, _ := surrogate.CompareWith(t.Context(), x, func(seed uint64) (*neuro.Trajectory, error) { return signal.IAAFT{Rounds: 20}.Surrogate(x, seed) }, 4, seed, determinism)
			ours, plain = ours+surrogate.P(c)/runs, plain+surrogate.P(control)/runs
		}
		if !(ours > 0.45 && plain < 0.45) {
			t.Errorf("%s: p averages %.2f, and %.2f with plain IAAFT", name, ours, plain)
		}
	}
}

func TestSurrogatesKeepValuesGapsAndCorrelation(t *testing.T) {
	a, b := known.AR(1500, 1), known.AR(1500, 2)
	floats.AddScaled(b, 5, a)
	whole := stat.Correlation(a, b, nil)
	a[0], a[3], b[1499] = math.NaN(), math.NaN(), math.Inf(1)
	for i := 600; i < 700; i++ {
		a[i], b[i] = math.NaN(), math.NaN()
	}
	x, _ := neuro.FromChannels([]string{"a", "b", "flat"}, a, b, make([]float64, 1500))
	source, err := surrogate.Alike(x)
	if err != nil {
		t.Fatal(err)
	}
	y, err := source.Draw(1)
	if err != nil {
		t.Fatal(err)
	}
	for c := range 3 {
		was, is := x.Channel(c), y.Channel(c)
		if !slices.EqualFunc(was, is, func(a, b float64) bool { return math.IsNaN(a) == math.IsNaN(b) }) ||
			!floats.Same(slices.Sorted(slices.Values(was)), slices.Sorted(slices.Values(is))) {
			t.Error("channel", c)
		}
	}
	if got := stat.Correlation(y.Channel(0)[700:1499], y.Channel(1)[700:1499], nil); math.Abs(got-whole) > 0.015 || y.At(9, 0) == x.At(9, 0) {
		t.Error(got, whole)
	}
}

func TestWhatCannotBeTestedSaysSo(t *testing.T) {
	ar := known.Signal(known.AR)
	for want, values := range map[string][]float64{
		"limit of 0": ar.Through(func(v float64) float64 { return max(v, 0) })(1000, 1), "lacks 5": ar.Lacking(0.55)(1000, 1),
		"mostly drift": known.Shaped(func(f float64) float64 { return 1 / f })(1000, 1), "need 64": ar(50, 1), "constant": make([]float64, 100),
	} {
		source, err := surrogate.Prepare(neuro.FromSeries("x", values), 1)
		got := fmt.Sprint(err)
		if err == nil {
			got = source.Doubt
		}
		if !strings.Contains(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestTheJointPHoldsItsLevelOverManyStatistics(t *testing.T) {
	const runs, statistics = 2000, 12
	singly, jointly, rng := 0, 0, neuro.Rand(1)
	for range runs {
		all := make([]surrogate.Comparison[float64], statistics)
		for k := range all {
			values := known.White(20, rng.Uint64())
			floats.Scale(math.Pow(10, float64(k)), values)
			all[k] = surrogate.Comparison[float64]{Recording: values[0], Surrogates: values[1:]}
		}
		if slices.ContainsFunc(all, func(c surrogate.Comparison[float64]) bool { return surrogate.P(c) <= 0.05 }) {
			singly++
		}
		if slices.Min(surrogate.Jointly(all)) <= 0.05 {
			jointly++
		}
	}
	if math.Abs(float64(jointly)/runs-0.05) > 0.015 || singly < 0.4*runs {
		t.Error(singly, jointly)
	}
}
