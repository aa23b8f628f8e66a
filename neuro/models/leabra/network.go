// Package leabra simulates and trains networks of rate-coded point neurons with
// k-winners-take-all inhibition, accommodation and noise (O'Reilly and Munakata
// 2000, doi:10.7551/mitpress/2014.001.0001). It follows the behaviour of
// version 4 of the Emergent simulator. docs/reading-model.md has the equations.
//
// A [Network] is plain data. A [State] runs one, and a [Teacher] trains one.
package leabra

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Layer is a set of units that compete to be active.
type Layer struct {
	Name  string
	Units int
	// Groups cuts the layer into equal runs of units that compete separately. 0 means 1.
	Groups int
	// K is about how many units of each group are active at once.
	K int
	// Average sets inhibition between the mean of the K most excited units and
	// the mean of the rest, so that the number of winners can vary. Otherwise it
	// is set between the K-th unit and the next.
	Average bool
	// Bias has each unit's bias weight, β.
	Bias []float64
	// Dead lists the units that a lesion has silenced.
	Dead []int
}

func (l *Layer) groups() int { return max(l.Groups, 1) }

// winners is the number of units that are expected to be active in the whole layer.
func (l *Layer) winners() float64 { return float64(l.K * l.groups()) }

// A Projection connects every unit of one layer to every unit of another.
// Where a layer projects to itself, no unit connects to itself.
type Projection struct {
	// From and To index the layers.
	From, To int
	// Strength, r, weighs this projection against the others into the same layer.
	Strength float64
	// Weights holds the linear weights L, from 0 to 1, sender by sender.
	// They act through a sigmoid that sharpens their contrast.
	Weights []float64
}

// A Network is layers and the projections between them.
type Network struct {
	Layers      []Layer
	Projections []Projection
}

// New returns an untrained network with copies of these layers and projections.
// Its biases are 0, and its weights are random but equal in both directions.
func New(layers []Layer, projections []Projection, seed uint64) (*Network, error) {
	n := (&Network{layers, projections}).Clone()
	if err := n.checkShape(); err != nil {
		return nil, err
	}
	for i := range n.Layers {
		n.Layers[i].Bias = make([]float64, n.Layers[i].Units)
	}
	rng := neuro.Rand(seed)
	for i := range n.Projections {
		p := &n.Projections[i]
		senders, receivers := n.Layers[p.From].Units, n.Layers[p.To].Units
		p.Weights = make([]float64, senders*receivers)
		back := slices.IndexFunc(n.Projections[:i+1], func(q Projection) bool { return q.From == p.To && q.To == p.From })
		for at := range p.Weights {
			if from, to := at/receivers, at%receivers; back >= 0 && (back < i || to < from) {
				p.Weights[at] = n.Projections[back].Weights[to*senders+from]
			} else {
				p.Weights[at] = linear(0.25 + 0.5*rng.Float64())
			}
		}
	}
	return n, nil
}

// Clone returns a copy that shares nothing with n.
func (n *Network) Clone() *Network {
	c := &Network{slices.Clone(n.Layers), slices.Clone(n.Projections)}
	for i, l := range c.Layers {
		c.Layers[i].Bias, c.Layers[i].Dead = slices.Clone(l.Bias), slices.Clone(l.Dead)
	}
	for i, p := range c.Projections {
		c.Projections[i].Weights = slices.Clone(p.Weights)
	}
	return c
}

// Lesion returns a copy of n in which a share of one layer's units, chosen at
// random, never fire. With one seed, a larger lesion contains a smaller one.
func (n *Network) Lesion(layer int, share float64, seed uint64) (*Network, error) {
	if err := cmp.Or(n.checkLayer(layer), param.Between("the share of units to remove", share, 0, 1)); err != nil {
		return nil, err
	}
	c := n.Clone()
	l := &c.Layers[layer]
	l.Dead = append(l.Dead, neuro.Rand(seed).Perm(l.Units)[:int(math.Round(share*float64(l.Units)))]...)
	return c, nil
}

func (n *Network) checkLayer(layer int) error {
	return param.Between("the layer's number", layer, 0, len(n.Layers)-1)
}

// maxUnits keeps one projection under a gigabyte.
const maxUnits = 10_000

func (n *Network) checkShape() error {
	if n == nil || len(n.Layers) == 0 {
		return errors.New("the network has no layers")
	}
	for _, l := range n.Layers {
		if err := cmp.Or(
			param.Between("the number of units in "+l.Name, l.Units, 2, maxUnits),
			param.Between("K of "+l.Name, l.K, 1, l.Units/l.groups()-1),
		); err != nil {
			return err
		}
		if l.Units%l.groups() != 0 {
			return fmt.Errorf("the %d units of %s do not divide into %d equal groups", l.Units, l.Name, l.Groups)
		}
	}
	for _, p := range n.Projections {
		if err := cmp.Or(n.checkLayer(p.From), n.checkLayer(p.To), param.Positive("a projection's strength", p.Strength)); err != nil {
			return err
		}
	}
	return nil
}

func (n *Network) check() error {
	if err := n.checkShape(); err != nil {
		return err
	}
	for _, l := range n.Layers {
		if len(l.Bias) != l.Units || slices.ContainsFunc(l.Dead, func(u int) bool { return u < 0 || u >= l.Units }) {
			return fmt.Errorf("the biases or dead units of %s do not fit its %d units; make the network with New", l.Name, l.Units)
		}
	}
	for _, p := range n.Projections {
		if from, to := n.Layers[p.From], n.Layers[p.To]; len(p.Weights) != from.Units*to.Units {
			return fmt.Errorf("the projection from %s to %s has %d weights, and needs %d", from.Name, to.Name, len(p.Weights), from.Units*to.Units)
		}
	}
	return nil
}

const contrastOffset = 1.25

// effective is the weight that a linear weight l acts with: 1/(1 + (1.25(1−l)/l)⁶).
func effective(l float64) float64 {
	sixth := func(v float64) float64 { v *= v; return v * v * v }
	on := sixth(l)
	return on / (on + sixth(contrastOffset*(1-l)))
}

// linear is the inverse of effective.
func linear(w float64) float64 { return 1 / (1 + math.Pow((1-w)/w, 1.0/6)/contrastOffset) }
