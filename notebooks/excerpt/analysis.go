package excerpt

import (
	"context"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/analysis/surrogate"
	"github.com/neurolab-go/neurolab/neuro/analysis/survey"
)

// This file applies packages survey and surrogate to an excerpt.

// An Embedding rebuilds a state space from the first channel.
type Embedding survey.Embedding

// States is [survey.Embedding.States].
func (m Embedding) States(x *neuro.Trajectory) (*neuro.Trajectory, error) {
	return survey.Embedding(m).States(x)
}

// A Comparison holds one analysis of the recording, and the same of each surrogate.
type Comparison[T any] surrogate.Comparison[T]

// Row is [surrogate.Comparison.Row].
func (c Comparison[T]) Row(name string, quantity func(T) float64) []string {
	return surrogate.Comparison[T](c).Row(name, quantity)
}

// Range is [surrogate.Comparison.Range].
func (c Comparison[T]) Range(curve func(T) []float64) (low, high []float64) {
	return surrogate.Comparison[T](c).Range(curve)
}

// Embed returns the embedding that the study asks for.
func (e *Excerpt) Embed(ctx context.Context, s Study) (Embedding, error) {
	m, err := survey.Embed(ctx, e.X, e.Cycle, s.Dim, s.Delay)
	return Embedding(m), err
}

// Spectra is [survey.Spectra].
func Spectra(x *neuro.Trajectory) ([]signal.Spectrum, error) { return survey.Spectra(x) }

// Pattern is [survey.Pattern].
func Pattern(x *neuro.Trajectory, band signal.Band) (*neuro.Trajectory, error) {
	return survey.Pattern(x, band)
}

// TimeLabel names the time axis of what [Pattern] returns.
func TimeLabel(states *neuro.Trajectory) string {
	if states.Rate > 0 {
		return "time (s)"
	}
	return "time (cycles)"
}

// Surrogate is [surrogate.Gaussian] of X.
func (e *Excerpt) Surrogate(seed uint64) (*neuro.Trajectory, error) {
	return surrogate.Gaussian(e.X, e.Cycle, seed)
}

// Compare runs an analysis on X and on the study's Gaussian surrogates, on every core. Any signal
// that is not Gaussian can stand apart from those: for a test, use [surrogate.Prepare] and [surrogate.Compare].
func Compare[T any](ctx context.Context, e *Excerpt, s Study, analyse func(*neuro.Trajectory) (T, error)) (c Comparison[T], err error) {
	if err = s.Check(); err != nil {
		return c, err
	}
	all, err := surrogate.CompareWith(ctx, e.X, e.Surrogate, s.Surrogates, s.Seed, analyse)
	return Comparison[T](all), err
}

// Headings are those of a comparison's rows.
func Headings() []string { return surrogate.Headings() }
