package events

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A scene is a signal's power in frames, each band in units of its background.
type scene struct {
	frame int
	// channels is indexed by channel, band and frame. pooled is their mean, by band and frame.
	channels [][][]float32
	pooled   [][]float32
	// weights says how steady each pooled band is, and so how much it can tell of an edge.
	weights []float64
	// floor is the least power of a burst.
	floor        float64
	taken, blind []bool
}

const (
	mostBands = 11
	// A band is used only if the signal holds so many of its periods.
	fewestPeriods = 48
)

func newScene(ctx context.Context, x *neuro.Trajectory, present int) (*scene, error) {
	s, bands := &scene{frame: 2}, 1
	// Frames grow with the signal, which bounds the memory.
	for x.Len()/s.frame > min(max(1<<21/x.Width(), 1<<14), 1<<19) {
		s.frame *= 2
	}
	for bands < mostBands && period(bands)*fewestPeriods <= present {
		bands++
	}
	channels, err := sweep.Map(ctx, x.Width(), func(c int) ([][]float32, error) {
		return s.relative(octaves(x.Channel(c), bands, s.frame)), nil
	})
	if err != nil {
		return nil, err
	}
	s.channels = slices.DeleteFunc(channels, func(c [][]float32) bool { return c == nil })
	frames := x.Len() / s.frame
	s.taken, s.blind = make([]bool, frames), make([]bool, frames)
	for b := range bands {
		pooled, counts := make([]float32, frames), make([]float32, frames)
		for _, c := range s.channels {
			for f, p := range c[b] {
				if p >= 0 {
					pooled[f], counts[f] = pooled[f]+p, counts[f]+1
				}
			}
		}
		for f, count := range counts {
			if pooled[f] /= count; b == 0 {
				s.blind[f] = count == 0
			}
		}
		window, weight := s.frames(4*period(b)), 0.0
		if bg, ok := measureBackground(pooled, window); ok && bg.centre > 0 {
			weight = math.Pow(max(bg.spread/bg.centre, 0.01), -2) / float64(window)
		}
		s.pooled, s.weights = append(s.pooled, pooled), append(s.weights, cmp.Or(weight, 1/float64(window)))
	}
	return s, nil
}

func (s *scene) frames(samples int) int { return max(samples/s.frame, 1) }

// relative divides each band of a channel by its background.
func (s *scene) relative(power [][]float32) [][]float32 {
	// A signal with no noise has no background, and its faintest ripples are no bursts.
	least := 1e-14 // about the rounding of float32
	for _, band := range power {
		sum := 0.0
		for _, p := range band {
			if p >= 0 {
				sum += float64(p)
			}
		}
		least = max(least, 1e-7*sum/float64(len(band)))
	}
	for b, band := range power {
		level := math.NaN()
		if bg, ok := measureBackground(band, s.frames(2*period(b))); ok {
			level = max(bg.mean(), least)
		}
		for f := range band {
			band[f] /= float32(level)
		}
	}
	return power
}
