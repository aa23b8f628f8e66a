package episodes

import (
	"context"
	"fmt"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Permutation is the result of a permutation test.
type Permutation struct {
	// Observed is the statistic of the true pairs, and Shuffled that of each shuffle.
	Observed float64
	Shuffled []float64
	// P is the one-sided chance of a statistic as large if the pairing meant
	// nothing. It counts the true pairing among the shuffles, so it is never 0.
	P float64
}

// Permute tests whether a statistic of paired durations is larger than chance,
// by shuffling which goes with which. The statistic is called from several
// goroutines, and must not change its arguments.
func Permute(ctx context.Context, a, b []float64, statistic func(a, b []float64) float64, shuffles int, seed uint64) (Permutation, error) {
	if len(a) != len(b) {
		return Permutation{}, fmt.Errorf("%d durations cannot be paired with %d", len(a), len(b))
	}
	if err := param.Samples("the number of shuffles", shuffles, 1); err != nil {
		return Permutation{}, err
	}
	observed := statistic(a, b)
	if err := param.Finite("the statistic", observed); err != nil {
		return Permutation{}, err
	}
	shuffled, err := sweep.Map(ctx, shuffles, func(i int) (float64, error) {
		mixed := slices.Clone(a)
		neuro.Rand(neuro.Seed(seed, i)).Shuffle(len(mixed), func(i, j int) { mixed[i], mixed[j] = mixed[j], mixed[i] })
		return statistic(mixed, b), nil
	})
	if err != nil {
		return Permutation{}, err
	}
	asLarge := 1
	for _, s := range shuffled {
		if s >= observed {
			asLarge++
		}
	}
	return Permutation{observed, shuffled, float64(asLarge) / float64(shuffles+1)}, nil
}
