package lyapunov_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/lyapunov"
)

// logisticMap is x ← r·x(1 − x). At r = 4 its exponent is ln 2.
type logisticMap float64

func (logisticMap) Start() []float64 { return []float64{0.3} }

func (r logisticMap) Advance(state []float64, _, n int) error {
	for range n {
		state[0] = float64(r) * state[0] * (1 - state[0])
	}
	return nil
}

func ExampleTwin() {
	exponent, _ := lyapunov.Twin{Steps: 5000, Separation: 1e-12, Every: 2}.Largest(context.Background(), logisticMap(4))
	fmt.Printf("%.2f a step\n", exponent)
	// Output: 0.69 a step
}

func TestTwinOnSystemsThatAreNotChaotic(t *testing.T) {
	twin := lyapunov.Twin{Transient: 100, Steps: 100}
	// The slope at the fixed point is 2 − r.
	if got, err := twin.Largest(t.Context(), logisticMap(2.5)); err != nil || math.Abs(got-math.Log(0.5)) > 1e-6 {
		t.Errorf("got %g, %v; want ln ½", got, err)
	}
	if got, _ := twin.Largest(t.Context(), logisticMap(0)); !math.IsInf(got, -1) {
		t.Errorf("merged twins gave %g", got)
	}
	if _, err := twin.Largest(t.Context(), logisticMap(5)); !errors.Is(err, lyapunov.ErrDiverged) {
		t.Errorf("an escaping orbit gave %v", err)
	}
}

func TestSpectrumOfTheHenonMap(t *testing.T) {
	x := neuro.New(20_000, "x", "y")
	for i := 1; i < x.Len(); i++ {
		s := x.Row(i - 1)
		copy(x.Row(i), []float64{1 - 1.4*s[0]*s[0] + s[1], 0.3 * s[0]})
	}
	got, err := lyapunov.Spectrum(t.Context(), x, func(s []float64) (*mat.Dense, error) {
		return mat.NewDense(2, 2, []float64{-2.8 * s[0], 1, 0.3, 0}), nil
	})
	// The exponents sum to the logarithm of the determinant.
	if err != nil || math.Abs(got[0]-0.419) > 0.01 || math.Abs(floats.Sum(got)-math.Log(0.3)) > 1e-9 {
		t.Errorf("got %v, %v", got, err)
	}
}

// Each even sample is random, and the next is a known linear map of it, moved far away.
func TestLocalRecoversALinearMap(t *testing.T) {
	rng, x := neuro.Rand(1), neuro.New(2000, "x", "y")
	for i := 0; i < x.Len(); i += 2 {
		a, b := rng.Float64(), rng.Float64()
		copy(x.Data[2*i:], []float64{a, b, 100 + 2*a + b, 100 - a - 3*b})
	}
	x.Set(4, 0, math.NaN())
	got, err := lyapunov.Local{Radius: 0.2, Horizon: 1}.At(t.Context(), x, 0, 1, 2, 3, 4)
	if err != nil {
		t.Fatal(err)
	}
	near := -1
	for i := range x.Len() {
		if floats.Distance(x.Row(0), x.Row(i), 2) < 0.2 {
			near++
		}
	}
	if s := got[0]; s.Neighbours != near || !floats.EqualApprox(s.Eigenvalues, []float64{2, -3}, 1e-9) || s.Positive() != 1 || s.Expanding() != 2 || s.Phase() != 0 {
		t.Errorf("got %+v, want %d neighbours and eigenvalues 2 and −3", s, near)
	}
	if got[3].Valid() || got[4].Valid() {
		t.Error("a point beside a missing value is valid")
	}
}

func TestLocalMarksAFixedPointDegenerate(t *testing.T) {
	got, err := lyapunov.Local{Radius: 0.1, Horizon: 1}.At(t.Context(), neuro.New(50_000, "x", "y"), 0)
	if err != nil || got[0].Valid() || got[0].Neighbours != 49_998 {
		t.Errorf("got %+v, %v", got, err)
	}
}
