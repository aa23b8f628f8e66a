// Package nearest finds a state's Euclidean neighbours, with a k-d tree.
//
// Of two that are equally near it takes the earlier. gonum's tree splits at
// random, and so would choose differently from run to run in quantised data.
package nearest

import (
	"math"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/order"
)

// A Tree holds some of a trajectory's states. Goroutines may search it at the same time.
type Tree struct {
	x *neuro.Trajectory
	// samples and states are in the order of the leaves.
	samples []int32
	states  []float64
	// splits has node k's children at 2k+1 and 2k+2.
	splits []split
}

type split struct {
	axis int
	at   float64
}

const leafSize = 24

// New returns the tree of these samples, whose states must be finite.
func New(x *neuro.Trajectory, samples []int) *Tree {
	t := &Tree{x: x, samples: make([]int32, len(samples)), splits: make([]split, 4*len(samples)/leafSize+1)}
	for i, s := range samples {
		t.samples[i] = int32(s)
	}
	t.divide(0, t.samples, new(order.Sorter), make([]float64, len(samples)), make([]int32, len(samples)))
	for _, s := range t.samples {
		t.states = append(t.states, x.Row(int(s))...)
	}
	return t
}

func (t *Tree) divide(node int, samples []int32, sorter *order.Sorter, values []float64, before []int32) {
	if len(samples) <= leafSize {
		return
	}
	axis, widest, dim := 0, -1.0, t.x.Width()
	for c := range dim {
		low, high := math.Inf(1), math.Inf(-1)
		for i := 0; i < len(samples); i += len(samples)/32 + 1 {
			v := t.x.Data[int(samples[i])*dim+c]
			low, high = min(low, v), max(high, v)
		}
		if high-low > widest {
			axis, widest = c, high-low
		}
	}
	values, before = values[:len(samples)], before[:len(samples)]
	for i, s := range samples {
		values[i], before[i] = t.x.Data[int(s)*dim+axis], s
	}
	for i, place := range sorter.Of(values) {
		samples[i] = before[place]
	}
	half := len(samples) / 2
	t.splits[node] = split{axis, t.x.At(int(samples[half]), axis)}
	t.divide(2*node+1, samples[:half], sorter, values, before)
	t.divide(2*node+2, samples[half:], sorter, values, before)
}

// A Neighbour is a sample, and the square of its distance.
type Neighbour struct {
	Sample  int
	Squared float64
}

// A Query asks for the Count nearest states that are at least Apart samples
// away, and whose squared distance is at least Beyond.
type Query struct {
	Count, Apart int
	Beyond       float64
}

// Near returns the neighbours of one sample, the nearest first. There may be fewer than were asked for.
func (t *Tree) Near(sample int, q Query) []Neighbour {
	s := search{Tree: t, Query: q, sample: sample, state: t.x.Row(sample), reach: math.Inf(1), found: make([]Neighbour, 0, q.Count+1), off: make([]float64, t.x.Width())}
	s.visit(0, 0, len(t.samples), 0)
	return s.found
}

type search struct {
	*Tree
	Query
	sample int
	state  []float64
	found  []Neighbour
	// reach is the squared distance that a state must not exceed.
	reach float64
	// off is the square of how far the present cell lies from the state, along each axis.
	off []float64
}

func (s *search) visit(node, from, to int, toCell float64) {
	if to-from <= leafSize {
		s.scan(from, to)
		return
	}
	cut, half := s.splits[node], from+(to-from)/2
	near, far, d := [3]int{2*node + 1, from, half}, [3]int{2*node + 2, half, to}, s.state[cut.axis]-cut.at
	if d > 0 {
		near, far = far, near
	}
	s.visit(near[0], near[1], near[2], toCell)
	was := s.off[cut.axis]
	// The margin keeps rounding from hiding a tie.
	if toCell += d*d - was; toCell*(1-1e-9) <= s.reach {
		s.off[cut.axis] = d * d
		s.visit(far[0], far[1], far[2], toCell)
		s.off[cut.axis] = was
	}
}

func (s *search) scan(from, to int) {
	state := s.state
	states := s.states[from*len(state) : to*len(state)]
	for i := from; i < to; i++ {
		squared := 0.0
		for c, v := range states[:len(state)] {
			squared += float64((v - state[c]) * (v - state[c]))
		}
		if states = states[len(state):]; squared <= s.reach {
			s.offer(Neighbour{int(s.samples[i]), squared})
		}
	}
}

func (s *search) offer(n Neighbour) {
	if n.Squared < s.Beyond || max(n.Sample-s.sample, s.sample-n.Sample) < s.Apart {
		return
	}
	at := len(s.found)
	s.found = append(s.found, n)
	for ; at > 0 && (n.Squared < s.found[at-1].Squared || n.Squared == s.found[at-1].Squared && n.Sample < s.found[at-1].Sample); at-- {
		s.found[at] = s.found[at-1]
	}
	if s.found[at] = n; len(s.found) >= s.Count {
		s.found, s.reach = s.found[:s.Count], s.found[s.Count-1].Squared
	}
}
