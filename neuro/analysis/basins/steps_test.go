package basins_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/basins"
)

func TestTheStepsOfAKnownRoute(t *testing.T) {
	corners := &neuro.Trajectory{Names: []string{"x", "y"}, Data: []float64{0, 4, 3, 0, -3, 0}}
	rows := slices.Concat([]int{1, 1}, []int{0, 0, 0, 0}, []int{1, 1, 1, 1}, []int{2, 2})
	x, _ := corners.PickRows(rows...)
	it, _ := basins.Among(x, corners, basins.Likeness{MinDwell: 2})
	if !slices.Equal(it.Route(), []int{1, 0, 1, 2}) || !slices.Equal(it.Jumps(), []float64{5, 5, 6}) {
		t.Errorf("the route is %v, with jumps %v", it.Route(), it.Jumps())
	}
	if v, ok := it.Longest(); !ok || v.From != 2 || v.Len() != 4 {
		t.Errorf("the longest visit is %v", v)
	}
	if _, ok := it.First(0).Longest(); ok || len(it.Since(1)) != 4 || it.Since(2)[0].From != 10 || it.First(3).Since(2) != nil {
		t.Errorf("no visits have a longest, or those since basin 1 are %v", it.Since(1))
	}
	if sum, err := basins.Pool(it, it.First(2)); err != nil || !mat.Equal(sum, mat.NewDense(3, 3, []float64{0, 1, 0, 2, 0, 1, 0, 0, 0})) {
		t.Errorf("pooled: %v, %v", sum, err)
	}
	found, _ := basins.Find(x, basins.Options{Radius: 1, MinDwell: 2})
	names, err := found.BasinNames(corners, []string{"up", "right", "left"}, 0.9)
	if err != nil || !slices.Equal(names, []string{"1 right", "2 up", "3 left"}) {
		t.Errorf("the basins are %q, %v", names, err)
	}
	_, mixed := basins.Pool(it, found)
	if _, none := basins.Pool(); mixed == nil || none == nil {
		t.Errorf("not both refused: %v, %v", mixed, none)
	}
}
