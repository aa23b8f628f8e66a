package signal_test

import (
	"math"
	"math/cmplx"
	"slices"
	"testing"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
)

func amplitudes(x []float64) (sizes []float64) {
	for _, z := range fourier.NewFFT(len(x)).Coefficients(nil, x)[1:] {
		sizes = append(sizes, cmplx.Abs(z))
	}
	return sizes
}

func TestIAAFTKeepsValuesSpectraAndLags(t *testing.T) {
	for _, n := range []int{2000, 2003} { // the second is prime
		a, other := known.AR(n+3, 1), known.AR(n, 2)
		b := make([]float64, n)
		for i := range b { // b follows a by three samples, and is skewed, and on another scale
			b[i] = 1000 * math.Exp(0.3*(a[i]+0.3*other[i]))
		}
		x, _ := neuro.FromChannels([]string{"a", "b"}, a[3:], b)
		y, err := signal.IAAFT{}.Surrogate(x, 1)
		if err != nil {
			t.Fatal(err)
		}
		for c := range 2 {
			was, is := x.Channel(c), y.Channel(c)
			miss := floats.Distance(amplitudes(was), amplitudes(is), 2) / floats.Norm(amplitudes(was), 2)
			if alike := stat.Correlation(was, is, nil); miss > 0.2 || math.Abs(alike) > 0.3 || !slices.Equal(slices.Sorted(slices.Values(was)), slices.Sorted(slices.Values(is))) {
				t.Errorf("channel %d of %d: the spectrum misses by %v, and the correlation with the data is %v", c, n, miss, alike)
			}
		}
		for _, lag := range []int{0, 3, 8} {
			lagged := func(x *neuro.Trajectory) float64 {
				return stat.Correlation(x.Channel(0)[:n-lag], x.Channel(1)[lag:], nil)
			}
			if math.Abs(lagged(x)-lagged(y)) > 0.03 {
				t.Errorf("at lag %d the channels correlate by %v, and the data's by %v", lag, lagged(y), lagged(x))
			}
		}
	}
}

func TestIAAFTConvergesAndKeepsGaps(t *testing.T) {
	x := neuro.FromSeries("x", known.AR(4097, 1))
	x.Data[4000] = math.NaN()
	miss := func(rounds int) float64 {
		y, err := signal.IAAFT{Rounds: rounds}.Surrogate(x, 1)
		if err != nil || floats.Count(math.IsNaN, y.Data) != 1 || !math.IsNaN(y.Data[4000]) {
			t.Fatal(err)
		}
		return floats.Distance(amplitudes(x.Data[:4000]), amplitudes(y.Data[:4000]), 2) / floats.Norm(amplitudes(x.Data[:4000]), 2)
	}
	if once, settled := miss(1), miss(0); settled > 0.003 || once < 5*settled {
		t.Error(once, settled)
	}
}
