package fsd_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/fsd"
)

func Example() {
	view := fsd.At(neuro.FromSeries("x", []float64{0, 4}), 1, "low", "high")
	y, _ := view.Map(neuro.FromSeries("x", []float64{0, 1, 2, 4, 4}))
	fmt.Printf("%.2f %v\n", y.Channel(0), fsd.Symbols(y, 0.5))
	// Output: [1.00 0.61 0.14 0.00 0.00] [{low 0 2} {high 3 5}]
}

func TestIndices(t *testing.T) {
	prototypes, picture := neuro.FromSeries("x", []float64{0, 1, 3}), neuro.FromSeries("y", []float64{0, 0.5, 0.1})
	for index, want := range map[fsd.Index]float64{fsd.MaxMin: 0.1, fsd.Stress: 0.5 + 2.9 + 1.6} {
		if got, err := index.Of(prototypes, picture); err != nil || math.Abs(got-want) > 1e-12 {
			t.Errorf("index %d is %v, %v; want %v", index, got, err, want)
		}
	}
	if got := fsd.Separation(picture); math.Abs(got-0.2) > 1e-12 {
		t.Errorf("the separation is %v", got)
	}
}

func TestAlopexFindsTheKnownOptimum(t *testing.T) {
	prototypes, box := neuro.FromSeries("x", []float64{10, 20}), fsd.Box{Low: []float64{0}, High: []float64{15}}
	scanned := 0.0
	for q := 0.0; q <= 15; q += 0.001 {
		scanned = max(scanned, math.Exp(-(q-10)*(q-10)/200)-math.Exp(-(q-20)*(q-20)/200))
	}
	start, _ := box.Random(1, 10, 1)
	before := start.Centres.Clone()
	for name, c := range map[string]struct {
		search fsd.Alopex
		want   float64
	}{
		"centres":            {fsd.Alopex{Box: box, Moves: 2000}, scanned},
		"centres and widths": {fsd.Alopex{Box: box, Moves: 2000, Widths: true}, 1},
		"stress":             {fsd.Alopex{Box: box, Moves: 2000, Index: fsd.Stress}, 10 - scanned},
	} {
		best, err := c.search.Optimise(t.Context(), start, prototypes, 1)
		if err != nil {
			t.Fatal(err)
		}
		picture, _ := best.View.Map(prototypes)
		got, _ := c.search.Index.Of(prototypes, picture)
		if math.Abs(got-c.want) > 5e-3 || got != best.History[2000] {
			t.Errorf("%s: the index is %v (%v in the history), want %v", name, got, best.History[2000], c.want)
		}
	}
	if !slices.Equal(before.Data, start.Centres.Data) {
		t.Error("the starting view was changed")
	}
}

func TestRefusals(t *testing.T) {
	one := neuro.New(1, "x")
	_, width := fsd.At(one, 0).Map(one)
	_, size := fsd.At(one, 1).Map(neuro.New(1, "x", "y"))
	_, few := fsd.Alopex{Box: fsd.UnitBox(1), Moves: 1}.Optimise(t.Context(), fsd.At(one, 1), one, 1)
	for want, err := range map[string]error{"σ is 0": width, "the states 2": size, "at least 2": few} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
