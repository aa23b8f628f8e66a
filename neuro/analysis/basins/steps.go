package basins

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
)

// Len returns the visit's length in samples.
func (v Visit) Len() int { return v.To - v.From }

// Longest returns the first of the longest visits, and whether there is any.
func (it *Itinerary) Longest() (Visit, bool) {
	if len(it.Visits) == 0 {
		return Visit{}, false
	}
	return slices.MaxFunc(it.Visits, func(a, b Visit) int { return cmp.Compare(a.Len(), b.Len()) }), true
}

// Since returns the visits from the first to this basin onwards, and none if it is never reached.
// They share the itinerary's storage.
func (it *Itinerary) Since(basin int) []Visit {
	if first := slices.IndexFunc(it.Visits, func(v Visit) bool { return v.Basin == basin }); first >= 0 {
		return slices.Clip(it.Visits[first:])
	}
	return nil
}

// Route returns the basin of each visit.
func (it *Itinerary) Route() []int {
	route := make([]int, len(it.Visits))
	for i, v := range it.Visits {
		route[i] = v.Basin
	}
	return route
}

// Jumps returns the Euclidean distance from the centre of each visit to that of the next.
func (it *Itinerary) Jumps() (lengths []float64) {
	for v := 1; v < len(it.Visits); v++ {
		lengths = append(lengths, floats.Distance(it.Centres.Row(v-1), it.Centres.Row(v), 2))
	}
	return lengths
}

// BasinNames is [Itinerary.Names] for the distinct basins. Since several can be most
// like one pattern, each name starts with the basin's number, counted from 1.
func (it *Itinerary) BasinNames(patterns *neuro.Trajectory, names []string, minCosine float64) ([]string, error) {
	labels, err := (&Itinerary{Centres: it.Basins}).Names(patterns, names, minCosine)
	for b, label := range labels {
		labels[b] = fmt.Sprint(b+1, " ", label)
	}
	return labels, err
}

// Pool adds up the [Itinerary.Counts] of several runs. All must come from [Among], with the same patterns.
func Pool(runs ...*Itinerary) (*mat.Dense, error) {
	if len(runs) == 0 {
		return nil, errors.New("there are no itineraries to pool")
	}
	sum := runs[0].Counts()
	for _, it := range runs[1:] {
		if err := sameBasins(runs[0], it); err != nil {
			return nil, err
		}
		floats.Add(sum.RawMatrix().Data, it.Counts().RawMatrix().Data)
	}
	return sum, nil
}
