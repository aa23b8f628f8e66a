package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/internal/names"
	"github.com/neurolab-go/neurolab/datasets/internal/screen"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Selection asks for a window to analyse. With a Start of 0, the window lies in
// the first stretch that is long enough, or else the longest. It ends at a gap.
type Selection struct {
	Window
	// Exact holds the window to its Start, even one of 0, and refuses one that crosses a gap.
	Exact bool
	// Usual is the number of samples to take where the Duration is 0, and Most the most to take. 0 is no bound.
	Usual, Most int
	// KeepBad keeps the time that is annotated as bad, and values that are held for long.
	KeepBad bool
	// DropClocks leaves out any of the Channels that is like a clock or a counter, as is done where none is named.
	DropClocks bool
	// Piece says that the caller goes through the recording window by window, and each channel by itself.
	// So there is no warning that a gap or the end shortens this one, or that the channels' units differ.
	Piece bool
}

// Selected is a window that is fit for analysis.
type Selected struct {
	X *neuro.Trajectory
	// Notes say what was done to the values, and Warnings what was left out or is in doubt. Show both to the user.
	Notes, Warnings []string
}

// Quantity is the channel's unit without its prefix, such as "V" for µV. [Recording.Select] brings channels that share one to one unit.
func (c Channel) Quantity() string {
	base, _ := screen.Quantity(c.Unit)
	return base
}

// longEnough is the length, in samples, of a stretch that will do where none is asked for.
const longEnough = 8000

// A selector is a selection in the making.
type selector struct {
	Selection
	Selected
	rec      *Recording
	channels []Channel
	// bad has the samples that are annotated so, in order.
	bad []run
	// loaded is the samples that X has, once any are read.
	loaded run
}

// Select is [Recording.Read] for an analysis. It brings the channels to one
// unit. It cuts bad time and held values from the window's ends, and makes them
// missing within it. Of a list of event times, it returns one train's intervals.
func (r *Recording) Select(ask Selection) (Selected, error) {
	s := &selector{Selection: ask, rec: r}
	var err error
	if s.channels, err = r.Find(s.Channels...); err != nil {
		return Selected{}, err
	}
	if err := cmp.Or(param.AtLeast("the usual length", s.Usual, 0), param.AtLeast("the greatest length", s.Most, 0)); err != nil {
		return Selected{}, err
	}
	if r.Kind == EventTimes {
		err = s.takeIntervals()
	} else {
		err = s.takeWaveforms()
	}
	if err != nil {
		return Selected{}, err
	}
	return s.Selected, nil
}

func (s *selector) note(format string, args ...any) {
	s.Notes = append(s.Notes, fmt.Sprintf(format, args...))
}

func (s *selector) warn(format string, args ...any) {
	s.Warnings = append(s.Warnings, fmt.Sprintf(format, args...))
}

// span says when some samples were taken.
func (s *selector) span(within run) string {
	c := s.channels[0]
	return fmt.Sprintf("%.6g to %.6g %s", s.rec.timeOf(within.from, c), s.rec.timeOf(within.to-1, c)+c.interval(), c.timeUnit())
}

// load reads some samples into X, unless the search for the start has just done so.
func (s *selector) load(within run) (err error) {
	if within != s.loaded {
		s.X, err = s.rec.trajectory(s.channels, within, s.JoinGaps, s.rec.carriedSamples)
		s.loaded = within
	}
	return err
}

func (s *selector) takeWaveforms() error {
	if !s.KeepBad {
		s.bad = s.rec.badRuns(s.channels)
	}
	within, err := s.place()
	if err != nil {
		return err
	}
	if within, err = s.passBad(within); err != nil {
		return err
	}
	if err := s.load(within); err != nil {
		return err
	}
	if len(s.Channels) == 0 || s.DropClocks {
		if err := s.dropClocks(); err != nil {
			return err
		}
	}
	if !s.KeepBad {
		s.maskBad(within)
		s.maskHeld(within)
	}
	converted, apart := screen.OneUnit(s.X)
	for _, c := range converted {
		s.note("converted to %s, as the others have it: %s", c.Unit, names.Listed(c.Names))
	}
	if apart != nil && !s.Piece {
		s.warn("the channels' units cannot be compared (%s), so those with the largest numbers decide any distance between states; choose channels of one kind", strings.Join(apart, ", "))
	}
	return nil
}

func (s *selector) dropClocks() (err error) {
	var kept []int
	var clocks []string
	for c, name := range s.X.Names {
		if screen.IsClock(s.X.Channel(c)) {
			clocks = append(clocks, name)
		} else {
			kept = append(kept, c)
		}
	}
	if kept != nil && clocks != nil {
		s.warn("left out, as they only rise or count: %s; set the time option to a clock, set the events option for times of events, or name a channel to keep it", names.Listed(clocks))
		s.X, err = s.X.Pick(kept...)
	}
	return err
}

// maskHeld makes held values missing, and cuts them from the ends where every channel has them.
func (s *selector) maskHeld(within run) {
	x := s.X
	var held [][]screen.Run
	var recurring []string
	// From the start to lead, and from tail to the end, nothing moves.
	lead, tail := x.Len(), 0
	for c, name := range x.Names {
		values := x.Channel(c)
		runs, recurs := screen.Held(values)
		if held = append(held, runs); recurs {
			recurring = append(recurring, name)
		}
		if !screen.Moves(values) {
			continue
		}
		first, last := 0, x.Len()
		if len(runs) > 0 && runs[0].From == 0 {
			first = runs[0].To
		}
		if len(runs) > 0 && runs[len(runs)-1].To == x.Len() {
			last = runs[len(runs)-1].From
		}
		lead, tail = min(lead, first), max(tail, last)
	}
	if lead >= tail {
		lead, tail = 0, x.Len()
	}
	var masked []string
	var first run
	for c, runs := range held {
		for _, h := range runs {
			inner := run{max(h.From, lead), min(h.To, tail)}
			for t := inner.from; t < inner.to; t++ {
				x.Set(t, c, math.NaN())
			}
			if inner.length() > 0 && !slices.Contains(masked, x.Names[c]) {
				masked, first = append(masked, x.Names[c]), cmp.Or(first, run{within.from + inner.from, within.from + inner.to})
			}
		}
	}
	if tail-lead < x.Len() {
		s.X = x.Slice(lead, tail)
		s.warn("the window was shortened to the time from %s, as the rest is one held value, like an exporter's padding; the keep-bad option keeps it",
			s.span(run{within.from + lead, within.from + tail}))
	}
	if masked != nil {
		s.warn("one value is held for long, as in a dropout, and was taken as missing: in %s, first from %s; the keep-bad option keeps it", names.Listed(masked), s.span(first))
	}
	if recurring != nil {
		s.warn("one value is held again and again, and was kept as signal: in %s; if that is clipping or dropouts, it inflates DET and LAM", names.Listed(recurring))
	}
}

// takeIntervals makes a series of the times between one train's events. The window counts within that series.
func (s *selector) takeIntervals() error {
	if len(s.Channels) > 1 {
		return s.rec.named(errors.New("the file lists the times of events, whose intervals are analysed one train at a time; name one"))
	}
	train := slices.MaxFunc(s.channels, func(a, b Channel) int { return cmp.Compare(a.Samples, b.Samples) })
	if train.Samples < 2 {
		return s.rec.named(fmt.Errorf("%q has fewer than two events, and so no interval", train.Name))
	}
	times, err := s.rec.Times(train.Name)
	if err != nil {
		return err
	}
	which := ""
	if len(s.channels) > 1 {
		which = fmt.Sprintf(", which has the most events of the %d trains (the channels option chooses)", len(s.channels))
	}
	s.warn("the file lists the times of events, which are no waveform, so the series is the %d intervals between those of %q%s; a step is one interval", len(times)-1, train.Name, which)
	train.Name, train.Samples = train.Name+" intervals", train.Samples-1
	s.channels, s.rec = []Channel{train}, &Recording{Name: s.rec.Name, Channels: []Channel{train}}
	within, err := s.place()
	if err != nil {
		return err
	}
	s.X, err = s.rec.trajectory(s.channels, within, false, func(_ []Channel, from, to int) (intervals []float64, _ error) {
		for i := from; i < to; i++ {
			intervals = append(intervals, times[i+1]-times[i])
		}
		return intervals, nil
	})
	return err
}
