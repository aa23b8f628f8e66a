// Package cluster groups patterns into a tree by how alike they are.
package cluster

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Dendrogram is a tree of patterns, ready to draw.
type Dendrogram struct {
	// Order lists the patterns' rows as the leaves stand, at places 0, 1, 2, ….
	Order []int
	// Place and Height trace the branches as one line, with NaN where the pen
	// lifts. Two branches join at the mean distance between their patterns.
	Place, Height []float64
}

type branch struct {
	leaves      []int
	height      float64
	left, right *branch
}

// maxPatterns is about where the cubic search stops being quick, and a tree legible.
const maxPatterns = 1000

// ByCorrelation joins the rows of patterns by average linkage (UPGMA), with
// 1 − r as the distance between two of them.
func ByCorrelation(patterns *neuro.Trajectory) (Dendrogram, error) {
	n := patterns.Len()
	if err := param.Between("the number of patterns", n, 2, maxPatterns); err != nil {
		return Dendrogram{}, err
	}
	if err := param.Finite("a pattern's value", patterns.Data...); err != nil {
		return Dendrogram{}, err
	}
	apart, branches := mat.NewSymDense(n, nil), make([]*branch, n)
	for i := range n {
		branches[i] = &branch{leaves: []int{i}}
		for j := range i {
			r := stat.Correlation(patterns.Row(i), patterns.Row(j), nil)
			if math.IsNaN(r) { // a constant pattern is like no other
				r = 0
			}
			apart.SetSym(i, j, 1-r)
		}
	}
	// A branch goes by the row of its first leaf.
	between := func(a, b *branch) float64 { return apart.At(a.leaves[0], b.leaves[0]) }
	for len(branches) > 1 {
		first, second := 0, 1
		for j := range branches {
			for i := range j {
				if between(branches[i], branches[j]) < between(branches[first], branches[second]) {
					first, second = i, j
				}
			}
		}
		a, b := branches[first], branches[second]
		joined := &branch{slices.Concat(a.leaves, b.leaves), between(a, b), a, b}
		sizes := []float64{float64(len(a.leaves)), float64(len(b.leaves))}
		for _, c := range branches {
			apart.SetSym(a.leaves[0], c.leaves[0], floats.Dot(sizes, []float64{between(a, c), between(b, c)})/floats.Sum(sizes))
		}
		branches[first] = joined
		branches = slices.Delete(branches, second, second+1)
	}
	d := Dendrogram{Order: branches[0].leaves}
	d.trace(branches[0], 0)
	return d, nil
}

// trace draws a branch whose first leaf stands at start, and returns the place of its stem.
func (d *Dendrogram) trace(b *branch, start int) float64 {
	if b.left == nil {
		return float64(start)
	}
	left, right := d.trace(b.left, start), d.trace(b.right, start+len(b.left.leaves))
	d.Place = append(d.Place, left, left, right, right, math.NaN())
	d.Height = append(d.Height, b.left.height, b.height, b.height, b.right.height, math.NaN())
	return (left + right) / 2
}
