package reading

import (
	"context"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/models/leabra"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Training is a trained model and how it got there.
type Training struct {
	Model *Model
	// Curve has, for each epoch, the share of its words that the network
	// completed without a mistake, before it learnt from them.
	Curve []float64
}

// Train teaches a new network the lexicon. In each epoch every word comes once,
// in random order, with its spelling, sound or meaning as the input.
func Train(ctx context.Context, lex Lexicon, epochs int, seed uint64) (Training, error) {
	if err := param.AtLeast("the number of epochs", epochs, 1); err != nil {
		return Training{}, err
	}
	m, err := New(lex, neuro.Seed(seed, 0))
	if err != nil {
		return Training{}, err
	}
	teacher, err := m.Network.Teach(calm, leabra.Learning{Rate: 0.01, Hebbian: 0.003}, 0)
	if err != nil {
		return Training{}, err
	}
	t, rng := Training{Model: m}, neuro.Rand(neuro.Seed(seed, 1))
	for epoch := range epochs {
		count := 0
		for _, i := range rng.Perm(len(lex.Words)) {
			right, err := teacher.Learn(lex.Words[i].patterns(), rng.IntN(visible))
			if err != nil {
				return Training{}, err
			}
			if right {
				count++
			}
		}
		t.Curve = append(t.Curve, float64(count)/float64(len(lex.Words)))
		if err := sweep.Report(ctx, epoch+1, epochs); err != nil {
			return Training{}, err
		}
	}
	return t, nil
}

// A Score counts what a model knows. An answer is right when every unit of the
// layer is within ½ of its target.
type Score struct {
	// Read counts the words whose spelling calls up both their sound and their meaning.
	Read int
	// Links counts the right answers from each visible layer to each other one: six for a word.
	Links int
}

// Score tests every word in every direction.
func (m *Model) Score() (score Score, err error) {
	for input := range Layer(visible) {
		err := m.settleEach(input, func(word int, s *leabra.State) {
			right := 0
			for output, target := range m.Lexicon.Words[word].patterns()[:visible] {
				if Layer(output) != input && leabra.Matches(s.Activity(output), target) {
					right++
				}
			}
			score.Links += right
			if input == Orthography && right == 2 {
				score.Read++
			}
		})
		if err != nil {
			return Score{}, err
		}
	}
	return score, nil
}
