package kset

import (
	"strings"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// AssociativeKIII returns a [KIII] in which part of a learnt picture brings back
// the rest. Its first layer is damped, so that a unit swings as far as it is
// driven, and its units inhibit each other, so that only learnt links can win.
// Less comes back from the other two layers. The values were tuned for recall
// at 64 units, with [AssociativeLearning].
func AssociativeKIII(name string, units int) Network {
	n, first := KIII(name, units).Feedback(name, 0.7), name+".1"
	copy(n.Links, KII(first, units, Gains{0.7, 1.8, 1.4, 1.35}).Links)
	lateral, err := n.Link(first+".I1", first+".I1")
	if err != nil { // a single unit has no lateral links
		return n
	}
	lateral.Weight = -0.35
	return n.With(Link{From: first + ".E1", To: first + ".E1", Weight: -0.7, Spread: Others})
}

// AssociativeLearning returns the rules that suit an [AssociativeKIII] of 64 units.
func AssociativeLearning() Learning {
	rules := DefaultLearning()
	rules.Strength, rules.Hebb, rules.Cap = 4.5, 0.008, 0.9
	return rules
}

// Feedback returns a copy of the network in which the links that come back to
// the first layer of the KIII with this name, from its second and third, are
// multiplied by a factor. They are what makes a KIII chaotic.
func (n Network) Feedback(name string, factor float64) Network {
	n = Join(n)
	for i, l := range n.Links {
		if strings.HasPrefix(l.To, name+".1.") && (strings.HasPrefix(l.From, name+".2.") || strings.HasPrefix(l.From, name+".3.")) {
			n.Links[i].Weight *= factor
		}
	}
	return n
}

// Teach perceives and reinforces the stimuli in turn, for so many rounds. If
// that makes the layer run away, it or a later trial says which rule to lower.
func (c *Cortex) Teach(rounds int, stimuli ...[]float64) error {
	if err := param.Between("the number of rounds", rounds, 0, 10_000); err != nil {
		return err
	}
	c.watched = true
	for range rounds {
		for _, stimulus := range stimuli {
			z, err := c.Perceive(stimulus)
			if err != nil {
				return err
			}
			if err := c.Reinforce(z); err != nil {
				return err
			}
		}
	}
	return nil
}

// Watch records the layer for a duration in ms before a stimulus, for one with
// it, and for one after it. Time 0 is the stimulus' onset. Nothing is learnt.
func (c *Cortex) Watch(stimulus []float64, before, during, after float64) (*neuro.Trajectory, error) {
	if err := c.fits(stimulus); err != nil {
		return nil, err
	}
	none := make([]float64, len(stimulus))
	x := neuro.New(0, neuro.Numbered("unit", len(stimulus))...)
	x.Rate = 1000 / c.sim.net.Step
	x.Start = -float64(c.sim.steps(before)) / x.Rate
	for _, part := range []struct {
		input []float64
		ms    float64
	}{{none, before}, {stimulus, during}, {none, after}} {
		if err := c.Present(part.input); err != nil {
			return nil, err
		}
		if part.ms == 0 {
			continue
		}
		run, err := c.sim.Run(part.ms, c.layer)
		if err != nil {
			return nil, err
		}
		x.Data = append(x.Data, run.Data...)
	}
	return x, nil
}
