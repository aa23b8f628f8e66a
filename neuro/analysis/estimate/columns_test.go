package estimate_test

import (
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
)

func TestMeansOfColumns(t *testing.T) {
	means := estimate.Means([][]float64{{1, 10, 5}, {3, 10}}, "%")
	// With one degree of freedom, Student's distribution is Cauchy's. The first column's standard error is 1.
	if len(means) != 3 || means[0].Value != 2 || math.Abs(means[0].High-2-math.Tan(0.475*math.Pi)) > 1e-6 || means[0].Unit != "%" {
		t.Fatal(means)
	}
	if means[1].Low != 10 || !math.IsNaN(means[2].Value) || estimate.Means(nil, "") != nil {
		t.Error(means)
	}
}

func TestOutOfFindsTheCount(t *testing.T) {
	for k := range 8 {
		if got, want := estimate.OutOf(100*float64(k)/7, 7), estimate.Percent(k, 7); got != want {
			t.Errorf("%d of 7: got %v, want %v", k, got, want)
		}
	}
	if e := estimate.OutOf(math.NaN(), 7); !math.IsNaN(e.Value) {
		t.Error(e)
	}
}
