package kset

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro/param"
)

const (
	// A unit has run away if it stays over [Network.Ceiling] for so many ms with no input.
	stuckFor = 50
	// No link can hold a node this far from rest, so only an input can have put it there.
	beyondLinks = 1e4
)

// Ceiling returns the x above which [Q] is within 1% of its top. A node that
// stays there no longer answers its input.
func (n Network) Ceiling() float64 { return math.Log1p(n.Arousal * math.Log(100)) }

// Runaway returns an error that names the rule to lower, if the last trial
// overflowed or learning has made the layer's excitation run away. Q is bounded,
// so too much lateral weight gives no infinity: units stay at Q's ceiling for
// good, and no longer answer any stimulus.
//
// [Cortex.Teach] calls it. After lessons of your own, call it between trials, while
// no input is set. It looks ahead on a copy, and so changes no result.
func (c *Cortex) Runaway() error {
	at, _ := c.sim.span(c.layer) // Simulation.Cortex has found it
	now := at.of(c.sim.state)
	if param.Finite("", now...) != nil || floats.Norm(now, math.Inf(1)) > beyondLinks {
		return fmt.Errorf("the stimulus overflowed %q: lower the rule Strength from %g, or the stimulus' own values", c.layer, c.rules.Strength)
	}
	if !c.reinforced {
		return nil
	}
	top := c.sim.net.Ceiling()
	var stuck []int
	for i, x := range now {
		if x > top {
			stuck = append(stuck, i)
		}
	}
	if len(stuck) == 0 {
		return nil
	}
	ahead := c.sim.Start()
	for t := range c.sim.steps(stuckFor) {
		if err := c.sim.Advance(ahead, t, 1); err != nil {
			return err
		}
		if stuck = slices.DeleteFunc(stuck, func(i int) bool { return at.of(ahead)[i] <= top }); len(stuck) == 0 {
			return nil
		}
	}
	most := 0.0
	for _, i := range stuck {
		most = max(most, floats.Sum(c.Lateral.RawRowView(i)))
	}
	return fmt.Errorf("learning overflowed: %d of the %d units of %q stay at their highest rate with no input, on lateral weights "+
		"that sum to as much as %.3g; lower the rule Cap from %g to below that, or Hebb from %g", len(stuck), len(now), c.layer, most, c.rules.Cap, c.rules.Hebb)
}
