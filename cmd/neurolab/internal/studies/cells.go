package studies

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"iter"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
	"github.com/neurolab-go/neurolab/neuro/sweep"
	"github.com/neurolab-go/neurolab/notebooks/study"
)

// A cell is one window of one channel: the unit of work, and of what is kept. A chunk is a run of windows that are
// read and filtered together. Chunks depend on the file and the request alone, and so no value depends on who computes it.
type cell struct {
	chunk, number int
	window
	channel datasets.Channel
	// series returns the channel through the chunk. It reads at its first call.
	series func() (*neuro.Trajectory, error)
	time   timeline
}

const (
	chunkWindows, chunkSamples = 64, 1 << 17
	// batchValues bounds what one read takes, unless a single window is longer.
	batchValues = 1 << 20
)

func (c cell) samples() int { return max(int(math.Round(c.duration*cmp.Or(c.channel.Rate, 1))), 1) }

// cells yields those of the chunks that owns accepts, in order. rec is the job's recording, or an unpacked copy.
func (r Request) cells(j *job, rec *datasets.Recording, owns func(chunk int) bool) iter.Seq[cell] {
	return func(yield func(cell) bool) {
		if j.rec.Kind == datasets.EventTimes {
			for _, train := range j.channels {
				if owns(0) && !yield(r.intervals(rec, train)) {
					return
				}
			}
			return
		}
		windows, _, _ := r.cut(j.time) // open has done it once
		rate := cmp.Or(slices.MaxFunc(j.channels, func(a, b datasets.Channel) int { return cmp.Compare(a.Rate, b.Rate) }).Rate, 1)
		for chunk, first := 0, 0; first < len(windows); chunk++ {
			w, n, end := windows[first], 1, windows[first].end()
			for ; first+n < len(windows) && n < chunkWindows; n++ {
				next := windows[first+n]
				if next.stretch != w.stretch || (next.end()-w.start)*rate > chunkSamples {
					break
				}
				end = max(end, next.end())
			}
			if owns(chunk) {
				time := j.time.around(w.start, end)
				for channel, series := range r.readers(rec, j.channels, w.start, end, w.stretch) {
					for k, w := range windows[first : first+n] {
						if !yield(cell{chunk, first + k, w, channel, series, time}) {
							return
						}
					}
				}
			}
			first += n
		}
	}
}

func (r Request) intervals(rec *datasets.Recording, train datasets.Channel) cell {
	return cell{window: window{duration: float64(max(train.Samples-1, 0))}, channel: train, series: func() (*neuro.Trajectory, error) {
		if train.Samples < 2 {
			return neuro.FromSeries(train.Name, []float64{math.NaN()}), nil
		}
		taken, err := rec.Select(datasets.Selection{Window: datasets.Window{Channels: []string{train.Name}}, KeepBad: true})
		return taken.X, err
	}}
}

// readers yields each channel with a function that returns it, filtered, over some time and a margin. Neighbours of one rate share a read.
func (r Request) readers(rec *datasets.Recording, channels []datasets.Channel, from, to float64, stretch datasets.Span) iter.Seq2[datasets.Channel, func() (*neuro.Trajectory, error)] {
	return func(yield func(datasets.Channel, func() (*neuro.Trajectory, error)) bool) {
		for len(channels) > 0 {
			// The margin lets a filter settle, and shows whether a value is held beyond the window.
			rate, margin := cmp.Or(channels[0].Rate, 1), 0.0
			if r.Band.High > 0 {
				margin = min(6/min(r.Band.Low, r.Band.High-r.Band.Low), chunkSamples/rate)
			}
			margin += 64 / rate
			start, end := max(from-margin, stretch.Start), min(to+margin, stretch.End)
			n := 1
			for n < len(channels) && channels[n].Rate == channels[0].Rate && float64(n+1)*(end-start)*rate <= batchValues {
				n++
			}
			batch := channels[:n]
			read := sync.OnceValues(func() (*neuro.Trajectory, error) {
				return rec.Piece(datasets.Window{Channels: namesOf(batch), Start: start, Duration: end - start}, r.KeepBad)
			})
			for c, channel := range batch {
				if !yield(channel, sync.OnceValues(func() (*neuro.Trajectory, error) { return r.prepare(read, c) })) {
					return
				}
			}
			channels = channels[n:]
		}
	}
}

func namesOf(channels []datasets.Channel) []string {
	return sweep.Column(channels, func(c datasets.Channel) string { return c.Name })
}

func (r Request) prepare(read func() (*neuro.Trajectory, error), channel int) (*neuro.Trajectory, error) {
	x, err := read()
	if err == nil && x.Width() > 1 {
		x, err = x.Pick(channel)
	}
	if err != nil || r.Band.High == 0 {
		return x, err
	}
	band := r.Band
	band.Predict = true
	filtered, err := band.Filter(x)
	if err != nil { // the band suits the rate, so too little is known to filter
		filtered = x.Clone()
		floats.AddConst(math.NaN(), filtered.Data)
	}
	return filtered, nil
}

// A record is what is kept of a cell.
type record struct {
	Chunk, Window int
	// Failed says that the file could not be read, which is worth trying again.
	Failed bool `json:",omitempty"`
	Rows   []study.Row
}

// take fails only when ctx ends.
func (r Request) take(ctx context.Context, j *job, c cell) (record, error) {
	row, kept := study.Blank(), record{Chunk: c.chunk, Window: c.number}
	row.Channel, row.Start, row.Duration = c.channel.Name, tidy(c.start), tidy(c.duration)
	row.Annotation, row.Events = c.time.describe(c.window)
	frequency := "cycles a step"
	if c.channel.Rate > 0 {
		row.Rate, frequency = c.channel.Rate, "Hz"
	}
	if r.Band.High > 0 {
		row.Band = fmt.Sprintf("%g-%g %s", r.Band.Low, r.Band.High, frequency)
	}
	if r.Surrogates > 0 {
		row.Surrogates, row.Seed = float64(r.Surrogates), fmt.Sprint(r.Seed)
	}
	x, err := c.series()
	if kept.Failed = err != nil; err == nil {
		first := int(math.Ceil((c.start-x.Start)/x.Interval() - 1e-6))
		x = x.Slice(first, first+c.samples())
		row.Samples, row.Missing = float64(x.Len()), float64(floats.Count(func(v float64) bool { return !(math.Abs(v) <= math.MaxFloat64) }, x.Data))
		err = r.unfit(x, row.Missing)
	}
	if err != nil {
		for _, m := range r.Measures {
			kept.Rows = append(kept.Rows, row.With(measure.Result{Measure: m, Used: m.Settings, Value: math.NaN(), P: math.NaN(), Reason: j.reason(err)}))
		}
		return kept, nil
	}
	results, err := measure.Take(ctx, x, measure.Test{Surrogates: r.Surrogates, Seed: r.seedFor(x)}, r.Measures...)
	kept.Rows = sweep.Column(results, row.With)
	return kept, err
}

// unfit refuses a window whose value would not be comparable with those of the others.
func (r Request) unfit(x *neuro.Trajectory, missing float64) error {
	switch windowed := r.Window > 0 || r.By != ""; {
	case x.Len() == 0:
		return errors.New("the channel has no samples here")
	case windowed && 2*missing > float64(x.Len()):
		return errors.New("over half of the window is missing, annotated as bad, or one held value")
	case windowed && !r.KeepBad && floats.Min(x.Data) == floats.Max(x.Data):
		return errors.New("the window is constant, as in a dropout")
	}
	return nil
}

// seedFor gives each window surrogates of its own, which do not change if its file is moved or the study grows.
func (r Request) seedFor(x *neuro.Trajectory) uint64 {
	if r.Surrogates == 0 {
		return 0
	}
	h := fnv.New64a()
	_ = binary.Write(h, binary.LittleEndian, x.Data) // a hash takes anything
	return neuro.Seed(r.Seed, int(h.Sum64()>>33))
}

// tidy drops the last digits of a sum of steps, so that 0.1 + 0.2 is 0.3.
func tidy(seconds float64) float64 { return math.Round(seconds*1e9) / 1e9 }
