package surrogate

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// This file closes a record into an unbroken ring. The Fourier transform joins the last sample to
// the first, and would spread the jump there, or at a gap, over the whole surrogate as roughness.
// So what is unknown is drawn from an autoregression, given the samples on both sides of it.

// A model has the weights of x[t], x[t−1], … in the innovation at t. The first is 1.
type model []float64

const maxOrder = 32

// fit chooses the order by Schwarz's criterion: weights that fit only chance would bridge like channels in unlike ways.
func fit(x []float64) model {
	burg, left, n := series.NewBurg(x), 1.0, float64(floats.Count(series.Known, x))
	best, least := model{1}, 0.0
	for order := 1; order <= maxOrder; order++ {
		k, _, terms := burg.Next()
		// With less left to predict than this, the bridge's equations would be singular.
		if left *= 1 - k*k; terms < 20*order || !(left > 1e-9) {
			break
		}
		burg.Add(k)
		if cost := n*math.Log(left) + float64(order)*math.Log(n); cost < least {
			best, least = append(model{1}, burg.Weights...), cost
			floats.Scale(-1, best[1:])
		}
	}
	return best
}

func (m model) innovation(x []float64, t int) (sum float64) {
	for lag, w := range m {
		sum += w * x[t-lag]
	}
	return sum
}

// bridge fills the missing samples of x, so that its innovations come as near as they can to those that draw gives.
// For innovations drawn at random, that is a draw from the model, given the known samples.
func (m model) bridge(x []float64, draw func(t int) float64) error {
	order := len(m) - 1
	var unknown []int
	for t, v := range x {
		if math.IsNaN(v) {
			unknown, x[t] = append(unknown, t), 0
		}
	}
	if unknown == nil {
		return nil
	}
	normal, right := mat.NewSymBandDense(len(unknown), min(order, len(unknown)-1), nil), mat.NewVecDense(len(unknown), nil)
	first, end := 0, 0 // of the unknowns in the innovation at t
	for t := order; t < len(x); t++ {
		for end < len(unknown) && unknown[end] <= t {
			end++
		}
		for first < end && unknown[first] < t-order {
			first++
		}
		if first == end {
			continue
		}
		lack := draw(t) - m.innovation(x, t)
		for i := first; i < end; i++ {
			w := m[t-unknown[i]]
			right.SetVec(i, right.AtVec(i)+w*lack)
			for j := i; j < end; j++ {
				normal.SetSymBand(i, j, normal.At(i, j)+w*m[t-unknown[j]])
			}
		}
	}
	var factor mat.BandCholesky
	var solution mat.VecDense
	if !factor.Factorize(normal) || factor.SolveVecTo(&solution, right) != nil {
		return errors.New("its missing samples cannot be bridged")
	}
	for i, t := range unknown {
		x[t] = solution.AtVec(i)
	}
	return nil
}

// closed returns x with no gaps, and with more samples, up to a length, that lead back to its start. Each takes
// the innovation of x's own sample that is the first of the shifts away to have one. So a bridge replays another part
// of the record, and channels that share their shifts keep their correlation, which single innovations would not give.
func (m model) closed(x []float64, length int, shifts []int) ([]float64, error) {
	order := len(m) - 1
	// The ring is opened at a run of known samples, which then stands at both ends.
	start := -1
	var at []int
	for from, to := range series.Stretches(x) {
		for t := from + order; t < to; t++ {
			at = append(at, t)
		}
		if start < 0 && to-from > order {
			start = from
		}
	}
	ring := slices.Concat(x[start:], slices.Repeat([]float64{math.NaN()}, length-len(x)), x[:start+order])
	err := m.bridge(ring, func(t int) float64 {
		for _, shift := range shifts {
			if k, has := slices.BinarySearch(at, (start+t+shift)%len(x)); has {
				return m.innovation(x, at[k])
			}
		}
		return m.innovation(x, at[(t+shifts[0])%len(at)])
	})
	return slices.Concat(ring[length-start:length], ring[:length-start]), err
}

// ringLength leaves a quarter of n for the bridge, as a short one must turn sharply. It is even, with no prime
// factor above 5, which the transform is fastest for.
func ringLength(n int) int {
	for length := n + n/4; ; length++ {
		rest := length
		for _, factor := range []int{2, 3, 5} {
			for rest%factor == 0 {
				rest /= factor
			}
		}
		if rest == 1 && length%2 == 0 {
			return length
		}
	}
}
