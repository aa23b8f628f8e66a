package datasets

import (
	"cmp"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/datasets/internal/screen"
)

// This file says where the window of a Selection lies.

// without returns what is left of some runs when others are cut out. Both are in order.
func without(runs, cuts []run) (left []run) {
	for _, whole := range runs {
		for ; len(cuts) > 0 && cuts[0].from < whole.to; cuts = cuts[1:] {
			if cuts[0].from > whole.from {
				left = append(left, run{whole.from, cuts[0].from})
			}
			if whole.from = max(whole.from, cuts[0].to); cuts[0].to > whole.to {
				break // it reaches into the next
			}
		}
		if whole.length() > 0 {
			left = append(left, whole)
		}
	}
	return left
}

// unbroken returns the samples between the gaps.
func (s *selector) unbroken() []run {
	var cuts []run
	if !s.JoinGaps {
		for _, after := range s.rec.breaks(s.channels[0]) {
			cuts = append(cuts, run{after, after})
		}
	}
	return without([]run{{0, s.channels[0].Samples}}, cuts)
}

// place returns the window's samples, and says why they are not those that were asked for.
func (s *selector) place() (run, error) {
	c := s.channels[0]
	within, err := s.rec.locate(Window{Start: s.Start}, c)
	if err == nil && (s.Exact || s.JoinGaps || s.Duration < 0 || math.IsNaN(s.Duration)) {
		within, err = s.rec.locate(s.Window, c)
	}
	if err != nil {
		return run{}, err
	}
	wanted := s.Usual
	if s.Duration > 0 {
		from := s.Start / c.interval()
		wanted = int(max(min(math.Ceil(from+s.Duration/c.interval()-1e-6)-math.Ceil(from-1e-6), math.MaxInt32), 1))
	}
	stretches := s.unbroken()
	if s.Start == 0 && !s.Exact && (!s.JoinGaps || len(s.rec.Gaps) == 0) {
		if within.from, err = s.findStart(stretches, min(wanted, cmp.Or(s.Most, wanted))); err != nil {
			return run{}, err
		}
		within.to = c.Samples
	}
	stretch := stretches[slices.IndexFunc(stretches, func(stretch run) bool { return stretch.to > within.from })]
	if wanted > 0 {
		within.to = min(within.to, within.from+wanted)
	}
	if !s.Exact {
		within.to = min(within.to, stretch.to)
	}
	switch {
	case len(stretches) > 1 && !s.Exact:
		s.warn("the recording has gaps: %d. No analysis here crosses one, so the window keeps to the stretch from %s; set the start to choose another", len(s.rec.Gaps), s.span(stretch))
		if within.length() < wanted {
			s.warn("that stretch ends early, so the window has %d samples and not %d", within.length(), wanted)
		}
	case s.Piece:
	case s.Duration > 0 && within.length() < wanted-1 && within.to == c.Samples:
		s.warn("the recording ends at %.6g %s, so the window is shorter than was asked", s.rec.timeOf(c.Samples-1, c)+c.interval(), c.timeUnit())
	case s.Duration > 0 && within.length() < wanted-1:
		s.warn("a gap takes up part of the window, which so has %d samples and not %d", within.length(), wanted)
	}
	if s.Most > 0 && within.length() > s.Most {
		within.to = within.from + s.Most
		s.warn("the window was cut to %d samples, as the time for recurrences grows with the square of the length; neurolab rqa takes longer ones", s.Most)
	}
	return within, nil
}

// findStart returns where the first stretch that is long enough begins, or else
// the longest. One without bad samples comes first. wanted is 0 for all of one.
func (s *selector) findStart(stretches []run, wanted int) (int, error) {
	enough := func(stretch run) bool { return stretch.length() >= cmp.Or(wanted, longEnough) }
	clean := without(stretches, s.bad)
	if len(clean) == 0 {
		return 0, nil
	}
	// Each stretch, from its first good sample to its last.
	var trimmed []run
	for _, stretch := range stretches {
		n, _ := slices.BinarySearchFunc(clean, stretch.to, func(c run, end int) int { return cmp.Compare(c.from, end) })
		if first, _ := slices.BinarySearchFunc(clean, stretch.from, func(c run, from int) int { return cmp.Compare(c.from, from) }); first < n {
			trimmed = append(trimmed, run{clean[first].from, clean[n-1].to})
		}
	}
	chosen := slices.MaxFunc(trimmed, func(a, b run) int { return cmp.Compare(a.length(), b.length()) })
	if i := slices.IndexFunc(clean, enough); i >= 0 && wanted > 0 {
		chosen = clean[i]
	} else if i := slices.IndexFunc(trimmed, enough); i >= 0 {
		chosen = trimmed[i]
	}
	c := s.channels[0]
	if !slices.ContainsFunc(stretches, func(stretch run) bool { return stretch.from == chosen.from }) {
		s.warn("the window starts at %.6g %s, after time that is annotated as bad; the keep-bad option keeps that", s.rec.timeOf(chosen.from, c), c.timeUnit())
	}
	// Intervals have no file, and a few equal samples are no padding.
	if s.KeepBad || s.rec.origin == nil || wanted < screen.ShortestHold {
		return chosen.from, nil
	}
	from, err := s.passHeld(chosen, wanted)
	if from > chosen.from {
		s.warn("the window starts at %.6g %s, as one value is held until then; the keep-bad option keeps that", s.rec.timeOf(from, c), c.timeUnit())
	}
	return from, err
}

// passHeld returns the first sample of a stretch after any padding, which it follows for a few windows.
func (s *selector) passHeld(stretch run, wanted int) (int, error) {
	const windows = 32
	for n, from := 0, stretch.from; n < windows && stretch.to-from > wanted; n, from = n+1, from+wanted-1 {
		if err := s.load(run{from, from + wanted}); err != nil {
			return 0, err
		}
		lead := wanted
		for c := range s.X.Width() {
			values := s.X.Channel(c)
			switch runs, _ := screen.Held(values); {
			case !screen.Moves(values), screen.IsClock(values):
			case n > 0, len(runs) > 0 && runs[0].From == 0:
				lead = min(lead, max(slices.IndexFunc(values, func(v float64) bool { return v != values[0] }), 0))
			default:
				lead = 0
			}
		}
		if lead < wanted {
			return from + lead, nil
		}
	}
	return stretch.from, nil
}
