package datasets

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/datasets/internal/screen"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// This file serves those who go through a whole recording.

func (r *Recording) waveforms(names []string) ([]Channel, error) {
	if r.Kind == EventTimes {
		return nil, r.named(errors.New("the file lists the times of events, which are no waveform"))
	}
	return r.Find(names...)
}

// Piece is [Recording.Read] for an analysis of each channel by itself. It keeps to the stretch that holds the window's
// middle. Unless keepBad is set, a channel's own bad time and held values are missing. Unlike [Recording.Select]
// it cuts nothing from the ends and converts no unit, so no channel depends on which others are read with it.
func (r *Recording) Piece(w Window, keepBad bool) (*neuro.Trajectory, error) {
	channels, err := r.waveforms(w.Channels)
	if err != nil {
		return nil, err
	}
	within, err := r.locate(w, channels[0])
	if err != nil {
		return nil, err
	}
	middle := (within.from + within.to) / 2
	for _, after := range r.breaks(channels[0]) {
		if after <= middle {
			within.from = max(within.from, after)
		} else {
			within.to = min(within.to, after)
		}
	}
	x, err := r.trajectory(channels, within, false, r.carriedSamples)
	for c := 0; err == nil && !keepBad && c < len(channels); c++ {
		blank := func(from, to int) {
			for t := max(from, 0); t < min(to, x.Len()); t++ {
				x.Set(t, c, math.NaN())
			}
		}
		for _, bad := range r.badRuns(channels[c : c+1]) {
			blank(bad.from-within.from, bad.to-within.from)
		}
		held, _ := screen.Held(x.Channel(c))
		for _, h := range held {
			blank(h.From, h.To)
		}
	}
	return x, err
}

// Overview returns how much each channel moves through the whole recording: its standard deviation in each of at most so many
// equal spans of time. A span with under two samples, as in a gap, is missing. It reads the file a little at a time.
// If the recording has no rate, the result's Rate is in spans a step, and it is Unitless.
func (r *Recording) Overview(ctx context.Context, spans int, names ...string) (*neuro.Trajectory, error) {
	channels, err := r.waveforms(names)
	if err != nil {
		return nil, err
	}
	if err := param.Samples("the number of spans", spans, len(channels)); err != nil {
		return nil, err
	}
	return carry(r, "Overview", channels, []int{spans}, "each channel's size through the recording", func() (*neuro.Trajectory, error) {
		return r.overview(ctx, channels, spans)
	})
}

func (r *Recording) overview(ctx context.Context, channels []Channel, spans int) (*neuro.Trajectory, error) {
	c, stretches := channels[0], r.Stretches()
	end, breaks := stretches[len(stretches)-1].End, r.breaks(c)
	const fewest = 32 // samples in a span
	spans = max(min(spans, c.Samples/fewest), 1)
	x := neuro.New(spans, namesOf(channels)...)
	x.Rate, x.Start, x.Unitless = float64(spans)/end, end/float64(spans)/2, c.Rate == 0
	for _, c := range channels {
		x.Units = append(x.Units, c.Unit)
	}
	// These are Welford's running moments, which an offset does not spoil.
	counts, means, starts := make([]float64, len(x.Data)), make([]float64, len(x.Data)), append([]int{0}, breaks...)
	err := r.scan(channels, 0, c.Samples, func(t, k int, v float64) error {
		if !(math.Abs(v) <= math.MaxFloat64) {
			return nil
		}
		s, _ := slices.BinarySearch(breaks, t+1)
		moment := stretches[s].Start + float64(t-starts[s])*c.interval()
		i := min(int(moment*x.Rate+1e-9), spans-1)*len(channels) + k
		counts[i]++
		step := v - means[i]
		means[i] += step / counts[i]
		if x.Data[i] += step * (v - means[i]); t%4096 == 0 {
			return ctx.Err()
		}
		return nil
	})
	for i, n := range counts {
		if x.Data[i] = math.Sqrt(x.Data[i] / n); n < 2 {
			x.Data[i] = math.NaN()
		}
	}
	return x, err
}
