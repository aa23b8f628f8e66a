package embedding

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// A DelayChoice is a suggested delay, with the evidence for it.
type DelayChoice struct {
	// Delay is in samples.
	Delay int
	// Information[τ] is the mutual information, in nats, between samples τ apart.
	Information []float64
	// Rule says in words how Delay was read from the curve.
	Rule string
}

// SuggestDelay returns the first minimum of the series' mutual information with
// its own past (Fraser and Swinney 1986, doi:10.1103/PhysRevA.33.1134), looking
// up to maxDelay samples back, or a quarter of the series if that is less.
// Where the curve only levels off, it takes the start of the level. Where it
// decays into the noise of counting, as for maps, it takes the first delay at
// which it has fallen to 1/e. Pairs with a NaN are left out.
func SuggestDelay(x []float64, maxDelay int) (DelayChoice, error) {
	if maxDelay < 1 {
		return DelayChoice{}, fmt.Errorf("the longest delay is %d; it must be 1 or more", maxDelay)
	}
	values, _, err := known(x)
	if err != nil {
		return DelayChoice{}, err
	}
	// Bins of equal counts keep one artefact from squeezing the rest into a single bin.
	slices.Sort(values)
	bins := min(max(int(math.Sqrt(float64(len(values))/20)), 4), 16)
	symbols := make([]int, len(x))
	for t, v := range x {
		rank, _ := slices.BinarySearch(values, v)
		if symbols[t] = rank * bins / len(values); !series.Known(v) {
			symbols[t] = -1
		}
	}
	curve := make([]float64, min(maxDelay, len(x)/4)+1)
	for lag := range curve {
		curve[lag] = information(symbols, bins, lag)
	}

	// Independent samples show this much information, from counting alone. A
	// minimum down there is noise.
	floor := float64((bins-1)*(bins-1)) / 2 / float64(len(values))
	for lag := 1; lag+1 < len(curve) && curve[lag] > 2*floor; lag++ {
		if curve[lag] > floats.Min(curve[lag:min(lag+2+lag/4, len(curve))]) {
			continue
		}
		// On a curve that only levels off, chance places the minimum.
		if level := curve[lag] + curve[0]/50; floats.Max(curve[lag:]) < level {
			first := slices.IndexFunc(curve, func(v float64) bool { return v < level })
			return DelayChoice{max(first, 1), curve, "where the mutual information levels off"}, nil
		}
		return DelayChoice{lag, curve, "the first minimum of the mutual information"}, nil
	}
	// A rhythm's curve can reach that floor at a quarter of a cycle, and then rises again, as a mere decay never does.
	if lag := slices.IndexFunc(curve, func(v float64) bool { return v <= 2*floor }); lag > 0 && floats.Max(curve[lag:]) > 7*floor+curve[0]/50 {
		for curve[lag+1] < curve[lag] {
			lag++
		}
		return DelayChoice{lag, curve, "the first minimum of the mutual information"}, nil
	}
	// Noise on a slow signal costs information at the first step alone, so the fall is counted from after it.
	start := curve[0]
	if len(curve) > 2 && curve[1] > 10*floor && curve[1] < curve[0]/2 && curve[2] > 0.8*curve[1] {
		start = curve[1]
	}
	if lag := slices.IndexFunc(curve, func(v float64) bool { return v < start/math.E }); lag > 0 {
		return DelayChoice{lag, curve, "where the mutual information has fallen to 1/e, as it has no clear minimum"}, nil
	}
	return DelayChoice{len(curve) - 1, curve, "the longest delay tried, as the mutual information is still high there"}, nil
}

func information(symbols []int, bins, lag int) float64 {
	joint, past, present := make([]float64, bins*bins), make([]float64, bins), make([]float64, bins)
	for t, b := range symbols[lag:] {
		if a := symbols[t]; a >= 0 && b >= 0 {
			joint[a*bins+b]++
			past[a]++
			present[b]++
		}
	}
	entropy := func(counts []float64) float64 {
		floats.Scale(1/max(floats.Sum(counts), 1), counts)
		return stat.Entropy(counts)
	}
	return entropy(past) + entropy(present) - entropy(joint)
}
