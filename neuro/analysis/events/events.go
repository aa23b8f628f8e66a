// Package events finds bursts in a signal, and asks which family the intervals
// between events belong to.
//
// Switching without memory gives exponential intervals, and a wait of several
// such stages gives gamma ones. Type I intermittency passes through a channel
// of finite length, so its intervals pile up against a hard upper limit. Ohayon
// et al. (2004) proposed to look for that in recordings. A shape is evidence
// for a mechanism, and no proof of one. docs/events.md has the rules, and how
// often they are right.
package events

import (
	"cmp"
	"slices"
)

// An Event has a Duration of 0 if it is a moment.
type Event struct {
	Onset    float64 `json:"onset"`
	Duration float64 `json:"duration"`
}

// End returns the time at which the event is over.
func (e Event) End() float64 { return e.Onset + e.Duration }

// A Span is a stretch of time.
type Span struct {
	Start float64 `json:"start"`
	End   float64 `json:"end"`
}

// A Train is events in order of onset, and the times at which none could have been seen.
type Train struct {
	Events []Event
	// Blind has the gaps and the bad time. A gap of unknown length ends where it starts.
	Blind []Span
}

// At returns the train of some moments, which may be in any order.
func At(times []float64) Train {
	t := Train{Events: make([]Event, len(times))}
	for i, time := range slices.Sorted(slices.Values(times)) {
		t.Events[i].Onset = time
	}
	return t
}

// Intervals returns the quiet times, from the end of each event to the onset
// of the next. It leaves out, and counts, those that hold blind time, and
// those where the next event begins before the last has ended.
func (t Train) Intervals() (intervals []float64, interrupted, overlapping int) {
	if len(t.Events) == 0 {
		return nil, 0, 0
	}
	blind := slices.SortedFunc(slices.Values(t.Blind), func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	end := t.Events[0].End()
	for _, next := range t.Events[1:] {
		for len(blind) > 0 && blind[0].End <= end && blind[0].Start < end {
			blind = blind[1:]
		}
		switch {
		case next.Onset < end-1e-12*max(end, -end): // a sum's rounding is no overlap
			overlapping++
		case len(blind) > 0 && (blind[0].Start < next.Onset || blind[0].End == next.Onset):
			interrupted++
		default:
			intervals = append(intervals, max(next.Onset-end, 0))
		}
		end = max(end, next.End())
	}
	return intervals, interrupted, overlapping
}
