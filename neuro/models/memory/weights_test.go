package memory_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/models/memory"
)

func TestBlocksGatherEachPicturesLinks(t *testing.T) {
	pictures := [][]float64{{1, 0, 1, 0}, {0, 1, 0, 1}}
	sorted, within, err := memory.Blocks(mat.NewDense(4, 4, []float64{0, 2, 1, 0, 0, 0, 0, 3, 4, 0, 0, 0, 0, 0, 0, 0}), pictures)
	if want := mat.NewDense(4, 4, []float64{0, 1, 2, 0, 4, 0, 0, 0, 0, 0, 0, 3, 0, 0, 0, 0}); err != nil || within != 80 || !mat.Equal(sorted, want) {
		t.Error(sorted, within, err)
	}
	if _, _, err := memory.Blocks(mat.NewDense(3, 3, nil), pictures); err == nil {
		t.Error("weights of another size were taken")
	}
}

func TestAmountsFollowAChangingMix(t *testing.T) {
	pictures, cue := [][]float64{{1, 1, 0, 0, 0}, {0, 0, 1, 0, 0}}, []float64{1, 0, 0, 0, 0}
	responses := neuro.FromMatrix(mat.NewDense(2, 5, []float64{9, 2, 0, 0, 0, 9, 1.5, 4, 1, 1}))
	if got := must(memory.Amounts(pictures, cue, responses)); got.Width() != 2 || !floats.EqualApprox(got.Data, []float64{2, 0, 0.5, 3}, 1e-9) {
		t.Error(got.Data)
	}
}
