package embedding

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro/internal/series"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A DimensionChoice is a suggested dimension, with the evidence for it.
type DimensionChoice struct {
	// Dimension is the first whose share is within 2% of the lowest.
	Dimension int
	// False[d−1] is the share of nearest neighbours in d dimensions that are false.
	False []float64
	// Unfolds reports whether the share fell under 2%. For noise and most EEG it does not.
	Unfolds bool
}

const (
	fewFalse = 0.02
	// A neighbour is false if the next coordinate parts it by more than
	// maxStretch times its distance, or leaves it maxSpread deviations away.
	maxStretch = 15
	maxSpread  = 2
	// The share is estimated from this many states, spread over the series.
	probes = 500
)

// SuggestDimension returns the dimension at which false nearest neighbours
// vanish (Kennel, Brown and Abarbanel 1992, doi:10.1103/PhysRevA.45.3403). It
// tries up to maxDim, or as many as span half of the series. Neighbours are
// more than one delay apart in time, and states with a NaN are left out.
func SuggestDimension(ctx context.Context, x []float64, delay, maxDim int) (DimensionChoice, error) {
	_, sd, err := known(x)
	if err != nil {
		return DimensionChoice{}, err
	}
	if maxDim < 1 || delay < 1 || delay > len(x)/4 {
		return DimensionChoice{}, fmt.Errorf("the delay is %d and the largest dimension %d; the delay must be from 1 to %d, and the dimension 1 or more", delay, maxDim, len(x)/4)
	}
	maxDim = min(maxDim, len(x)/2/delay)
	n := len(x) - maxDim*delay
	count := min(n, probes)
	verdicts, err := sweep.Map(ctx, count, func(p int) ([]bool, error) {
		return falseNeighbours(x, p*n/count, delay, maxDim, sd), nil
	})
	if err != nil {
		return DimensionChoice{}, err
	}
	verdicts = slices.DeleteFunc(verdicts, func(v []bool) bool { return v == nil })
	if len(verdicts) == 0 {
		return DimensionChoice{}, fmt.Errorf("no stretch of %d samples is free of missing values; lower the delay or the largest dimension", maxDim*delay+1)
	}
	shares := make([]float64, maxDim)
	for _, verdict := range verdicts {
		for d, isFalse := range verdict {
			if isFalse {
				shares[d]++
			}
		}
	}
	floats.Scale(1/float64(len(verdicts)), shares)
	lowest := floats.Min(shares)
	level := slices.IndexFunc(shares, func(s float64) bool { return s < lowest+fewFalse })
	return DimensionChoice{Dimension: level + 1, False: shares, Unfolds: lowest < fewFalse}, nil
}

// falseNeighbours judges the nearest neighbour of state i in each dimension.
// It returns nil if missing values leave none.
func falseNeighbours(x []float64, i, delay, maxDim int, sd float64) []bool {
	nearest, next := slices.Repeat([]float64{math.Inf(1)}, maxDim), make([]float64, maxDim)
	// Exact repeats, in periodic or quantised data, must not divide by zero.
	tiny := 1e-18 * sd * sd
	for j := range len(x) - maxDim*delay {
		if max(i-j, j-i) <= delay {
			continue
		}
		squared := (x[i] - x[j]) * (x[i] - x[j])
		for d := range maxDim {
			step := x[i+(d+1)*delay] - x[j+(d+1)*delay]
			if squared < nearest[d] && series.Known(step) {
				nearest[d], next[d] = squared, step*step
			}
			squared += step * step
		}
	}
	if math.IsInf(nearest[maxDim-1], 1) {
		return nil
	}
	verdict := make([]bool, maxDim)
	for d := range verdict {
		verdict[d] = next[d] > maxStretch*maxStretch*max(nearest[d], tiny) || nearest[d]+next[d] > maxSpread*maxSpread*sd*sd
	}
	return verdict
}
