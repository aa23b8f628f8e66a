package memory

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// Blocks returns a square matrix of weights with its units in the order of [Assemblies],
// and the percentage of all the weight that is on links within some picture.
func Blocks(weights mat.Matrix, pictures [][]float64) (sorted *mat.Dense, within float64, _ error) {
	rows, columns := weights.Dims()
	if err := cmp.Or(param.AtLeast("the number of pictures", len(pictures), 1), param.AtLeast("the number of units", rows, 1)); err != nil {
		return nil, 0, err
	}
	for k, picture := range pictures {
		if len(picture) != rows || len(picture) != columns {
			return nil, 0, fmt.Errorf("picture %d has %d pixels, but the weights are %d × %d", k+1, len(picture), rows, columns)
		}
	}
	order := Assemblies(pictures)
	sorted = mat.NewDense(rows, columns, nil)
	for i, to := range order {
		for j, from := range order {
			sorted.Set(i, j, weights.At(to, from))
			if slices.ContainsFunc(pictures, func(p []float64) bool { return p[to] > 0 && p[from] > 0 }) {
				within += weights.At(to, from)
			}
		}
	}
	return sorted, 100 * within / cmp.Or(mat.Sum(sorted), 1), nil
}
