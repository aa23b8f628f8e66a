package events_test

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/episodes"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
)

func ExampleCompare() {
	rng, intervals := neuro.Rand(1), make([]float64, 300)
	for i := range intervals { // the time to pass through x → x + ε + x²
		for x := 0.2*rng.Float64() - 0.1; x < 0.1; intervals[i]++ {
			x += 1e-3 + x*x
		}
	}
	c, _ := events.Compare(intervals)
	fmt.Println(c.Best)
	c, _ = events.Compare(intervals[:10])
	fmt.Println(c.Best+":", c.Reason)
	// Output:
	// type I
	// undecided: too few intervals: 10, where it takes 30 to try and about 300 to tell reliably
}

func ExampleDetector_Find() {
	rng, x := neuro.Rand(1), neuro.New(6000, "x")
	x.Rate = 100
	for i := range x.Data {
		if x.Data[i] = rng.NormFloat64(); i%2000 >= 1000 && i%2000 < 1200 {
			x.Data[i] += 4 * math.Sin(float64(i))
		}
	}
	train, _ := events.Detector{}.Find(context.Background(), x)
	for _, e := range train.Events {
		fmt.Printf("at %.0f s, for %.0f s\n", e.Onset, e.Duration)
	}
	// Output:
	// at 10 s, for 2 s
	// at 30 s, for 2 s
	// at 50 s, for 2 s
}

func TestIntervalsAreQuietAndUnbroken(t *testing.T) {
	train := events.Train{
		Events: []events.Event{{0, 1}, {3, 5}, {4, 1}, {10, 0}, {10, 0}, {20, 2}, {25, 1}, {30, 0}, {34, 0}},
		// One lies within an event, and one has no length.
		Blind: []events.Span{{28, 28}, {12, 15}, {20, 22}},
	}
	intervals, interrupted, overlapping := train.Intervals()
	if want := []float64{2, 2, 0, 3, 4}; !slices.Equal(intervals, want) || interrupted != 2 || overlapping != 1 {
		t.Errorf("got %v, %d interrupted and %d overlapping; want %v, 2 and 1", intervals, interrupted, overlapping, want)
	}
}

func TestFitsRecoverTheirParameters(t *testing.T) {
	near := func(name string, got, want, tolerance float64) {
		if !(math.Abs(got/want-1) < tolerance) {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
	waits := gamma(0, 4)(neuro.Rand(1), 5000)
	whole, _ := episodes.FitGamma(waits)
	wait := compare(t, waits).Fits[1].Wait
	near("the shape", wait.Shape, whole.Shape, 0.03)
	near("the scale", wait.Scale, whole.Scale, 0.03)
	near("the dead time", compare(t, gamma(3, 1)(neuro.Rand(1), 5000)).Fits[0].Wait.Dead, 3, 0.03)

	// From −c to c the passage takes 2 atan(c/√ε)/√ε.
	passages := passage(1e-4, -0.1, 0.1)(neuro.Rand(1), 5000)
	fit := compare(t, passages).Fits[2]
	near("the cut-off", fit.Channel.Longest, 2*math.Atan(10)/0.01, 0.02)
	near("the reach", fit.Channel.Before, 10, 0.2)
	ages, observed := episodes.Survival(passages)
	floats.AddConst(-0.5, ages)
	if gap := floats.Distance(fit.Survival(ages), observed, math.Inf(1)); gap > 0.03 {
		t.Errorf("the survival curves are %v apart", gap)
	}
}

func TestVerdictsDoNotDependOnTheUnit(t *testing.T) {
	intervals := arcsine(neuro.Rand(1), 300)
	want := compare(t, intervals)
	floats.Scale(0x1p-40, intervals)
	if got := compare(t, intervals); got.Best != want.Best || got.Fits[1].AIC != want.Fits[1].AIC {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestOddIntervalsAreUndecidedWithAReason(t *testing.T) {
	for want, intervals := range map[string][]float64{
		"too few intervals: 0": nil,
		"like a clock":         make([]float64, 100),
		"too coarse":           slices.Repeat([]float64{0, 1, 1, 2}, 50),
	} {
		if c := compare(t, intervals); c.Best != events.Undecided || !strings.Contains(c.Reason, want) {
			t.Errorf("got %+v, want %q", c, want)
		}
	}
	for _, bad := range []float64{-1, math.NaN(), math.Inf(1)} {
		if _, err := events.Compare([]float64{1, bad}); !strings.Contains(fmt.Sprint(err), "an interval is") {
			t.Errorf("%v: %v", bad, err)
		}
	}
}

// JSON has no NaN, so a fit must be finite however badly it fits.
func TestFitsToWildIntervalsAreFinite(t *testing.T) {
	for seed := range uint64(60) {
		rng := neuro.Rand(seed)
		intervals, spread, zeros := make([]float64, 30+rng.IntN(200)), math.Pow(10, 3*rng.Float64()-2), rng.IntN(3)
		for i := range intervals {
			if rng.IntN(3) >= zeros {
				intervals[i] = math.Exp(spread * rng.NormFloat64())
			}
		}
		intervals[0] *= math.Pow(1e6, float64(seed%3))
		if _, err := json.Marshal(compare(t, intervals)); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
	}
}
