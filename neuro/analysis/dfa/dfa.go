// Package dfa is detrended fluctuation analysis (Peng et al. 1994, doi:10.1103/PhysRevE.49.1685):
// how a series' running sum wanders more over longer times. The exponent is 0.5 for white noise,
// 1 for 1/f noise and 1.5 for a random walk.
//
// Boxes do not overlap, and are cut from the start of each unbroken stretch, whose tail is
// dropped. nolds gives the same with overlap=False and fit_exp="poly", and NeuroKit2 with overlap=False.
package dfa

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Result is the curve of fluctuations, and the line fitted to it on logarithmic axes.
type Result struct {
	Boxes []int
	// Fluctuations has the root of the mean squared residual, for each size of box.
	Fluctuations []float64
	// Exponent is the line's slope. A low RSquared means that no one power law holds.
	Exponent, RSquared float64
}

// MaxOrder is the highest degree of trend.
const MaxOrder = 5

// Boxes returns up to 12 sizes, evenly spaced in their logarithm from 8 samples to an
// eighth of the series, or to its longest unbroken stretch. It fails unless they span two octaves.
func Boxes(x []float64) ([]int, error) {
	const smallest, count = 8, 12
	known, longest := 0, 0
	for from, to := range series.Stretches(x) {
		known, longest = known+to-from, max(longest, to-from)
	}
	largest := min(known/8, longest)
	if largest < 4*smallest {
		return nil, fmt.Errorf("there are %d samples, and at most %d in a row; the usual boxes need %d, and %d in a row", known, longest, 32*smallest, 4*smallest)
	}
	var boxes []int
	for _, size := range floats.LogSpan(make([]float64, count), smallest, float64(largest)) {
		boxes = append(boxes, int(math.Round(size)))
	}
	return slices.Compact(boxes), nil
}

// Analyse removes a polynomial of this degree from each box of each size, in samples.
func Analyse(x []float64, order int, boxes []int) (Result, error) {
	moments, err := series.Describe(x)
	if err = cmp.Or(param.Between("the order", order, 0, MaxOrder), err); err != nil {
		return Result{}, err
	}
	if len(boxes) < 2 || slices.Min(boxes) == slices.Max(boxes) {
		return Result{}, errors.New("a slope needs boxes of two sizes or more")
	}
	profile, sum, stretches := make([]float64, len(x)), 0.0, [][2]int{}
	for from, to := range series.Stretches(x) {
		stretches = append(stretches, [2]int{from, to})
		for t := from; t < to; t++ {
			sum += x[t] - moments.Mean
			profile[t] = sum
		}
	}
	r, logSizes, logs := Result{Boxes: slices.Clone(boxes)}, make([]float64, len(boxes)), make([]float64, len(boxes))
	for k, size := range boxes {
		if err := param.Between("the size of a box", size, order+2, max(len(x), order+2)); err != nil {
			return Result{}, err
		}
		trend, squares, samples := newTrend(size, order), 0.0, 0
		for _, s := range stretches {
			for from := s[0]; from+size <= s[1]; from += size {
				squares, samples = squares+trend.residual(profile[from:from+size]), samples+size
			}
		}
		fluctuation := math.Sqrt(squares / float64(samples))
		switch {
		case samples == 0:
			return Result{}, fmt.Errorf("no stretch of %d samples is free of missing values", size)
		case fluctuation < 1e-11*moments.Deviation:
			return Result{}, fmt.Errorf("in boxes of %d samples the trend leaves nothing but rounding", size)
		}
		r.Fluctuations, logSizes[k], logs[k] = append(r.Fluctuations, fluctuation), math.Log(float64(size)), math.Log(fluctuation)
	}
	intercept, slope := stat.LinearRegression(logSizes, logs, nil, false)
	r.Exponent, r.RSquared = slope, stat.RSquared(logSizes, logs, nil, intercept, slope)
	return r, nil
}

// A trend is the orthonormal polynomials on one size of box, from degree 1 up.
type trend struct {
	basis [][]float64
	rest  []float64
}

func newTrend(size, order int) trend {
	t := trend{rest: make([]float64, size)}
	previous := slices.Repeat([]float64{1}, size)
	for range order {
		p := make([]float64, size)
		for i := range p {
			p[i] = previous[i] * (float64(i) - float64(size-1)/2)
		}
		floats.AddConst(-stat.Mean(p, nil), p)
		for _, q := range t.basis {
			floats.AddScaled(p, -floats.Dot(p, q), q)
		}
		floats.Scale(1/floats.Norm(p, 2), p)
		t.basis, previous = append(t.basis, p), p
	}
	return t
}

// residual returns the sum of squares about the box's least-squares polynomial.
func (t trend) residual(box []float64) float64 {
	rest, mean := t.rest[:len(box)], floats.Sum(box)/float64(len(box))
	for i, v := range box {
		rest[i] = v - mean
	}
	for _, p := range t.basis {
		floats.AddScaled(rest, -floats.Dot(rest, p), p)
	}
	return floats.Dot(rest, rest)
}
