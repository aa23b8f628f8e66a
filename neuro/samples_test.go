package neuro_test

import (
	"math"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
)

func TestEveryKeepsEachSampleAtItsTime(t *testing.T) {
	for _, rate := range []float64{0, 8} {
		x := &neuro.Trajectory{Names: []string{"clock"}, Data: make([]float64, 10), Rate: rate, Start: 3}
		x.Data = x.Times()
		for k, n := range map[int]int{-1: 10, 1: 10, 4: 3, 5: 2, math.MaxInt: 1} {
			thin := x.Every(k)
			if thin.Len() != n || !slices.Equal(thin.Data, thin.Times()) || (thin.TimeUnit() == "s") != (rate > 0) {
				t.Errorf("every %d at rate %v: %v at %v %s", k, rate, thin.Data, thin.Times(), thin.TimeUnit())
			}
			if thin.Data[0] = -1; x.Data[0] != 3 {
				t.Fatal("it shares its storage")
			}
		}
	}
}

func TestPickRowsAndConcat(t *testing.T) {
	x := &neuro.Trajectory{Names: []string{"a", "b"}, Data: []float64{0, 1, 2, 3, 4, 5}}
	picked, err := x.PickRows(2, 0)
	if err != nil {
		t.Fatal(err)
	}
	all, err := neuro.Concat(x.Slice(0, 1), picked, x.Slice(1, 2))
	if err != nil || !slices.Equal(all.Data, []float64{0, 1, 4, 5, 0, 1, 2, 3}) {
		t.Errorf("got %v, %v", all, err)
	}
	_, beyond := x.PickRows(3)
	_, none := neuro.Concat()
	_, narrow := neuro.Concat(x, neuro.New(1, "a"))
	if beyond == nil || none == nil || narrow == nil {
		t.Errorf("not all refused: %v, %v, %v", beyond, none, narrow)
	}
}
