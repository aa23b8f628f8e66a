package tutor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/notebooks/exercise"
)

// Activation checks a unit's next activation, from its weights and the state of all units.
func Activation(attempt func(weights, state []float64) float64) bool {
	type in struct{ weights, state []float64 }
	sum := func(x in) float64 { return floats.Dot(x.weights, x.state) }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{1, -1}, []float64{0.5, 0.5}}, Ask: "These two inputs cancel. How active is a unit then?"},
				{Input: in{[]float64{2}, []float64{1}}, Ask: "With one input, what is E? Put that into the second equation."},
				{Input: in{[]float64{-3}, []float64{0.5}}, Ask: "Should the sign of E matter?"},
				{Input: in{[]float64{1, 2, -0.5, 0.3}, []float64{0.1, 0.4, 0.9, 1}}, Ask: "Does every input reach your sum, each times its own weight?"},
			}
		},
		Right: func(x in) float64 { return math.Exp(-sum(x) * sum(x)) },
		Slips: []exercise.Slip[in, float64]{
			{Gives: sum, Advice: "That is E, the summed input. The unit has still to answer it."},
			{Gives: func(x in) float64 { return math.Exp(-sum(x)) }, Advice: "Your unit grows without limit under a negative input. What makes the paper's treat both signs alike?"},
			{Gives: func(x in) float64 { return math.Exp(sum(x) * sum(x)) }, Advice: "Your unit is least active when its inputs cancel, and the paper's is most active. Look at the sign in the exponent."},
		},
	}.Check(func(x in) float64 { return attempt(x.weights, x.state) })
}

// Change checks the mean change of the units at one step, from the states before it, at it and after it.
func Change(attempt func(before, now, after []float64) float64) bool {
	type in struct{ before, now, after []float64 }
	mean := func(a, b []float64) float64 { return floats.Distance(a, b, 1) / float64(len(a)) }
	right := func(x in) float64 { return (mean(x.before, x.now) + mean(x.now, x.after)) / 2 }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{[]float64{0}, []float64{0.2}, []float64{0.4}}, Ask: "This one unit moves by the same amount in both steps. What is its change?"},
				{Input: in{[]float64{0.5}, []float64{0.5}, []float64{0.9}}, Ask: "Here only the step ahead moves. How much does each of the two steps count?"},
				{Input: in{[]float64{0}, []float64{1}, []float64{0}}, Ask: "This unit goes up and comes back. Has it moved?"},
				{Input: in{[]float64{0.1, 0.9, 0.5}, []float64{0.4, 0.6, 0.5}, []float64{0.2, 0.7, 0.5}}, Ask: "There are three units here. Would more units of the same kind make the change larger?"},
			}
		},
		Right: right,
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return right(x) * float64(len(x.now)) }, Advice: "You have added up the units. Then a larger network would look more turbulent, at the same threshold."},
			{Gives: func(x in) float64 {
				return (floats.Distance(x.before, x.now, 2) + floats.Distance(x.now, x.after, 2)) / 2
			}, Advice: "You take the distance between whole states. Here the equation is for one unit, and the units' changes are then averaged."},
			{Gives: func(x in) float64 { return 2 * right(x) }, Advice: "You count both steps in full. How much does each count in the equation?"},
			{Gives: func(x in) float64 { return mean(x.before, x.now) }, Advice: "You look only backward. The measure looks both ways, so that a burst starts and ends alike."},
			{Gives: func(x in) float64 { return mean(x.before, x.after) / 2 }, Advice: "You compare before with after, so a unit that jumps and comes back seems still. Take each step by itself."},
		},
	}.Check(func(x in) float64 { return attempt(x.before, x.now, x.after) })
}

// Hazard checks the chance that a phase which has lasted to an age ends within the next so many steps.
func Hazard(attempt func(durations []float64, age, within float64) float64) bool {
	type in struct {
		durations   []float64
		age, within float64
	}
	over := func(x in, age float64) float64 {
		return float64(len(sweep.Where(x.durations, func(d float64) bool { return d > age })))
	}
	ended := func(x in) float64 { return over(x, x.age) - over(x, x.age+x.within) }
	return exercise.Task[in, float64]{
		Cases: func() []exercise.Case[in] {
			some := []float64{2, 3, 7, 9, 14, 30}
			return []exercise.Case[in]{
				{Input: in{slices.Clone(some), 0, 4}, Ask: "At an age of 0, every phase is still going. How many of them end in time?"},
				{Input: in{slices.Clone(some), 5, 5}, Ask: "Which phases are still going at this age? Only those can end now."},
				{Input: in{[]float64{60, 61, 62, 3}, 58, 4}, Ask: "This is a wall: a phase of exactly age + within ends in time. Can any get past?"},
				{Input: in{[]float64{4, 4, 6, 20}, 4, 4}, Ask: "A phase of exactly this age is already over. Do you count it?"},
			}
		},
		Right: func(x in) float64 { return ended(x) / over(x, x.age) },
		Slips: []exercise.Slip[in, float64]{
			{Gives: func(x in) float64 { return ended(x) / float64(len(x.durations)) }, Advice: "That is a share of all the phases, as in a histogram. A hazard is a chance given that the phase has lasted so far."},
			{Gives: func(x in) float64 { return 1 - ended(x)/over(x, x.age) }, Advice: "That is the chance that the phase goes on."},
			{Gives: func(x in) float64 { return math.Floor(ended(x) / over(x, x.age)) }, Advice: "Go drops the remainder when it divides whole numbers. Count in float64."},
		},
	}.Check(func(x in) float64 { return attempt(x.durations, x.age, x.within) })
}

// Passage checks the number of steps that the map x → x + gap + x² takes from −0.5 to 0.5 or beyond.
func Passage(attempt func(gap float64) int) bool {
	type in struct{ gap float64 }
	steps := func(gap, from, to float64) (n int) {
		for x := from; x < to; x += gap + x*x {
			n++
		}
		return n
	}
	return exercise.Task[in, int]{
		Cases: func() []exercise.Case[in] {
			return []exercise.Case[in]{
				{Input: in{2}, Ask: "With so wide a gap, where is x after its first step?"},
				{Input: in{0.25}, Ask: "Follow x by hand from −0.5. Does each step start from the x that the last one left?"},
				{Input: in{0.01}, Ask: "Near x = 0, only the gap moves x. Is it in your step?"},
				{Input: in{0.0001}, Ask: "A narrow channel takes hundreds of steps. Does your loop go on until x is through?"},
			}
		},
		Right: func(x in) int { return steps(x.gap, -0.5, 0.5) },
		Slips: []exercise.Slip[in, int]{
			{Gives: func(x in) int { return steps(x.gap, 0, 0.5) }, Advice: "You start in the middle of the channel, and so time only the way out."},
			{Gives: func(x in) int { return steps(x.gap, -0.5, 0) }, Advice: "You stop in the middle of the channel, and so time only the way in."},
		},
	}.Check(func(x in) int { return attempt(x.gap) })
}
