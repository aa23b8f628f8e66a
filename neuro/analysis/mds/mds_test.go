package mds

import (
	"context"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/mat"
	torgerson "gonum.org/v1/gonum/stat/mds"

	"github.com/neurolab-go/neurolab/neuro"
)

func ExampleScale() {
	// A 3-4-5 triangle in three dimensions lies flat in two.
	points := neuro.FromMatrix(mat.NewDense(3, 3, []float64{0, 0, 7, 3, 0, 7, 0, 4, 7}))
	layout, _ := Scale(context.Background(), 2, points)
	flat := layout.Sets[0]
	fmt.Printf("%.3f, stress %.3f\n", math.Hypot(flat.At(1, 0)-flat.At(2, 0), flat.At(1, 1)-flat.At(2, 1)), layout.Stress)
	// Output: 5.000, stress 0.000
}

// cloud has a spread that falls from channel to channel.
func cloud(n, width int) *neuro.Trajectory {
	x, rng := neuro.New(n, neuro.Numbered("x", width)...), neuro.Rand(1)
	for i := range x.Data {
		x.Data[i] = 5 + rng.NormFloat64()/float64(1+i%width)
	}
	return x
}

func TestStartsAsGonumDoesAndImproves(t *testing.T) {
	const n = 60
	x, actual := cloud(n, 30), mat.NewSymDense(n, nil)
	for i := range n {
		for j := range i {
			actual.SetSym(i, j, distance(x.Row(i), x.Row(j)))
		}
	}
	var want mat.Dense
	torgerson.TorgersonScaling(&want, nil, actual)
	centred, _ := stack([]*neuro.Trajectory{x})
	start := classical(centred, 2)
	for i, v := range start {
		if math.Abs(math.Abs(v)-math.Abs(want.At(i/2, i%2))) > 1e-4 {
			t.Fatalf("coordinate %d is %v, want ±%v", i, v, want.At(i/2, i%2))
		}
	}
	stress := func(y []float64) float64 {
		var misfit, total float64
		for i := range n {
			for j := range i {
				misfit += math.Pow(math.Hypot(y[2*i]-y[2*j], y[2*i+1]-y[2*j+1])-actual.At(i, j), 2)
				total += math.Pow(actual.At(i, j), 2)
			}
		}
		return math.Sqrt(misfit / total)
	}
	layout, err := Scale(t.Context(), 2, x.Slice(0, 20), x.Slice(20, n))
	if err != nil {
		t.Fatal(err)
	}
	got := stress(append(layout.Sets[0].Data, layout.Sets[1].Data...))
	if math.Abs(got-layout.Stress) > 1e-6 || got > 0.8*stress(start) || layout.Sets[1].Start != 20 {
		t.Errorf("stress %v, reported as %v, from %v", got, layout.Stress, stress(start))
	}
}

func TestDegeneratePoints(t *testing.T) {
	if layout, err := Scale(t.Context(), 3, neuro.New(5, "x")); err != nil || layout.Stress != 0 || layout.Sets[0].At(4, 2) != 0 {
		t.Errorf("points that coincide: %v, %v", layout, err)
	}
	if _, err := Scale(t.Context(), 2, neuro.FromSeries("x", []float64{1, math.NaN()})); err == nil {
		t.Error("a missing value was accepted")
	}
}

func BenchmarkScale2000(b *testing.B) {
	x := cloud(2000, 140)
	for b.Loop() {
		if _, err := Scale(b.Context(), 2, x); err != nil {
			b.Fatal(err)
		}
	}
}
