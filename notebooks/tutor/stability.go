package tutor

import (
	"math"
	"math/cmplx"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/notebooks/exercise"
)

// Sets checks the set of a neuron that has inputs, from the sets of the neurons that reach it.
func Sets(attempt func(sources []int) int) bool {
	type in struct{ sources []int }
	return exercise.Task[in, int]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]int{0}}, Ask: "One sensory neuron reaches this one. Which set holds those that S0 reaches?"},
				{Input: in{[]int{2, 2, 2}}, Ask: "Does the number of inputs matter, or only where they come from?"},
				{Input: in{[]int{3, 1, 2}}, Ask: "The sets are filled in order. Which of these inputs claims the neuron first?"},
				{Input: in{[]int{5, 7, 4}}, Ask: "If you search from a starting value, can that value win?"},
			}
		},
		Right: func(x in) int { return slices.Min(x.sources) + 1 },
		Slips: []exercise.Slip[in, int]{
			{Gives: func(x in) int { return slices.Max(x.sources) + 1 }, Advice: "You wait for the last input, so every link would run forward. The paper places a neuron as soon as any set reaches it."},
			{Gives: func(x in) int { return slices.Min(x.sources) }, Advice: "That is the set that reaches it. The neuron is one link further from the senses."},
			{Gives: func(x in) int { return x.sources[0] + 1 }, Advice: "You take the first in the list, but the list is in no order."},
		},
	}.Check(func(x in) int { return attempt(x.sources) })
}

// JacobianEntry checks how much a neuron's rate follows one input, from its rate, its steepness and that input's weight.
func JacobianEntry(attempt func(rate, steepness, weight float64) float64) bool {
	type in struct{ rate, steepness, weight float64 }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{0.5, 1, 1}, Ask: "With these values the entry is just σ′. How steep is the logistic function at its middle?"},
				{Input: in{0.5, 4, -0.7}, Ask: "This link inhibits. Which way does the rate move when its input rises?"},
				{Input: in{1, 4, 2}, Ask: "This neuron is saturated. Can an input still move it?"},
				{Input: in{0.2, 3, 1.5}, Ask: "Away from the middle, how does σ′ depend on the rate?"},
			}
		},
		Right: func(x in) float64 { return x.steepness * x.rate * (1 - x.rate) * x.weight },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return x.steepness * x.rate * x.weight }, Advice: "You use σ itself, and so a saturated neuron passes on most. A small difference is scaled by the slope."},
			{Gives: func(x in) float64 { return x.rate * (1 - x.rate) * x.weight }, Advice: "The chain rule has one more factor: what multiplies v inside σ?"},
		},
	}.Check(func(x in) float64 { return attempt(x.rate, x.steepness, x.weight) })
}

// SpectralRadius checks the size of the largest of some eigenvalues.
func SpectralRadius(attempt func(eigenvalues []complex128) float64) bool {
	type in struct{ eigenvalues []complex128 }
	largest := func(size func(complex128) float64) func(in) float64 {
		return func(x in) float64 { return slices.Max(sweep.Column(x.eigenvalues, size)) }
	}
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]complex128{0.2, 0.9, 0}}, Ask: "After many steps, along which of these is most of a difference left?"},
				{Input: in{[]complex128{0.5, -1.2}}, Ask: "A difference along the second flips its sign at each step. Does it grow?"},
				{Input: in{[]complex128{0.6 + 0.9i, 0.6 - 0.9i, 0.7}}, Ask: "A complex pair turns a difference round. How far is it from the origin?"},
			}
		},
		Right: largest(cmplx.Abs),
		Slips: []exercise.Slip[in, float64]{
			{Gives: largest(func(v complex128) float64 { return real(v) }), Advice: "The largest real part decides for a flow. This network is a map, which multiplies by λ at each step."},
			{Gives: largest(func(v complex128) float64 { return math.Abs(real(v)) }), Advice: "You leave out the imaginary part, and so would miss an oscillation that grows."},
			{Gives: func(x in) float64 { return cmplx.Abs(x.eigenvalues[0]) }, Advice: "You take the first, but these are in no order."},
		},
	}.Check(func(x in) float64 { return attempt(x.eigenvalues) })
}

// Delayed checks the factor by which a difference grows in one step, as it goes round a loop of links with these gains and delays.
func Delayed(attempt func(gains, delays []float64) float64) bool {
	type in struct{ gains, delays []float64 }
	round := func(x in) float64 { return math.Abs(floats.Prod(x.gains)) }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{0.5}, []float64{1}}, Ask: "One link, and one step. By what is the difference multiplied?"},
				{Input: in{[]float64{0.25}, []float64{2}}, Ask: "Which factor, applied twice, does what this link does once?"},
				{Input: in{[]float64{2, 0.1, 0.5}, []float64{1, 3, 2}}, Ask: "What does one whole round do to a difference, and how many steps does it take?"},
				{Input: in{[]float64{1.5, -2}, []float64{1, 1}}, Ask: "One link inhibits. Does the sign matter to the size of a difference?"},
			}
		},
		Right: func(x in) float64 { return math.Pow(round(x), 1/floats.Sum(x.delays)) },
		Slips: []exercise.Slip[in, float64]{
			{Gives: round, Advice: "That is the factor for one whole round, which takes several steps."},
			{Gives: func(x in) float64 { return round(x) / floats.Sum(x.delays) }, Advice: "Factors multiply from step to step, so dividing does not share one out among the steps."},
			{Gives: func(x in) float64 { return math.Pow(round(x), 1/float64(len(x.gains))) }, Advice: "That is the paper's shortcut, in which every link takes one step."},
		},
	}.Check(func(x in) float64 { return attempt(x.gains, x.delays) })
}
