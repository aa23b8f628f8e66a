package prediction_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro/analysis/prediction"
)

// For white noise, the mean of five unrelated futures misses by √(1 + 1/5).
func ExampleLocal() {
	method := prediction.Local{Dim: 2, Delay: 1, Horizon: 1, Neighbours: 5, Theiler: 1, Queries: 5000}
	chaos, _ := method.Error(context.Background(), known.Henon(5000, 1))
	noise, _ := method.Error(context.Background(), known.Signal(known.White).Lacking(0.01)(5000, 1))
	fmt.Printf("%.1f %.1f\n", chaos, noise)
	// Output: 0.0 1.1
}

func TestAsymmetryOfASawtooth(t *testing.T) {
	x := append(slices.Repeat([]float64{0, 1, 2, 3}, 1000), 0)
	forwards, err := prediction.Asymmetry(x, 1)
	slices.Reverse(x)
	backwards, _ := prediction.Asymmetry(x, 1)
	if want := (3 - 27) / 4.0 / math.Pow(1.25, 1.5); err != nil || math.Abs(forwards/want-1) > 2e-3 || math.Abs(forwards+backwards) > 1e-12 {
		t.Error(forwards, backwards, want, err)
	}
}
