package basins

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Counts returns the matrix whose cell (a, b) is the number of departures from
// basin a that led to basin b. With no basins, it is empty.
func (it *Itinerary) Counts() *mat.Dense {
	n := it.Basins.Len()
	if n == 0 {
		return &mat.Dense{}
	}
	counts := mat.NewDense(n, n, nil)
	for i := 1; i < len(it.Visits); i++ {
		counts.RawRowView(it.Visits[i-1].Basin)[it.Visits[i].Basin]++
	}
	return counts
}

// Probabilities returns the matrix whose cell (a, b) is the share of departures
// from basin a that led to basin b. A basin that was never left has a row of
// zeros. With no visits, the matrix is empty.
func (it *Itinerary) Probabilities() *mat.Dense {
	p := it.Counts()
	for a := range it.Basins.Len() {
		floats.Scale(1/max(floats.Sum(p.RawRowView(a)), 1), p.RawRowView(a))
	}
	return p
}

// Agreement is the share of a's transitions that b would be expected to make
// too: the mean, over them, of b's probability for the same step, which is 0
// from a basin that b never left. It is NaN if a has no transitions.
//
// Both must come from [Among], with the same patterns. Two runs of one system
// agree fully only if it is deterministic, so judge a change by how far it
// lowers the agreement from that.
func Agreement(a, b *Itinerary) (float64, error) {
	if err := sameBasins(a, b); err != nil {
		return 0, err
	}
	if len(a.Visits) < 2 {
		return math.NaN(), nil
	}
	p, sum := b.Probabilities(), 0.0
	for i := 1; i < len(a.Visits); i++ {
		sum += p.At(a.Visits[i-1].Basin, a.Visits[i].Basin)
	}
	return sum / float64(len(a.Visits)-1), nil
}

func sameBasins(a, b *Itinerary) error {
	if a.Basins.Len() != b.Basins.Len() || !floats.Equal(a.Basins.Data, b.Basins.Data) {
		return fmt.Errorf("the itineraries have different basins, %d and %d of them; make them with Among, from the same patterns", a.Basins.Len(), b.Basins.Len())
	}
	return nil
}

// Crossings times each change of basin in x, the trajectory that the itinerary
// was found in. Along the line between the two visits' centres, it counts the
// samples from the last within margin of the start to the first within margin of
// the end, as shares of the way. At 0.1 that is the usual rise time, 10% to 90%.
//
// [Itinerary.Transitions] can be short for a slow drift too, which [Find] cuts
// into visits that touch. These cannot.
func (it *Itinerary) Crossings(x *neuro.Trajectory, margin float64) (lengths []float64, err error) {
	if err := param.Between("the margin", margin, 0.001, 0.499); err != nil {
		return nil, err
	}
	if x.Len() != it.Samples || x.Width() != it.Centres.Width() {
		return nil, fmt.Errorf("the trajectory has %d samples of %d channels, and the itinerary was found in %d of %d", x.Len(), x.Width(), it.Samples, it.Centres.Width())
	}
	way := make([]float64, x.Width())
	for i := 1; i < len(it.Visits); i++ {
		if it.Visits[i-1].Basin == it.Visits[i].Basin {
			continue
		}
		floats.SubTo(way, it.Centres.Row(i), it.Centres.Row(i-1))
		origin, length, left := floats.Dot(it.Centres.Row(i-1), way), floats.Dot(way, way), -1
		for t := it.Visits[i-1].From; t < it.Visits[i].To; t++ {
			if share := (floats.Dot(x.Row(t), way) - origin) / length; share <= margin {
				left = t
			} else if share >= 1-margin && left >= 0 && t >= it.Visits[i].From {
				lengths = append(lengths, float64(t-left))
				break
			}
		}
	}
	return lengths, nil
}
