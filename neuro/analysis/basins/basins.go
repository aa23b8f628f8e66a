// Package basins finds the places where a trajectory lingers: the blocks on the
// diagonal of its recurrence plot (Duch and Dobosz 2011,
// doi:10.1007/s11571-011-9153-1).
//
// A block shows that the state stayed put. It does not prove that an attractor
// held it there: slow noise lingers too.
package basins

import (
	"cmp"
	"errors"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// Options say what counts as lingering. Lengths are in samples.
type Options struct {
	// Radius is how far, in Euclidean distance, a state may stray from the mean
	// of the visit so far. Visits whose means are this close are to one basin.
	Radius float64
	// MinDwell is the length of the shortest visit.
	MinDwell int
	// Smooth is the length of a moving average that is taken first, so that one
	// stray sample does not end a visit. 0 or 1 takes none.
	Smooth int
	// MinActivity, unless it is 0, leaves out visits whose mean state sums to
	// less, such as the silence before a network stirs.
	MinActivity float64
}

// Find cuts x into visits. A visit grows while the next state is within the
// radius of its mean; if it ends too soon, the search starts again one sample
// later. A missing value ends a visit.
func Find(x *neuro.Trajectory, opt Options) (*Itinerary, error) {
	if x.Len() == 0 {
		return nil, errors.New("the trajectory has no samples")
	}
	if err := cmp.Or(
		param.Positive("the basins' radius", opt.Radius),
		param.AtLeast("the shortest dwell", opt.MinDwell, 2),
		param.Between("the smoothing length", opt.Smooth, 0, x.Len()),
		param.Finite("the least activity", opt.MinActivity),
	); err != nil {
		return nil, err
	}
	smooth, mean := Smooth(x, opt.Smooth), make([]float64, x.Width())
	it := &Itinerary{Samples: x.Len(), Centres: neuro.New(0, x.Names...)}
	for from := 0; from < x.Len(); {
		to := grow(smooth, from, opt.Radius, mean)
		if to-from < opt.MinDwell {
			from++
			continue
		}
		if opt.MinActivity == 0 || floats.Sum(mean) >= opt.MinActivity {
			it.Visits = append(it.Visits, Visit{From: from, To: to})
			it.Centres.Data = append(it.Centres.Data, Centre(x.Slice(from, to))...)
		}
		from = to
	}
	it.group(opt.Radius)
	return it, nil
}

// grow returns the end of the visit that starts at from, and leaves its mean in mean.
func grow(x *neuro.Trajectory, from int, radius float64, mean []float64) (to int) {
	copy(mean, x.Row(from))
	for to = from + 1; to < x.Len() && floats.Distance(x.Row(to), mean, 2) <= radius; to++ {
		for c, v := range x.Row(to) {
			mean[c] += (v - mean[c]) / float64(to-from+1)
		}
	}
	return to
}

// Smooth returns the centred moving average of x over this many samples, or
// over fewer at its ends. A missing value spoils the averages that it is in.
func Smooth(x *neuro.Trajectory, length int) *neuro.Trajectory {
	smooth, length := x.Clone(), max(length, 1)
	clear(smooth.Data)
	for t := range x.Len() {
		from, to := max(t-length/2, 0), min(t-length/2+length, x.Len())
		for s := from; s < to; s++ {
			floats.AddScaled(smooth.Row(t), 1/float64(to-from), x.Row(s))
		}
	}
	return smooth
}

// complete lists the states that have no missing value.
func complete(x *neuro.Trajectory) (states [][]float64) {
	for t := range x.Len() {
		if !floats.HasNaN(x.Row(t)) {
			states = append(states, x.Row(t))
		}
	}
	return states
}

// Centre returns the mean state of x, leaving out states with a missing value.
func Centre(x *neuro.Trajectory) []float64 {
	mean, states := make([]float64, x.Width()), complete(x)
	for _, state := range states {
		floats.Add(mean, state)
	}
	floats.Scale(1/float64(len(states)), mean)
	return mean
}

// Variance returns the mean squared distance of x from its own mean: how much
// of a basin the trajectory explores.
func Variance(x *neuro.Trajectory) float64 {
	mean, states, sum := Centre(x), complete(x), 0.0
	for _, state := range states {
		d := floats.Distance(state, mean, 2)
		sum += d * d
	}
	return sum / float64(len(states))
}

// Latency returns how many samples pass before x is within radius of its last
// state for good.
func Latency(x *neuro.Trajectory, radius float64) int {
	t := x.Len()
	for t > 0 && floats.Distance(x.Row(t-1), x.Row(x.Len()-1), 2) <= radius {
		t--
	}
	return t
}

// A Match is the known pattern that a state is most like.
type Match struct {
	// Pattern is the pattern's row.
	Pattern int
	// Cosine is 1 where the two point the same way, and 0 where they share nothing.
	Cosine float64
}

// Nearest returns, for each row of states, the row of patterns with the highest cosine.
func Nearest(states, patterns *neuro.Trajectory) ([]Match, error) {
	if patterns.Len() == 0 || states.Width() != patterns.Width() {
		return nil, errors.New("there must be at least one pattern, with as many channels as the states have")
	}
	matches := make([]Match, states.Len())
	for i := range matches {
		matches[i].Cosine = math.Inf(-1)
		for p := range patterns.Len() {
			if c := cosine(states.Row(i), patterns.Row(p)); c > matches[i].Cosine {
				matches[i] = Match{p, c}
			}
		}
	}
	return matches, nil
}

func cosine(a, b []float64) float64 {
	if size := floats.Norm(a, 2) * floats.Norm(b, 2); size > 0 {
		return floats.Dot(a, b) / size
	}
	return 0
}
