package signal_test

import (
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

// The truth is the middle of a recording three times as long, where no end is felt.
func TestPredictedEndsDoNotSwingUnderHum(t *testing.T) {
	for _, rate := range []float64{250, 2048} {
		for phase := range 6 {
			n, rng := int(6*rate), neuro.Rand(1)
			long := neuro.New(3*n, "x", "flat")
			long.Rate = rate
			for i := range long.Len() {
				s := long.Time(i)
				copy(long.Row(i), []float64{5e4 + 20*s + 10*math.Sin(2*math.Pi*10*s) + 200*math.Sin(2*math.Pi*60*s+float64(phase)) + rng.NormFloat64(), 7})
			}
			worst := func(predict bool) (most float64) {
				band := signal.Band{Low: 1, High: 40, Predict: predict}
				whole, _ := band.Filter(long)
				part, err := band.Filter(long.Slice(n, 2*n))
				if err != nil {
					t.Fatal(err)
				}
				for i, want := range whole.Slice(n, 2*n).Data {
					most = max(most, math.Abs(part.Data[i]-want))
				}
				return most
			}
			if predicted, reflected := worst(true), worst(false); !(predicted < 5 && predicted < reflected/4) {
				t.Errorf("at %g Hz and phase %d, the ends are out by %.2f, and by %.2f when reflected", rate, phase, predicted, reflected)
			}
		}
	}
}
