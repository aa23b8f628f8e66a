package mds

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
)

// The distances are 1, 3 and 2, and are drawn as 2, 3 and 1.
func ExampleFaithfulness() {
	r, _ := Faithfulness(neuro.FromSeries("x", []float64{0, 1, 3}), neuro.FromSeries("y", []float64{0, 2, 3}))
	fmt.Printf("%.2f\n", r)
	// Output: 0.50
}

func ExampleTears() {
	x, picture := neuro.FromSeries("x", []float64{0, 1, 2, 9}), neuro.FromSeries("y", []float64{0, 1, 5, 6})
	fmt.Println(Tears(x, picture, 1))
	// Output: [{2 4 1}] <nil>
}

func TestFaithfulnessHasNoScale(t *testing.T) {
	x := cloud(200, 5)
	moved, _ := x.Pick(4, 3, 2, 1, 0)
	floats.Scale(-7, moved.Data)
	floats.AddConst(3, moved.Data)
	if r, err := Faithfulness(x, moved); err != nil || math.Abs(r-1) > 1e-12 {
		t.Errorf("a similar figure: %v, %v", r, err)
	}
	if r, _ := Faithfulness(x.Slice(0, 100), x.Slice(100, 200)); math.Abs(r) > 0.2 {
		t.Errorf("unrelated points: %v", r)
	}
	if r, err := Faithfulness(x, neuro.New(200, "y")); err != nil || !math.IsNaN(r) {
		t.Errorf("a picture of one spot: %v, %v", r, err)
	}
}

func TestAProjectionNeverTears(t *testing.T) {
	x := cloud(200, 5)
	flat, _ := x.Pick(0, 1)
	if tears, err := Tears(x, flat, 0); err != nil || len(tears) > 0 {
		t.Error(tears, err)
	}
}

func TestPictureRefusals(t *testing.T) {
	x := cloud(3, 2)
	_, short := Faithfulness(x, x.Slice(0, 2))
	_, few := Faithfulness(x.Slice(0, 2), x.Slice(0, 2))
	_, missing := Faithfulness(x, neuro.FromSeries("y", []float64{0, 1, math.NaN()}))
	_, none := Tears(nil, nil, 0)
	_, slack := Tears(x, x, -1)
	for want, err := range map[string]error{
		"2 rows for 3": short, "points is 2": few, "in the picture": missing, "at least one": none, "slack is -1": slack,
	} {
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestDistancesOfARightTriangle(t *testing.T) {
	got := Distances(&neuro.Trajectory{Names: []string{"x", "y"}, Data: []float64{0, 0, 3, 0, 0, 4}})
	if len(got) != 3 || [3]float64(got) != [3]float64{3, 4, 5} {
		t.Errorf("its sides are %v", got)
	}
}
