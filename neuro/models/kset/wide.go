package kset

import "slices"

// lanes is the number of nodes in one vector.
const lanes = 4

func wholeLanes(n int) int { return (n + lanes - 1) / lanes * lanes }

// A term adds four neighbouring values, each with its weight, to the F of four
// neighbouring nodes. The vector code reads its fields by position.
type term struct {
	weights [lanes]float64
	from    int32 // the first of the values
	last    int32 // 1 for the last term of its four nodes
}

// A wide is a network's undelayed links, laid out for vector instructions. Each
// node gets its terms in the order in which [Simulation.integrate] adds them,
// so the two give the same bits, and a chaotic run is the same on both.
type wide struct {
	terms []term
	// values has a margin, every node's Q, and what the gathered wires make of it.
	values   []float64
	gathered []wire // each one's target is its place in values
	x0, v0   []float64
}

func newWide(nodes int, synapses []synapse, wires []wire) *wide {
	padded := wholeLanes(nodes)
	w, blocks := &wide{x0: make([]float64, padded), v0: make([]float64, padded)}, make([][]term, padded/lanes)
	add := func(to, from int, weight float64) {
		terms, lane := blocks[to/lanes], to%lanes
		// A node joins its neighbours' term, unless that would change the order of its own.
		for k := len(terms) - 1; k >= 0 && terms[k].weights[lane] == 0; k-- {
			if int(terms[k].from) == from-lane {
				terms[k].weights[lane] = weight
				return
			}
		}
		t := term{from: int32(from - lane)}
		t.weights[lane] = weight
		blocks[to/lanes] = append(terms, t)
	}
	for _, c := range synapses {
		add(c.to, lanes+c.from, c.weight)
	}
	free := lanes + padded
	for _, l := range wires {
		to := l.to
		l.from = span{lanes + l.from.first, lanes + l.from.end}
		if l.Gains == nil && l.Matrix == nil {
			own, _ := l.parts(make([]float64, l.from.size()))
			for i := 0; own != 0 && i < to.size(); i++ {
				add(to.first+i, l.from.first+i, own)
			}
			if l.Spread == OneToOne {
				continue
			}
			for node := to.first; node < to.end; node++ {
				add(node, free+node%lanes, 1)
			}
			l.to = span{free, free + lanes}
		} else {
			weight := 1.0
			if l.Gains == nil {
				weight = l.Weight
			}
			for i := range to.size() {
				add(to.first+i, free+i, weight)
			}
			l.to = span{free, free + to.size()}
		}
		w.gathered, free = append(w.gathered, l), wholeLanes(l.to.end)
	}
	for i := range blocks {
		if len(blocks[i]) == 0 {
			blocks[i] = []term{{}}
		}
		blocks[i][len(blocks[i])-1].last = 1
	}
	w.terms, w.values = slices.Concat(blocks...), make([]float64, free+lanes)
	return w
}

// gather computes what no term can: sums over a population, and matrix products.
func (w *wide) gather(scratch []float64) {
	for i := range w.gathered {
		l := &w.gathered[i]
		out := l.to.of(w.values)
		switch {
		case l.Gains != nil:
			clear(out)
			l.carry(w.values, w.values, scratch)
		case l.Matrix != nil:
			multiply(out, l.Matrix, l.from.of(w.values))
		default:
			_, shared := l.parts(l.from.of(w.values))
			out[0], out[1], out[2], out[3] = shared, shared, shared, shared
		}
	}
}

// integrateWide is [Simulation.integrate], four nodes at a time.
func (s *Simulation) integrateWide(x0, v0, q0 []float64, stages *[4]stage) {
	w := s.wide
	q := w.values[lanes:][:len(w.x0)]
	copy(w.x0, x0)
	copy(w.v0, v0)
	copy(q, q0)
	for k := range stages {
		if k > 0 {
			s.sigmoid.apply(q, s.x[:len(q)])
		}
		w.gather(s.product)
		s.stageWide(&stages[k], k == 0)
	}
	copy(x0, s.sumX)
	copy(v0, s.sumV)
}
