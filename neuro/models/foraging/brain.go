package foraging

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/models/kset"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// The times of a move, in ms.
const (
	Frame   = 120 // the whole of it
	Reading = 50  // its last part, over which amplitudes are read
)

// Weights are all that a [Brain] has learnt. Each has a row for each move unit.
type Weights struct{ Places, Obstacles *mat.Dense }

// A Brain is a running KIV, and an [Agent]. It is never reset, so each move
// starts from the state that the last one left. It is not safe for concurrent use.
type Brain struct {
	sim     *kset.Simulation
	rules   Rules
	weights Weights // the simulation's own
	ceiling float64 // the network's
}

// NewBrain starts a network that has the populations of [Wiring], and its links that learn.
func NewBrain(net kset.Network, rules Rules, seed uint64) (*Brain, error) {
	sim, err := net.Simulate(seed)
	if err := cmp.Or(err, rules.check()); err != nil {
		return nil, err
	}
	places, placesErr := sim.Weights(placeUnits, hippocampusMoves)
	obstacles, obstaclesErr := sim.Weights(obstacleUnits, cortexMoves)
	if err := cmp.Or(placesErr, obstaclesErr, sim.Wait(200)); err != nil {
		return nil, err
	}
	return &Brain{sim, rules, Weights{places, obstacles}, net.Ceiling()}, nil
}

// Weights returns a copy of what the brain has learnt.
func (b *Brain) Weights() Weights {
	return Weights{mat.DenseCopyOf(b.weights.Places), mat.DenseCopyOf(b.weights.Obstacles)}
}

// SetWeights gives the brain what another has learnt.
func (b *Brain) SetWeights(w Weights) error {
	check := func(name string, given, own *mat.Dense) error {
		if given == nil {
			return errors.New("the weights have no " + name)
		}
		rows, columns := given.Dims()
		if wantRows, wantColumns := own.Dims(); rows != wantRows || columns != wantColumns {
			return fmt.Errorf("the weights' %s are %d × %d, but this brain's are %d × %d", name, rows, columns, wantRows, wantColumns)
		}
		return param.Finite("the sum of the weights' "+name, mat.Sum(given))
	}
	if err := cmp.Or(check("Places", w.Places, b.weights.Places), check("Obstacles", w.Obstacles, b.weights.Obstacles)); err != nil {
		return err
	}
	b.weights.Places.Copy(w.Places)
	b.weights.Obstacles.Copy(w.Obstacles)
	return nil
}

// present sets the inputs of one move. The command has a value for each [Move].
func (b *Brain) present(s Senses, command [moves]float64) error {
	sensed := func(rates []float64) []float64 {
		return floats.ScaleTo(make([]float64, len(rates)), b.rules.Strength, rates)
	}
	return cmp.Or(
		s.fit(b.weights.Places.RawMatrix().Cols),
		b.sim.Input(obstacleUnits, sensed(s.Obstacle[:])...), b.sim.Input(placeUnits, sensed(s.Place)...), b.sim.Input(needUnits, sensed(s.Need[:])...),
		b.sim.Input(cortexMoves, command[:]...), b.sim.Input(hippocampusMoves, slices.Repeat(command[:], needs)...),
	)
}

// Learn is the learning phase. For each lesson the brain senses the situation
// while the move's units, those of both needs, get a copy of the command. Then
// the reinforcement changes the weights between the units that were active.
func (b *Brain) Learn(lessons []Lesson) error {
	if err := fit(lessons, b.weights.Places.RawMatrix().Cols); err != nil {
		return err
	}
	for _, l := range lessons {
		var command [moves]float64
		command[l.Move] = b.rules.Command
		if err := cmp.Or(b.present(l.Senses, command), b.sim.Wait(Frame-Reading)); err != nil {
			return err
		}
		x, err := b.sim.Run(Reading, obstacleUnits, cortexMoves, hippocampusMoves, placeUnits)
		if err != nil {
			return err
		}
		if err := b.overflow(x); err != nil {
			return err
		}
		a := kset.Amplitudes(x)
		obstacles, avoided, approached, here := a[:moves], a[moves:2*moves], a[2*moves:2*moves+options], a[2*moves+options:]
		b.rules.Obstacles.teach(b.weights.Obstacles.RawRowView(floats.MaxIdx(avoided)), obstacles, b.rules.Threshold, l.Collided)
		b.rules.Places.teach(b.weights.Places.RawRowView(floats.MaxIdx(approached)), here, b.rules.Threshold, l.Nearer)
	}
	return nil
}

// overflow looks in a lesson's record for a unit that stayed at its highest rate.
// Q is bounded, so too much drive gives no infinity. The unit stops swinging
// instead, and the most active would be read as the least.
func (b *Brain) overflow(x *neuro.Trajectory) error {
	for c := range x.Width() {
		if floats.Min(x.Channel(c)) < b.ceiling {
			continue
		}
		rule := func(name string, h Hebb) string {
			return fmt.Sprintf("%s.Most from %g, %s.Up from %g, or Command from %g", name, h.Most, name, h.Up, b.rules.Command)
		}
		lower := fmt.Sprintf("Strength from %g", b.rules.Strength)
		switch {
		case c >= moves && c < 2*moves:
			lower = rule("Obstacles", b.rules.Obstacles)
		case c >= 2*moves && c < 2*moves+options:
			lower = rule("Places", b.rules.Places)
		}
		return fmt.Errorf("learning overflowed: %s stays at its highest rate, and no longer swings; lower the rule %s", x.Names[c], lower)
	}
	return nil
}

// A Decision is one frame of the amygdala.
type Decision struct {
	Move Move
	// Pattern has the mean amplitude of the units of each [Need], by row, and [Move].
	// The largest chooses the move.
	Pattern [needs * moves]float64
	// Trace has the units' x over the whole frame.
	Trace *neuro.Trajectory
}

// Decide runs one frame on the senses alone. Nothing is learnt.
func (b *Brain) Decide(s Senses) (d Decision, err error) {
	if err := b.present(s, [moves]float64{}); err != nil {
		return Decision{}, err
	}
	if d.Trace, err = b.sim.Run(Frame, amygdalaUnits); err != nil {
		return Decision{}, err
	}
	if d.Trace.Width()%options != 0 {
		return Decision{}, fmt.Errorf("the amygdala has %d units, which do not divide among %d needs and %d moves", d.Trace.Width(), needs, moves)
	}
	amplitudes := kset.Amplitudes(d.Trace.Slice(d.Trace.Len()*(Frame-Reading)/Frame, d.Trace.Len()))
	for i, each := 0, len(amplitudes)/options; i < options; i++ {
		d.Pattern[i] = stat.Mean(amplitudes[i*each:][:each], nil)
	}
	d.Move = Move(floats.MaxIdx(d.Pattern[:]) % moves)
	return d, nil
}

// Choose returns the move of [Brain.Decide].
func (b *Brain) Choose(s Senses) (Move, error) {
	d, err := b.Decide(s)
	return d.Move, err
}

// A Recorder is a [Brain] that keeps its decisions.
type Recorder struct {
	*Brain
	// Amygdala has the units' x, from the start of the first decision.
	Amygdala *neuro.Trajectory
	// Patterns has a row for each decision's [Decision.Pattern].
	Patterns *neuro.Trajectory
}

// Choose is [Brain.Choose], and records it.
func (r *Recorder) Choose(s Senses) (Move, error) {
	d, err := r.Decide(s)
	if err != nil {
		return 0, err
	}
	if r.Amygdala == nil {
		r.Amygdala, r.Patterns = neuro.New(0, neuro.Numbered("node", d.Trace.Width())...), neuro.New(0)
		r.Amygdala.Rate = d.Trace.Rate
		for option := range options {
			r.Patterns.Names = append(r.Patterns.Names, fmt.Sprintf("%s: %v", Need(option/moves).Goal(), Move(option%moves)))
		}
	}
	r.Amygdala.Data, r.Patterns.Data = append(r.Amygdala.Data, d.Trace.Data...), append(r.Patterns.Data, d.Pattern[:]...)
	return d.Move, nil
}
