package tutor

import (
	"math"

	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/notebooks/exercise"
)

// Embedding checks the state at one time of a series' delay embedding.
func Embedding(attempt func(x []float64, t, dim, delay int) []float64) bool {
	type in struct {
		x             []float64
		t, dim, delay int
	}
	taking := func(sample func(s in, k int) int) func(in) []float64 {
		return func(s in) (state []float64) {
			for k := range s.dim {
				state = append(state, s.x[sample(s, k)])
			}
			return state
		}
	}
	return exercise.Task[in, []float64]{
		Cases: func() []exercise.Case[in] {
			x := func() []float64 { return []float64{10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21} }
			return []exercise.Case[in]{
				{Input: in{x(), 0, 1, 3}, Ask: "With one dimension there is no delayed copy. What is left?"},
				{Input: in{x(), 0, 3, 1}, Ask: "How many numbers has a state of three dimensions, and which comes first?"},
				{Input: in{x(), 0, 3, 4}, Ask: "How many samples lie between one coordinate and the next?"},
				{Input: in{x(), 2, 3, 2}, Ask: "The next state is one sample later, whatever the delay. Where does this one start?"},
			}
		},
		Right: taking(func(s in, k int) int { return s.t + k*s.delay }),
		Slips: []exercise.Slip[in, []float64]{
			{Gives: taking(func(s in, k int) int { return s.t + k }), Advice: "You take samples that follow one another. In a smooth signal those are nearly equal, which is why there is a delay."},
			{Gives: taking(func(s in, k int) int { return k * s.delay }), Advice: "Your state is the same at every time."},
			{Gives: taking(func(s in, k int) int { return (s.t + k) * s.delay }), Advice: "You multiply the time by the delay too, and so skip most of the states."},
		},
	}.Check(func(s in) []float64 { return attempt(s.x, s.t, s.dim, s.delay) })
}

// TheilerRate checks the share of a series' pairs that are closer than a threshold, of those more than theiler samples apart.
func TheilerRate(attempt func(x []float64, threshold float64, theiler int) float64) bool {
	type in struct {
		x         []float64
		threshold float64
		theiler   int
	}
	count := func(s in, theiler int, distance func(float64) float64) (near, pairs float64) {
		for i := range s.x {
			for j := i + theiler + 1; j < len(s.x); j++ {
				if pairs++; distance(s.x[i]-s.x[j]) < s.threshold {
					near++
				}
			}
		}
		return near, pairs
	}
	share := func(near, pairs float64) float64 { return near / pairs }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{0, 5, 0}, 1, 0}, Ask: "List the three pairs, and the distance within each. No moment is paired with itself, and no distance is negative."},
				{Input: in{[]float64{0, 1, 2, 3, 4, 5}, 1.5, 1}, Ask: "A ramp never comes back. Which of its pairs are close, and should they count?"},
				{Input: in{[]float64{0, 1, 0, 1, 0, 1}, 0.5, 1}, Ask: "How many pairs are left, once the neighbours in time are out?"},
				{Input: in{[]float64{3, 0, 3, 1, 3.2, 0.1, 9}, 0.5, 2}, Ask: "A pair that is exactly theiler apart is left out too."},
			}
		},
		Right: func(s in) float64 { return share(count(s, s.theiler, math.Abs)) },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(s in) float64 { return share(count(s, 0, math.Abs)) }, Advice: "You count neighbours in time, so any smooth signal seems to recur, even a ramp."},
			{Gives: func(s in) float64 { return share(count(s, s.theiler-1, math.Abs)) }, Advice: "Your window is one sample too narrow. With theiler at 0, you pair each moment with itself."},
			{Gives: func(s in) float64 { return share(count(s, s.theiler, func(d float64) float64 { return d })) }, Advice: "A large negative difference passes your test. A distance has no sign."},
		},
	}.Check(func(s in) float64 { return attempt(s.x, s.threshold, s.theiler) })
}

// Rank checks the one-sided p of a statistic that is expected to be lower than its surrogates'.
func Rank(attempt func(own float64, surrogates []float64) float64) bool {
	type in struct {
		own        float64
		surrogates []float64
	}
	rank := func(itself float64, beats func(other, own float64) bool) func(in) float64 {
		return func(s in) float64 {
			beaten := sweep.Where(s.surrogates, func(v float64) bool { return beats(v, s.own) })
			return (float64(len(beaten)) + itself) / (float64(len(s.surrogates)) + itself)
		}
	}
	asLow := func(other, own float64) bool { return other <= own }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{0.1, []float64{0.5, 0.6, 0.7}}, Ask: "If all four were noise, how often would the recording be the lowest?"},
				{Input: in{0.9, []float64{0.5, 0.6, 0.7}}, Ask: "The recording is the highest of all. Is that any evidence that it is low?"},
				{Input: in{0.55, []float64{0.7, 0.5, 0.6, 0.8}}, Ask: "Put all five in order. In which place is the recording?"},
				{Input: in{1, []float64{1, 1, 1, 2}}, Ask: "Three surrogates tie with the recording. Does it stand apart from them?"},
			}
		},
		Right: rank(1, asLow),
		Slips: []exercise.Slip[in, float64]{
			{Gives: rank(0, asLow), Advice: "You can get a p of 0 from three surrogates. If the recording is noise, it is one more draw of the same kind."},
			{Gives: rank(1, func(other, own float64) bool { return other < own }), Advice: "You count ties in the recording's favour. Then a measure that is always the same would always stand apart."},
			{Gives: rank(1, func(other, own float64) bool { return other >= own }), Advice: "You test the other side. Here a low value is the evidence."},
		},
	}.Check(func(s in) float64 { return attempt(s.own, s.surrogates) })
}
