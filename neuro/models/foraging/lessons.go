package foraging

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// An Agent learns from lessons, and chooses its moves from its senses alone.
type Agent interface {
	Learn(lessons []Lesson) error
	Choose(Senses) (Move, error)
}

// A Lesson is one move of the learning phase, and what came of it.
type Lesson struct {
	Senses Senses
	Move   Move
	// Nearer is the reward: the move shortened the way to the goal that was
	// needed. So the teacher knows the shortest way, and the agent does not have
	// to work back from finding the goal.
	Nearer bool
	// Collided says that an obstacle or a wall stopped the move.
	Collided bool
}

// fit refuses lessons that an agent of so many place fields cannot take, before it learns any.
func fit(lessons []Lesson, places int) error {
	for i, l := range lessons {
		if err := cmp.Or(l.Senses.fit(places), param.Between("the move", l.Move, East, North)); err != nil {
			return fmt.Errorf("lesson %d: %w", i+1, err)
		}
	}
	return nil
}

// Lessons returns so many random moves, each from a random cell with a random need.
func (w World) Lessons(count int, seed uint64) ([]Lesson, error) {
	if err := cmp.Or(w.has(Hunger), param.Between("the number of lessons", count, 0, 100_000)); err != nil {
		return nil, err
	}
	rng, cells, lessons := neuro.Rand(seed), w.Cells(), make([]Lesson, count)
	for i := range lessons {
		at, need, m := cells[rng.IntN(len(cells))], Need(rng.IntN(len(w.goals))), Move(rng.IntN(moves))
		step := Step{at, w.after(at, m), need, m, m}
		lessons[i] = Lesson{w.Sense(at, need), m, w.Nearer(step), step.To == at}
	}
	return lessons, nil
}

// RewardAtRandom returns a copy of the lessons with as many rewards, dealt out
// at random. Collisions stay where they were.
func RewardAtRandom(lessons []Lesson, seed uint64) []Lesson {
	dealt := slices.Clone(lessons)
	for i, from := range neuro.Rand(seed).Perm(len(lessons)) {
		dealt[i].Nearer = lessons[from].Nearer
	}
	return dealt
}
