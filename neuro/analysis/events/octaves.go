package events

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// This file turns a channel into its power in octave bands, frame by frame.

// period is about that of band b, in samples.
func period(b int) int { return 4 << b }

// octaves returns the power of each band in frames of so many samples, a power
// of 2. The bands are those of a Laplacian pyramid (Burt and Adelson 1983): their
// filters are short and do not ring, so a burst's edges stay sharp. It overwrites
// values, and returns nil if they never change.
func octaves(values []float64, bands, frame int) [][]float32 {
	frames := len(values) / frame
	holes := holesIn(values)
	if !bridge(values) {
		return nil
	}
	low, high := floats.Min(values), floats.Max(values)
	if low == high {
		return nil
	}
	for t, v := range values { // so that any unit fits in 32 bits
		values[t] = (v/2 - low/2) / (high/2 - low/2)
	}
	power, smooth := make([][]float32, bands), make([]float64, len(values))
	for b := range power {
		power[b] = make([]float32, frames)
		blur(smooth[:len(values)], values)
		for f := range power[b] {
			from := min((f*frame+(1<<b)/2)>>b, len(values)-1)
			to, sum := min(from+max(frame>>b, 1), len(values)), 0.0
			for t := from; t < to; t++ {
				sum += (values[t] - smooth[t]) * (values[t] - smooth[t])
			}
			power[b][f] = float32(sum / float64(to-from))
		}
		// An edge leaks from fast bands into slow ones, for as far as their filters reach.
		reach, done := period(b)-period(0), 0
		for _, hole := range holes {
			for f := max((hole.from-reach+frame/2)/frame, done); f < min((hole.to+reach+frame/2)/frame, frames); f++ {
				power[b][f], done = float32(math.NaN()), f
			}
		}
		values = values[:(len(values)+1)/2]
		for t := range values {
			values[t] = smooth[2*t]
		}
	}
	return power
}

// holesIn returns both ends, and the runs of missing samples that are long enough to hide a burst.
func holesIn(values []float64) []run {
	const shortest = 8
	holes, from := []run{{0, 0}}, 0
	for t := range len(values) + 1 {
		if t == len(values) || series.Known(values[t]) {
			if t-from >= shortest || t == len(values) {
				holes = append(holes, run{from, t})
			}
			from = t + 1
		}
	}
	return holes
}

// bridge draws a line across each hole, as a step there would look like a burst
// to the filters. It reports whether there is any value.
func bridge(values []float64) bool {
	last := slices.IndexFunc(values, series.Known)
	if last < 0 {
		return false
	}
	for t := range last {
		values[t] = values[last]
	}
	for t := last + 1; t < len(values); t++ {
		if series.Known(values[t]) {
			if t > last+1 {
				floats.Span(values[last:t+1], values[last], values[t])
			}
			last = t
		}
	}
	for t := last + 1; t < len(values); t++ {
		values[t] = values[last]
	}
	return true
}

// blur applies the binomial filter 1 4 6 4 1. It leaves two samples at each end as they are.
func blur(dst, v []float64) {
	copy(dst, v)
	for t := 2; t < len(v)-2; t++ {
		dst[t] = (v[t-2] + v[t+2] + 4*(v[t-1]+v[t+1]) + 6*v[t]) / 16
	}
}

// mean is that of the frames that are not missing, or NaN if most are.
func mean(power []float32) float64 {
	sum, n := 0.0, 0
	for _, p := range power {
		if p >= 0 {
			sum, n = sum+float64(p), n+1
		}
	}
	if 2*n <= len(power) {
		return math.NaN()
	}
	return sum / float64(n)
}

// A background describes the mean power of quiet windows by its cube root,
// which for Gaussian noise is nearly normal (Wilson and Hilferty 1931).
type background struct {
	centre, spread float64
	// windows is how many it was measured from.
	windows int
}

// fewestWindows is the number below which a background cannot be measured.
const fewestWindows = 24

// measureBackground starts from the quietest two fifths of the windows, and takes in
// louder ones for as long as they fit. So bursts may fill up to about half of the time.
func measureBackground(power []float32, window int) (bg background, ok bool) {
	const most, clip = 2000, 2.6
	var roots []float64
	for from, step := 0, max(window/2, len(power)/most, 1); from+window <= len(power); from += step {
		if p := mean(power[from : from+window]); p >= 0 {
			roots = append(roots, math.Cbrt(p))
		}
	}
	if len(roots) < fewestWindows {
		return bg, false
	}
	slices.Sort(roots)
	for kept := 2 * len(roots) / 5; kept > bg.windows; {
		bg = background{roots[kept/2], (roots[kept*9/10] - roots[kept/10]) / 2.52, kept}
		// The margin keeps a chance gap among few windows from stopping it early.
		limit := bg.centre + (clip+6/math.Sqrt(float64(kept)))*bg.spread
		kept, _ = slices.BinarySearch(roots, limit)
	}
	return bg, true
}

// level returns the power that lies so many deviations above the centre.
func (bg background) level(deviations float64) float64 {
	root := bg.centre + deviations*bg.spread
	return root * root * root
}

// mean returns the mean power.
func (bg background) mean() float64 {
	return bg.centre * (bg.centre*bg.centre + 3*bg.spread*bg.spread)
}
