package kset

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/param"
)

const (
	mostNodes    = 10_000 // in one population
	longestDelay = 1000   // ms
)

// A span is a population's place among all the nodes.
type span struct{ first, end int }

func (s span) of(values []float64) []float64 { return values[s.first:s.end] }
func (s span) size() int                     { return s.end - s.first }

// A wire is a link whose ends are found and whose delay is whole steps.
type wire struct {
	Link
	from, to span
	lag      int
	reach    int // the steps of dispersion, beyond the lag
}

// parts returns, for a wire with no matrix, the weight of the node in the same
// place, and what every node gets.
func (w *wire) parts(source []float64) (own, shared float64) {
	switch w.Spread {
	case OneToOne:
		own = w.Weight
	case Mean:
		shared = w.Weight * floats.Sum(source) / float64(len(source))
	case Others:
		own = -w.Weight / float64(max(len(source)-1, 1))
		shared = -own * floats.Sum(source)
	}
	return own, shared
}

// carry adds the wire's part of F, given every node's Q. Scratch has room for the target.
func (w *wire) carry(force, q, scratch []float64) {
	target, source := w.to.of(force), w.from.of(q)
	own, shared := w.parts(source)
	if w.Gains == nil && w.Matrix == nil {
		if own != 0 {
			floats.AddScaled(target, own, source)
		}
		if shared != 0 {
			floats.AddConst(shared, target)
		}
		return
	}
	if w.Matrix != nil {
		multiply(scratch[:len(target)], w.Matrix, source)
	}
	for i := range target {
		v := shared
		if w.Matrix != nil {
			v = w.Weight * scratch[i]
		} else if own != 0 {
			v += own * source[i]
		}
		if w.Gains != nil {
			v *= w.Gains[i]
		}
		target[i] += v
	}
}

// multiply sets out to m times x.
func multiply(out []float64, m *mat.Dense, x []float64) {
	for i := multiplyWide(out, m, x); i < len(out); i++ {
		out[i] = floats.Dot(m.RawRowView(i), x)
	}
}

// A synapse joins two single nodes.
type synapse struct {
	from, to int
	weight   float64
}

// flatten takes out the one-to-one wires of small populations and returns them
// as synapses. Carrying so few values costs less than the call to do it.
func flatten(wires []wire) (rest []wire, synapses []synapse) {
	for _, w := range wires {
		if w.Spread != OneToOne || w.Gains != nil || w.to.size() > 8 {
			rest = append(rest, w)
			continue
		}
		for i := range w.to.size() {
			synapses = append(synapses, synapse{w.from.first + i, w.to.first + i, w.Weight})
		}
	}
	return rest, synapses
}

// layout checks the constants and the populations, and gives each its span.
func (n Network) layout() ([]span, error) {
	if err := cmp.Or(
		param.Positive("the rate a", n.A), param.Positive("the rate b", n.B),
		param.Between("the arousal q", n.Arousal, 1, 50),
		param.AtLeast("the step, in ms,", n.Step, 0.001),
		param.AtLeast("the number of populations", len(n.Populations), 1),
	); err != nil {
		return nil, err
	}
	spans, nodes := make([]span, len(n.Populations)), 0
	for i, p := range n.Populations {
		if first, _ := n.index(p.Name); first != i {
			return nil, fmt.Errorf("two populations are named %q", p.Name)
		}
		if err := cmp.Or(param.Between("its size", p.Size, 1, mostNodes), param.AtLeast("its kick", p.Kick, 0), param.AtLeast("its noise", p.Noise, 0)); err != nil {
			return nil, fmt.Errorf("population %q: %w", p.Name, err)
		}
		spans[i], nodes = span{nodes, nodes + p.Size}, nodes+p.Size
	}
	return spans, nil
}

// wires returns the link as one wire, or as two that share the weight where its
// delay falls between steps. They have their own copies of its gains and matrix.
func (n Network) wires(l Link, spans []span) ([]wire, error) {
	from, fromErr := n.index(l.From)
	to, toErr := n.index(l.To)
	if err := cmp.Or(
		fromErr, toErr,
		param.Finite("its weight", l.Weight), param.Finite("a gain", l.Gains...),
		param.Between("its delay, in ms,", l.Delay, 0, longestDelay),
		param.Between("its dispersion, in ms,", l.Dispersion, 0, longestDelay),
		param.Between("its spread", l.Spread, OneToOne, Weighted),
	); err != nil {
		return nil, err
	}
	w := wire{Link: l, from: spans[from], to: spans[to], reach: int(math.Round(l.Dispersion / n.Step))}
	lag := l.Delay/n.Step + 1e-9
	switch {
	case l.Delay > 0 && lag < 1:
		return nil, fmt.Errorf("its delay of %g ms is shorter than the step of %g ms; make it 0, or shorten the step", l.Delay, n.Step)
	case l.Delay == 0 && l.Dispersion > 0:
		return nil, fmt.Errorf("it has a dispersion of %g ms but no delay; give it a delay of at least a step", l.Dispersion)
	case (l.Spread == OneToOne || l.Spread == Others) && w.from.size() != w.to.size():
		return nil, fmt.Errorf("it joins %d nodes to %d; populations of different sizes need the spread Mean or Weighted", w.from.size(), w.to.size())
	case l.Gains != nil && len(l.Gains) != w.to.size():
		return nil, fmt.Errorf("it has %d gains for %d nodes", len(l.Gains), w.to.size())
	case (l.Spread == Weighted) != (l.Matrix != nil):
		return nil, errors.New("the spread Weighted and a matrix go together")
	}
	if w.Gains = slices.Clone(l.Gains); l.Matrix != nil {
		if rows, cols := l.Matrix.Dims(); rows != w.to.size() || cols != w.from.size() {
			return nil, fmt.Errorf("its matrix is %d × %d; it must be %d × %d", rows, cols, w.to.size(), w.from.size())
		}
		if err := param.Finite("the sum of its matrix", mat.Sum(l.Matrix)); err != nil {
			return nil, err
		}
		w.Matrix = mat.DenseCopyOf(l.Matrix)
	}
	whole, part := math.Modf(lag)
	if w.lag = int(whole); part < 1e-6 {
		return []wire{w}, nil
	}
	later := w
	w.Weight, later.Weight, later.lag = (1-part)*l.Weight, part*l.Weight, w.lag+1
	return []wire{w, later}, nil
}

// checkStep refuses a step that the fastest possible mode would outrun. A mode
// has (λ + a)(λ + b) = ab·μ, where |μ| is at most a node's total undelayed gain
// times Q's steepest slope, and the Runge–Kutta method holds for |λ|·step < 2.6.
func (n Network) checkStep(instant []wire, nodes int) error {
	gains, ones := make([]float64, nodes), slices.Repeat([]float64{1}, nodes)
	gain, into := 0.0, ""
	for _, w := range instant {
		part := make([]float64, nodes)
		if w.Matrix != nil {
			w.Matrix = mat.DenseCopyOf(w.Matrix)
			w.Matrix.Apply(func(_, _ int, v float64) float64 { return math.Abs(v) }, w.Matrix)
		}
		w.carry(part, ones, make([]float64, w.to.size()))
		for i := w.to.first; i < w.to.end; i++ {
			if gains[i] += math.Abs(part[i]); gains[i] > gain {
				gain, into = gains[i], w.To
			}
		}
	}
	longest := func(gain float64) float64 {
		mu := gain * slope(math.Log(n.Arousal), n.Arousal)
		return 2.6 / ((n.A+n.B)/2 + math.Sqrt((n.B-n.A)*(n.B-n.A)/4+n.A*n.B*mu))
	}
	switch {
	case n.Step > longest(0):
		return fmt.Errorf("a step of %g ms is too long to integrate stably; it must be under %.2g ms", n.Step, longest(gain))
	case n.Step > longest(gain):
		return fmt.Errorf("a total gain of %.4g into %q is unstable at a step of %g ms; lower the gain, or make the step under %.2g ms", gain, into, n.Step, longest(gain))
	}
	return nil
}
