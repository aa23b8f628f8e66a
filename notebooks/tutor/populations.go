package tutor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/notebooks/exercise"
)

// PopulationRate checks Freeman's sigmoid Q, from a population's potential and the constant q.
func PopulationRate(attempt func(x, q float64) float64) bool {
	type in struct{ x, q float64 }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{0, 5}, Ask: "This is rest, and Q counts from the rate at rest. What is the inner part, eˣ − 1, here?"},
				{Input: in{1, 5}, Ask: "There are two exponentials, one inside the other. Is the whole of the inner part divided by q?"},
				{Input: in{6, 2}, Ask: "So far above rest, the population fires as fast as it can. Which constant sets that ceiling?"},
				{Input: in{-3, 5}, Ask: "Below rest the rate falls, but only a little way. Which sign has the inner part here?"},
			}
		},
		Right: func(v in) float64 { return -v.q * math.Expm1(-math.Expm1(v.x)/v.q) },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(v in) float64 { return -v.q * math.Expm1(-math.Exp(v.x)/v.q) }, Advice: "Your population has an output at rest, so a network could never be still. What makes the inner part 0 there?"},
			{Gives: func(v in) float64 { return -math.Expm1(-math.Expm1(v.x) / v.q) }, Advice: "Your curve has the right shape, but levels off at 1, whatever q is."},
			{Gives: func(v in) float64 { return -v.q * math.Expm1(-v.x/v.q) }, Advice: "Your curve has no floor, and is steepest far below rest. It needs the inner exponential too."},
			{Gives: func(v in) float64 { return -v.q * math.Expm1(1/v.q-math.Exp(v.x)) }, Advice: "Go divides before it subtracts, so only your 1 is divided by q. Look at the brackets."},
		},
	}.Check(func(v in) float64 { return attempt(v.x, v.q) })
}

// AMPattern checks the z-scores of some units' amplitudes, from their waves.
func AMPattern(attempt func(waves [][]float64) []float64) bool {
	type in struct{ waves [][]float64 }
	deviation := func(x []float64) float64 { return stat.PopStdDev(x, nil) }
	pattern := func(amplitude, spread func([]float64) float64) func(in) []float64 {
		return func(x in) []float64 {
			a := sweep.Column(x.waves, amplitude)
			return sweep.Column(a, func(v float64) float64 { return (v - stat.Mean(a, nil)) / spread(a) })
		}
	}
	return exercise.Task[in, []float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[][]float64{{1, -1}, {3, -3}}}, Ask: "Both waves have a mean of 0, and one swings further. What are their amplitudes, and how far is each from the mean of the two?"},
				{Input: in{[][]float64{{9, 11}, {2, -2}, {-6, 6}}}, Ask: "The first unit sits high, and swings least. Should its level count?"},
				{Input: in{[][]float64{{0, 1, 0, -1}, {2, -2, 2, -2}, {0, 0, 0, 4}}}, Ask: "These waves differ in shape. Does every sample count towards an amplitude, and not just the peaks?"},
			}
		},
		Right: pattern(deviation, deviation),
		Slips: []exercise.Slip[in, []float64]{
			{Gives: func(x in) []float64 { return sweep.Column(x.waves, deviation) }, Advice: "Those are the amplitudes. They would all rise with the background, and the pattern should not."},
			{Gives: pattern(deviation, func([]float64) float64 { return 1 }), Advice: "You have taken the mean away, but a louder cortex would still give a larger pattern."},
			{Gives: pattern(deviation, func(a []float64) float64 { return stat.StdDev(a, nil) }), Advice: "Your standard deviation divides by one less than the number of values, as for a sample. These are all the units that there are."},
			{Gives: pattern(func(w []float64) float64 { return stat.PopVariance(w, nil) }, deviation), Advice: "You have scored each wave's power, which is not its amplitude."},
		},
	}.Check(func(x in) []float64 { return attempt(x.waves) })
}

// CappedHebb checks one unit's weights after a rewarded trial, from the other units' z-scores and its own.
func CappedHebb(attempt func(weights, others []float64, own, rate, limit float64) []float64) bool {
	type in struct {
		weights, others  []float64
		own, rate, limit float64
	}
	rule := func(x in, own, floor, limit float64) []float64 {
		w := slices.Clone(x.weights)
		for j, z := range x.others {
			w[j] = max(floor, w[j]+x.rate*own*z)
		}
		floats.Scale(min(1, limit/floats.Sum(w)), w)
		return w
	}
	uncapped := func(x in) []float64 { return rule(x, max(x.own, 0), 0, math.Inf(1)) }
	return exercise.Task[in, []float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{0.1, 0.3}, []float64{1, -0.5}, 2, 0.1, 1}, Ask: "The sum stays under the cap here. By how much does each weight change?"},
				{Input: in{[]float64{0.1, 0.3}, []float64{1, -1}, -0.5, 0.1, 1}, Ask: "This unit swings less than most. Does it learn at all?"},
				{Input: in{[]float64{0.2, 0.05}, []float64{1, -2}, 1, 0.1, 1}, Ask: "The second weight has little to lose. How low may it go?"},
				{Input: in{[]float64{0.3, 0.1}, []float64{2, 1}, 1, 0.1, 0.5}, Ask: "The new weights pass the cap. What should they add up to, and do yours keep their proportions?"},
			}
		},
		Right: func(x in) []float64 { return rule(x, max(x.own, 0), 0, x.limit) },
		Slips: []exercise.Slip[in, []float64]{
			{Gives: func(x in) []float64 { return rule(x, x.own, 0, x.limit) }, Advice: "Your quiet units learn too, so that the dark pixels would form an assembly of their own."},
			{Gives: func(x in) []float64 { return rule(x, max(x.own, 0), math.Inf(-1), x.limit) }, Advice: "One of your weights has turned inhibitory. These links can only excite."},
			{Gives: uncapped, Advice: "That is Hebb's rule alone, under which the weights grow without end. Now normalise."},
			{Gives: func(x in) []float64 {
				w := uncapped(x)
				return floats.ScaleTo(w, x.limit/floats.Sum(w), w)
			}, Advice: "You scale weak weights up as well. The cap is a ceiling, not a target."},
		},
	}.Check(func(x in) []float64 { return attempt(x.weights, x.others, x.own, x.rate, x.limit) })
}

// InstantFrequency checks the frequency in Hz over each step, from phases in radians and the samples in a second.
func InstantFrequency(attempt func(phases []float64, rate float64) []float64) bool {
	type in struct {
		phases []float64
		rate   float64
	}
	const turn = 2 * math.Pi
	each := func(hertz func(step, rate float64) float64) func(in) []float64 {
		return func(x in) (all []float64) {
			for t, phase := range x.phases[1:] {
				all = append(all, hertz(phase-x.phases[t], x.rate))
			}
			return all
		}
	}
	return exercise.Task[in, []float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{0, 1, 2}, 100}, Ask: "Three phases make two steps. What share of a cycle is each, and how many such steps are there in a second?"},
				{Input: in{[]float64{2, 3, -2.5}, 1000}, Ask: "The second step passes π. How far has it really gone?"},
				{Input: in{[]float64{0.5, 0.2, 1}, 250}, Ask: "The phase slips back at first. Which sign has the frequency then?"},
				{Input: in{[]float64{-3, 3}, 250}, Ask: "Which is the short way round from −3 to 3?"},
			}
		},
		Right: each(func(step, rate float64) float64 { return math.Remainder(step, turn) * rate / turn }),
		Slips: []exercise.Slip[in, []float64]{
			{Gives: each(func(step, rate float64) float64 { return step * rate / turn }), Advice: "You see a great jump wherever the phase passes π, so even a pure sine would have one in every cycle."},
			{Gives: each(func(step, rate float64) float64 { return math.Remainder(step, turn) * rate }), Advice: "That is in radians a second. A hertz is a whole cycle a second."},
			{Gives: each(func(step, rate float64) float64 { return (math.Mod(step+turn/2, turn) - turn/2) * rate / turn }), Advice: "Unlike Python's %, math.Mod keeps the sign of its first argument, so a large step back is not wrapped."},
			{Gives: each(func(step, rate float64) float64 { return math.Mod(step+turn, turn) * rate / turn }), Advice: "You always go forward round the circle, so a small slip back counts as nearly a whole cycle."},
		},
	}.Check(func(x in) []float64 { return attempt(x.phases, x.rate) })
}

// BinderCumulant checks U, from samples of a lattice's density.
func BinderCumulant(attempt func(densities []float64) float64) bool {
	type in struct{ densities []float64 }
	// moment is the mean power of m, where that is measured from this density.
	moment := func(x in, power, from float64) float64 {
		return stat.MomentAbout(power, x.densities, from, nil) * math.Pow(2, power)
	}
	ratio := func(x in, from float64) float64 { return moment(x, 4, from) / math.Pow(moment(x, 2, from), 2) }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{1}}, Ask: "All sites are active. What is m, and what are its powers?"},
				{Input: in{[]float64{0.9, 0.1}}, Ask: "This lattice flips between two states that are equally ordered. Should U tell it from one that stays?"},
				{Input: in{[]float64{0.5, 0.5, 0.6, 0.3}}, Ask: "Here m varies in size. Do you take each power first, and then the mean?"},
			}
		},
		Right: func(x in) float64 { return 1 - ratio(x, 0.5)/3 },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return 1 - ratio(x, 0)/3 }, Advice: "You use the density itself, so a half-active lattice looks ordered. Which quantity is 0 there?"},
			{Gives: func(x in) float64 { return 1 - ratio(x, 0.5)/3/float64(len(x.densities)) }, Advice: "You use sums and not means, so a longer run would look more ordered."},
			{Gives: func(x in) float64 { return 1 - moment(x, 4, 0.5)/3*math.Pow(moment(x, 2, 0.5), 2) }, Advice: "Go reads a / 3 * b as (a / 3) * b. Is all of your denominator in brackets?"},
			{Gives: func(x in) float64 { return 1 - moment(x, 4, 0.5)/3/moment(x, 2, 0.5) }, Advice: "Your U changes with the size of m, and should follow only its shape. Which power of m is above the line, and which below?"},
		},
	}.Check(func(x in) float64 { return attempt(x.densities) })
}
