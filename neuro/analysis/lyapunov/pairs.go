package lyapunov

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/internal/nearest"
	"github.com/neurolab-go/neurolab/neuro/internal/series"
)

// pairs finds and follows neighbours.
//
// In a flow, most of the distance to the nearest sample lies along the path, and is only a matter of
// when the samples were taken. That part never grows, and would flatten the curve. So the neighbour is
// first moved along its own path, by less than a sample, to where it is nearest.
type pairs struct {
	Neighbours
	x    *neuro.Trajectory
	tree *nearest.Tree
	flow bool
}

// reach is how many samples on each side go into a state between two of them.
const reach = 3

func newPairs(x *neuro.Trajectory, starts []int, n Neighbours, unrelated float64) pairs {
	// A flow's sample lies near the middle of the two beside it, where a map's or noise's does not.
	bends, count, middle := 0.0, min(len(starts), maxPairs), make([]float64, x.Width())
	for p := range count {
		t := starts[p*len(starts)/count]
		floats.Scale(0.5, floats.AddTo(middle, x.Row(t), x.Row(t+2)))
		bends += floats.Distance(middle, x.Row(t+1), 2) / float64(count)
	}
	return pairs{n, x, nearest.New(x, starts), bends < 0.2*math.Exp(unrelated)}
}

// follow returns the log distance of state i from its nearest neighbour at each lag, or nil.
func (p pairs) follow(i int) []float64 {
	found := p.tree.Near(i, nearest.Query{Count: 1, Apart: p.Theiler, Beyond: math.SmallestNonzeroFloat64})
	if len(found) == 0 {
		return nil
	}
	j, weights, state := found[0].Sample, []float64{1}, make([]float64, p.x.Width())
	if from, to := j-reach, j+p.Horizon+reach+1; p.flow && from >= 0 && to <= p.x.Len() && series.Known(floats.Sum(p.x.Data[from*len(state):to*len(state)])) {
		weights = p.align(i, j, state)
	}
	curve := make([]float64, p.Horizon+1)
	for lag := range curve {
		if curve[lag] = math.Log(floats.Distance(p.x.Row(i+lag), p.between(state, j+lag, weights), 2)); math.IsInf(curve[lag], 0) {
			// Quantised data can coincide later on. Take the pair as not having moved.
			curve[lag] = math.Log(found[0].Squared) / 2
		}
	}
	return curve
}

// align returns the weights that give the point of j's path which is nearest to state i, by Gauss and Newton's method.
func (p pairs) align(i, j int, state []float64) []float64 {
	const nudge = 1e-4
	shift, heading := 0.0, make([]float64, len(state))
	for range 3 {
		floats.Sub(p.between(heading, j, lagrange(shift+nudge)), p.between(state, j, lagrange(shift)))
		if speed := floats.Dot(heading, heading); speed > 0 {
			floats.Sub(state, p.x.Row(i))
			shift = min(max(shift-nudge*floats.Dot(state, heading)/speed, -1), 1)
		}
	}
	return lagrange(shift)
}

// between sets state to the weighted sum of the samples around t.
func (p pairs) between(state []float64, t int, weights []float64) []float64 {
	clear(state)
	for k, w := range weights {
		for c, v := range p.x.Row(t + k - len(weights)/2) {
			state[c] += w * v
		}
	}
	return state
}

// lagrange returns the weights of samples −reach to reach in the polynomial through them, at a shift.
func lagrange(shift float64) []float64 {
	weights := make([]float64, 2*reach+1)
	for k := range weights {
		weights[k] = 1
		for m := range weights {
			if m != k {
				weights[k] *= (shift - float64(m-reach)) / float64(k-m)
			}
		}
	}
	return weights
}
