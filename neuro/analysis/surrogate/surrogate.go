// Package surrogate asks whether a signal is more than linear noise.
//
// The hypothesis is stationary Gaussian noise of any spectrum, seen through any fixed rising
// distortion, such as a sensor's or rounding. A signal that stands apart is not that. It need not be
// chaotic: one that waxes and wanes, changes state or holds an artefact stands apart too.
//
// [Alike] makes surrogates to look at. [Prepare] makes a series and surrogates that can be tested against
// each other. docs/measures.md has the false alarms of each statistic, which no choice of surrogate guarantees.
package surrogate

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/internal/order"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// A Source makes surrogates of a trajectory.
type Source struct {
	// X is what to set beside them. They have exactly its values and its gaps, and nearly its spectra and cross-spectra.
	X *neuro.Trajectory
	// Doubt, unless it is empty, says why linear noise like this would stand apart too often for a test.
	Doubt string

	channels []channel
}

type channel struct {
	// scores and slow add up to the channel made Gaussian, or are nil if it never changes. sorted has X's values.
	scores, slow, sorted []float64
	model                model
}

const (
	// fewest is the fewest known samples that have a spectrum worth keeping.
	fewest = 64
	rounds = 20
	// The noise that Prepare adds is at least floor. It is overChance times the error of ranks, and overRounding times what ties hide.
	floor, overChance, overRounding = 0.1, 1.7, 3
)

// Alike returns a source of surrogates with x's own values. They suit a picture and not a test, as
// they are slightly rougher than a smooth or a rounded signal, and many measures can tell.
func Alike(x *neuro.Trajectory) (*Source, error) { return newSource(x, nil) }

// Prepare returns a source whose X is x made fit for a test. Each channel is made Gaussian by rank,
// which undoes any distortion. White noise is then added: a tenth of the deviation, or more where values tie
// or the record holds few independent samples, as ranks then distort it themselves. Linear noise stays linear
// noise, and what is too fine for a surrogate to copy is drowned. X keeps each channel's mean and deviation.
func Prepare(x *neuro.Trajectory, seed uint64) (*Source, error) {
	doubt := ""
	s, err := newSource(x, func(c int, values, scores []float64, hidden float64) []float64 {
		if why := unfit(values, scores); why != "" && doubt == "" {
			doubt = x.Names[c] + " " + why
		}
		rng, noise := neuro.Rand(neuro.Seed(seed, c)), math.Hypot(max(floor, overChance/math.Sqrt(independent(scores))), overRounding*hidden)
		for t := range scores {
			scores[t] += noise * rng.NormFloat64()
		}
		scores, _ = Scores(scores)
		return scores
	})
	if err != nil {
		return nil, err
	}
	s.Doubt = doubt
	return s, nil
}

func newSource(x *neuro.Trajectory, blur func(c int, values, scores []float64, hidden float64) []float64) (*Source, error) {
	if x.Len() == 0 {
		return nil, errors.New("the trajectory has no samples")
	}
	s := &Source{X: x.Clone(), channels: make([]channel, x.Width())}
	var failure error
	for c := range s.channels {
		values := x.Channel(c)
		moments, err := series.Describe(values)
		if err == nil && moments.Count < fewest {
			err = fmt.Errorf("surrogates need %d samples, and there are %d", fewest, moments.Count)
		}
		if failure = errors.Join(failure, err); err != nil {
			continue
		}
		scores, hidden := Scores(values)
		if blur != nil {
			scores = blur(c, values, scores, hidden)
			for t, v := range scores {
				values[t] = moments.Mean + moments.Deviation*v
				s.X.Set(t, c, values[t])
			}
		}
		slow := takeSlow(scores)
		s.channels[c] = channel{scores: scores, slow: slow, model: fit(scores)}
		for _, t := range order.Of(values) {
			s.channels[c].sorted = append(s.channels[c].sorted, values[t])
		}
	}
	if !slices.ContainsFunc(s.channels, func(c channel) bool { return c.scores != nil }) {
		return nil, failure
	}
	return s, nil
}

// Draw returns one surrogate. A channel that never changes, or has too few samples, stays as it is.
func (s *Source) Draw(seed uint64) (*neuro.Trajectory, error) {
	if len(s.channels) == 0 {
		return nil, errors.New("a source of surrogates must come from Prepare or Alike")
	}
	n, rng := s.X.Len(), neuro.Rand(seed)
	ring, shifts := neuro.New(ringLength(n), s.X.Names...), make([]int, 20)
	for k := range shifts {
		shifts[k] = rng.IntN(n)
	}
	for c, ch := range s.channels {
		if ch.scores == nil {
			continue
		}
		values, err := ch.model.closed(ch.scores, ring.Len(), shifts)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", s.X.Names[c], err)
		}
		for t, v := range values {
			ring.Set(t, c, v)
		}
	}
	mixed, err := signal.IAAFT{Rounds: rounds}.Surrogate(ring, rng.Uint64())
	if err != nil {
		return nil, err
	}
	y := s.X.Clone()
	for c, ch := range s.channels {
		values := mixed.Channel(c)[:len(ch.scores)]
		for t, v := range ch.scores {
			// The gaps come back, and chance, not time, settles ties.
			values[t] += ch.slow[t] + 0*v + 1e-9*rng.Float64()
		}
		for k, t := range order.Of(values) {
			y.Set(int(t), c, ch.sorted[k])
		}
	}
	return y, nil
}
