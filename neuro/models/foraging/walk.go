package foraging

import (
	"cmp"
	"fmt"
	"image"
	"math/rand/v2"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Step is one move of a walk.
type Step struct {
	From, To image.Point // the same after a collision
	Need     Need
	// Chosen is the agent's move, and Made the one that it made. One time in
	// ten that is drawn at random, or an agent could repeat a mistake for ever.
	Chosen, Made Move
}

// Limit returns the moves that a walk may take: 50, or in a world with longer
// ways, three times the longest.
func (w World) Limit() int {
	limit := 50
	for _, away := range w.away {
		for _, distance := range away {
			limit = max(limit, 3*distance)
		}
	}
	return limit
}

// Walk is the control phase: the agent moves until it reaches the goal that it
// needs, or [World.Limit] moves have passed. Nothing is learnt.
func (w World) Walk(agent Agent, from image.Point, need Need, seed uint64) ([]Step, error) {
	if err := w.has(need); err != nil {
		return nil, err
	}
	if !w.Free(from) {
		return nil, fmt.Errorf("a walk cannot start in %s, which is not a free cell", where(from))
	}
	var steps []Step
	for rng, limit := neuro.Rand(seed), w.Limit(); from != w.goals[need] && len(steps) < limit; {
		step, err := w.step(agent, from, need, rng)
		if err != nil {
			return nil, err
		}
		from, steps = step.To, append(steps, step)
	}
	return steps, nil
}

// step makes one move, which may be a random one unless rng is nil.
func (w World) step(agent Agent, from image.Point, need Need, rng *rand.Rand) (Step, error) {
	m, err := agent.Choose(w.Sense(from, need))
	if err := cmp.Or(err, param.Between("the agent's move", m, East, North)); err != nil {
		return Step{}, err
	}
	made := m
	if rng != nil && rng.Float64() < 0.1 {
		made = Move(rng.IntN(moves))
	}
	return Step{from, w.after(from, made), need, m, made}, nil
}

// after returns where a move leads. A collision leaves the agent where it was.
func (w World) after(from image.Point, m Move) image.Point {
	if next := from.Add(m.Step()); w.Free(next) {
		return next
	}
	return from
}

// Roam is a walk of so many moves that does not end at a goal. The agent starts
// hungry, at one of [World.Starts]. Food makes it thirsty, and water hungry. In
// a world with no water, it is carried from the food to another start.
func (w World) Roam(agent Agent, count int, seed uint64) ([]Step, error) {
	if err := cmp.Or(w.has(Hunger), param.Between("the number of moves", count, 1, 100_000)); err != nil {
		return nil, err
	}
	rng, starts, steps := neuro.Rand(seed), w.Starts(), make([]Step, count)
	at, need := starts[rng.IntN(len(starts))], Hunger
	for i := range steps {
		var err error
		if steps[i], err = w.step(agent, at, need, rng); err != nil {
			return nil, err
		}
		switch at = steps[i].To; {
		case at != w.goals[need]:
		case len(w.goals) == 1:
			at = starts[rng.IntN(len(starts))]
		default:
			need = need.other()
		}
	}
	return steps, nil
}

// Choices asks the agent for its move at every free cell but the need's goal.
// None is replaced by a random one.
func (w World) Choices(agent Agent, need Need) (steps []Step, _ error) {
	if err := w.has(need); err != nil {
		return nil, err
	}
	for _, at := range w.Cells() {
		if at == w.goals[need] {
			continue
		}
		step, err := w.step(agent, at, need, nil)
		if err != nil {
			return nil, err
		}
		steps = append(steps, step)
	}
	return steps, nil
}

// Nearer reports whether a step shortened the way to the goal that was needed.
func (w World) Nearer(s Step) bool { return w.Distance(s.To, s.Need) < w.Distance(s.From, s.Need) }

// A Score sums up one agent's walks.
type Score struct {
	// Of the Walks, so many Arrived at the goal that was needed. So many Found
	// any goal. So many made for the Right one: they found it first, or found
	// none and ended nearer to it than to the other.
	Walks, Arrived, Found, Right int
	// Of the Moves, so many were Blind: the agent chose one that was blocked.
	Moves, Blind int
}

// Arrivals returns the percentage of the walks that arrived.
func (s Score) Arrivals() float64 { return 100 * float64(s.Arrived) / float64(s.Walks) }

// Finds returns the percentage of the walks that found any goal.
func (s Score) Finds() float64 { return 100 * float64(s.Found) / float64(s.Walks) }

// RightGoals returns the percentage of the walks that made for the right goal.
func (s Score) RightGoals() float64 { return 100 * float64(s.Right) / float64(s.Walks) }

// FreeMoves returns the percentage of the chosen moves that were not blocked.
func (s Score) FreeMoves() float64 { return 100 - 100*float64(s.Blind)/float64(s.Moves) }

// Length returns the mean number of moves in a walk.
func (s Score) Length() float64 { return float64(s.Moves) / float64(s.Walks) }

// Test walks from so many random [World.Starts], from each once for every goal.
// So an agent that ignores its need makes for the right one of two goals half
// the time, unless one lies on the way to the other. One seed gives every agent the same starts.
func (w World) Test(agent Agent, count int, seed uint64) (s Score, _ error) {
	if err := cmp.Or(w.has(Hunger), param.Between("the number of starts", count, 1, 100_000)); err != nil {
		return Score{}, err
	}
	rng, starts := neuro.Rand(seed), w.Starts()
	for range count {
		from := starts[rng.IntN(len(starts))]
		for need := range Need(len(w.goals)) {
			steps, err := w.Walk(agent, from, need, rng.Uint64())
			if err != nil {
				return Score{}, err
			}
			w.add(&s, steps, need)
		}
	}
	return s, nil
}

func (w World) add(s *Score, steps []Step, need Need) {
	s.Walks, s.Moves = s.Walks+1, s.Moves+len(steps)
	end := steps[len(steps)-1].To
	if end == w.goals[need] {
		s.Arrived++
	}
	if first := slices.IndexFunc(steps, func(step Step) bool { return slices.Contains(w.goals, step.To) }); first >= 0 {
		s.Found, end = s.Found+1, steps[first].To
	}
	if len(w.goals) == 1 || w.Distance(end, need) < w.Distance(end, need.other()) {
		s.Right++
	}
	for _, step := range steps {
		if !w.Free(step.From.Add(step.Chosen.Step())) {
			s.Blind++
		}
	}
}
