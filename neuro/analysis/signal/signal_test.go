package signal_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

// sampled returns n samples at 250 Hz of each function of time.
func sampled(n int, channels ...func(t float64) float64) *neuro.Trajectory {
	x := neuro.New(n, neuro.Numbered("channel", len(channels))...)
	x.Rate = 250
	for t := range n {
		for c, f := range channels {
			x.Set(t, c, f(x.Time(t)))
		}
	}
	return x
}

func tone(hz float64) func(float64) float64 {
	return func(t float64) float64 { return math.Cos(2 * math.Pi * hz * t) }
}

func Example() {
	x := sampled(1000, func(t float64) float64 { return 3*tone(10)(t) + tone(50)(t) })
	alpha, _ := signal.Band{Low: 8, High: 12}.Filter(x)
	amplitude, phase, _ := signal.Analytic(alpha)
	fmt.Printf("amplitude %.1f at %.0f Hz\n", amplitude.At(500, 0), signal.Differences(phase).At(500, 0)*x.Rate/(2*math.Pi))

	spectra, _ := signal.Welch{Segment: 250, Overlap: 125}.Spectra(x)
	fmt.Printf("peak at %.0f Hz, with %.0f%% of the power\n", spectra[0].Peak(), 100*spectra[0].Share(8, 12))
	// Output:
	// amplitude 3.0 at 10 Hz
	// peak at 10 Hz, with 90% of the power
}

// At a band's edge each of the two passes halves the power.
func TestFilterHalvesAToneAtItsEdgeAndShiftsNoPhase(t *testing.T) {
	x := sampled(5000, tone(13), tone(30))
	for order := 1; order <= 6; order++ {
		y, err := signal.Band{Low: 13, High: 30, Order: order}.Filter(x)
		if err != nil {
			t.Fatal(err)
		}
		floats.Scale(2, y.Data)
		if !floats.EqualApprox(y.Slice(2000, 3000).Data, x.Slice(2000, 3000).Data, 1e-9) {
			t.Errorf("order %d is wrong at the edges", order)
		}
	}
}

func TestAnalyticSignalOfAToneAtAnyLength(t *testing.T) {
	for _, n := range []int{15, 64, 101, 2 * 127, 100_003} {
		amplitude, phase, err := signal.Analytic(sampled(n, tone(3*250/float64(n))))
		if err != nil {
			t.Fatal(err)
		}
		for i, step := range signal.Differences(phase).Data[1:] {
			if math.Abs(amplitude.Data[i]-1) > 1e-9 || math.Abs(step-6*math.Pi/float64(n)) > 1e-9 {
				t.Fatalf("length %d, sample %d: amplitude %g, step %g", n, i, amplitude.Data[i], step)
			}
		}
	}
}

func TestAGapSplitsTheRecord(t *testing.T) {
	x := sampled(700, tone(10))
	x.Data[300], x.Data[305] = math.NaN(), math.Inf(1)
	band := signal.Band{Low: 5, High: 20}
	whole, _ := band.Phase(x)
	part, _ := band.Phase(x.Slice(306, 700))
	if !slices.Equal(whole.Data[306:], part.Data) || floats.Count(math.IsNaN, whole.Data) != 6 {
		t.Error("the stretch after the gap is not treated as a record of its own")
	}
	if spectra, err := (signal.Welch{Segment: 200}).Spectra(x); err != nil || spectra[0].Segments != 2 || spectra[0].Peak() != 10 {
		t.Errorf("got %v, %v", spectra, err)
	}
}

func TestJumpsAndSynchrony(t *testing.T) {
	// Two of three channels slip by a quarter turn at 1 s, again 20 ms later, and at 3 s.
	steady := func(t float64) float64 { return 2 * math.Pi * 10 * t }
	slipping := func(t float64) float64 {
		return steady(t) + math.Pi/2*float64(floats.Count(func(at float64) bool { return t > at }, []float64{0.999, 1.019, 2.999}))
	}
	phase := sampled(1001, slipping, slipping, steady)
	times, rate, err := signal.Jumps{Size: 16, Share: 0.5, Merge: 0.03}.Find(phase)
	if err != nil || !floats.EqualApprox(times, []float64{1, 3}, 1e-9) || math.Abs(rate-0.5) > 1e-9 {
		t.Errorf("got %v at %g a second, %v", times, rate, err)
	}
	if r := signal.Synchrony(phase).Data; math.Abs(r[0]-1) > 1e-9 || math.Abs(r[500]-1.0/3) > 1e-9 {
		t.Errorf("R is %g and then %g, want 1 and 1/3", r[0], r[500])
	}
}

func TestSurrogates(t *testing.T) {
	rng, x := neuro.Rand(1), neuro.New(1009, "a", "b")
	for i := range x.Len() {
		v := rng.ExpFloat64()
		copy(x.Row(i), []float64{v, v + rng.Float64()})
	}
	covariance := func(x *neuro.Trajectory) float64 { return stat.Covariance(x.Channel(0), x.Channel(1), nil) }
	linear, _ := signal.LinearSurrogate(x, 1)
	if math.Abs(covariance(linear)-covariance(x)) > 1e-9 || math.Abs(stat.Skew(linear.Channel(0), nil)) > 0.3 {
		t.Error("the linear surrogate must keep the covariance and lose the skew")
	}
	shifted, _ := signal.ShiftedSurrogate(x, 1)
	if math.Abs(covariance(shifted)) > 0.15 || math.Abs(stat.Skew(shifted.Channel(0), nil)-stat.Skew(x.Channel(0), nil)) > 1e-9 {
		t.Error("the shifted surrogate must lose the covariance and keep the skew")
	}
}

func TestSlopeOfARandomWalk(t *testing.T) {
	rng, at := neuro.Rand(1), 0.0
	spectra, _ := signal.Welch{Segment: 512, Overlap: 256}.Spectra(sampled(50_000, func(float64) float64 { at += rng.NormFloat64(); return at }))
	if slope := spectra[0].Within(2, 20).Slope(); math.Abs(slope+2) > 0.1 {
		t.Errorf("the slope is %g, want −2", slope)
	}
}

func TestRefusals(t *testing.T) {
	x := sampled(20, tone(10))
	for want, band := range map[string]signal.Band{
		"half the sampling rate, 125": {Low: 8, High: 125},
		"high edge is NaN":            {Low: 8, High: math.NaN()},
		"low edge is 0":               {High: 12},
		"needs more than 27":          {Low: 8, High: 12},
	} {
		if _, err := band.Filter(x); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// The prime should cost a few times the power of two, and not thousands.
func BenchmarkAnalytic(b *testing.B) {
	for _, n := range []int{1 << 20, 1_000_003} {
		x := sampled(n, tone(10))
		b.Run(fmt.Sprint(n), func(b *testing.B) {
			for b.Loop() {
				if _, _, err := signal.Analytic(x); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
