package foraging

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/models/kset"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// The populations that a [Brain] feeds and reads.
const (
	obstacleUnits, placeUnits, needUnits = "cortex.1.E1", "hippocampus.1.E1", "forebrain.1.E1"
	cortexMoves, hippocampusMoves        = "cortex.moves.E1", "hippocampus.moves.E1"
	amygdalaUnits                        = "amygdala.E1"
)

// options is the number of pairs of a need and a move.
const options = needs * moves

// untaught is the weight from each place to each move before any lesson. It can fall as far as it can rise.
const untaught = 0.8

// Wiring returns the KIV for a world of this size. It holds nothing else of the world.
//
//   - The "hippocampus" is a KIII with a unit for each place field. Its first
//     layer feeds another row, "hippocampus.moves", with a unit for each need and
//     move. The weights from places to moves learn, and the moves excite the amygdala.
//   - The "cortex" has a unit for an obstacle on each side, and a row of moves
//     too. Its weights learn which move collides, and its moves inhibit the amygdala.
//   - The "forebrain" has a unit for each need. It inhibits the other need's
//     moves, in the hippocampus and in the amygdala. These links do not learn.
//   - The "amygdala" has so many units for each need and move, which the seed
//     detunes a little if there are several. Its mean goes back to all three.
//
// The tracts between them have a dispersion of about one cycle. Without it, waves
// of different phases cancel, and an inhibiting wave makes its target swing more.
func Wiring(w World, amygdalaEach int, seed uint64) (kset.Network, error) {
	if err := cmp.Or(w.has(Hunger), param.Between("the amygdala's units for each need and move", amygdalaEach, 1, 100)); err != nil {
		return kset.Network{}, err
	}
	places, units := w.places(), options*amygdalaEach
	n := kset.Join(sensing("cortex", moves), row("cortex.moves", moves, 1.7), sensing("hippocampus", places), row("hippocampus.moves", options, 1.7),
		sensing("forebrain", needs), row("amygdala", units, 1.9)).With(
		tract(obstacleUnits, cortexMoves, 1, matrix(moves, moves, func(int, int) float64 { return 0 })),
		tract(placeUnits, hippocampusMoves, 1, matrix(options, places, func(int, int) float64 { return untaught })),
		tract(placeUnits, hippocampusMoves, -0.8*untaught*float64(places), nil), // takes away most of what is not learnt
		tract(needUnits, hippocampusMoves, -5.5, matrix(options, needs, func(i, need int) float64 { return oneIf(i/moves != need) })),
		tract(needUnits, amygdalaUnits, -1.2, matrix(units, needs, func(i, need int) float64 { return oneIf(i/amygdalaEach/moves != need) })),
		tract(cortexMoves, amygdalaUnits, -22, matrix(units, moves, func(i, m int) float64 { return oneIf(i/amygdalaEach%moves == m) })),
		tract(hippocampusMoves, amygdalaUnits, 3, matrix(units, options, func(i, option int) float64 { return oneIf(i/amygdalaEach == option) })),
		kset.Link{From: "amygdala.I1", To: "amygdala.I1", Weight: -0.1, Spread: kset.Others},
	)
	for _, to := range []string{obstacleUnits, placeUnits, needUnits} {
		n = n.With(kset.Link{From: amygdalaUnits, To: to, Weight: 0.025, Delay: 10, Spread: kset.Mean})
	}
	if amygdalaEach == 1 {
		return n, nil
	}
	rng, factors := neuro.Rand(seed), make([]float64, units)
	for i := range factors {
		factors[i] = 0.98 + 0.04*rng.Float64()
	}
	return n.Detuned("amygdala", factors...), nil
}

// sensing returns a KIII whose first layer is damped, so that a unit swings only
// while it senses something. Its units do not excite each other, and it has a
// fifth of the usual feedback, which would otherwise drown the senses.
func sensing(name string, units int) kset.Network {
	first := name + ".1"
	return kset.KIII(name, units).Feedback(name, 0.2).Without(func(l kset.Link) bool {
		return strings.HasPrefix(l.From, first) && strings.HasPrefix(l.To, first)
	}).With(kset.Amygdala(first, units).Links...)
}

// row returns noisy KII units that are just past their threshold, where a
// steady input raises the amplitude most quickly.
func row(name string, units int, gain float64) kset.Network {
	n := kset.KII(name, units, kset.Gains{EE: 1, EI: gain, IE: gain, II: 1})
	n.Populations[0].Noise = 0.05
	return n
}

// tract returns a dispersed link through a matrix or, if that is nil, from the source's mean.
func tract(from, to string, weight float64, m *mat.Dense) kset.Link {
	l := kset.Link{From: from, To: to, Weight: weight, Delay: 1, Dispersion: 14.5, Spread: kset.Weighted, Matrix: m}
	if m == nil {
		l.Spread = kset.Mean
	}
	return l
}

func matrix(rows, columns int, at func(i, j int) float64) *mat.Dense {
	m := mat.NewDense(rows, columns, nil)
	m.Apply(func(i, j int, _ float64) float64 { return at(i, j) }, m)
	return m
}

// Lesion returns a copy of a network in which nothing leaves the named parts.
// A part is the populations whose names start with its own and a dot: "cortex"
// is a whole KIII, and "cortex.2" its second layer.
func Lesion(net kset.Network, parts ...string) (kset.Network, error) {
	var known []string
	for _, p := range net.Populations {
		name, _, _ := strings.Cut(p.Name, ".")
		known = append(known, name)
	}
	for _, part := range parts {
		in := func(population string) bool { return strings.HasPrefix(population, part+".") }
		if !slices.ContainsFunc(net.Populations, func(p kset.Population) bool { return in(p.Name) }) {
			return kset.Network{}, fmt.Errorf("there is no part %q to cut: the parts are %q", part, slices.Compact(known))
		}
		net = net.Without(func(l kset.Link) bool { return in(l.From) && !in(l.To) })
	}
	return net, nil
}
