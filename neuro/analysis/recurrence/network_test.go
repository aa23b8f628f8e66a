package recurrence

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
)

// bruteNetwork looks at every node, and every two of its neighbours.
func bruteNetwork(x *neuro.Trajectory, opt Options) (n Network) {
	links := make([][]bool, x.Len())
	for i := range links {
		for j := range links {
			links[i] = append(links[i], i != j && opt.Metric.Distance(x.Row(i), x.Row(j)) < opt.Threshold)
		}
	}
	for i, row := range links {
		if finite(x.Row(i)) {
			n.Nodes++
		}
		for j, linked := range row {
			if !linked {
				continue
			}
			n.Links++
			for k := range j {
				if row[k] {
					if n.Triples++; links[j][k] {
						n.Triangles++
					}
				}
			}
		}
	}
	n.Links, n.Triangles = n.Links/2, n.Triangles/3
	return n
}

func TestNetworkAndClosePairsCountAsBruteForceDoes(t *testing.T) {
	for seed := range uint64(200) {
		x, opt := awkward(seed, 260)
		if seed%2 > 0 {
			opt.Threshold *= distort(x, seed)
		}
		got, err := NewNetwork(t.Context(), x, opt.Metric, opt.Threshold)
		if want := bruteNetwork(x, opt); err != nil || got != want {
			t.Fatalf("seed %d: got %+v, %v; want %+v", seed, got, err, want)
		}
		theiler := opt.Theiler * []int{1, 1, 5}[seed%3] // which can be longer than x
		radii, keys := []float64{opt.Threshold, opt.Threshold / 3}, sortedKeys(x, opt.Metric, theiler)
		want := make([]int64, len(radii))
		for k, radius := range radii {
			for _, key := range keys {
				if opt.Metric.fromKey(key) < radius {
					want[k]++
				}
			}
		}
		near, pairs, err := ClosePairs(t.Context(), x, opt.Metric, theiler, radii...)
		if err != nil || pairs != int64(len(keys)) || !slices.Equal(near, want) {
			t.Fatalf("seed %d: got %v of %d, %v; want %v of %d", seed, near, pairs, err, want, len(keys))
		}
	}
}

func TestNetworkOfNothing(t *testing.T) {
	x := neuro.FromSeries("x", []float64{math.NaN(), math.Inf(1)})
	if n, err := NewNetwork(t.Context(), x, Euclidean, 1); err != nil || n != (Network{}) {
		t.Errorf("got %+v, %v", n, err)
	}
	if near, pairs, err := ClosePairs(t.Context(), x, Euclidean, 0, 1); err != nil || pairs != 0 || near[0] != 0 {
		t.Errorf("got %v of %d, %v", near, pairs, err)
	}
	if _, _, err := ClosePairs(t.Context(), x, Euclidean, 0, 1, -2); !strings.Contains(fmt.Sprint(err), "a radius is -2") {
		t.Errorf("a negative radius: %v", err)
	}
}
