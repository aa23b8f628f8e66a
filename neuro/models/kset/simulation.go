package kset

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Simulation is a network in motion. Each run goes on from where the last one
// stopped. It is not safe for concurrent use.
type Simulation struct {
	net              Network
	spans            []span
	instant, delayed []wire
	synapses         []synapse
	sigmoid          *sigmoid
	rng              *rand.Rand
	wide             *wide // nil where the processor has no vector instructions for it

	// state is every node's x, then every x′, then a ring of past Q indexed by the step.
	state         []float64
	nodes, memory int
	t             int
	input         []float64

	// Scratch, of one value for each node.
	early, late, force, q, x, v, sumX, sumV, product []float64
}

// Simulate checks the network and starts it. The seed is for the kicks and the
// noise. It refuses a step that is too long for the gains or the delays.
func (n Network) Simulate(seed uint64) (*Simulation, error) {
	spans, err := n.layout()
	if err != nil {
		return nil, err
	}
	s := &Simulation{net: Join(n), spans: spans, sigmoid: newSigmoid(n.Arousal), rng: neuro.Rand(seed), nodes: spans[len(spans)-1].end, memory: 1}
	for _, l := range n.Links {
		wires, err := n.wires(l, spans)
		if err != nil {
			return nil, fmt.Errorf("the link from %q to %q: %w", l.From, l.To, err)
		}
		if l.Delay == 0 {
			s.instant = append(s.instant, wires...)
		} else {
			s.delayed, s.memory = append(s.delayed, wires...), max(s.memory, wires[len(wires)-1].lag+wires[0].reach+1)
		}
	}
	if err := cmp.Or(n.checkStep(s.instant, s.nodes), param.Samples("the longest delay, in steps,", s.memory, s.nodes)); err != nil {
		return nil, err
	}
	s.instant, s.synapses = flatten(s.instant)
	s.state = make([]float64, (2+s.memory)*s.nodes)
	for _, buffer := range []*[]float64{&s.input, &s.early, &s.late, &s.force, &s.q, &s.x, &s.v, &s.sumX, &s.sumV, &s.product} {
		*buffer = make([]float64, s.nodes, wholeLanes(s.nodes))
	}
	if hasWide {
		s.wide = newWide(s.nodes, s.synapses, s.instant)
	}
	for i, p := range n.Populations {
		for node := spans[i].first; node < spans[i].end; node++ {
			s.state[node] = p.Kick * (2*s.rng.Float64() - 1)
		}
	}
	return s, nil
}

// Record simulates the network, drops the transient, and records the populations
// for the duration. Both are in ms.
func (n Network) Record(transient, duration float64, seed uint64, populations ...string) (*neuro.Trajectory, error) {
	s, err := n.Simulate(seed)
	if err != nil {
		return nil, err
	}
	if err := s.Wait(transient); err != nil {
		return nil, err
	}
	return s.Run(duration, populations...)
}

// Set puts a population's nodes at these values: one for all, or one for each.
func (s *Simulation) Set(population string, values ...float64) error {
	return s.fill(s.state, population, values)
}

// Input holds a population's input at these values, one for all or one for
// each, until it is called again.
func (s *Simulation) Input(population string, values ...float64) error {
	return s.fill(s.input, population, values)
}

// Impulse gives each node of a population an instant's input of this area.
func (s *Simulation) Impulse(population string, area float64) error {
	at, err := s.span(population)
	if err := cmp.Or(err, param.Finite("the impulse", area)); err != nil {
		return err
	}
	floats.AddConst(s.net.A*s.net.B*area, at.of(s.state[s.nodes:]))
	return nil
}

// Weights returns the matrix of the first weighted link between two
// populations. It is the simulation's own, so a rule of learning can change it
// between runs. The network's matrix stays as it was.
func (s *Simulation) Weights(from, to string) (*mat.Dense, error) {
	for _, w := range slices.Concat(s.instant, s.delayed) {
		if w.From == from && w.To == to && w.Matrix != nil {
			return w.Matrix, nil
		}
	}
	return nil, fmt.Errorf("there is no weighted link from %q to %q that could learn", from, to)
}

func (s *Simulation) span(population string) (span, error) {
	i, err := s.net.index(population)
	return s.spans[i], err
}

func (s *Simulation) fill(into []float64, population string, values []float64) error {
	at, err := s.span(population)
	if err := cmp.Or(err, param.Finite("a value", values...)); err != nil {
		return err
	}
	if len(values) == 1 {
		values = slices.Repeat(values, at.size())
	}
	if len(values) != at.size() {
		return fmt.Errorf("%d values were given for the %d nodes of %q", len(values), at.size(), population)
	}
	copy(at.of(into), values)
	return nil
}

// Wait advances by a duration in ms, and records nothing.
func (s *Simulation) Wait(duration float64) error {
	return s.advance(duration, func(int) {})
}

// Run advances by a duration in ms, and returns the x of the populations' nodes
// at the start of each step.
func (s *Simulation) Run(duration float64, populations ...string) (*neuro.Trajectory, error) {
	var (
		names []string
		spans []span
	)
	for _, name := range populations {
		at, err := s.span(name)
		if err != nil {
			return nil, err
		}
		if spans = append(spans, at); at.size() == 1 {
			names = append(names, name)
		} else {
			names = append(names, neuro.Numbered(name, at.size())...)
		}
	}
	if err := cmp.Or(
		param.AtLeast("the number of populations to record", len(populations), 1),
		param.Between("the duration, in ms,", duration, s.net.Step, 1e9*s.net.Step),
		param.Samples("the number of steps to record", s.steps(duration), len(names)),
	); err != nil {
		return nil, err
	}
	x := neuro.New(s.steps(duration), names...)
	x.Rate, x.Start = 1000/s.net.Step, float64(s.t)*s.net.Step/1000
	if err := s.advance(duration, func(k int) {
		row := x.Row(k)
		for _, at := range spans {
			row = row[copy(row, at.of(s.state)):]
		}
	}); err != nil {
		return nil, err
	}
	return x, nil
}

func (s *Simulation) steps(duration float64) int { return int(math.Round(duration / s.net.Step)) }

func (s *Simulation) advance(duration float64, before func(step int)) error {
	if err := param.Between("the duration, in ms,", duration, 0, 1e9*s.net.Step); err != nil {
		return err
	}
	scale := math.Sqrt(0.5 / s.net.Step)
	for k := range s.steps(duration) {
		before(k)
		copy(s.early, s.input)
		for i, p := range s.net.Populations {
			for node := s.spans[i].first; p.Noise > 0 && node < s.spans[i].end; node++ {
				s.early[node] += scale * p.Noise * s.rng.NormFloat64()
			}
		}
		s.step(s.state, s.t)
		s.t++
	}
	if param.Finite("", s.state[:2*s.nodes]...) != nil {
		return errors.New("the simulation overflowed: an input, a noise or a delayed weight is far too large")
	}
	return nil
}

// Start returns a copy of the whole state, delay history included. With
// [Simulation.Advance] it makes a system whose Lyapunov exponent can be measured.
func (s *Simulation) Start() []float64 { return slices.Clone(s.state) }

// Advance moves such a state from t to t+n steps after it was taken, without
// noise. The simulation itself stays where it is.
func (s *Simulation) Advance(state []float64, t, n int) error {
	if err := cmp.Or(param.Between("the length of the state", len(state), len(s.state), len(s.state)), param.AtLeast("the step", t, 0)); err != nil {
		return err
	}
	for k := range n {
		copy(s.early, s.input)
		s.step(state, s.t+t+k)
	}
	return nil
}
