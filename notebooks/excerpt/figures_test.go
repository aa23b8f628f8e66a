package excerpt_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/neuro/analysis/lyapunov"
	"github.com/neurolab-go/neurolab/neuro/analysis/surrogate"
	"github.com/neurolab-go/neurolab/notebooks/excerpt"
)

func TestACurveStandsOverItsSurrogatesRange(t *testing.T) {
	c := surrogate.Comparison[[]float64]{Recording: []float64{9, 8}, Surrogates: [][]float64{{1, 5}, {3, 2}}}
	s, err := excerpt.Against(c, []float64{0, 1}, slices.Clone).Spec()
	if band, own := s.Panels[0].Series[0], s.Panels[0].Series[1]; err != nil || fmt.Sprint(band.Low, band.High, own.Y) != "[1 2] [3 5] [9 8]" {
		t.Error(band, own, err)
	}
}

func TestPartingDrawsAFitOnlyWhereThereIsOne(t *testing.T) {
	d := lyapunov.Divergence{Lag: []float64{0, 2, 4}, LogDistance: []float64{1, 2, 3}, From: 1, To: 2, Exponent: 0.5, Intercept: 1}
	if s, err := excerpt.Parting(d, "a", "s").Spec(); err != nil || fmt.Sprint(s.Panels[0].Series[1].X, s.Panels[0].Series[1].Y) != "[2 4] [2 3]" {
		t.Error(s, err)
	}
	if s, err := excerpt.Parting(lyapunov.Divergence{}, "a", "s").Spec(); err != nil || len(s.Panels[0].Series) != 1 {
		t.Error(s, err)
	}
}
