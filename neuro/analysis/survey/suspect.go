package survey

import (
	"fmt"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
)

// usual returns a channel's median, and a standard deviation that outliers do
// not move: the one that Gaussian noise with the same quartiles has.
func usual(values []float64) (median, deviation float64) {
	known := slices.DeleteFunc(values, math.IsNaN)
	if len(known) == 0 {
		return 0, 0
	}
	slices.Sort(known)
	n := len(known)
	return known[n/2], (known[3*n/4] - known[n/4]) / 1.349
}

// Artefact describes the largest excursion, if Gaussian noise would never make
// it. Where its channel makes many, they are more likely the signal itself. With none it is empty.
func Artefact(x *neuro.Trajectory) string {
	const bound, many = 8, 10
	largest, at, channel := float64(bound), -1, 0
	excursions := make([]int, x.Width())
	for c := range x.Width() {
		median, deviation := usual(x.Channel(c))
		out := false
		for t := 0; deviation > 0 && t < x.Len(); t++ {
			size := math.Abs(x.At(t, c)-median) / deviation
			if size > largest {
				largest, at, channel = size, t, c
			}
			if !out && size > bound {
				excursions[c]++
			}
			out = size > bound || (out && size > bound/2)
		}
	}
	switch {
	case excursions[channel] >= many:
		return fmt.Sprintf("%s makes %d excursions of over %d times its usual deviation from its median. Whether they are spikes, bursts or blinks, they can set it apart from its surrogates by themselves.",
			x.Names[channel], excursions[channel], bound)
	case at >= 0:
		return fmt.Sprintf("At %.4g %s, %s is %.0f times its usual deviation from its median. If that is an artefact, such as a blink, it alone can set the recording apart from its surrogates: choose a window without it.",
			x.Time(at), x.TimeUnit(), x.Names[channel], largest)
	}
	return ""
}

// Ramps describes the channels that never fall, which are usually times and not samples.
func Ramps(x *neuro.Trajectory) (warnings []string) {
	for c, name := range x.Names {
		if values := x.Channel(c); slices.IsSorted(values) && values[0] < values[len(values)-1] {
			warnings = append(warnings, name+" never falls. If it is a clock, set the time option to it. If it lists the times of spikes or beats, set the events option, to analyse the intervals between them.")
		}
	}
	return warnings
}

// tamed returns x with its excursions clipped, so that one blink does not set the time scale.
func tamed(x *neuro.Trajectory) *neuro.Trajectory {
	const bound = 3
	x = x.Clone()
	for c := range x.Width() {
		median, deviation := usual(x.Channel(c))
		for t := 0; deviation > 0 && t < x.Len(); t++ {
			x.Set(t, c, min(max(x.At(t, c), median-bound*deviation), median+bound*deviation))
		}
	}
	return x
}
