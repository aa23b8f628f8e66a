package tutor

import (
	"slices"

	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/notebooks/exercise"
)

// FiringRate checks the spikes a second, from their number and a time in milliseconds.
func FiringRate(attempt func(spikes, ms int) float64) bool {
	type in struct{ spikes, ms int }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{20, 1000}, Ask: "This run lasts just one second."},
				{Input: in{5, 250}, Ask: "How many such runs fit into a second?"},
				{Input: in{1, 300}, Ask: "This rate is no whole number. Do you convert to float64 before you divide?"},
			}
		},
		Right: func(s in) float64 { return 1000 * float64(s.spikes) / float64(s.ms) },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(s in) float64 { return float64(s.spikes) / float64(s.ms) }, Advice: "That is spikes a millisecond."},
			{Gives: func(s in) float64 { return float64(1000 * s.spikes / s.ms) }, Advice: "Between two ints, Go's / is Python's //. Convert before you divide, and not after."},
		},
	}.Check(func(s in) float64 { return attempt(s.spikes, s.ms) })
}

// SpikeCount checks the number of times that a trace rises from below a level to it or above.
func SpikeCount(attempt func(v []float64, level float64) int) bool {
	type in struct {
		v     []float64
		level float64
	}
	crossings := func(counts func(was, is bool) bool) func(in) int {
		return func(s in) (n int) {
			for t := 1; t < len(s.v); t++ {
				if counts(s.v[t-1] >= s.level, s.v[t] >= s.level) {
					n++
				}
			}
			return n
		}
	}
	return exercise.Task[in, int]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{0, 0.5, 0.2}, 1}, Ask: "This trace never reaches the level."},
				{Input: in{[]float64{0, 2, 0, 2, 0}, 1}, Ask: "Each spike goes up and comes down. How often should it count?"},
				{Input: in{[]float64{0, 2, 3, 2, 0}, 1}, Ask: "This spike lasts three samples. At which of them does it begin?"},
				{Input: in{[]float64{-70, -60, -20}, -20}, Ask: "The last sample just reaches the level, and that counts."},
			}
		},
		Right: crossings(func(was, is bool) bool { return is && !was }),
		Slips: []exercise.Slip[in, int]{
			{Gives: crossings(func(_, is bool) bool { return is }), Advice: "You count samples above the level, so a wide spike counts several times. Look at the sample before, too."},
			{Gives: crossings(func(was, is bool) bool { return is != was }), Advice: "You count the way down too."},
		},
	}.Check(func(s in) int { return attempt(s.v, s.level) })
}

// Gaps checks the intervals between spikes, from their times in order.
func Gaps(attempt func(times []float64) []float64) bool {
	type in struct{ times []float64 }
	right := func(s in) (gaps []float64) {
		for k, t := range s.times[1:] {
			gaps = append(gaps, t-s.times[k])
		}
		return gaps
	}
	return exercise.Task[in, []float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{10, 25}}, Ask: "Two spikes have how many intervals between them?"},
				{Input: in{[]float64{5, 10, 20, 40}}, Ask: "Each interval runs from one spike to the next."},
				{Input: in{[]float64{7}}, Ask: "Has a lone spike any interval?"},
			}
		},
		Right: right,
		Slips: []exercise.Slip[in, []float64]{
			{Gives: func(s in) []float64 { return slices.Concat(s.times[:1], right(s)) }, Advice: "You count the wait for the first spike, which is no interval between two."},
			{Gives: func(s in) []float64 {
				return sweep.Column(s.times[1:], func(t float64) float64 { return t - s.times[0] })
			}, Advice: "You measure each spike from the first, and not from the one before it."},
		},
	}.Check(func(s in) []float64 { return attempt(s.times) })
}
