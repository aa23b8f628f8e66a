package plotting

import (
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// A Node is a dot in a [Graph].
type Node struct {
	// Name is written beside the node, unless it is empty.
	Name string
	// Group chooses the node's colour and legend entry.
	Group string
	// X and Y place it. If no node has a place, they stand in a ring.
	X, Y float64
}

// An Edge is an arrow in a [Graph].
type Edge struct {
	// From and To index the nodes. They may be the same.
	From, To int
	// Weight's magnitude sets the arrow's width.
	Weight float64
	// Group chooses the arrow's colour and legend entry. Without groups,
	// weights of both signs are told apart.
	Group string
}

// Graph draws a network as nodes and arrows.
func Graph(nodes []Node, edges []Edge) *Figure {
	if len(nodes) == 0 {
		return New().failf("Graph got no nodes")
	}
	nodes = slices.Clone(nodes)
	ring := !slices.ContainsFunc(nodes, func(n Node) bool { return n.X != 0 || n.Y != 0 })
	x, y := make(spec.Values, len(nodes)), make(spec.Values, len(nodes))
	for i, n := range nodes {
		if x[i], y[i] = n.X, n.Y; ring {
			x[i], y[i] = math.Sincos(2 * math.Pi * float64(i) / float64(len(nodes)))
		}
		if !finite(x[i]) || !finite(y[i]) {
			return New().failf("node %d is at (%g, %g), which is nowhere", i, x[i], y[i])
		}
	}
	heaviest, signed := 0.0, false
	for i, e := range edges {
		if min(e.From, e.To) < 0 || max(e.From, e.To) >= len(nodes) || !finite(e.Weight) {
			return New().failf("edge %d runs from %d to %d with weight %g, but nodes run from 0 to %d and weights must be finite", i, e.From, e.To, e.Weight, len(nodes)-1)
		}
		heaviest, signed = max(heaviest, math.Abs(e.Weight)), signed || e.Weight < 0
	}
	diameter := min(max(110/math.Sqrt(float64(len(nodes))), 5), 22)
	var links, dots []spec.Series
	for _, e := range edges {
		width := 1.2
		if heaviest > 0 {
			width = 0.5 + min(2.5, 30/math.Sqrt(float64(len(edges))+50))*math.Abs(e.Weight)/heaviest
		}
		blank := spec.Series{Kind: spec.Links, Name: e.Group, X: x, Y: y, Size: diameter}
		switch {
		case e.Group != "":
		case !signed:
			blank.Colour = Grey
		case e.Weight < 0:
			blank.Name, blank.Colour = "negative weight", Blue
		default:
			blank.Name, blank.Colour = "positive weight", Red
		}
		s := named(&links, blank)
		s.Links = append(s.Links, spec.Link{From: e.From, To: e.To, Weight: e.Weight, Size: width})
	}
	for i, n := range nodes {
		blank := spec.Series{Kind: spec.Points, Name: n.Group, Size: diameter, Opacity: 1}
		if n.Group == "" {
			blank.Colour = Grey
		}
		s := named(&dots, blank)
		s.X, s.Y, s.Labels = append(s.X, x[i]), append(s.Y, y[i]), append(s.Labels, n.Name)
	}
	return single(spec.Panel{Series: append(links, dots...), Equal: ring, Height: 360}).NoAxes()
}

// named returns the series that has blank's name, adding blank if none does.
func named(all *[]spec.Series, blank spec.Series) *spec.Series {
	i := slices.IndexFunc(*all, func(s spec.Series) bool { return s.Name == blank.Name })
	if i < 0 {
		i, *all = len(*all), append(*all, blank)
	}
	return &(*all)[i]
}
