package plotting

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro/analysis/topology"
)

// Network draws a square matrix of weights as a [Graph] of named nodes. The
// weight in row i and column j is that to node i from node j, and 0 is no link.
func Network(weights mat.Matrix, names []string) *Figure {
	rows, columns := weights.Dims()
	if rows != len(names) || columns != len(names) {
		return New().failf("Network needs a row and a column for each of %d names, not %d and %d", len(names), rows, columns)
	}
	var nodes []Node
	var edges []Edge
	for to, name := range names {
		nodes = append(nodes, Node{Name: name})
		for from := range names {
			if w := weights.At(to, from); w != 0 {
				edges = append(edges, Edge{From: from, To: to, Weight: w})
			}
		}
	}
	return Graph(nodes, edges)
}

// Layers draws a partition's sets as columns of neurons, and colours each link by its kind.
func Layers(p topology.Partition) *Figure {
	if err := p.Wiring.Check(); err != nil {
		return New().failf("Layers: %w", err)
	}
	var nodes []Node
	var edges []Edge
	placed := map[int]float64{}
	for i, set := range p.Layer {
		placed[set]++
		// The sway keeps the links within a set from lying on one another.
		nodes = append(nodes, Node{Group: p.Role(i), X: float64(set) + 0.12*math.Sin(2.4*placed[set]), Y: -placed[set]})
	}
	for _, l := range p.Wiring.Links {
		edges = append(edges, Edge{From: l.From, To: l.To, Group: p.Kind(l).String()})
	}
	return Graph(nodes, edges)
}

// Weights draws a wiring's matrix. The colours end at twice the median
// weight, since a few in a real diagram dwarf the rest.
func Weights(w topology.Wiring) *Figure {
	m, err := w.Matrix()
	if err != nil {
		return New().failf("Weights: %w", err)
	}
	var sizes []float64
	for _, l := range w.Links {
		if l.Weight != 0 {
			sizes = append(sizes, math.Abs(l.Weight))
		}
	}
	limit := 1.0
	if slices.Sort(sizes); len(sizes) > 0 {
		limit = 2 * sizes[len(sizes)/2]
	}
	return Heatmap(m).ColourMap(Diverging).ColourRange(-limit, limit).ColourLabel("weight").X("from neuron").Y("to neuron").Equal()
}

// Blocks is [Weights] with the neurons in the order of a partition's sets, and lines between the sets.
func Blocks(p topology.Partition) *Figure {
	sorted, err := p.Wiring.Reorder(p.Order())
	if err != nil {
		return New().failf("Blocks: %w", err)
	}
	f, edge := Weights(sorted), -0.5
	for _, size := range p.Summary().Layers {
		edge += float64(size)
		f.MarkX(edge, "").MarkY(edge, "")
	}
	return f
}

// Eigenvalues draws numbers in the complex plane, with the unit circle, within which those of a stable map lie.
func Eigenvalues(values []complex128) *Figure {
	const sides = 100
	circle := LineOf(counting(sides+1), func(k float64) (x, y float64) { return math.Sincos(2 * math.Pi * k / sides) })
	dots := ScatterOf(values, func(v complex128) (x, y float64) { return real(v), imag(v) })
	return circle.Colour(Grey).Size(1).Add(dots.Colour(Blue).Size(5)).Equal().X("real part").Y("imaginary part")
}
