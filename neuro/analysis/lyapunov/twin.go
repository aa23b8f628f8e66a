package lyapunov

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A System is a deterministic model whose whole state, with any delay history,
// is one vector.
type System interface {
	// Start returns the first state.
	Start() []float64
	// Advance moves the state, in place, from step t to step t+n.
	Advance(state []float64, t, n int) error
}

// A Twin follows a system beside a copy that starts a little way off.
type Twin struct {
	// Transient steps are dropped, and then Steps are measured.
	Transient, Steps int
	// Every so many steps the copy is pulled back; 0 means at each step.
	Every int
	// Separation is the distance it is pulled back to; 0 means 1e-8.
	Separation float64
	// Seed chooses the direction of the first offset.
	Seed uint64
}

// ErrDiverged is the error for a system whose state goes to infinity, and so has no exponent.
var ErrDiverged = errors.New("the system diverged")

// Largest returns the largest exponent, per step. It is −Inf when the two
// copies become identical, as they do in a network without loops.
func (w Twin) Largest(ctx context.Context, system System) (float64, error) {
	every, separation := cmp.Or(w.Every, 1), cmp.Or(w.Separation, 1e-8)
	if err := cmp.Or(
		param.AtLeast("the interval between pull-backs", every, 1),
		param.AtLeast("the transient", w.Transient, 0),
		param.AtLeast("the number of steps", w.Steps, every),
		param.Positive("the separation", separation),
	); err != nil {
		return 0, err
	}
	state := slices.Clone(system.Start())
	if len(state) == 0 {
		return 0, errors.New("the system has no state")
	}
	rng, twin := neuro.Rand(w.Seed), make([]float64, len(state))
	for i := range twin {
		twin[i] = state[i] + rng.NormFloat64()
	}
	// The twin runs through the transient too, and so turns to the direction that grows fastest.
	dropped, measured := (w.Transient+every-1)/every, w.Steps/every
	distance, growth := floats.Distance(state, twin, 2), 0.0
	for k := range dropped + measured {
		for i, s := range state {
			twin[i] = s + (twin[i]-s)*separation/distance
		}
		// An offset that is lost to rounding would pass for two copies that merged.
		if slices.Equal(state, twin) {
			return 0, fmt.Errorf("%w by step %d, or is too large for a separation of %g", ErrDiverged, k*every, separation)
		}
		if err := cmp.Or(system.Advance(state, k*every, every), system.Advance(twin, k*every, every), sweep.Report(ctx, k+1, dropped+measured)); err != nil {
			return 0, err
		}
		distance = floats.Distance(state, twin, 2)
		switch {
		case distance == 0:
			return math.Inf(-1), nil
		case math.IsNaN(distance) || math.IsInf(distance, 0):
			return 0, fmt.Errorf("%w by step %d", ErrDiverged, (k+1)*every)
		case k >= dropped:
			growth += math.Log(distance / separation)
		}
	}
	return growth / float64(measured*every), nil
}
