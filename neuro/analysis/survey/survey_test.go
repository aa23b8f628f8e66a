package survey_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/lyapunov"
	"github.com/neurolab-go/neurolab/neuro/analysis/survey"
)

func ExampleMeasure() {
	for _, period := range []float64{5, 40} {
		s, _ := survey.Measure(neuro.FromSeries("x", known.Sine(period)(4000, 1)))
		fmt.Println(s.Cycle, s.Oversampled())
	}
	// Output:
	// 5 false
	// 40 true
}

// judge makes notebook 06's choices.
func judge(t *testing.T, values []float64) (lyapunov.Judgement, error) {
	t.Helper()
	x := neuro.FromSeries("x", values)
	scales, err := survey.Measure(x)
	if err != nil {
		t.Fatal(err)
	}
	m, err := survey.Embed(t.Context(), x, scales.Cycle, 0, 0)
	if err != nil {
		t.Fatal(err)
	}
	return lyapunov.ForCycle(scales.Cycle, x.Len()).Judge(t.Context(), x, m.Dim, m.Delay)
}

func TestChaosIsNeverPeriodicAndHasItsExponent(t *testing.T) {
	for name, c := range map[string]struct {
		signal    known.Signal
		perSample float64
	}{
		"Hénon": {known.Henon, known.HenonExponent}, "Lorenz": {known.Lorenz(28, 0.02), 0.02 * known.LorenzExponent},
		"Rössler": {known.Rossler(5.7, 0.3), 0.3 * known.RosslerExponent}, "Mackey-Glass": {known.MackeyGlass(4), 4 * known.MackeyGlassExponent},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			const runs = 6
			chaotic, mean := 0, 0.0
			for seed := range uint64(runs) {
				j, err := judge(t, c.signal(8000, seed))
				if err != nil || j.Verdict == lyapunov.Periodic {
					t.Fatal(j.Why, err)
				}
				if j.Verdict == lyapunov.Chaotic {
					chaotic, mean = chaotic+1, mean+j.Exponent/c.perSample
				}
			}
			if mean /= float64(chaotic); chaotic < runs-1 || math.Abs(mean-1) > 0.1 {
				t.Errorf("%d of %d are chaotic, with %.2f times the true exponent", chaotic, runs, mean)
			}
		})
	}
}

func TestOnlyCyclesArePeriodicAndNoiseIsUndecided(t *testing.T) {
	ar := known.Signal(known.AR)
	for want, signals := range map[lyapunov.Verdict][]known.Signal{
		lyapunov.Periodic: {known.Sine(20.37), known.Sine(20.37).Noisy(0.05), known.Rossler(3.5, 0.3), known.Lorenz(160, 0.005), known.Logistic(3.83), known.Sine(4)},
		lyapunov.Undecided: {
			known.White, ar, known.Pink, ar.Through(math.Exp), ar.Through(math.Round), ar.Lacking(0.005), known.Passed(0.032, 0.048), known.Passed(0.0395, 0.0405),
			known.Shaped(func(f float64) float64 { return 1 / f }), known.Rossler(5.7, 0.3).Noisy(0.1),
		},
	} {
		for i, signal := range signals {
			if j, err := judge(t, signal(6000, 1)); err != nil || j.Verdict != want {
				t.Errorf("signal %d is %s (%s), %v; want %s", i, j.Verdict, j.Why, err, want)
			}
		}
	}
}

func TestAnExactCycleHasNoSlopeAndABlipNoCurve(t *testing.T) {
	for _, cycle := range [][]float64{{1, 5, 2}, {0, 1, 0, -1}, {3, 1, 4, 1.5}} {
		j, err := judge(t, slices.Repeat(cycle, 500))
		if again, _ := j.Fit(0, 2); err != nil || j.Exponent != 0 || again.Exponent != 0 || j.Period != len(cycle) || math.IsNaN(j.RSquared) {
			t.Error(cycle, j.Exponent, j.Period, err)
		}
	}
	blip := neuro.New(2000, "x")
	blip.Data[700] = 1
	if d, err := (lyapunov.Neighbours{Theiler: 2, Horizon: 20}).Diverge(t.Context(), blip); err == nil {
		t.Error(d.Exponent, d.RSquared)
	}
}
