package surrogate

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/internal/order"
)

// This file looks at one channel, before its surrogates are made.

// takeSlow takes from x, and returns, its slowest few half cycles. Every surrogate keeps them as they are. They stand
// in part for swings that are longer than the record, which random phases would turn into faster ones.
func takeSlow(x []float64) []float64 {
	const slowest = 4
	slow, wave := make([]float64, len(x)), make([]float64, len(x))
	for k := 1; k <= slowest; k++ {
		product, square := 0.0, 0.0
		for t, v := range x {
			if wave[t] = math.Cos(math.Pi * float64(k) * (float64(t) + 0.5) / float64(len(x))); !math.IsNaN(v) {
				product, square = product+v*wave[t], square+wave[t]*wave[t]
			}
		}
		floats.AddScaled(slow, product/square, wave)
		floats.AddScaled(x, -product/square, wave)
	}
	return slow
}

// Scores returns the Gaussian series whose samples have the same ranks. Equal values share the mean
// of their scores, and hidden is the deviation of what that leaves out: 0 with no ties.
func Scores(values []float64) (scores []float64, hidden float64) {
	places, scores := order.Of(values), slices.Repeat([]float64{math.NaN()}, len(values))
	even := make([]float64, len(places))
	for k := range (len(even) + 1) / 2 {
		q := distuv.UnitNormal.Quantile((float64(k) + 0.5) / float64(len(even)))
		even[len(even)-1-k], even[k] = -q, q
	}
	for from, to := range order.Ties(values, places) {
		mean := floats.Sum(even[from:to]) / float64(to-from)
		for k := from; k < to; k++ {
			scores[places[k]], hidden = mean, hidden+(even[k]-mean)*(even[k]-mean)
		}
	}
	return scores, math.Sqrt(hidden / float64(max(len(places), 1)))
}

// mostDrift is the share of the variance that the slowest half cycles may have.
const mostDrift = 0.4

// unfit says why a channel is not tested, or is empty.
func unfit(values, scores []float64) string {
	places := order.Of(values)
	n := len(places)
	if span := int(slices.Max(places)-slices.Min(places)) + 1; 4*n < 3*span {
		return fmt.Sprintf("lacks %.0f%% of its samples, so its surrogates would be largely guesswork", 100-100*float64(n)/float64(span))
	}
	// Rounding leaves fewer samples at the last level than at the one before. A limit piles them up there.
	for range 2 {
		held := func(from int) (count int) {
			for from+count < n && values[places[from+count]] == values[places[from]] {
				count++
			}
			return count
		}
		if last := held(0); last > max(n/100, 3) && last > held(last) {
			return fmt.Sprintf("is at its limit of %g for %.0f%% of the time, and clipped noise stands apart too", values[places[0]], 100*float64(last)/float64(n))
		}
		slices.Reverse(places)
	}
	// Ranks distort a record that crosses its range only a few times.
	if slow := takeSlow(slices.Clone(scores)); floats.Dot(slow, slow) > mostDrift*float64(len(slow)) {
		return "is mostly drift, of two cycles or fewer, and drifting noise stands apart too; filter it, or take more of it"
	}
	return ""
}

// independent returns about how many independent samples some scores are worth: twice their length times their bandwidth.
func independent(scores []float64) float64 {
	x, known := neuro.New(len(scores), "scores"), 0.0
	for t, v := range scores {
		if !math.IsNaN(v) {
			x.Data[t], known = v, known+1
		}
	}
	segment := 1 << int(math.Log2(float64(len(scores)/4)))
	spectra, _ := signal.Welch{Segment: segment, Overlap: segment / 2}.Spectra(x) // there are samples enough, and no gaps
	power := spectra[0].Power
	return max(2*known/float64(segment)*math.Pow(floats.Sum(power), 2)/max(floats.Dot(power, power), 1e-300), 1)
}
