package order_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/order"
)

func TestTheOrderIsThatOfAStableSort(t *testing.T) {
	var sorter order.Sorter
	odd := []float64{0, math.Copysign(0, -1), math.NaN(), math.Inf(-1), 1e308, -1e308, 1e-320, 1 + 1e-15, 1}
	for seed := range uint64(300) {
		rng := neuro.Rand(seed)
		values, want := make([]float64, rng.IntN(600)), []int32{}
		for i := range values {
			if values[i] = float64(seed%2)*1e9 + rng.NormFloat64(); rng.IntN(4) < int(seed%3) {
				values[i] = odd[rng.IntN(len(odd))]
			}
			if !math.IsNaN(values[i]) && !math.IsInf(values[i], 0) {
				want = append(want, int32(i))
			}
		}
		slices.SortStableFunc(want, func(a, b int32) int { return cmp.Compare(values[a], values[b]) })
		if !slices.Equal(sorter.Of(values), want) {
			t.Fatal("seed", seed)
		}
	}
}
