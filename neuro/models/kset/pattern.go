package kset

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/neuro"
)

// Amplitudes returns each channel's standard deviation over time.
func Amplitudes(x *neuro.Trajectory) []float64 {
	amplitudes := make([]float64, x.Width())
	for c := range amplitudes {
		amplitudes[c] = stat.PopStdDev(x.Channel(c), nil)
	}
	return amplitudes
}

// Pattern returns the amplitude-modulation (AM) pattern: the [Amplitudes] as
// z-scores across channels. Equal amplitudes give zeros.
func Pattern(x *neuro.Trajectory) []float64 {
	z := Amplitudes(x)
	mean, spread := stat.PopMeanStdDev(z, nil)
	if floats.AddConst(-mean, z); spread > 1e-12 {
		floats.Scale(1/spread, z)
	}
	return z
}

// A trial holds its input for this long, in ms, reads the last part, and rests.
const trialInput, trialRead, trialRest = 200, 150, 100

// Trial holds the inputs that are set for 200 ms, then clears them and rests for
// 100 ms. It returns each population's [Pattern] over the last 150 ms of input.
func (s *Simulation) Trial(populations ...string) ([][]float64, error) {
	if err := s.Wait(trialInput - trialRead); err != nil {
		return nil, err
	}
	x, err := s.Run(trialRead, populations...)
	if err != nil {
		return nil, err
	}
	var patterns [][]float64
	first := 0
	for _, name := range populations {
		at, _ := s.span(name) // Run has found it
		channels := make([]int, at.size())
		for i := range channels {
			channels[i] = first + i
		}
		part, err := x.Pick(channels...)
		if err != nil {
			return nil, err
		}
		patterns, first = append(patterns, Pattern(part)), first+at.size()
	}
	clear(s.input)
	return patterns, s.Wait(trialRest)
}

// References holds the mean pattern of each label, as the paper's labelling
// phase collects them. The zero value is empty. Patterns must all be of one
// length: like gonum, it panics otherwise.
type References struct {
	labels []reference
}

type reference struct {
	label, count int
	mean         []float64
}

// Add averages a pattern into its label's reference.
func (r *References) Add(label int, pattern []float64) {
	i, found := slices.BinarySearchFunc(r.labels, label, func(ref reference, label int) int { return cmp.Compare(ref.label, label) })
	if !found {
		r.labels = slices.Insert(r.labels, i, reference{label: label, mean: make([]float64, len(pattern))})
	}
	ref := &r.labels[i]
	ref.count++
	floats.Scale(1-1/float64(ref.count), ref.mean)
	floats.AddScaled(ref.mean, 1/float64(ref.count), pattern)
}

// Nearest returns the label whose reference is nearest, or −1 if there is none.
func (r *References) Nearest(pattern []float64) int {
	nearest, least := -1, math.Inf(1)
	for _, ref := range r.labels {
		if d := floats.Distance(ref.mean, pattern, 2); d < least {
			nearest, least = ref.label, d
		}
	}
	return nearest
}
