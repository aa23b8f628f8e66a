package nearest_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/nearest"
)

func TestNeighboursAreThoseOfAFullSearch(t *testing.T) {
	for seed := range uint64(100) {
		rng := neuro.Rand(seed)
		x := neuro.New(1+rng.IntN(900), neuro.Numbered("c", 1+rng.IntN(5))...)
		for i := range x.Data { // whole numbers, so that distances tie
			x.Data[i] = math.Round(float64(1+seed%20) * rng.NormFloat64())
		}
		held := rng.Perm(x.Len())[:rng.IntN(x.Len())+1]
		tree, q := nearest.New(x, held), nearest.Query{Count: 1 + rng.IntN(6), Apart: rng.IntN(30), Beyond: float64(rng.IntN(2))}
		for range 20 {
			i, want := rng.IntN(x.Len()), []nearest.Neighbour{}
			for _, j := range held {
				squared := 0.0
				for c, v := range x.Row(j) {
					squared += math.Pow(v-x.At(i, c), 2)
				}
				if squared >= q.Beyond && max(i-j, j-i) >= q.Apart {
					want = append(want, nearest.Neighbour{Sample: j, Squared: squared})
				}
			}
			slices.SortFunc(want, func(a, b nearest.Neighbour) int {
				return cmp.Or(cmp.Compare(a.Squared, b.Squared), a.Sample-b.Sample)
			})
			if got := tree.Near(i, q); !slices.Equal(got, want[:min(q.Count, len(want))]) {
				t.Fatalf("seed %d: %v", seed, got)
			}
		}
	}
}
