package leabra

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"runtime"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
)

// A State is a network in motion. It only reads its network, so many States
// can run one network at the same time.
type State struct {
	net      *Network
	dynamics Dynamics
	rng      *rand.Rand
	layers   []layerState
	// weights holds the effective weights of each projection.
	weights [][]float64
}

type layerState struct {
	units                        []unit
	activity, raw, balances, top []float64
	isClamped                    bool
	// senders lists the units that are active enough to be heard in this cycle.
	senders []int
	// strength and connections are totals over the projections into the layer.
	strength, connections float64
}

// Start returns the network at rest. The seed drives the noise.
func (n *Network) Start(d Dynamics, seed uint64) (*State, error) {
	if err := cmp.Or(n.check(), d.check()); err != nil {
		return nil, err
	}
	s := &State{net: n, dynamics: d, rng: neuro.Rand(seed)}
	for _, l := range n.Layers {
		values := func() []float64 { return make([]float64, l.Units) }
		s.layers = append(s.layers, layerState{units: make([]unit, l.Units), activity: values(), raw: values(), balances: values(), top: values()})
	}
	for _, p := range n.Projections {
		weights, to := make([]float64, len(p.Weights)), &s.layers[p.To]
		for at, l := range p.Weights {
			weights[at] = effective(l)
		}
		to.strength += p.Strength
		to.connections += float64(n.Layers[p.From].Units)
		if p.From == p.To {
			to.connections--
			for u := range to.units {
				weights[u*len(to.units)+u] = 0
			}
		}
		s.weights = append(s.weights, weights)
	}
	s.Reset()
	return s, nil
}

// Reset puts every unit at rest and frees every layer.
func (s *State) Reset() {
	s.Quiet()
	s.Refresh()
}

// Quiet silences every unit and frees every layer, but a tired unit stays tired.
func (s *State) Quiet() {
	for i := range s.layers {
		l := &s.layers[i]
		l.isClamped = false
		clear(l.activity)
		for u := range l.units {
			l.units[u].net, l.units[u].excitation, l.units[u].potential = 0, 0, rest
		}
	}
}

// Refresh takes away every unit's accommodation, and leaves its activity.
func (s *State) Refresh() {
	for _, l := range s.layers {
		for u := range l.units {
			l.units[u].load, l.units[u].gate, l.units[u].tiredness = 0, 0, 0
		}
	}
}

// Clamp holds a layer at a pattern of values from 0 to 1, until [State.Reset] or [State.Quiet].
func (s *State) Clamp(layer int, pattern []float64) error {
	if err := s.net.checkLayer(layer); err != nil {
		return err
	}
	l, spec := &s.layers[layer], &s.net.Layers[layer]
	if len(pattern) != spec.Units || floats.HasNaN(pattern) || floats.Min(pattern) < 0 || floats.Max(pattern) > 1 {
		return fmt.Errorf("a pattern for %s must be %d values from 0 to 1; this one has %d values", spec.Name, spec.Units, len(pattern))
	}
	l.isClamped = true
	floats.ScaleTo(l.activity, clamped, pattern)
	for _, u := range spec.Dead {
		l.activity[u] = 0
	}
	return nil
}

// Activity returns a layer's activities, from 0 to 1. The next cycle overwrites them.
func (s *State) Activity(layer int) []float64 { return s.layers[layer].activity }

// Cycle updates every free unit once, and returns the largest change in activity.
func (s *State) Cycle() (change float64) {
	for i := range s.layers {
		s.layers[i].findSenders()
	}
	for i, p := range s.net.Projections {
		from, to := &s.layers[p.From], &s.layers[p.To]
		if to.isClamped {
			continue
		}
		scale, senders := p.Strength/to.strength/s.net.Layers[p.From].winners(), from.senders
		if runtime.GOARCH == "wasm" {
			senders = from.sendFours(to.raw, scale, s.weights[i])
		}
		for _, u := range senders {
			floats.AddScaled(to.raw, scale*from.activity[u], s.weights[i][u*len(to.raw):][:len(to.raw)])
		}
	}
	for i := range s.layers {
		if l, spec := &s.layers[i], &s.net.Layers[i]; !l.isClamped {
			s.excite(l, spec)
			change = max(change, s.fire(l, spec))
		}
	}
	return change
}

func (l *layerState) findSenders() {
	l.senders = l.senders[:0]
	for u, y := range l.activity {
		if y > minSend {
			l.senders = append(l.senders, u)
		}
	}
}

// sendFours adds the senders' rows of weights to raw, each scaled by its
// activity, four in a pass. It returns the senders that are left over.
//
// WebAssembly has none of gonum's assembly, and a turn of a loop is dear there.
// The rows are added in order, so the sums round as those of a pass for each.
func (l *layerState) sendFours(raw []float64, scale float64, weights []float64) (left []int) {
	row := func(u int) (float64, []float64) { return scale * l.activity[u], weights[u*len(raw):][:len(raw)] }
	for left = l.senders; len(left) >= 4; left = left[4:] {
		y0, w0 := row(left[0])
		y1, w1 := row(left[1])
		y2, w2 := row(left[2])
		y3, w3 := row(left[3])
		for i, sum := range raw {
			raw[i] = sum + float64(y0*w0[i]) + float64(y1*w1[i]) + float64(y2*w2[i]) + float64(y3*w3[i])
		}
	}
	return left
}

func (s *State) excite(l *layerState, spec *Layer) {
	d, perConnection := &s.dynamics, 1/max(l.connections, 1)
	for i := range l.units {
		u, bias := &l.units[i], spec.Bias[i]*perConnection
		u.net += inputRate * (l.raw[i] + bias - u.net)
		u.excitation = u.net
		if d.Noise > 0 {
			u.excitation += d.Noise * s.rng.NormFloat64()
		}
		l.balances[i] = u.balance(bias, d)
	}
	clear(l.raw)
	// A dead unit has no input, so it takes no place among the winners.
	for _, i := range spec.Dead {
		l.units[i] = unit{}
		l.balances[i] = l.units[i].balance(0, d)
	}
}

func (s *State) fire(l *layerState, spec *Layer) (change float64) {
	d, table, size := &s.dynamics, activationTable(), spec.Units/spec.groups()
	for from := 0; from < spec.Units; from += size {
		g := (1 + d.ExtraInhibition) * inhibition(l.balances[from:from+size], l.top, spec.K, spec.Average)
		for i := from; i < from+size; i++ {
			u := &l.units[i]
			u.integrate(g, d)
			y := table.at(u.potential - threshold)
			if step := math.Abs(y - l.activity[i]); step > change {
				change = step
			}
			l.activity[i] = y
			if d.Accommodation > 0 {
				u.accommodate(y, d)
			}
		}
	}
	return change
}

// Settle runs until no activity changes by 0.005 in a cycle: at least 25
// cycles, because a network at rest is slow to stir, and at most 60.
func (s *State) Settle() {
	for cycle := 1; cycle <= 60; cycle++ {
		if s.Cycle() < 0.005 && cycle >= 25 {
			return
		}
	}
}
