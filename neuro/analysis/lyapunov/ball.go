package lyapunov

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/spatial/kdtree"

	"github.com/neurolab-go/neurolab/neuro"
)

// A ballIndex finds the samples of a trajectory that lie near one of them.
type ballIndex struct {
	x    *neuro.Trajectory
	tree *kdtree.Tree
}

func newBallIndex(x *neuro.Trajectory, include func(t int) bool) ballIndex {
	var all sites
	for t := range x.Len() {
		if include(t) {
			all = append(all, &site{t, x.Row(t)})
		}
	}
	return ballIndex{x, kdtree.New(all, false)}
}

// within returns the other samples nearer to sample t than the radius. They are
// in order of time, since the tree's shape is random and sums over them must not be.
func (b ballIndex) within(t int, radius float64) []int {
	centre := kdtree.Point(b.x.Row(t))
	low, high := slices.Clone(centre), slices.Clone(centre)
	floats.AddConst(-radius, low)
	floats.AddConst(radius, high)
	var found []int
	b.tree.DoBounded(&kdtree.Bounding{Min: &site{state: low}, Max: &site{state: high}}, func(c kdtree.Comparable, _ *kdtree.Bounding, _ int) bool {
		if s := c.(*site); s.t != t && floats.Distance(s.state, centre, 2) < radius {
			found = append(found, s.t)
		}
		return false
	})
	slices.Sort(found)
	return found
}

// A site is a sample as gonum's k-d tree wants it.
type site struct {
	t     int
	state kdtree.Point
}

func (s *site) Compare(c kdtree.Comparable, d kdtree.Dim) float64 {
	return s.state[d] - c.(*site).state[d]
}
func (s *site) Dims() int                            { return len(s.state) }
func (s *site) Distance(c kdtree.Comparable) float64 { return s.state.Distance(c.(*site).state) }

type sites []*site

func (s sites) Index(i int) kdtree.Comparable         { return s[i] }
func (s sites) Len() int                              { return len(s) }
func (s sites) Slice(start, end int) kdtree.Interface { return s[start:end] }

// Pivot sorts, where selection would do, so that equal states still split evenly.
func (s sites) Pivot(d kdtree.Dim) int {
	slices.SortFunc(s, func(a, b *site) int { return cmp.Compare(a.state[d], b.state[d]) })
	return len(s) / 2
}
