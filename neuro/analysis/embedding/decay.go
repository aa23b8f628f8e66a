package embedding

import (
	"math"

	"github.com/neurolab-go/neurolab/neuro/internal/order"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// Decay returns the first lag at which the series' ranks correlate by under 1/e, or a fiftieth of its length if that
// is less. For a rhythm that is about a fifth of a cycle. As a delay it is cruder than [SuggestDelay]'s, but it is
// quick, and is the same for a series, its surrogates and any rising distortion of it.
func Decay(x []float64) int {
	places, ranks := order.Of(x), make([]float64, len(x))
	for from, to := range order.Ties(x, places) {
		for _, t := range places[from:to] {
			ranks[t] = float64(from+to-len(places)) / 2
		}
	}
	lag := 1
	for longest := len(x) / 50; lag < longest; lag = min(lag+1+lag/20, longest) {
		product, square := 0.0, 0.0
		for t, later := range ranks[lag:] {
			if series.Known(x[t+lag]) {
				product, square = product+ranks[t]*later, square+ranks[t]*ranks[t]
			}
		}
		if !(product > square/math.E) {
			break
		}
	}
	return lag
}
