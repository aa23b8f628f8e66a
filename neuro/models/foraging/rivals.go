package foraging

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/neurolab-go/neurolab/neuro"
)

// An Associator is the [Brain] with its dynamics taken out: the same senses and
// the same kind of Hebbian weights, read as a linear sum. It is an [Agent].
type Associator struct {
	weights Weights
	rng     *rand.Rand
}

// The associator's rules came from a search of their own, so that it is a fair rival.
var linear = Rules{Threshold: 0.25, Places: Hebb{0.8, 0.8, 2 * untaught}, Obstacles: Hebb{0.5, 4, 4}}

// NewAssociator returns an untaught associator for a world of this size. The seed breaks its ties.
func NewAssociator(w World, seed uint64) *Associator {
	places := matrix(options, w.places(), func(int, int) float64 { return untaught })
	return &Associator{Weights{places, mat.NewDense(moves, moves, nil)}, neuro.Rand(seed)}
}

// Learn applies each lesson to the weights of its need and move.
func (a *Associator) Learn(lessons []Lesson) error {
	if err := fit(lessons, a.weights.Places.RawMatrix().Cols); err != nil {
		return err
	}
	for _, l := range lessons {
		linear.Places.teach(a.places(l.Senses, l.Move), l.Senses.Place, linear.Threshold, l.Nearer)
		linear.Obstacles.teach(a.weights.Obstacles.RawRowView(int(l.Move)), l.Senses.Obstacle[:], linear.Threshold, l.Collided)
	}
	return nil
}

func (a *Associator) places(s Senses, m Move) []float64 {
	return a.weights.Places.RawRowView(floats.MaxIdx(s.Need[:])*moves + int(m))
}

// Choose returns the move with the largest sum.
func (a *Associator) Choose(s Senses) (Move, error) {
	if err := s.fit(a.weights.Places.RawMatrix().Cols); err != nil {
		return 0, err
	}
	order := a.rng.Perm(moves)
	var sums [moves]float64
	for i, m := range order {
		sums[i] = floats.Dot(a.places(s, Move(m)), s.Place) - floats.Dot(a.weights.Obstacles.RawRowView(m), s.Obstacle[:])
	}
	return Move(order[floats.MaxIdx(sums[:])]), nil
}

// Wander returns an agent that learns nothing, and moves at random.
func Wander(seed uint64) Agent { return wanderer{neuro.Rand(seed)} }

type wanderer struct{ rng *rand.Rand }

func (wanderer) Learn([]Lesson) error { return nil }

func (w wanderer) Choose(Senses) (Move, error) { return Move(w.rng.IntN(moves)), nil }
