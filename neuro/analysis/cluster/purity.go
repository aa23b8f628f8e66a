package cluster

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
)

// Purity returns the share of the rows of points whose nearest other row has
// the same label. It is 1 where the labels form separate clusters.
func Purity[L comparable](points *neuro.Trajectory, labels []L) (float64, error) {
	if len(labels) != points.Len() || len(labels) < 2 {
		return 0, fmt.Errorf("there are %d points and %d labels; there must be as many of each, and at least 2", points.Len(), len(labels))
	}
	same, apart := 0, make([]float64, len(labels))
	for i, label := range labels {
		for j := range apart {
			apart[j] = floats.Distance(points.Row(i), points.Row(j), 2)
		}
		if apart[i] = math.Inf(1); labels[floats.MinIdx(apart)] == label {
			same++
		}
	}
	return float64(same) / float64(len(labels)), nil
}
