package spec

import (
	"math"
	"slices"
)

// A Raster is a matrix drawn as a picture, or several of them as a film.
type Raster struct {
	Rows, Cols int
	// Values runs along each row, then down the rows, then through the frames.
	Values Values
	// Times has the time of each frame. It is empty for a still picture.
	Times Values
	// X and Y are the outer edges. Row 0 lies at Y.Min.
	X, Y Range
}

// Frame returns the values of the last frame at or before time t.
func (r *Raster) Frame(t float64) Values {
	k, exact := slices.BinarySearch(r.Times, t)
	if !exact {
		k = max(k-1, 0)
	}
	return r.Values[k*r.Rows*r.Cols:][:r.Rows*r.Cols]
}

// Average returns a rows × cols matrix as outRows × outCols means of its
// blocks. Every cell counts, save the missing; a block of those is missing.
func Average(rows, cols, outRows, outCols int, at func(i, j int) float64) Values {
	out := make(Values, outRows*outCols)
	counts := make([]float64, outCols)
	target := make([]int, cols)
	for j := range target {
		target[j] = j * outCols / cols
	}
	for i, block := 0, 0; block < outRows; block++ {
		sums := out[block*outCols:][:outCols]
		clear(counts)
		for ; i < rows && i*outRows/rows == block; i++ {
			for j, k := range target {
				if v := at(i, j); finite(v) {
					sums[k] += v
					counts[k]++
				}
			}
		}
		for k, n := range counts {
			if sums[k] /= n; n == 0 {
				sums[k] = math.NaN()
			}
		}
	}
	return out
}

// halved returns a still picture with half as many cells along each long side.
func (r *Raster) halved() *Raster {
	const long = 250
	h := *r
	if r.Rows > long {
		h.Rows = (r.Rows + 1) / 2
	}
	if r.Cols > long {
		h.Cols = (r.Cols + 1) / 2
	}
	h.Values = Average(r.Rows, r.Cols, h.Rows, h.Cols, func(i, j int) float64 { return r.Values[i*r.Cols+j] })
	return &h
}
