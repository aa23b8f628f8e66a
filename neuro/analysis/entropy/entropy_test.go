package entropy_test

import (
	"context"
	"fmt"
	"math"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/known"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/entropy"
)

// Of the six pairs of neighbours, four rise and two fall.
func ExamplePermutation() {
	h, _ := entropy.Permutation{Order: 2, Delay: 1}.Of([]float64{4, 7, 9, 10, 6, 11, 3})
	fmt.Printf("%.3f\n", h)
	// Output: 0.918
}

func ExampleTolerance() {
	fmt.Println(entropy.Tolerance([]float64{1, 5, 1, 5}, 0.2)) // each is 2 from the mean
	// Output: 0.4 <nil>
}

// Two samples of white noise match with a chance of erf(r/2), whatever came before. At scale 4 the deviation is halved.
func ExampleSample() {
	x := known.White(20_000, 1)
	curve, _ := entropy.Sample{M: 2, Delay: 1, R: 0.2}.Multiscale(context.Background(), x, 1, 4)
	fmt.Printf("%.1f, in theory %.1f and %.1f\n", curve, -math.Log(math.Erf(0.1)), -math.Log(math.Erf(0.2)))
	// Output: [2.2 1.5], in theory 2.2 and 1.5
}

func pairByPair(x []float64, s entropy.Sample) (m entropy.Matches) {
	for j := range len(x) - s.M*s.Delay {
		for i := range j {
			matched, whole := 0, true
			for k := range s.M + 1 {
				d := math.Abs(x[i+k*s.Delay] - x[j+k*s.Delay])
				if whole = whole && !math.IsNaN(d); matched == k && d < s.R {
					matched++
				}
			}
			if whole && matched >= s.M {
				m.B++
				m.A += int64(matched - s.M)
			}
		}
	}
	return m
}

func TestMatchesAreThoseOfEveryPair(t *testing.T) {
	for seed := range uint64(60) {
		rng := neuro.Rand(seed)
		x := known.AR([]int{511, 512, 513, 515, 1025, 100 + rng.IntN(1500)}[seed%6], seed)
		for i := range x { // whole numbers and a whole tolerance tell < from ≤
			if x[i] = math.Round(4 * x[i]); seed%4 == 0 && rng.IntN(50) == 0 {
				x[i] = math.NaN()
			}
		}
		s := entropy.Sample{M: []int{1, 2, 3, 11}[rng.IntN(4)], Delay: 1 + rng.IntN(2)*rng.IntN(8), R: float64(1 + rng.IntN(4))}
		if got, err := s.Count(t.Context(), x); got != pairByPair(x, s) {
			t.Fatalf("seed %d, %+v: got %v, %v; want %v", seed, s, got, err, pairByPair(x, s))
		}
	}
}

func TestNoPatternSpansAMissingValue(t *testing.T) {
	nan := math.NaN()
	if h, err := (entropy.Permutation{Order: 2, Delay: 1}).Of([]float64{5, 6, 6, nan, 1, 2, nan, 0}); h != 0 || err != nil {
		t.Error(h, err)
	}
}

func BenchmarkSample(b *testing.B) {
	x := known.AR(20_000, 1)
	for b.Loop() {
		if _, err := (entropy.Sample{M: 2, Delay: 1, R: 0.2}).Of(b.Context(), x); err != nil {
			b.Fatal(err)
		}
	}
}
