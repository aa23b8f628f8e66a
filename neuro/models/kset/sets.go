package kset

import (
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
)

// K0 returns one population of nodes with no links, and the paper's constants.
func K0(name string, size int) Network {
	return Network{Populations: []Population{{Name: name, Size: size}}, A: 0.22, B: 0.72, Arousal: 5, Step: 0.5}
}

// KI returns one population of two nodes that excite each other.
func KI(name string, gain float64) Network {
	return K0(name, 2).With(Link{From: name, To: name, Weight: gain, Spread: Others})
}

// Gains are the sizes of a KII's links. EI is from excitatory to inhibitory.
type Gains struct{ EE, EI, IE, II float64 }

// KII returns a row of separate oscillators, as the populations name.E1,
// name.E2, name.I1 and name.I2. Input enters, and output is read, at E1.
func KII(name string, units int, g Gains) Network {
	e1, e2, i1, i2 := name+".E1", name+".E2", name+".I1", name+".I2"
	n := Join(K0(e1, units), K0(e2, units), K0(i1, units), K0(i2, units))
	n.Populations[0].Kick = 0.1
	link := func(from, to string, weight float64) Link { return Link{From: from, To: to, Weight: weight} }
	return n.With(
		link(e1, e2, g.EE), link(e2, e1, g.EE),
		link(e1, i1, g.EI), link(e2, i1, g.EI), link(e1, i2, g.EI),
		link(i1, e1, -g.IE), link(i1, e2, -g.IE), link(i2, e1, -g.IE),
		link(i1, i2, -g.II), link(i2, i1, -g.II),
	)
}

const backgroundNoise = 0.05

// KIII returns three KII layers, name.1 to name.3, of unrelated frequencies.
// The first has the given number of units, noise, and the lateral links that
// learn. It feeds the other two at once, and they answer after delays. Chaos is
// rare among such networks, and these values came from a search for it.
func KIII(name string, units int) Network {
	n := Join(KII(name+".1", units, Gains{1.1, 1.4, 2, 1}), KII(name+".2", 1, Gains{2.2, 1.7, 1.2, 0.5}), KII(name+".3", 1, Gains{2, 1.7, 1.8, 1.1}))
	n.Populations[0].Noise = backgroundNoise
	link := func(from, to string, weight, delay float64) Link {
		return Link{From: name + from, To: name + to, Weight: weight, Delay: delay, Spread: Mean}
	}
	n = n.With(
		link(".1.E1", ".2.E1", 1.4, 0), link(".1.E1", ".3.E1", 2, 0),
		link(".2.E1", ".1.E1", 0.6, 31), link(".2.E1", ".1.I1", 1, 8),
		link(".3.I1", ".1.I1", -0.5, 37), link(".3.E1", ".2.I1", 0.6, 29),
	)
	if units < 2 || units > mostNodes { // a size out of range is refused when the network is simulated
		return n
	}
	lateral := mat.NewDense(units, units, nil)
	lateral.Apply(func(i, j int, _ float64) float64 {
		if i == j {
			return 0
		}
		return 0.1 / float64(units-1)
	}, lateral)
	return n.With(
		Link{From: name + ".1.E1", To: name + ".1.E1", Weight: 1, Spread: Weighted, Matrix: lateral},
		Link{From: name + ".1.I1", To: name + ".1.I1", Weight: -0.1, Spread: Others},
	)
}

// Detuned returns a copy of the network in which the links from excitatory to
// inhibitory nodes of the KII with this name are multiplied by a factor: one
// for all its units, or one for each. That shifts its frequency.
func (n Network) Detuned(name string, factors ...float64) Network {
	n = Join(n)
	for i, l := range n.Links {
		if (l.From != name+".E1" && l.From != name+".E2") || (l.To != name+".I1" && l.To != name+".I2") {
			continue
		}
		if len(factors) == 1 {
			n.Links[i].Weight *= factors[0]
		} else {
			n.Links[i].Gains = factors
		}
	}
	return n
}

// Amygdala returns a row of noisy KII units that inhibit each other. They are
// damped, so that they follow their input and do not ring on their own.
func Amygdala(name string, units int) Network {
	n := KII(name, units, Gains{1, 1.5, 1.5, 1})
	n.Populations[0].Noise = backgroundNoise
	return n.With(Link{From: name + ".I1", To: name + ".I1", Weight: -0.1, Spread: Others})
}

// KIV returns the paper's Fig. 2: the KIIIs "cortex", "hippocampus" and
// "forebrain", of 8 units each, which converge on an "amygdala" of 80 and hear
// back from it. At a coupling of 1 the links have our usual weights, and at 0
// the four parts run alone. The seed makes the amygdala's units differ.
func KIV(coupling float64, seed uint64) Network {
	const units = 80
	rng := neuro.Rand(seed)
	around1 := func(spread float64) []float64 {
		factors := make([]float64, units)
		for i := range factors {
			factors[i] = 1 + spread*(2*rng.Float64()-1)
		}
		return factors
	}
	n := Amygdala("amygdala", units).Detuned("amygdala", around1(0.1)...)
	for i, name := range []string{"cortex", "hippocampus", "forebrain"} {
		n = Join(n, KIII(name, 8).Detuned(name+".1", []float64{1, 1.03, 0.97}[i])).With(
			Link{From: name + ".1.E1", To: "amygdala.E1", Weight: 0.8 * coupling, Delay: 5, Spread: Mean, Gains: around1(0.5)},
			Link{From: "amygdala.E1", To: name + ".1.E1", Weight: 0.05 * coupling, Delay: 10, Spread: Mean},
		)
	}
	return n
}
