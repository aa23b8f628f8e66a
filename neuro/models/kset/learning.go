package kset

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/param"
)

// Learning holds the rules of a [Cortex]. The paper names three processes and
// gives no formulas, so these are ours. Below, z is the AM pattern.
type Learning struct {
	// Strength is the input that a stimulus of 1 gives to a fully sensitive unit.
	Strength float64
	// Hebb: on a reinforced trial, each unit i with z_i > 0 changes its lateral
	// weight from each other unit j by Hebb·z_i·z_j, and no weight goes below 0.
	Hebb float64
	// Cap normalises: a unit's lateral weights are scaled back to sum to no more.
	Cap float64
	// On an unreinforced trial, each unit with z > 0.5 loses the share
	// Habituation of its sensitivity, and the others regain the share Recovery
	// of what they have lost.
	Habituation, Recovery float64
}

// DefaultLearning returns the rules that suit a KIII of 64 units.
func DefaultLearning() Learning {
	return Learning{Strength: 6, Hebb: 0.004, Cap: 0.5, Habituation: 0.1, Recovery: 0.01}
}

// A Cortex is the first layer of a running KIII, with what it has learnt.
type Cortex struct {
	// Lateral has the weight to each unit, by row, from each other.
	Lateral *mat.Dense
	// Sensitivity multiplies each unit's input. It starts at 1.
	Sensitivity []float64

	rules    Learning
	sim      *Simulation
	layer    string
	familiar [][]float64
	// reinforced says that a runaway can be learning's fault.
	reinforced bool
	// watched makes a runaway fail each trial. Only Teach sets it, since a few
	// stuck units can leave a pattern that a caller's own lessons still use.
	watched bool
}

// NewCortex starts a KIII of so many units, and lets it find its background state.
func NewCortex(units int, rules Learning, seed uint64) (*Cortex, error) {
	return KIII("cortex", units).Cortex("cortex", rules, seed)
}

// Cortex starts the network, lets it find its background state, and lets its
// KIII with this name learn.
func (n Network) Cortex(name string, rules Learning, seed uint64) (*Cortex, error) {
	sim, err := n.Simulate(seed)
	if err != nil {
		return nil, err
	}
	if err := sim.Wait(1000); err != nil {
		return nil, err
	}
	return sim.Cortex(name, rules)
}

// Cortex lets the KIII with this name learn, within a larger network.
func (s *Simulation) Cortex(name string, rules Learning) (*Cortex, error) {
	layer := name + ".1.E1"
	at, err := s.span(layer)
	if err := cmp.Or(err,
		param.Finite("the stimulus' strength", rules.Strength),
		param.Between("the Hebbian rate", rules.Hebb, 0, 1),
		param.Between("the cap on lateral weights", rules.Cap, 0, 10),
		param.Between("the habituation", rules.Habituation, 0, 1),
		param.Between("the recovery", rules.Recovery, 0, 1),
	); err != nil {
		return nil, err
	}
	i := slices.IndexFunc(s.instant, func(w wire) bool { return w.From == layer && w.To == layer && w.Matrix != nil })
	if i < 0 {
		return nil, fmt.Errorf("%q has no undelayed, weighted link to itself that could learn; a KIII needs two units or more", layer)
	}
	return &Cortex{Lateral: s.instant[i].Matrix, Sensitivity: slices.Repeat([]float64{1}, at.size()), rules: rules, sim: s, layer: layer}, nil
}

// Simulation returns the running network that the cortex is part of, with what it has learnt.
func (c *Cortex) Simulation() *Simulation { return c.sim }

func (c *Cortex) fits(stimulus []float64) error {
	if len(stimulus) != len(c.Sensitivity) {
		return fmt.Errorf("the stimulus has %d values, but the cortex has %d units", len(stimulus), len(c.Sensitivity))
	}
	return nil
}

// Present sets the stimulus as the layer's input, for the next [Simulation.Trial].
func (c *Cortex) Present(stimulus []float64) error {
	if err := c.fits(stimulus); err != nil {
		return err
	}
	input := floats.MulTo(make([]float64, len(stimulus)), stimulus, c.Sensitivity)
	floats.Scale(c.rules.Strength, input)
	return c.sim.Input(c.layer, input...)
}

// Perceive runs one trial and returns the AM pattern. Nothing is learnt.
// Once [Cortex.Teach] has been called, it fails on a [Cortex.Runaway].
func (c *Cortex) Perceive(stimulus []float64) ([]float64, error) {
	if err := c.Present(stimulus); err != nil {
		return nil, err
	}
	patterns, err := c.sim.Trial(c.layer)
	if err != nil || c.watched {
		if err := cmp.Or(c.Runaway(), err); err != nil {
			return nil, err
		}
	}
	return patterns[0], nil
}

// Reinforce applies the Hebbian rule to a pattern, and then normalises.
func (c *Cortex) Reinforce(z []float64) error {
	if err := param.Between("the pattern's length", len(z), len(c.Sensitivity), len(c.Sensitivity)); err != nil {
		return err
	}
	c.reinforced = true
	for i := range z {
		weights := c.Lateral.RawRowView(i)
		for j := range z {
			if z[i] > 0 && j != i {
				weights[j] = max(0, weights[j]+c.rules.Hebb*z[i]*z[j])
			}
		}
		if sum := floats.Sum(weights); sum > c.rules.Cap {
			floats.Scale(c.rules.Cap/sum, weights)
		}
	}
	return nil
}

// Ignore runs one unreinforced trial and habituates to its pattern, which it
// returns. A novel stimulus, one that correlates below 0.5 with all that were
// ignored before, first restores every unit's sensitivity.
func (c *Cortex) Ignore(stimulus []float64) ([]float64, error) {
	if len(stimulus) == len(c.Sensitivity) && !slices.ContainsFunc(c.familiar, func(known []float64) bool {
		return slices.Equal(known, stimulus) || stat.Correlation(known, stimulus, nil) >= 0.5
	}) {
		c.familiar = append(c.familiar, slices.Clone(stimulus))
		for i := range c.Sensitivity {
			c.Sensitivity[i] = 1
		}
	}
	z, err := c.Perceive(stimulus)
	for i, v := range z {
		if v > 0.5 {
			c.Sensitivity[i] *= 1 - c.rules.Habituation
		} else {
			c.Sensitivity[i] += c.rules.Recovery * (1 - c.Sensitivity[i])
		}
	}
	return z, err
}
