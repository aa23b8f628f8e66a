package dfa_test

import (
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro/analysis/dfa"
)

func ExampleAnalyse() {
	white := known.White(20_000, 1)
	for _, x := range [][]float64{white, known.Pink(20_000, 1), floats.CumSum(make([]float64, len(white)), white), known.Signal(known.Pink).Lacking(0.005)(20_000, 1)} {
		boxes, _ := dfa.Boxes(x)
		r, _ := dfa.Analyse(x, 1, boxes)
		fmt.Printf("%.1f ", r.Exponent)
	}
	// Output: 0.5 1.0 1.5 1.0
}

// The running sum of a ramp is a parabola, whose distance from its best line is known.
func TestFluctuationsOfARamp(t *testing.T) {
	x := floats.Span(make([]float64, 1000), 0, 999)
	r, err := dfa.Analyse(x, 1, []int{4, 30, 333})
	for k, s := range []float64{4, 30, 333} {
		if want := math.Sqrt((s*s - 1) * (s*s - 4) / 720); err != nil || math.Abs(r.Fluctuations[k]/want-1) > 1e-9 {
			t.Fatal(r, err, want)
		}
	}
}
