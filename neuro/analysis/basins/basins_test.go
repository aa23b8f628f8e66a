package basins_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/basins"
)

func Example() {
	x := neuro.FromSeries("x", []float64{1, 1, 1, 1, 3, 5, 5, 5, 1, 1, 1})
	it, _ := basins.Find(x, basins.Options{Radius: 0.5, MinDwell: 3})
	fmt.Println(it.Visits, it.Dwells(), it.Transitions(), it.Revisits())
	// Output: [{0 4 0} {5 8 1} {8 11 0}] [4 3] [1 0] 1
}

func TestFindsPlantedBasinsInNoise(t *testing.T) {
	places := [][]float64{{0, 0, 0}, {3, 0, 0}, {0, 3, 0}, {3, 0, 0}, {2, 0, 2.5}, {3, 0, 0}}
	x, rng := neuro.New(50*len(places), "a", "b", "c"), neuro.Rand(1)
	for i := range x.Data {
		x.Data[i] = places[i/150][i%3] + 0.2*rng.NormFloat64()
	}
	x.Set(299, 0, math.NaN())
	it, err := basins.Find(x, basins.Options{Radius: 1, MinDwell: 20, Smooth: 3, MinActivity: 1})
	if err != nil || len(it.Visits) != 5 {
		t.Fatal(it, err)
	}
	for i, v := range it.Visits {
		if math.Abs(float64(v.From-50*(i+1))) > 2 || math.Abs(float64(v.To-50*(i+2))) > 2 || v.Basin != []int{0, 1, 0, 2, 0}[i] {
			t.Errorf("visit %d is %+v", i, v)
		}
	}
	if p := it.Probabilities(); !mat.Equal(p, mat.NewDense(3, 3, []float64{0, 0.5, 0.5, 1, 0, 0, 1, 0, 0})) {
		t.Errorf("probabilities:\n%v", mat.Formatted(p))
	}
	if got := it.Occupancy(); math.Abs(got-5.0/6) > 0.04 {
		t.Errorf("the occupancy is %v", got)
	}
	names, err := it.Names(neuro.FromMatrix(mat.NewDiagDense(3, []float64{1, 1, 1})), []string{"a", "b", "c"}, 0.9)
	if !slices.Equal(names, []string{"a", "b", "a", "~c", "a"}) {
		t.Error(names, err)
	}
	if got := basins.Variance(x.Slice(0, 50)); math.Abs(got-3*0.2*0.2) > 0.03 {
		t.Errorf("the variance is %v", got)
	}
}

func TestLatencyOfAnExponentialApproach(t *testing.T) {
	x := neuro.New(400, "x")
	for i := range x.Data {
		x.Data[i] = math.Exp(-float64(i) / 10)
	}
	if got, want := basins.Latency(x, 0.1), math.Ceil(10*math.Ln10); float64(got) != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
