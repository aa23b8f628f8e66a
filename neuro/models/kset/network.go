// Package kset is Freeman's hierarchy of neural populations, K0 to KIV, as
// Kozma and Freeman describe it (2009, doi:10.1016/j.neunet.2009.03.019).
//
// Every level is a [Network] of named populations and delayed links, so levels
// can be joined and rewired. Times are in ms; recorded trajectories, like all
// others, count in seconds. The paper gives a, b, q and the step. Every gain,
// weight and delay here is ours.
package kset

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Network is populations of K0 nodes, each of which follows
//
//	x″ = ab(F − x) − (a + b)x′,   F = input + noise + Σ weight·Q(source's x, delayed)
//
// The paper's Eq. 1 is printed with a and b as time constants, and its Eq. 2
// with a misplaced bracket: see [Q].
type Network struct {
	Populations []Population
	Links       []Link
	A, B        float64 // the rates a and b, per ms
	Arousal     float64 // q
	Step        float64 // in ms
}

// A Population is a row of nodes with one name.
type Population struct {
	Name string
	Size int
	// Kick is the range, either side of 0, of the nodes' random first values.
	// A network that starts at 0 with no input never moves.
	Kick float64
	// Noise is the standard deviation of a Gaussian input to each node, drawn
	// once a step. It is stated for a step of 0.5 ms and scaled for others.
	Noise float64
}

// A Spread says which nodes of a source reach each node of a target.
type Spread int

// The spreads.
const (
	OneToOne Spread = iota // the node in the same place
	Mean                   // the mean over all of them
	Others                 // the mean over all but the node in the same place
	Weighted               // a sum weighted by the link's Matrix
)

// A Link carries Q of one population to another.
type Link struct {
	From, To string
	// Weight is negative for inhibition.
	Weight float64
	// Delay is in ms: 0, or at least one step.
	Delay  float64
	Spread Spread
	// Gains, if given, multiplies the weight for each node of the target.
	Gains []float64
	// Matrix has a row for each node of the target. Only a [Weighted] link has one.
	Matrix *mat.Dense
	// Dispersion makes a delayed link a tract of axons of many lengths. It then
	// carries the mean of Q over the delays from Delay to so many ms more, taken
	// to the nearest step. Over one cycle, that is the firing rate without the wave.
	Dispersion float64
}

// Join returns one network of all the parts, with the first one's constants.
func Join(first Network, rest ...Network) Network {
	first.Populations, first.Links = slices.Clone(first.Populations), slices.Clone(first.Links)
	for _, part := range rest {
		first.Populations, first.Links = append(first.Populations, part.Populations...), append(first.Links, part.Links...)
	}
	return first
}

// With returns a copy of the network with more links.
func (n Network) With(links ...Link) Network { return Join(n, Network{Links: links}) }

// Without returns a copy of the network less the links for which cut is true.
func (n Network) Without(cut func(Link) bool) Network {
	n = Join(n)
	n.Links = slices.DeleteFunc(n.Links, cut)
	return n
}

// Quiet returns a copy of the network with no noise.
func (n Network) Quiet() Network {
	n = Join(n)
	for i := range n.Populations {
		n.Populations[i].Noise = 0
	}
	return n
}

// Link returns the first link between two populations, to be changed in place.
func (n Network) Link(from, to string) (*Link, error) {
	i := slices.IndexFunc(n.Links, func(l Link) bool { return l.From == from && l.To == to })
	if i >= 0 {
		return &n.Links[i], nil
	}
	_, fromErr := n.index(from)
	_, toErr := n.index(to)
	return nil, cmp.Or(fromErr, toErr, fmt.Errorf("there is no link from %q to %q", from, to))
}

func (n Network) index(name string) (int, error) {
	var names []string
	for i, p := range n.Populations {
		if p.Name == name {
			return i, nil
		}
		names = append(names, p.Name)
	}
	return 0, fmt.Errorf("there is no population %q: the populations are %q", name, names)
}

// Projection returns the matrix of a divergent-convergent link, in which each
// target takes the mean of so many sources, chosen at random.
func Projection(targets, sources, fanIn int, seed uint64) (*mat.Dense, error) {
	if err := cmp.Or(
		param.Between("the number of targets", targets, 1, mostNodes),
		param.Between("the number of sources", sources, 1, mostNodes),
		param.Between("the fan-in", fanIn, 1, sources),
	); err != nil {
		return nil, err
	}
	rng, m := neuro.Rand(seed), mat.NewDense(targets, sources, nil)
	for i := range targets {
		for _, j := range rng.Perm(sources)[:fanIn] {
			m.Set(i, j, 1/float64(fanIn))
		}
	}
	return m, nil
}
