package navigation_test

import (
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/models/navigation"
)

func TestFloorIsTheDrawing(t *testing.T) {
	w, err := navigation.ParseWorld("S . #\n# . G")
	if err != nil || !mat.Equal(w.Floor(), mat.NewDense(2, 3, []float64{0, 0, 1, 1, 0, 0})) {
		t.Error(w.Floor(), err)
	}
}
