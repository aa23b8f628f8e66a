package lyapunov

import (
	"math/bits"

	"gonum.org/v1/gonum/spatial/kdtree"

	"github.com/neurolab-go/neurolab/neuro"
)

// A ballIndex finds the samples of a trajectory that lie near one of them. It is
// a k-d tree laid out in order, with the median of each range at its middle. A
// laminar point can have a third of a long run as its neighbours, and gonum's
// tree, with a node and an interface call for each, took most of the time.
type ballIndex struct {
	x       *neuro.Trajectory
	samples []int
	states  []float64 // the samples' states, in the tree's order
}

// leaf is the size of a range that is scanned and not split.
const leaf = 32

func newBallIndex(x *neuro.Trajectory, include func(t int) bool) *ballIndex {
	b := &ballIndex{x: x}
	for t := range x.Len() {
		if include(t) {
			b.samples, b.states = append(b.samples, t), append(b.states, x.Row(t)...)
		}
	}
	b.split(0, len(b.samples), 0)
	return b
}

func (b *ballIndex) state(i int) []float64 { return b.states[i*b.x.Width():][:b.x.Width()] }

func (b *ballIndex) split(from, to, depth int) {
	if to-from <= leaf {
		return
	}
	middle := (from + to) / 2
	kdtree.Select(alongChannel{b, from, to, depth % b.x.Width()}, middle-from)
	b.split(from, middle, depth+1)
	b.split(middle+1, to, depth+1)
}

// within returns the other samples nearer to sample t than the radius, in order of time.
func (b *ballIndex) within(t int, radius float64) []int {
	centre, near := b.x.Row(t), make([]uint64, b.x.Len()/64+1)
	scan := func(from, to int) {
		for i := from; i < to; i++ {
			squared := 0.0
			for c, v := range b.state(i) {
				squared += (v - centre[c]) * (v - centre[c])
			}
			if other := b.samples[i]; squared < radius*radius && other != t {
				near[other/64] |= 1 << (other % 64)
			}
		}
	}
	var visit func(from, to, depth int)
	visit = func(from, to, depth int) {
		if to-from <= leaf {
			scan(from, to)
			return
		}
		middle, c := (from+to)/2, depth%len(centre)
		scan(middle, middle+1)
		if centre[c]-radius <= b.state(middle)[c] {
			visit(from, middle, depth+1)
		}
		if centre[c]+radius >= b.state(middle)[c] {
			visit(middle+1, to, depth+1)
		}
	}
	visit(0, len(b.samples), 0)
	var found []int
	for k, word := range near {
		for ; word != 0; word &= word - 1 {
			found = append(found, 64*k+bits.TrailingZeros64(word))
		}
	}
	return found
}

// alongChannel is a range of the index as gonum's selection wants it.
type alongChannel struct {
	*ballIndex
	from, to, channel int
}

func (a alongChannel) Len() int { return a.to - a.from }

// Less breaks ties by time, so that equal states still split evenly.
func (a alongChannel) Less(i, j int) bool {
	u, v := a.state(a.from + i)[a.channel], a.state(a.from + j)[a.channel]
	return u < v || u == v && a.samples[a.from+i] < a.samples[a.from+j]
}

func (a alongChannel) Swap(i, j int) {
	i, j = a.from+i, a.from+j
	a.samples[i], a.samples[j] = a.samples[j], a.samples[i]
	for c, u, v := 0, a.state(i), a.state(j); c < len(u); c++ {
		u[c], v[c] = v[c], u[c]
	}
}

func (a alongChannel) Slice(start, end int) kdtree.SortSlicer {
	return alongChannel{a.ballIndex, a.from + start, a.from + end, a.channel}
}
