package signal_test

import (
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

func TestAverage(t *testing.T) {
	x := &neuro.Trajectory{Names: []string{"a", "b", "c"}, Data: []float64{1, 2, 6, 0, 4, 8}, Rate: 10, Start: 3}
	for _, c := range []struct{ weights, want []float64 }{{nil, []float64{3, 4}}, {[]float64{1, 1, 0}, []float64{1.5, 2}}} {
		if mean, err := signal.Average(x, c.weights); err != nil || !slices.Equal(mean.Data, c.want) || mean.Time(1) != x.Time(1) {
			t.Error(c.weights, mean, err)
		}
	}
	for _, weights := range [][]float64{{1}, {0, 0, 0}} {
		if _, err := signal.Average(x, weights); err == nil {
			t.Error("no error for", weights)
		}
	}
}
