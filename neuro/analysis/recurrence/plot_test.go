package recurrence_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/recurrence"
)

func Example() {
	x := neuro.FromSeries("x", []float64{0, 1, 2, 0, 1, 2})
	plot, _ := recurrence.New(x, recurrence.Euclidean, recurrence.Binary(0.5))
	fmt.Println(mat.Row(nil, 1, plot))
	m, _ := recurrence.Quantify(context.Background(), x, recurrence.Options{Threshold: 0.5})
	fmt.Printf("RR %.2f, DET %.2f, Lmax %d\n", m.RR, m.DET, m.Lmax)
	// Output:
	// [0 1 0 0 1 0]
	// RR 0.33, DET 1.00, Lmax 3
}

func TestShades(t *testing.T) {
	x := &neuro.Trajectory{Names: []string{"a", "b"}, Data: []float64{0, 0, 3, 4, math.NaN(), 0}}
	for name, c := range map[string]struct {
		shade recurrence.Shade
		want  float64
	}{
		"distance":        {recurrence.Distance(), 5},
		"binary, at ε":    {recurrence.Binary(5), 0},
		"binary":          {recurrence.Binary(5.1), 1},
		"inverse":         {recurrence.Inverse(1, 1), 1.0 / 6},
		"inverse squared": {recurrence.Inverse(2.5, 2), 0.2},
		"exponential":     {recurrence.Exponential(5, 1), 1 / math.E},
		"Gaussian":        {recurrence.Gaussian(5), math.Exp(-0.5)},
		"sigmoid":         {recurrence.Sigmoid(5, 1), 0.5},
		"trapezoid":       {recurrence.SoftTrapezoid(4, 8, 0.01), 0.75},
	} {
		p, err := recurrence.New(x, recurrence.Euclidean, c.shade)
		if err != nil || !(math.Abs(p.At(0, 1)-c.want) < 1e-12) {
			t.Fatalf("%s: got %v, %v; want %v", name, p.At(0, 1), err, c.want)
		}
		if missing := p.At(2, 2); missing != 0 && (name != "distance" || !math.IsNaN(missing)) {
			t.Errorf("%s: a missing state gives %v", name, missing)
		}
	}
	if _, err := recurrence.New(x, recurrence.Euclidean, recurrence.Gaussian(0)); err == nil {
		t.Error("a width of 0 was accepted")
	}
}

func TestCrossJointAndProbability(t *testing.T) {
	plot := func(x, y []float64) *recurrence.Plot {
		p, err := recurrence.Cross(neuro.FromSeries("x", x), neuro.FromSeries("y", y), recurrence.Supremum, recurrence.Binary(0.5))
		if err != nil {
			t.Fatal(err)
		}
		return p
	}
	cross := plot([]float64{0, 1}, []float64{1, 1, 0})
	if !mat.Equal(cross, mat.NewDense(2, 3, []float64{0, 0, 1, 1, 1, 0})) {
		t.Errorf("cross plot:\n%v", mat.Formatted(cross))
	}
	// Periods 2 and 3 recur together with period 6.
	two, three := make([]float64, 12), make([]float64, 12)
	for i := range two {
		two[i], three[i] = float64(i%2), float64(i%3)
	}
	joint, err := recurrence.Joint(plot(two, two), plot(three, three))
	if err != nil {
		t.Fatal(err)
	}
	if por, err := joint.Probability(t.Context()); err != nil || math.Abs(por.Overall-1.0/6) > 1e-15 || por.ByTime.At(5, 0) != 1.0/6 {
		t.Errorf("probability %v, %v; want 1/6", por, err)
	}
	if lags, err := joint.ByLag(t.Context()); err != nil || !slices.Equal(lags, []float64{1, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0}) {
		t.Errorf("by lag: %v, %v", lags, err)
	}
	if _, err := recurrence.Joint(joint, cross); err == nil {
		t.Error("plots of two sizes were joined")
	}
}

func TestTheFirstPeakIsThePeriod(t *testing.T) {
	for period, want := range map[float64]int{23: 23, 40: 40, 130: 0} {
		x := neuro.New(200, "cos", "sin")
		for i := range x.Len() {
			x.Row(i)[1], x.Row(i)[0] = math.Sincos(2 * math.Pi * float64(i) / period)
		}
		p, _ := recurrence.New(x, recurrence.Euclidean, recurrence.Exponential(1, 1))
		byLag, _ := p.ByLag(t.Context())
		if got := recurrence.FirstPeak(byLag, 10); got != want || recurrence.FirstPeak(byLag, 0) != 0 {
			t.Errorf("a period of %v gives %d, want %d", period, got, want)
		}
	}
}
