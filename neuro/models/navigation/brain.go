package navigation

import (
	"cmp"
	"image"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/models/kset"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Wiring returns the agent's KIV: the KIIIs "obstacle" and "goal", each of
// which feeds its own half of the amygdala, "amygdala.obstacle" or
// "amygdala.goal", unit by unit. A layer's mean would erase its pattern.
func Wiring() kset.Network {
	units := len(directions)
	n := kset.Join(kset.KIII("obstacle", units), kset.KIII("goal", units).Detuned("goal.1", 1.03))
	for _, sense := range []string{"obstacle", "goal"} {
		half := "amygdala." + sense
		n = kset.Join(n, kset.Amygdala(half, units)).With(
			kset.Link{From: sense + ".1.E1", To: half + ".E1", Weight: 0.3, Delay: 5},
			kset.Link{From: half + ".E1", To: "obstacle.1.E1", Weight: 0.025, Delay: 10, Spread: kset.Mean},
			kset.Link{From: half + ".E1", To: "goal.1.E1", Weight: 0.025, Delay: 10, Spread: kset.Mean},
		)
	}
	return n
}

// A Brain is a running KIV. It is never reset, so each decision starts from
// the state that the last one left. It is not safe for concurrent use.
type Brain struct {
	sim            *kset.Simulation
	obstacle, goal *kset.Cortex
}

// NewBrain starts a network that has the populations of [Wiring].
func NewBrain(net kset.Network, seed uint64) (*Brain, error) {
	sim, err := net.Simulate(seed)
	if err != nil {
		return nil, err
	}
	rules := kset.Learning{Strength: 3, Hebb: 0.01, Cap: 0.3}
	obstacle, obstacleErr := sim.Cortex("obstacle", rules)
	goal, goalErr := sim.Cortex("goal", rules)
	if err := cmp.Or(obstacleErr, goalErr, sim.Wait(1000)); err != nil {
		return nil, err
	}
	return &Brain{sim, obstacle, goal}, nil
}

func (b *Brain) trial(s Senses, populations ...string) ([][]float64, error) {
	if err := cmp.Or(b.obstacle.Present(s.Obstacle), b.goal.Present(s.Goal)); err != nil {
		return nil, err
	}
	return b.sim.Trial(populations...)
}

// Learn is the learning phase: so many random moves, each in a new world.
// Progress reinforces the goal KIII's pattern, and a collision the obstacle KIII's.
func (b *Brain) Learn(moves int, seed uint64) error {
	if err := param.AtLeast("the number of moves", moves, 0); err != nil {
		return err
	}
	rng := neuro.Rand(seed)
	for range moves {
		w := RandomWorld(rng.Uint64())
		patterns, err := b.trial(w.Sense(w.Start), "obstacle.1.E1", "goal.1.E1")
		if err != nil {
			return err
		}
		if nearer, free := w.progress(w.Start, Move(rng.IntN(len(directions)))); !free {
			err = b.obstacle.Reinforce(patterns[0])
		} else if nearer > 0 {
			err = b.goal.Reinforce(patterns[1])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A Perception turns the senses into the pattern from which a move is chosen.
type Perception func(Senses) ([]float64, error)

// Perceive runs one trial and returns the amygdala's AM pattern. It is a [Perception].
func (b *Brain) Perceive(s Senses) ([]float64, error) {
	halves, err := b.trial(s, "amygdala.obstacle.E1", "amygdala.goal.E1")
	return slices.Concat(halves...), err
}

// Raw is the [Perception] of an agent with no brain: the senses as they are.
func Raw(s Senses) ([]float64, error) { return slices.Concat(s.Obstacle, s.Goal), nil }

// Label is the labelling phase. It perceives so many random situations, and
// averages each pattern into the reference of every move that would have led
// over half a cell nearer to the goal. The policy that it returns is the control
// phase: perceive, and take the move whose reference is nearest.
func Label(perceive Perception, situations int, seed uint64) (Policy, error) {
	if err := param.AtLeast("the number of situations", situations, len(directions)); err != nil {
		return nil, err
	}
	var references kset.References
	for rng := neuro.Rand(seed); situations > 0; situations-- {
		w := RandomWorld(rng.Uint64())
		pattern, err := perceive(w.Sense(w.Start))
		if err != nil {
			return nil, err
		}
		for m := range Move(len(directions)) {
			if nearer, free := w.progress(w.Start, m); free && nearer > 0.5 {
				references.Add(int(m), pattern)
			}
		}
	}
	return labelled{perceive, references}.move, nil
}

type labelled struct {
	perceive   Perception
	references kset.References
}

func (l labelled) move(w World, at image.Point) (Move, error) {
	pattern, err := l.perceive(w.Sense(at))
	if err != nil {
		return 0, err
	}
	return Move(l.references.Nearest(pattern)), nil
}
