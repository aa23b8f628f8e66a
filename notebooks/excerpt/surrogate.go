package excerpt

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// Surrogate returns Gaussian noise with the spectra and cross-spectra of X.
//
// The Fourier transform joins a record's last sample to its first. Random
// phases would spread the jump there over the whole surrogate, as roughness
// that X lacks, and any smooth signal would then pass for deterministic. So
// each end is first faded to the mean, over one cycle.
func (e *Excerpt) Surrogate(seed uint64) (*neuro.Trajectory, error) {
	faded := e.X.Clone()
	for c := range faded.Width() {
		values := faded.Channel(c)
		for from := 0; from < len(values); {
			n := slices.IndexFunc(values[from:], math.IsNaN)
			if n < 0 {
				n = len(values) - from
			}
			fade(values[from:from+n], min(e.Cycle, n/4))
			from += n + 1
		}
		for t, v := range values {
			faded.Set(t, c, v)
		}
	}
	return signal.LinearSurrogate(faded, seed)
}

// fade brings both ends to the mean over so many samples, and keeps the power.
func fade(values []float64, samples int) {
	mean := floats.Sum(values) / float64(len(values))
	floats.AddConst(-mean, values)
	before := floats.Norm(values, 2)
	for t := range samples {
		weight := (1 - math.Cos(math.Pi*(float64(t)+0.5)/float64(samples))) / 2
		values[t] *= weight
		values[len(values)-1-t] *= weight
	}
	if after := floats.Norm(values, 2); after > 0 {
		floats.Scale(before/after, values)
	}
	floats.AddConst(mean, values)
}

// A Comparison holds one analysis of the recording, and the same of each surrogate.
type Comparison[T any] struct {
	Recording  T
	Surrogates []T
}

// Compare runs an analysis on X and on the study's surrogates, on every core.
// One seed gives every analysis the same surrogates.
func Compare[T any](ctx context.Context, e *Excerpt, s Study, analyse func(*neuro.Trajectory) (T, error)) (c Comparison[T], err error) {
	if err = s.Check(); err != nil {
		return c, err
	}
	if c.Recording, err = analyse(e.X); err != nil {
		return c, err
	}
	c.Surrogates, err = sweep.Map(ctx, s.Surrogates, func(i int) (result T, _ error) {
		x, err := e.Surrogate(neuro.Seed(s.Seed, i))
		if err != nil {
			return result, err
		}
		return analyse(x)
	})
	return c, err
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
