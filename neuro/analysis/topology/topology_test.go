package topology_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/topology"
)

func Example() {
	w := topology.Wiring{
		Names: []string{"eye", "relay", "cortex", "muscle", "island"},
		Links: []topology.Link{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 1}, {From: 2, To: 2}, {From: 2, To: 3}, {From: 4, To: 4}},
	}
	p, _ := w.Partition()
	fmt.Printf("%+v\n", p.Summary())
	fmt.Println(p.Summary().Warning())
	// Output:
	// {Neurons:5 Connections:6 Layers:[1 1 1 1] Unreachable:1 Motor:1 Forward:3 Cross:1 Backward:1}
	// no sensory neuron reaches 1 of the 5 neurons, so the partition leaves them out
}

func random(neurons, links int, seed uint64) topology.Wiring {
	rng, w := neuro.Rand(seed), topology.Wiring{Names: neuro.Numbered("n", neurons)}
	for range links {
		w.Links = append(w.Links, topology.Link{From: rng.IntN(neurons), To: rng.IntN(neurons), Weight: 1})
	}
	return w
}

// Entry (i, j) of the kth power of W counts the paths of k links from j to i.
func TestLayersAndDepthAgainstPowersOfTheMatrix(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, seed := rapid.IntRange(1, 9).Draw(t, "neurons"), rapid.Uint64().Draw(t, "seed")
		w, _ := random(n, rapid.IntRange(0, 14).Draw(t, "links"), seed).Reorder(neuro.Rand(seed).Perm(n))
		m, _ := w.Matrix()
		layers, depth := slices.Repeat([]int{topology.Unreachable}, n), 0
		for k := range n + 1 {
			var paths mat.Dense
			if paths.Pow(m, k); mat.Sum(&paths) > 0 {
				depth = k
			}
			for i := range n {
				for j := range n {
					if layers[i] < 0 && paths.At(i, j) > 0 && mat.Sum(m.RowView(j)) == 0 {
						layers[i] = k
					}
				}
			}
		}
		if depth == n {
			depth = -1
		}
		p, _ := w.Partition()
		if got, _ := w.Depth(); got != depth || !slices.Equal(p.Layer, layers) {
			t.Fatalf("depth %d and layers %v; want %d and %v", got, p.Layer, depth, layers)
		}
		sorted, _ := w.Reorder(p.Order())
		q, _ := sorted.Partition()
		if reached := q.Layer[:n-q.Summary().Unreachable]; !slices.IsSorted(reached) || slices.Contains(reached, topology.Unreachable) {
			t.Fatalf("in order, the layers are %v", q.Layer)
		}
	})
}

func TestNamedSensoryNeuronsReplaceTheOthers(t *testing.T) {
	w := topology.Wiring{Names: []string{"a", "bL", "c"}, Links: []topology.Link{{From: 0, To: 1}, {From: 1, To: 2}, {From: 2, To: 1}}}
	p, err := w.Partition("bL", "bL")
	if err != nil || !slices.Equal(p.Layer, []int{-1, 0, 1}) || p.Kind(w.Links[0]) != topology.Stray || p.Kind(w.Links[2]) != topology.Backward {
		t.Errorf("got %v, %v", p.Layer, err)
	}
	if _, err := w.Partition("B"); err == nil || !strings.Contains(err.Error(), `include ["bL"]`) {
		t.Errorf("an unknown name gave %v", err)
	}
}

func BenchmarkPartition(b *testing.B) {
	for _, links := range []int{100_000, 1_000_000} {
		w := random(links/10, links, 1)
		b.Run(fmt.Sprint(links), func(b *testing.B) {
			for b.Loop() {
				if _, err := w.Partition("n 0"); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
