package leabra

import (
	"cmp"
	"fmt"
	"math"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// Learning sets how weights change.
type Learning struct {
	// Rate is ε.
	Rate float64
	// Hebbian, κ, is the share of each change that is Hebbian. The rest corrects errors.
	Hebbian float64
}

// A Teacher changes the weights of one network, example by example.
type Teacher struct {
	state    *State
	learning Learning
	expected [][]float64 // the activities of the minus phase
	changed  []int
}

// Teach returns a Teacher that changes n in place. Nothing else may run n
// while the Teacher is at work.
func (n *Network) Teach(d Dynamics, l Learning, seed uint64) (*Teacher, error) {
	s, err := n.Start(d, seed)
	if err = cmp.Or(err, param.Between("the learning rate", l.Rate, 0, 1), param.Between("the Hebbian share", l.Hebbian, 0, 1)); err != nil {
		return nil, err
	}
	return &Teacher{state: s, learning: l, expected: make([][]float64, len(n.Layers))}, nil
}

// Learn presents one example: a pattern for each layer, nil for the hidden ones.
// The network settles with the input layer clamped (the minus phase), and again
// with every pattern clamped (the plus phase). Its weights then move towards
// the second state. Learn reports whether the first was already right.
func (t *Teacher) Learn(patterns [][]float64, input int) (right bool, err error) {
	s := t.state
	if len(patterns) != len(s.layers) || input < 0 || input >= len(patterns) {
		return false, fmt.Errorf("an example needs an entry for each of the %d layers, one of them the input; it has %d, and the input is %d", len(s.layers), len(patterns), input)
	}
	s.Reset()
	if err := s.Clamp(input, patterns[input]); err != nil {
		return false, err
	}
	s.Settle()
	for i, l := range s.layers {
		t.expected[i] = append(t.expected[i][:0], l.activity...)
	}
	s.Reset()
	right = true
	for i, pattern := range patterns {
		if pattern == nil {
			continue
		}
		if err := s.Clamp(i, pattern); err != nil {
			return false, err
		}
		right = right && Matches(t.expected[i], pattern)
	}
	s.Settle()
	for i := range s.net.Projections {
		t.changeWeights(i)
	}
	for i, l := range s.net.Layers {
		for u, y := range s.layers[i].activity {
			if miss := y - t.expected[i][u]; math.Abs(miss) >= 0.1 {
				l.Bias[u] += t.learning.Rate * miss
			}
		}
	}
	return right, nil
}

// Matches reports whether every activity is within ½ of its target.
func Matches(activity, target []float64) bool {
	for u, y := range activity {
		if math.Abs(y-target[u]) > 0.5 {
			return false
		}
	}
	return true
}

// changeWeights mixes contrastive Hebbian learning, softly bounded, with
// Hebbian learning of the conditional principal components.
func (t *Teacher) changeWeights(projection int) {
	s := t.state
	p, weights := &s.net.Projections[projection], s.weights[projection]
	yPlus, yMinus := s.layers[p.To].activity, t.expected[p.To]
	t.changed = t.changed[:0]
	for j := range yPlus {
		if yPlus[j] > 0.01 || yMinus[j] > 0.01 {
			t.changed = append(t.changed, j)
		}
	}
	// A sparse layer's units are seldom on, which alone would keep their weights low.
	sender := &s.net.Layers[p.From]
	boost := 0.5 / (0.5 + 0.4*(sender.winners()/float64(sender.Units)-0.5))
	rate, share := t.learning.Rate, t.learning.Hebbian
	for i, xPlus := range s.layers[p.From].activity {
		xMinus := t.expected[p.From][i]
		for _, j := range t.changed {
			if p.From == p.To && i == j {
				continue
			}
			at := i*len(yPlus) + j
			l := p.Weights[at]
			correction := xPlus*yPlus[j] - xMinus*yMinus[j]
			if correction > 0 {
				correction *= 1 - l
			} else {
				correction *= l
			}
			l = clip(l+rate*((1-share)*correction+share*yPlus[j]*(boost*xPlus-l)), 0, 1)
			p.Weights[at], weights[at] = l, effective(l)
		}
	}
}
