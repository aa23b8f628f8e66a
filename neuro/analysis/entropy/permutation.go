package entropy

import (
	"cmp"
	"fmt"
	"math"

	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Permutation is the entropy of the orders in which Order samples, Delay apart, can stand (Bandt and
// Pompe 2002, doi:10.1103/PhysRevLett.88.174102). Of equal values the earlier counts as the smaller.
type Permutation struct{ Order, Delay int }

// MaxOrder has 3,628,800 patterns.
const MaxOrder = 10

// Of returns the entropy over ln(Order!), from 0 to 1. It fails where there are
// fewer windows than patterns, since the length would then decide the value.
func (p Permutation) Of(x []float64) (float64, error) {
	if err := cmp.Or(param.Between("the order", p.Order, 2, MaxOrder), param.Between("the delay", p.Delay, 1, max(len(x), 1))); err != nil {
		return math.NaN(), err
	}
	patterns := 1
	for k := 2; k <= p.Order; k++ {
		patterns *= k
	}
	counts, windows, y := make([]int32, patterns), 0, unbraid(x, p.Delay)
	for from, to := range series.Stretches(y) {
		for ; from+p.Order <= to; from++ {
			counts[pattern(y[from:from+p.Order])]++
			windows++
		}
	}
	if windows < patterns {
		return math.NaN(), fmt.Errorf("%d windows are too few for the %d patterns of order %d", windows, patterns, p.Order)
	}
	sum := 0.0
	for _, count := range counts {
		if share := float64(count) / float64(windows); count > 0 {
			sum -= share * math.Log(share)
		}
	}
	return sum / math.Log(float64(patterns)), nil
}

// pattern numbers the order of some values, by Lehmer's code.
func pattern(window []float64) (code int) {
	for i, v := range window[:len(window)-1] {
		code *= len(window) - i
		for _, later := range window[i+1:] {
			smaller := 0
			if later < v {
				smaller = 1
			}
			code += smaller
		}
	}
	return code
}

// unbraid lays every delay-th sample end to end, with a missing value between the strands,
// so that each window is a run of neighbours.
func unbraid(x []float64, delay int) []float64 {
	if delay == 1 {
		return x
	}
	y := make([]float64, 0, len(x)+delay)
	for strand := range delay {
		for t := strand; t < len(x); t += delay {
			y = append(y, x[t])
		}
		y = append(y, math.NaN())
	}
	return y
}
