package tutor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/notebooks/exercise"
)

// PointNeuron checks the next potential of a unit of the reading model, from its potential
// and its conductances of excitation, inhibition and accommodation.
func PointNeuron(attempt func(v, ge, gi, ga float64) float64) bool {
	type in struct{ v, ge, gi, ga float64 }
	const rate, leak, rest = 0.15, 0.1, 0.15
	current := func(x in) float64 { return x.ge*(1-x.v) + (leak+x.gi)*(rest-x.v) - x.ga*x.v }
	right := func(x in) float64 { return x.v + rate*current(x) }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{0.15, 0, 0, 0}, Ask: "This unit is at rest, and only its leak is open. Should it move?"},
				{Input: in{0.25, 0, 0, 0}, Ask: "The leak is always open. Towards which potential does it pull, and how hard?"},
				{Input: in{0.15, 0.1, 0, 0}, Ask: "Excitation pulls in proportion to the way that is left to its reversal potential. How far is that?"},
				{Input: in{0.3, 0.4, 2, 0}, Ask: "Inhibition is a conductance too. Which reversal potential does it share?"},
				{Input: in{0.3, 0.4, 1.5, 0.25}, Ask: "This unit is tired. Where does accommodation pull it?"},
			}
		},
		Right: right,
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return rate * current(x) }, Advice: "That is ΔV, the change. Where does it leave the potential?"},
			{Gives: func(x in) float64 { return x.v + current(x) }, Advice: "Your membrane follows the whole current in one cycle. What slows it in the equation?"},
			{Gives: func(x in) float64 { return right(x) + rate*x.ga*rest }, Advice: "Your accommodation pulls towards rest, as the leak does. It has a reversal potential of its own."},
			{Gives: func(x in) float64 { return right(x) - rate*leak*(rest-x.v) }, Advice: "You have three channels, and the unit has four. One of them is no argument, because it never changes."},
		},
	}.Check(func(x in) float64 { return attempt(x.v, x.ge, x.gi, x.ga) })
}

// Membership checks the Gaussian nearness of a state to a centre of fuzzy symbolic dynamics.
func Membership(attempt func(state, centre []float64, sigma float64) float64) bool {
	type in struct {
		state, centre []float64
		sigma         float64
	}
	distance := func(x in) float64 { return floats.Distance(x.state, x.centre, 2) }
	right := func(x in) float64 { return math.Exp(-math.Pow(distance(x)/x.sigma, 2) / 2) }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{0.2, 0.7}, []float64{0.2, 0.7}, 1}, Ask: "This state is at the centre. How near can a state be?"},
				{Input: in{[]float64{1}, []float64{0}, 1}, Ask: "This state is one σ away. What is in the exponent then?"},
				{Input: in{[]float64{0}, []float64{4}, 4}, Ask: "This state is one σ away too, though σ is larger. Should that change its nearness?"},
				{Input: in{[]float64{1, 0, 0.5}, []float64{0, 1, 0.2}, 1.5}, Ask: "One unit is above the centre and another below it. Do their differences cancel?"},
			}
		},
		Right: right,
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return math.Exp(-distance(x) / (2 * x.sigma * x.sigma)) }, Advice: "Your nearness has a sharp point at the centre, where a bell is round. What is done to the distance first?"},
			{Gives: func(x in) float64 { return math.Exp(-math.Pow(distance(x)*x.sigma, 2) / 2) }, Advice: "A larger σ makes your bell narrower. Go works a / 2 * b from the left: what belongs under the line?"},
			{Gives: func(x in) float64 { return right(x) * right(x) }, Advice: "Your bell has the right shape, and is too narrow. Look at all that is under the line."},
			{Gives: func(x in) float64 { return 1 / right(x) }, Advice: "Your nearness grows as the state moves away."},
		},
	}.Check(func(x in) float64 { return attempt(x.state, x.centre, x.sigma) })
}

// CloudVariance checks the mean squared distance of some states from their own mean.
func CloudVariance(attempt func(states [][]float64) float64) bool {
	type in struct{ states [][]float64 }
	overUnits := func(x in, measure func(values []float64) float64) (sum float64) {
		values := make([]float64, len(x.states))
		for unit := range x.states[0] {
			for t, state := range x.states {
				values[t] = state[unit]
			}
			sum += measure(values)
		}
		return sum
	}
	right := func(x in) float64 { return overUnits(x, func(v []float64) float64 { return stat.PopVariance(v, nil) }) }
	count := func(x in) float64 { return float64(len(x.states)) }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[][]float64{{-2}, {2}}}, Ask: "How far is each of these two states from their mean? And the square of that?"},
				{Input: in{[][]float64{{1, 3}, {1, 3}}}, Ask: "This state never moves, though its units differ. Has each unit a mean of its own?"},
				{Input: in{[][]float64{{0, 0}, {6, 8}}}, Ask: "Both units move here. Does each add to the squared distance?"},
				{Input: in{[][]float64{{0.1, 1}, {0.3, 0.8}, {0.2, 0.3}}}, Ask: "There are three states, of two units. Over which do you take the mean?"},
			}
		},
		Right: right,
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return right(x) * count(x) }, Advice: "You add up the states, so a longer run would seem a larger cloud."},
			{Gives: func(x in) float64 { return right(x) / float64(len(x.states[0])) }, Advice: "You take the mean over the units too. A squared distance adds them up."},
			{Gives: func(x in) float64 { return right(x) * count(x) / (count(x) - 1) }, Advice: "You divide by one less than the number of states, as for a sample's estimate. This is a plain mean."},
			{Gives: func(x in) float64 {
				return overUnits(x, func(v []float64) float64 { return floats.Dot(v, v) }) / count(x)
			}, Advice: "You measure from the origin, so a cloud would grow just by moving. Measure from its own middle."},
		},
	}.Check(func(x in) float64 { return attempt(x.states) })
}

// TransitionChance checks the share of the departures from one basin of a route that lead to another.
func TransitionChance(attempt func(route []int, from, to int) float64) bool {
	type in struct {
		route    []int
		from, to int
	}
	steps := func(route []int, from, to int) (n float64) {
		for i := range len(route) - 1 {
			if route[i] == from && route[i+1] == to {
				n++
			}
		}
		return n
	}
	visits := func(route []int, basin int) float64 {
		return float64(len(slices.DeleteFunc(slices.Clone(route), func(b int) bool { return b != basin })))
	}
	right := func(x in) float64 { return steps(x.route, x.from, x.to) / visits(x.route[:len(x.route)-1], x.from) }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]int{0, 1, 2, 0, 1, 2}, 0, 1}, Ask: "This route goes round and round. Can anything else follow basin 0?"},
				{Input: in{[]int{0, 1, 2, 0, 1, 2}, 1, 0}, Ask: "Does this route ever take that step, in that direction?"},
				{Input: in{[]int{0, 1, 0, 2, 0, 1, 2}, 0, 1}, Ask: "How often is basin 0 left, and how many of those steps lead to basin 1?"},
				{Input: in{[]int{2, 0, 2, 1, 2}, 2, 1}, Ask: "The run ends in basin 2. Is that last visit a departure?"},
			}
		},
		Right: right,
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return steps(x.route, x.from, x.to) / float64(len(x.route)-1) }, Advice: "That is a share of all the steps. A transition probability takes it as given that the network is in the first basin."},
			{Gives: func(x in) float64 { return steps(x.route, x.from, x.to) / visits(x.route, x.from) }, Advice: "You count the last visit, from which no step was seen. Then the chances of all the steps from its basin do not add up to 1."},
			{Gives: func(x in) float64 { return steps(x.route, x.from, x.to) }, Advice: "That is a count. Out of how many chances?"},
			{Gives: func(x in) float64 { return math.Floor(right(x)) }, Advice: "Go drops the remainder when it divides whole numbers. Count in float64."},
		},
	}.Check(func(x in) float64 { return attempt(x.route, x.from, x.to) })
}

// Separation checks the least distance between two points of a picture, as a share of the greatest.
func Separation(attempt func(points [][]float64) float64) bool {
	type in struct{ points [][]float64 }
	// apart has the distances between points that are at most reach places apart in the list.
	apart := func(x in, reach int) (all []float64) {
		for i, p := range x.points {
			for _, q := range x.points[max(i-reach, 0):i] {
				all = append(all, floats.Distance(p, q, 2))
			}
		}
		return all
	}
	ratio := func(all []float64) float64 { return slices.Min(all) / slices.Max(all) }
	right := func(x in) float64 { return ratio(apart(x, len(x.points))) }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[][]float64{{0, 0}, {3, 4}}}, Ask: "Two points have one distance between them. Which is the least, and which the greatest?"},
				{Input: in{[][]float64{{0, 0}, {1, 0}, {4, 0}}}, Ask: "Three points make three pairs. Do you measure them all?"},
				{Input: in{[][]float64{{0, 0}, {100, 0}, {400, 0}}}, Ask: "This picture is only a larger copy of another. Should that change its separation?"},
				{Input: in{[][]float64{{0.1, 0.1, 0}, {0.9, 0.5, 0.3}, {0.4, 0.8, 1}, {0.1, 0.2, 0.1}}}, Ask: "Here the first and the last point are closest, and there are three axes. Do you see both?"},
				{Input: in{[][]float64{{1, 2}, {5, 5}, {1, 2}}}, Ask: "Two of these points lie on each other. How well does the picture separate them?"},
			}
		},
		Right: right,
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(in) float64 { return 0 }, Advice: "You always find 0. Is a point compared with itself, or does your least distance start at 0?"},
			{Gives: func(x in) float64 { return slices.Min(apart(x, len(x.points))) }, Advice: "That is the index that ALOPEX raises. It grows if the picture is merely enlarged, so it cannot compare FSD with MDS."},
			{Gives: func(x in) float64 { return ratio(apart(x, 1)) }, Advice: "You compare each point only with the next in the list. Any two basins can lie on each other."},
			{Gives: func(x in) float64 { return right(x) * right(x) }, Advice: "You compare the squares of the distances."},
		},
	}.Check(func(x in) float64 { return attempt(x.points) })
}
