package basins

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
)

// A Visit is one stay in a basin, from sample From to sample To−1.
type Visit struct {
	From, To int
	// Basin numbers the basins in the order that they are first reached.
	Basin int
}

// An Itinerary is the visits of one trajectory, in order.
type Itinerary struct {
	Visits []Visit
	// Centres has the mean state of each visit in a row: the paper's prototypes.
	Centres *neuro.Trajectory
	// Basins has a row for each distinct basin: the centre of the first visit to it.
	Basins *neuro.Trajectory
	// Samples is the trajectory's length.
	Samples int
}

func (it *Itinerary) group(radius float64) {
	it.Basins = neuro.New(0, it.Centres.Names...)
	for v := range it.Visits {
		centre, basin, nearest := it.Centres.Row(v), it.Basins.Len(), radius
		for b := range it.Basins.Len() {
			if d := floats.Distance(centre, it.Basins.Row(b), 2); d <= nearest {
				basin, nearest = b, d
			}
		}
		if it.Visits[v].Basin = basin; basin == it.Basins.Len() {
			it.Basins.Data = append(it.Basins.Data, centre...)
		}
	}
}

// Dwells returns the length of each visit in samples, leaving out a last one
// that the end of the trajectory cuts short.
func (it *Itinerary) Dwells() (lengths []float64) {
	for _, v := range it.Visits {
		if v.To < it.Samples {
			lengths = append(lengths, float64(v.To-v.From))
		}
	}
	return lengths
}

// Transitions returns the number of samples between each visit and the next.
func (it *Itinerary) Transitions() (lengths []float64) {
	for i := 1; i < len(it.Visits); i++ {
		lengths = append(lengths, float64(it.Visits[i].From-it.Visits[i-1].To))
	}
	return lengths
}

// Occupancy returns the share of the samples that belong to a visit.
func (it *Itinerary) Occupancy() float64 {
	inside := 0
	for _, v := range it.Visits {
		inside += v.To - v.From
	}
	return float64(inside) / float64(it.Samples)
}

// Revisits counts the visits to a basin that had been reached before.
func (it *Itinerary) Revisits() int { return len(it.Visits) - it.Basins.Len() }

// Probabilities returns the matrix whose cell (a, b) is the share of departures
// from basin a that led to basin b. A basin that was never left has a row of
// zeros. With no visits, the matrix is empty.
func (it *Itinerary) Probabilities() *mat.Dense {
	n := it.Basins.Len()
	if n == 0 {
		return &mat.Dense{}
	}
	p := mat.NewDense(n, n, nil)
	for i := 1; i < len(it.Visits); i++ {
		p.RawRowView(it.Visits[i-1].Basin)[it.Visits[i].Basin]++
	}
	for a := range n {
		floats.Scale(1/max(floats.Sum(p.RawRowView(a)), 1), p.RawRowView(a))
	}
	return p
}

// Names names each visit after the pattern that its centre is most like. One
// whose cosine is not above minCosine is spurious, and gets "~" before the name.
func (it *Itinerary) Names(patterns *neuro.Trajectory, names []string, minCosine float64) ([]string, error) {
	if len(names) != patterns.Len() {
		return nil, fmt.Errorf("%d names were given for %d patterns", len(names), patterns.Len())
	}
	matches, err := Nearest(it.Centres, patterns)
	labels := make([]string, len(matches))
	for i, m := range matches {
		if labels[i] = names[m.Pattern]; m.Cosine <= minCosine {
			labels[i] = "~" + labels[i]
		}
	}
	return labels, err
}
