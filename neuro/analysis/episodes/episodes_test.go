package episodes_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/episodes"
)

func Example() {
	x := neuro.FromSeries("x", []float64{0, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 1, 0, 0, 0})
	found, _ := episodes.Find(x, 0.25)
	fmt.Println(episodes.Change(x).Data)
	fmt.Println("laminar", found.Laminar(), "turbulent", found.Turbulent())
	fmt.Println(found.Pairs())
	// Output:
	// [NaN 0 0.5 1 0.5 0 0 0 0.5 1 1 1 0.5 0 NaN]
	// laminar [3] turbulent [3 5]
	// [3] [5]
}

func TestSplitWithTwoThresholdsAndAGap(t *testing.T) {
	x := neuro.FromSeries("x", []float64{0, 2, 3, 2, 3, 1, 2, 3, math.NaN(), 0, 3, 0})
	x.Rate = 2
	found, err := episodes.Split(x, 1, 2)
	if err != nil {
		t.Fatal(err)
	}
	if got := found.Turbulent(); !slices.Equal(got, []float64{1.5, 0.5}) {
		t.Errorf("turbulent durations are %v", got)
	}
	if got := found.Laminar(); !slices.Equal(got, []float64{1}) {
		t.Errorf("laminar durations are %v", got)
	}
	if got := found.Phases(10); !floats.Same(got, []float64{0, 0, 1, 1, 1, 0, 0, 1, math.NaN(), 0}) {
		t.Errorf("phases are %v", got)
	}
}

func TestAgreement(t *testing.T) {
	share, kappa := episodes.Agreement([]float64{1, 1, 0, 0, 1}, []float64{1, 0, 0, 0, math.NaN()})
	if share != 0.75 || kappa != 0.5 {
		t.Errorf("got %g and κ = %g, want 0.75 and 0.5", share, kappa)
	}
}

func sample(shape float64) []float64 {
	gamma := distuv.Gamma{Alpha: shape, Beta: 0.1, Src: neuro.Rand(1)}
	durations := make([]float64, 20_000)
	for i := range durations {
		durations[i] = gamma.Rand()
	}
	return durations
}

func TestFitsRecoverTheirDistribution(t *testing.T) {
	for _, shape := range []float64{0.5, 4} {
		gamma, _ := episodes.FitGamma(sample(shape))
		exponential, _ := episodes.FitExponential(sample(shape))
		if math.Abs(gamma.Shape/shape-1) > 0.03 || math.Abs(gamma.Scale-10) > 0.4 || gamma.Distance > 0.01 {
			t.Errorf("shape %g: got %+v", shape, gamma)
		}
		if exponential.AIC < gamma.AIC || exponential.Distance < 0.1 {
			t.Errorf("shape %g: the exponential fits too well: %+v", shape, exponential)
		}
	}
	for _, durations := range [][]float64{nil, {3, 3, 3}, {1, -1}, {1, math.NaN()}} {
		if _, err := episodes.FitGamma(durations); err == nil {
			t.Errorf("%v was fitted", durations)
		}
	}
}

func TestExponentialDurationsHaveAFlatHazard(t *testing.T) {
	_, hazard, err := episodes.Hazard(sample(1), 5)
	if err != nil {
		t.Fatal(err)
	}
	for k, h := range hazard[:5] {
		if want := 1 - math.Exp(-0.5); math.Abs(h-want) > 0.03 {
			t.Errorf("bin %d has hazard %g, want %g", k, h, want)
		}
	}
	age, share := episodes.Survival(sample(1))
	if fit, _ := episodes.FitExponential(sample(1)); !floats.EqualApprox(share, fit.Survival(age), 0.01) {
		t.Error("the fitted survival is far from the observed one")
	}
}

// Of the six pairings of three values, only the sorted one has the largest dot product.
func TestPermuteFindsTheExactChance(t *testing.T) {
	v := []float64{1, 2, 3}
	test, err := episodes.Permute(t.Context(), v, v, floats.Dot, 6000, 1)
	if err != nil || math.Abs(test.P-1.0/6) > 0.02 {
		t.Errorf("got p = %g, %v; want 1/6", test.P, err)
	}
}
