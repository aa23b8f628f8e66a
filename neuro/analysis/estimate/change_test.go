package estimate_test

import (
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
)

func TestChangeIsThePairedInterval(t *testing.T) {
	// The whole pairs differ by 4, 5 and 6, and Student's t for two degrees of freedom is 4.3027.
	before, after := []float64{10, math.NaN(), 50, 0, -7}, []float64{14, 3, 55, math.NaN(), -1}
	rise := estimate.Change(after, before)
	if rise.Value != 5 || math.Abs(rise.High-5-4.3027/math.Sqrt(3)) > 1e-4 {
		t.Errorf("the change is %v", rise)
	}
	said := ""
	for _, e := range []estimate.Estimate{rise, estimate.Change(before, after), estimate.MeanOfKnown(before), estimate.Change(after, nil)} {
		said += e.Worded("+", "-", "?")
	}
	if said != "+-??" {
		t.Errorf("they are worded %s", said)
	}
}
