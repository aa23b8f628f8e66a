package navigation

import (
	"cmp"
	"image"
	"math"
	"math/rand/v2"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Policy chooses a move.
type Policy func(w World, at image.Point) (Move, error)

// Greedy takes the free neighbour nearest to the goal.
func Greedy(w World, at image.Point) (Move, error) {
	best, most := Move(0), math.Inf(-1)
	for m := range Move(len(directions)) {
		if nearer, free := w.progress(at, m); free && nearer > most {
			best, most = m, nearer
		}
	}
	return best, nil
}

// Wander returns a policy that moves at random.
func Wander(seed uint64) Policy { return wanderer{neuro.Rand(seed)}.move }

type wanderer struct{ rng *rand.Rand }

func (w wanderer) move(World, image.Point) (Move, error) {
	return Move(w.rng.IntN(len(directions))), nil
}

// A Path is one walk.
type Path struct {
	// X and Y are the agent's cell at the start and after each move.
	X, Y       []int
	Reached    bool
	Collisions int
}

// Walk follows the policy for at most so many moves. A collision leaves the
// agent where it was. One move in ten is random, and so is the move after a
// collision, since a policy with no memory would otherwise repeat a mistake for ever.
func (w World) Walk(policy Policy, limit int, seed uint64) (Path, error) {
	if err := cmp.Or(w.check(), param.AtLeast("the limit on moves", limit, 1)); err != nil {
		return Path{}, err
	}
	rng, wander, at, free := neuro.Rand(seed), Wander(neuro.Seed(seed, 0)), w.Start, true
	p := Path{X: []int{at.X}, Y: []int{at.Y}}
	for len(p.X) <= limit && !p.Reached {
		choose := policy
		if rng.Float64() < 0.1 || !free {
			choose = wander
		}
		m, err := choose(w, at)
		if err := cmp.Or(err, param.Between("the move", m, 0, Move(len(directions)-1))); err != nil {
			return Path{}, err
		}
		if _, free = w.progress(at, m); free {
			at = at.Add(directions[m])
		} else {
			p.Collisions++
		}
		p.X, p.Y, p.Reached = append(p.X, at.X), append(p.Y, at.Y), at == w.Goal
	}
	return p, nil
}

// A Score sums up walks in random worlds.
type Score struct {
	// Solved is the percentage of worlds in which the goal was reached.
	Solved float64
	// Detour is the mean, over those, of moves taken to fewest possible.
	Detour float64
	// Collisions is per move.
	Collisions float64
}

// Test walks so many random worlds, with 40 moves for each. One seed gives
// every policy the same worlds.
func (policy Policy) Test(worlds int, seed uint64) (Score, error) {
	if err := param.AtLeast("the number of worlds", worlds, 1); err != nil {
		return Score{}, err
	}
	var solved, detour, collisions, moves float64
	for i := range worlds {
		w := RandomWorld(neuro.Seed(seed, 2*i))
		p, err := w.Walk(policy, 40, neuro.Seed(seed, 2*i+1))
		if err != nil {
			return Score{}, err
		}
		if collisions, moves = collisions+float64(p.Collisions), moves+float64(len(p.X)-1); p.Reached {
			solved, detour = solved+1, detour+float64(len(p.X)-1)/float64(w.Shortest())
		}
	}
	return Score{100 * solved / float64(worlds), detour / solved, collisions / moves}, nil
}
