package tutor

import (
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/notebooks/exercise"
)

// NDSStep checks the next u of the paper's neuron, from x, u and the pulse that arrives.
func NDSStep(attempt func(x, u, pulse float64) float64) bool {
	type in struct{ x, u, pulse float64 }
	const d, k, v, threshold, reset = 0.8, -0.057, 0.002, -0.01, -1
	drift := func(s in) float64 { return d * (v - s.u*s.x + k*s.u) }
	neuron := func(above, below func(in) float64) func(in) float64 {
		return func(s in) float64 {
			if s.u > threshold {
				return above(s)
			}
			return below(s)
		}
	}
	fixed, free := func(in) float64 { return reset }, func(s in) float64 { return s.u + drift(s) + s.pulse }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{0, -1, 0}, Ask: "With x at 0 and no pulse, only d, k and v act. Have you their signs as in the table?"},
				{Input: in{0.5, -0.4, 0}, Ask: "Now x acts too. What is the sign of its term?"},
				{Input: in{-0.2, -0.5, 0.3}, Ask: "A pulse arrives. Where does it enter the equation?"},
				{Input: in{0.1, 0.2, 0.3}, Ask: "This u is over the threshold. Does anything else matter then?"},
				{Input: in{0.1, -0.005, 0}, Ask: "The threshold is not 0. On which side of it is this u?"},
				{Input: in{0, -0.01, 0}, Ask: "This u is just at the threshold. Has it passed it?"},
				{Input: in{0, -0.1, 0.3}, Ask: "This pulse lifts u over the threshold. Is it the old u or the new one that is tested?"},
			}
		},
		Right: neuron(fixed, free),
		Slips: []exercise.Slip[in, float64]{
			{Gives: free, Advice: "Your neuron never spikes. The equation has two cases."},
			{Gives: neuron(fixed, func(s in) float64 { return drift(s) + s.pulse }), Advice: "That is the change in u. The step adds it to what u was."},
			{Gives: neuron(fixed, func(s in) float64 { return s.u + drift(s) + d*s.pulse }), Advice: "You scale the pulse by d. Look where the bracket closes."},
			{Gives: neuron(func(s in) float64 { return s.u + reset }, free), Advice: "That is the relative reset of section 7. This one forgets how far u overshot."},
		},
	}.Check(func(s in) float64 { return attempt(s.x, s.u, s.pulse) })
}

// PartingRate checks the exponent per step that takes one distance to another.
func PartingRate(attempt func(first, last float64, steps int) float64) bool {
	type in struct {
		first, last float64
		steps       int
	}
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{0.1, 0.1, 10}, Ask: "These copies neither part nor close in. What is their exponent?"},
				{Input: in{1, 2, 1}, Ask: "The distance doubles in one step. To what power must e be raised for that?"},
				{Input: in{1e-9, 1e-3, 2000}, Ask: "The growth is spread over many steps. How much of it falls to one?"},
				{Input: in{0.5, 0.005, 100}, Ask: "These copies close in. What sign does that give?"},
			}
		},
		Right: func(x in) float64 { return math.Log(x.last/x.first) / float64(x.steps) },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return (x.last - x.first) / float64(x.steps) }, Advice: "That is a speed. A small distance grows by a factor in each step, and not by an amount."},
			{Gives: func(x in) float64 { return math.Log10(x.last/x.first) / float64(x.steps) }, Advice: "That counts powers of ten. In which base is the equation's growth?"},
			{Gives: func(x in) float64 { return math.Log(x.last / x.first) }, Advice: "That is the growth over the whole time. A rate is for one step."},
		},
	}.Check(func(x in) float64 { return attempt(x.first, x.last, x.steps) })
}

// Period checks the least shift, of at most half a record's length, that leaves it the same, or 0 if there is none.
func Period(attempt func(output []int) int) bool {
	type in struct{ output []int }
	least := func(fits func(output []int, shift int) bool) func(in) int {
		return func(x in) int {
			for shift := 1; 2*shift <= len(x.output); shift++ {
				if fits(x.output, shift) {
					return shift
				}
			}
			return 0
		}
	}
	return exercise.Task[in, int]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]int{1, 0, 0, 1, 0, 0, 1, 0, 0}}, Ask: "Slide this train along itself. When does it first fit?"},
				{Input: in{[]int{0, 1, 0, 1, 0, 1, 0, 1}}, Ask: "Several shifts fit this train. Which of them is the period?"},
				{Input: in{[]int{1, 0, 1, 0, 0, 1, 0, 1, 0, 0}}, Ask: "This orbit has two spikes, and is seen just twice. Do you try a shift of half the length?"},
				{Input: in{[]int{1, 0, 1, 0, 1, 0, 0, 1}}, Ask: "This train starts regularly, and then slips. Has it a period?"},
				{Input: in{[]int{0, 1, 0, 0, 1, 0, 0, 1}}, Ask: "This record ends in the middle of a period. Compare only the steps that overlap, and do not wrap round."},
				{Input: in{[]int{1, 1, 0, 1, 1, 0, 1, 1, 0}}, Ask: "The first two steps are alike, but the third is not. Does every step match?"},
				{Input: in{[]int{1, 0, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0}}, Ask: "A spike comes again after four steps. Does all the rest?"},
			}
		},
		Right: least(func(o []int, shift int) bool { return slices.Equal(o[shift:], o[:len(o)-shift]) }),
		Slips: []exercise.Slip[in, int]{
			{Gives: func(in) int { return 0 }, Advice: "You never find a period. Do you try a shift of 0, which fits anything?"},
			{Gives: least(func(o []int, shift int) bool { return o[shift] == o[0] }), Advice: "You compare only the first step. An orbit may have several spikes in a period, so every step must match."},
			{Gives: least(func(o []int, shift int) bool { return slices.Equal(o[:shift], o[shift:2*shift]) }), Advice: "You compare only the first two periods, and a chaotic neuron can repeat itself once by chance."},
		},
	}.Check(func(x in) int { return attempt(x.output) })
}

// Plasticity checks the mean change of a weight for each pulse, where a share of the pulses earn the gain and all pay the cost.
func Plasticity(attempt func(share, gain, cost float64) float64) bool {
	type in struct{ share, gain, cost float64 }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{0, 2, 1}, Ask: "No pulse is followed by a spike. What does each do to the weight?"},
				{Input: in{1, 2, 0.5}, Ask: "Every pulse is followed by a spike. Does it still pay?"},
				{Input: in{0.5, 0.002, 0.0015}, Ask: "Add up what two pulses do, of which one is followed by a spike."},
				{Input: in{0.9, 0.002, 0}, Ask: "With no cost, what is left?"},
			}
		},
		Right: func(x in) float64 { return x.share*x.gain - x.cost },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return x.share*x.gain - (1-x.share)*x.cost }, Advice: "You charge only the pulses that fail. Which pulses have a cost?"},
			{Gives: func(x in) float64 { return x.share * (x.gain - x.cost) }, Advice: "You charge only the pulses that succeed, so a useless synapse would never shrink."},
		},
	}.Check(func(x in) float64 { return attempt(x.share, x.gain, x.cost) })
}
