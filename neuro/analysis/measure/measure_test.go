package measure_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
)

func take(t *testing.T, x *neuro.Trajectory, test measure.Test, texts ...string) []measure.Result {
	t.Helper()
	measures, err := measure.Parse(texts...)
	if err != nil {
		t.Fatal(err)
	}
	results, err := measure.Take(t.Context(), x, test, measures...)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

func of(values []float64) *neuro.Trajectory { return neuro.FromSeries("x", values) }

func ExampleTake() {
	x := neuro.New(2000, "x")
	for t, v := 0, 0.3; t < x.Len(); t, v = t+1, 4*v*(1-v) {
		x.Data[t] = v
	}
	measures, _ := measure.Parse("prediction_error:dim=2", "dfa")
	results, _ := measure.Take(context.Background(), x, measure.Test{Surrogates: 19, Seed: 1}, measures...)
	for _, r := range results {
		fmt.Printf("%s is %.1f, p = %v (%s)\n", r.Measure.Name, r.Value, r.P, r.Reason)
	}
	fmt.Println(results[0].Used)
	// Output:
	// prediction_error is 0.0, p = 0.05 ()
	// dfa is 0.5, p = NaN (no p: it follows from the spectrum, which surrogates share)
	// dim=2,delay=1,horizon=1,neighbours=5,theiler=5,queries=1000
}

func TestTheSettingsThatWereUsedGiveTheValueAgain(t *testing.T) {
	x := of(known.Rossler(5.7, 0.3)(8000, 1))
	x.Rate = 100
	for _, r := range take(t, x, measure.Test{}, measure.Names()...) {
		again := take(t, x, measure.Test{}, r.Measure.Name+":"+r.Used.String())[0]
		if strings.Contains(r.Used.String(), "auto") || !(math.Abs(again.Value-r.Value) <= 1e-12*math.Abs(r.Value)) {
			t.Errorf("%s:%v gave %v (%s), and then %v", r.Measure.Name, r.Used, r.Value, r.Reason, again.Value)
		}
	}
}

func TestAValueIsFiniteOrHasAReason(t *testing.T) {
	for seed := range uint64(60) {
		rng := neuro.Rand(seed)
		x, odd := of(known.White(1+rng.IntN([]int{5, 80, 600}[seed%3]), seed)), []float64{math.NaN(), math.Inf(1), 0, 1e308, 1e-320}[rng.IntN(5)]
		x.Rate = float64(50 * rng.IntN(2))
		share := []float64{0.01, 0.5, 0.99, 1}[rng.IntN(4)]
		for i := range x.Data {
			if rng.Float64() < share {
				x.Data[i] = odd
			}
		}
		for _, r := range take(t, x, measure.Test{Surrogates: 2}, measure.Names()...) {
			if math.IsInf(r.Value, 0) || (math.IsNaN(r.Value) || math.IsNaN(r.P)) != (r.Reason != "") {
				t.Fatalf("seed %d: %+v", seed, r)
			}
		}
	}
}

func TestWhatTheDataCannotSupportIsMissing(t *testing.T) {
	constant, ramp := slices.Repeat([]float64{0.1}, 1000), make([]float64, 1000)
	for i := range ramp {
		ramp[i] = float64(i)
	}
	for _, c := range []struct {
		x          []float64
		text, want string
	}{
		{constant, "sample_entropy", "constant"},
		{constant, "dfa", "constant"},
		{constant, "rqa_det", "constant"},
		{constant, "time_reversal_asymmetry", "constant"},
		{ramp, "dfa:order=2", "nothing but rounding"},
		{known.White(30, 1), "sample_entropy:m=5", "no two templates"},
		{known.White(100, 1), "permutation_entropy:order=5", "too few for the 120 patterns"},
		{known.White(500, 1), "rqa_l:lmin=30", "no diagonal line"},
		{known.White(500, 1), "rqa_det:threshold=1e-9", "no state recurs"},
		{known.White(500, 1), "network_transitivity:threshold=1e-9", "no state has two"},
		{known.White(500, 1), "band_power", "no rate"},
		{known.White(3000, 1), "correlation_dimension", "plateau"},
		{known.White(3000, 1), "correlation_dimension:radii=1e-9/1", "no pair"},
		{known.Henon(200, 1), "lyapunov_exponent", "too few"},
		{known.AR(3000, 1), "lyapunov_exponent", "undecided"},
		{known.Sine(20.37)(3000, 1), "lyapunov_exponent", "periodic"},
	} {
		if r := take(t, of(c.x), measure.Test{}, c.text)[0]; !math.IsNaN(r.Value) || !strings.Contains(r.Reason, c.want) {
			t.Errorf("%s: got %v (%s), want %q", c.text, r.Value, r.Reason, c.want)
		}
	}
}

func TestBandPowerIsHalfTheSquaredAmplitude(t *testing.T) {
	x := of(known.Sine(20)(6000, 1))
	x.Rate, x.Units = 200, []string{"µV"}
	for i, v := range known.Sine(8)(6000, 2) {
		x.Data[i] = 3*x.Data[i] + v + 50
	}
	r := take(t, x, measure.Test{}, "band_power", "band_power:low=20,high=30", "band_power:relative=true")
	if got := fmt.Sprintf("%.3f %s %.3f %.3f %s", r[0].Value, r[0].Unit, r[1].Value, r[2].Value, r[2].Unit); got != "4.500 µV² 0.500 0.900 " {
		t.Error(got)
	}
}

func TestMissingStatesDoNotLowerTheRecurrenceRate(t *testing.T) {
	whole, lacking := known.AR(3000, 1), known.AR(3000, 1)
	for i := 1000; i < 2000; i++ {
		lacking[i] = math.NaN()
	}
	a, b := take(t, of(whole), measure.Test{}, "rqa_rr:threshold=0.5", "rqa_det"), take(t, of(lacking), measure.Test{}, "rqa_rr:threshold=0.5", "rqa_det")
	if !(math.Abs(a[0].Value/b[0].Value-1) < 0.2 && math.Abs(a[1].Value-b[1].Value) < 0.02) {
		t.Error(a, b)
	}
}

func TestPDoesNotDependOnADistortion(t *testing.T) {
	for seed := range uint64(3) {
		var ps [2]string
		for i, signal := range []known.Signal{known.AR, known.Signal(known.AR).Through(math.Exp)} {
			for _, r := range take(t, of(signal(1000, seed)), measure.Test{Surrogates: 9, Seed: seed}, "sample_entropy", "permutation_entropy", "rqa_det") {
				ps[i] += fmt.Sprint(r.P, r.PJoint)
			}
		}
		if ps[0] != ps[1] || strings.Contains(ps[0], "NaN") {
			t.Error(ps)
		}
	}
}

func TestClippedNoiseGetsNoP(t *testing.T) {
	clipped := known.Signal(known.AR).Through(func(v float64) float64 { return min(v, 1.5) })
	if r := take(t, of(clipped(1000, 1)), measure.Test{Surrogates: 19}, "sample_entropy")[0]; math.IsNaN(r.Value) || !math.IsNaN(r.P) || !strings.Contains(r.Reason, "limit of 1.5") {
		t.Errorf("%+v", r)
	}
}

func TestAnInterruptIsNoReason(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := measure.Take(ctx, of(known.AR(1000, 1)), measure.Test{}, measure.Measure{Name: "sample_entropy"}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestParseRefuses(t *testing.T) {
	for text, want := range map[string]string{
		"entropy": "no measure", "dfa:m=2": "it has order, boxes", "dfa:boxes=4,8": "4/8/16", "dfa:boxes=8": "two or more", "dfa:boxes=8/8": "twice",
		"dfa:order=3,boxes=4/8": "5 samples or more", "dfa:overlap=true": "must be false", "sample_entropy:m=1.5": "whole", "sample_entropy:r=nan": "above 0",
		"sample_entropy:m=2,m=3": "set twice", "sample_entropy:m=auto": "must be a number", "rqa:rate=5": "from 0 to 1", "rqa:rate=0.1,threshold_in_sd=1": "choose one",
		"band_power:low=13": "must be the greater", "correlation_sum:metric=taxi": "euclidean or", "sample_entropy:m=": "must be a number",
	} {
		if _, err := measure.Parse(text); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
	if _, err := measure.Parse("rqa", "RQA_DET"); !strings.Contains(fmt.Sprint(err), "twice") {
		t.Error(err)
	}
}

func TestWhatParseTakesPrintsAndRuns(t *testing.T) {
	x, values, taken := of(known.AR(150, 1)), []string{"0", "1", "2", "3", "50", "1e7", "0.5", "-1", "4/8/16", " 2.0", "auto", "true", "supremum", "1e300", "", "inf"}, 0
	entries, rng := measure.Catalogue(), neuro.Rand(1)
	for range 3000 {
		e := entries[rng.IntN(len(entries))]
		text := e.Name + ":"
		for range rng.IntN(3) {
			text += e.Defaults[rng.IntN(len(e.Defaults))].Key + "=" + values[rng.IntN(len(values))] + ","
		}
		if m, err := measure.Parse(text); err == nil {
			if taken++; take(t, x, measure.Test{}, m[0].String())[0].Measure.String() != m[0].String() {
				t.Fatal(text)
			}
		}
	}
	if taken < 1000 {
		t.Error(taken)
	}
}
