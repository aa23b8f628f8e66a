package plotting_test

import (
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/plotting"
)

// whole offers its cells together, and counts how often they are taken.
type whole struct {
	*mat.Dense
	taken int
}

func (w *whole) Cells() []float64 {
	w.taken++
	return slices.Clone(w.RawMatrix().Data)
}

func TestHeatmapTakesAllCellsAtOnceUnlessItShrinksThem(t *testing.T) {
	for cols, taken := range map[int]int{3: 1, 2001: 0} {
		m := &whole{Dense: mat.NewDense(2, cols, nil)}
		m.Apply(func(i, j int, _ float64) float64 { return float64(7*i + j) }, m.Dense)
		got, err := plotting.Heatmap(m).Spec()
		if err != nil {
			t.Fatal(err)
		}
		want, _ := plotting.Heatmap(m.Dense).Spec()
		if m.taken != taken || !slices.Equal(got.Panels[0].Raster.Values, want.Panels[0].Raster.Values) {
			t.Errorf("%d columns: the values differ, or the cells were taken %d times", cols, m.taken)
		}
	}
}
