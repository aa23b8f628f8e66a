package nds

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Trials counts how often feedback stabilises a neuron. Once in each period of
// the longest feedback loop, a run is compared with itself a period before. It
// stops when its spikes are the same and its state is within the tolerance.
type Trials struct {
	// Start i is RandomStart(neuro.Seed(Seed, i)), for every neuron.
	Starts int
	Seed   uint64
	// Steps is how long a run may take to settle.
	Steps     int
	Tolerance float64
}

// A Tally is the outcome of one neuron's trials.
type Tally struct {
	Settled, Diverged, Unsettled int
	// Locked counts the unsettled runs whose spikes did repeat at the end.
	Locked int
	// Orbits is the number of distinct patterns of spikes among the settled runs.
	Orbits int
	// SettledAt is the mean step at which they were seen to have settled, or NaN.
	SettledAt float64
	// Steps is the number that were computed, over all runs.
	Steps int
}

// Reliability returns the percentage of runs that settled.
func (t Tally) Reliability() float64 { return t.percent(t.Settled) }

// Divergence returns the percentage of runs that diverged.
func (t Tally) Divergence() float64 { return t.percent(t.Diverged) }

func (t Tally) percent(runs int) float64 {
	return 100 * float64(runs) / float64(t.Settled+t.Diverged+t.Unsettled)
}

// flockSize spreads the fixed cost of a step, and keeps the states in the cache.
const flockSize = 1024

// Sweep returns a tally for each neuron, using every core.
func (tr Trials) Sweep(ctx context.Context, neurons ...Neuron) ([]Tally, error) {
	err := cmp.Or(
		param.Samples("the number of starts", tr.Starts, len(neurons)),
		param.AtLeast("the number of steps", tr.Steps, 1),
		param.Positive("the tolerance", tr.Tolerance),
	)
	for _, n := range neurons {
		if err = cmp.Or(err, n.check()); err == nil && len(n.Feedback) == 0 {
			err = errors.New("a neuron has no feedback, so there is no period at which to look for an orbit")
		}
	}
	if err != nil {
		return nil, err
	}
	flocks := (tr.Starts + flockSize - 1) / flockSize
	parts, err := sweep.Map(ctx, len(neurons)*flocks, func(i int) (outcomes, error) {
		k := i % flocks
		return tr.fly(ctx, neurons[i/flocks], k*tr.Starts/flocks, (k+1)*tr.Starts/flocks)
	})
	if err != nil {
		return nil, err
	}
	var tallies []Tally
	for group := range slices.Chunk(parts, flocks) {
		var (
			t        Tally
			patterns []uint64
		)
		for _, o := range group {
			t.Diverged, t.Steps, t.SettledAt = t.Diverged+o.diverged, t.Steps+o.steps, t.SettledAt+float64(o.settledAt)
			t.Locked, patterns = t.Locked+o.locked, append(patterns, o.patterns...)
		}
		t.Settled, t.Unsettled = len(patterns), tr.Starts-len(patterns)-t.Diverged
		slices.Sort(patterns)
		t.Orbits, t.SettledAt = len(slices.Compact(patterns)), t.SettledAt/float64(t.Settled)
		tallies = append(tallies, t)
	}
	return tallies, nil
}

// outcomes are sums over one flock.
type outcomes struct {
	diverged, locked, steps, settledAt int
	// patterns has a hash for each settled run: millions of names would fill the memory.
	patterns []uint64
}

// A lap is one period of a run: its spikes, and the state at its end.
type lap struct {
	spikes []int
	end    State
}

// fly runs the starts from to to−1 as one flock.
func (tr Trials) fly(ctx context.Context, n Neuron, from, to int) (outcomes, error) {
	starts := make([]State, to-from)
	now, before := make([]lap, len(starts)), make([]lap, len(starts))
	room := min(n.loop()/32+2, 64) // a little over the usual number of spikes in a period
	for i := range starts {
		starts[i] = RandomStart(neuro.Seed(tr.Seed, from+i))
		now[i].spikes, before[i] = make([]int, 0, room), lap{make([]int, 0, room), State{X: math.Inf(1)}}
	}
	var o outcomes
	f, period, quietFrom := newFlock(n, starts...), n.loop(), n.lastChange()
	for f.t+2*period <= min(quietFrom, tr.Steps) && ctx.Err() == nil {
		// No orbit counts yet, so these periods need no record.
		for range period {
			f.step()
		}
		o.steps += period * len(starts)
	}
	for len(f.ids) > 0 && f.t+period <= tr.Steps && ctx.Err() == nil {
		for phase := range period {
			for _, id := range f.step() {
				now[id].spikes = append(now[id].spikes, phase)
			}
		}
		o.steps += period * len(f.ids)
		for slot := len(f.ids) - 1; slot >= 0; slot-- {
			s, id := f.state(slot), f.ids[slot]
			last := before[id]
			locked := f.t-period >= quietFrom && slices.Equal(now[id].spikes, last.spikes)
			switch {
			case s.diverged():
				o.diverged++
				f.stop(slot)
			case locked && s.distance(last.end) <= tr.Tolerance:
				hash := uint64(0)
				for _, interval := range intervals(last.spikes, period) {
					hash = neuro.Seed(hash, interval)
				}
				o.patterns, o.settledAt = append(o.patterns, hash), o.settledAt+f.t
				f.stop(slot)
			case locked && len(last.spikes) > 0 && f.t+period > tr.Steps:
				o.locked++
			default:
				before[id], now[id].spikes = lap{now[id].spikes, s}, last.spikes[:0]
			}
		}
	}
	return o, context.Cause(ctx)
}

// lastChange returns the last step at which something is switched on or off.
// An orbit that is found before then may not last.
func (n Neuron) lastChange() int {
	last := n.Drive.From
	for _, f := range n.Feedback {
		last = max(last, f.From)
	}
	for _, in := range n.Inputs {
		last = max(last, in.From, in.Until)
		if in.Period == 0 && len(in.Pulses) > 0 {
			last = max(last, slices.Max(in.Pulses))
		}
	}
	return last
}
