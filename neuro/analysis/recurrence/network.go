package recurrence

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/bits"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Network has the states as its nodes, and a link between two that recur
// (Donner et al. 2010, doi:10.1088/1367-2630/12/3/033025). No node is linked to
// itself, and a state with a missing value is no node.
type Network struct {
	Nodes int
	// Triples counts the pairs of links that share a node.
	Links, Triangles, Triples int64
}

// MaxNodes is the most states that [NewNetwork] takes. It holds a bit for each pair: 100 MB.
const MaxNodes = 40_000

// NewNetwork links the states of x whose distance is strictly below the threshold.
func NewNetwork(ctx context.Context, x *neuro.Trajectory, metric Metric, threshold float64) (Network, error) {
	if err := cmp.Or(metric.check(), param.Between("the number of states", x.Len(), 1, MaxNodes), param.Positive("the threshold", threshold)); err != nil {
		return Network{}, err
	}
	// No count depends on the order of the nodes, and sorted ones have short rows.
	limit, m := metric.limit(threshold), newMeter(ctx)
	s := newCensus(newSpace(x, metric, fastest()), 1).near(limit)
	// later[i] has the links from i to later nodes, from the word that holds i.
	later := make([][]uint64, len(s.order))
	m.begin(0.05, s.work())
	if err := s.eachRow(m, func(int) (*batch, func(int, []uint64)) {
		return s.newBatch(limit, limit), func(i int, row []uint64) { later[i] = slices.Clone(row) }
	}); err != nil {
		return Network{}, err
	}
	work, total := make([]int64, len(later)), int64(0)
	for i, row := range later {
		work[i] = ones(row) * int64(len(row))
		total += work[i]
	}
	m.begin(1, total)
	n, degrees := Network{Nodes: len(later)}, make([]int64, len(later))
	for i, row := range later {
		for w, word := range row {
			for ; word != 0; word &= word - 1 {
				j := (i/wordBits+w)*wordBits + bits.TrailingZeros64(word)
				degrees[i]++
				degrees[j]++
				n.Links, n.Triangles = n.Links+1, n.Triangles+shared(row[w:], later[j])
			}
		}
		if err := m.add(work[i]); err != nil {
			return Network{}, err
		}
	}
	for _, k := range degrees {
		n.Triples += k * (k - 1) / 2
	}
	return n, m.finish()
}

func shared(a, b []uint64) int64 {
	count := 0
	for w, word := range b[:len(a)] {
		count += bits.OnesCount64(word & a[w])
	}
	return int64(count)
}

// Transitivity is the share of the triples that a third link closes. That is
// not the mean of the nodes' clustering coefficients. It is NaN with no triples.
func (n Network) Transitivity() float64 { return 3 * float64(n.Triangles) / float64(n.Triples) }

// ClosePairs counts, for each radius, the pairs of states whose distance is strictly below it, and then
// all the pairs. Both leave out states with a missing value, and pairs under theiler samples apart.
func ClosePairs(ctx context.Context, x *neuro.Trajectory, metric Metric, theiler int, radii ...float64) (near []int64, pairs int64, err error) {
	if err := cmp.Or(metric.check(), param.Between("the number of states", x.Len(), 1, MaxStates), param.AtLeast("the Theiler window", theiler, 0)); err != nil {
		return nil, 0, err
	}
	for _, radius := range radii {
		if !(radius > 0) || math.IsInf(radius, 1) {
			return nil, 0, fmt.Errorf("a radius is %g; it must be above 0", radius)
		}
	}
	// A caller that counts for many windows has its own progress to report.
	c, m := newCensus(newSpace(x, metric, fastest()), theiler), newMeter(sweep.WithProgress(ctx, nil))
	near = make([]int64, len(radii))
	for k, radius := range radii {
		limit := metric.limit(radius)
		found, err := c.pass(m, func(float64) float64 { return 0 }, limit, limit, 0)
		if err != nil {
			return nil, 0, err
		}
		near[k] = found.under
	}
	return near, c.all, nil
}
