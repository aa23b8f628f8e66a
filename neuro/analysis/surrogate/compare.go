package surrogate

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Comparison holds one analysis of the recording, and the same of each surrogate.
type Comparison[T any] struct {
	Recording  T
	Surrogates []T
}

// MaxCount is the most surrogates in one comparison.
const MaxCount = 9999

// Compare runs an analysis on the source's X and on so many surrogates, on every core.
// One seed gives every analysis the same surrogates.
func Compare[T any](ctx context.Context, s *Source, count int, seed uint64, analyse func(*neuro.Trajectory) (T, error)) (Comparison[T], error) {
	return CompareWith(ctx, s.X, s.Draw, count, seed, analyse)
}

// CompareWith is [Compare] for surrogates of your own making.
func CompareWith[T any](ctx context.Context, x *neuro.Trajectory, draw func(seed uint64) (*neuro.Trajectory, error), count int, seed uint64,
	analyse func(*neuro.Trajectory) (T, error),
) (c Comparison[T], err error) {
	if err = param.Between("the number of surrogates", count, 1, MaxCount); err != nil {
		return c, err
	}
	if c.Recording, err = analyse(x); err != nil {
		return c, err
	}
	c.Surrogates, err = sweep.Map(ctx, count, func(i int) (result T, _ error) {
		y, err := draw(neuro.Seed(seed, i))
		if err != nil {
			return result, err
		}
		return analyse(y)
	})
	return c, err
}

// Of returns the comparison of one quantity.
func (c Comparison[T]) Of(quantity func(T) float64) Comparison[float64] {
	return Comparison[float64]{quantity(c.Recording), sweep.Column(c.Surrogates, quantity)}
}

// P is the recording's rank from the top, over the number of surrogates plus one. It is
// NaN where the recording has no value. A surrogate that ties, or has none, counts against the recording.
func P(c Comparison[float64]) float64 {
	if math.IsNaN(c.Recording) {
		return math.NaN()
	}
	rank := 1
	for _, v := range c.Surrogates {
		if !(v < c.Recording) {
			rank++
		}
	}
	return float64(rank) / float64(len(c.Surrogates)+1)
}

// Jointly returns a p for each of several statistics of the same surrogates, such that linear noise gets a
// small one on any of them no oftener than it would on one (Westfall and Young's maximum). Each is
// standardised over the recording and its surrogates, and ranked among the surrogates' largest.
func Jointly(statistics []Comparison[float64]) []float64 {
	var largest []float64
	own := make([]float64, len(statistics))
	for k, c := range statistics {
		all := slices.DeleteFunc(append(slices.Clone(c.Surrogates), c.Recording), math.IsNaN)
		mean, deviation := stat.MeanStdDev(all, nil)
		if own[k] = (c.Recording - mean) / cmp.Or(deviation, 1); math.IsNaN(own[k]) {
			continue
		}
		for i, v := range c.Surrogates {
			if i == len(largest) {
				largest = append(largest, math.Inf(-1))
			}
			largest[i] = max(largest[i], (v-mean)/cmp.Or(deviation, 1))
		}
	}
	return sweep.Column(own, func(z float64) float64 { return P(Comparison[float64]{z, largest}) })
}

// Headings are those of the rows that [Comparison.Row] returns.
func Headings() []string { return []string{"measure", "recording", "surrogates", "the recording is"} }

// Row sets one quantity of the recording beside its range in the surrogates.
func (c Comparison[T]) Row(name string, quantity func(T) float64) []string {
	value, others := quantity(c.Recording), slices.DeleteFunc(sweep.Column(c.Surrogates, quantity), math.IsNaN)
	if len(others) == 0 || math.IsNaN(value) {
		return []string{name, number(value), "–", "–"}
	}
	low, high, place := slices.Min(others), slices.Max(others), "among them"
	if value > high {
		place = fmt.Sprintf("above all %d", len(others))
	} else if value < low {
		place = fmt.Sprintf("below all %d", len(others))
	}
	span := number(low) + " to " + number(high)
	if low == high {
		span = "all " + number(low)
	}
	return []string{name, number(value), span, place}
}

func number(v float64) string {
	switch {
	case math.IsNaN(v):
		return "–"
	case math.Abs(v) >= 1000:
		return fmt.Sprintf("%.0f", v)
	}
	return fmt.Sprintf("%.4g", cmp.Or(v, 0))
}

// Range returns the least and the greatest of the surrogates' curves at each
// point. The curves must be of one length.
func (c Comparison[T]) Range(curve func(T) []float64) (low, high []float64) {
	low, high = slices.Clone(curve(c.Surrogates[0])), slices.Clone(curve(c.Surrogates[0]))
	for _, s := range c.Surrogates[1:] {
		for i, v := range curve(s) {
			low[i], high[i] = min(low[i], v), max(high[i], v)
		}
	}
	return low, high
}
