package datasets

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/internal/names"
)

// badFor reports whether an annotation marks time as bad. If it does so for some channels
// alone, it names them at its end: in brackets, or after @@ as MNE writes EDF.
func (r *Recording) badFor(a Annotation) (bad bool, only []string) {
	if !names.IsBad(a.Text) {
		return false, nil
	}
	_, list, named := strings.Cut(a.Text, "@@")
	if _, bracketed, ok := strings.Cut(a.Text, " ("); !named && ok {
		list = strings.TrimSuffix(bracketed, ")")
	}
	only = strings.Split(list, ", ")
	if list == "" || slices.ContainsFunc(only, func(name string) bool {
		return !slices.ContainsFunc(r.Channels, func(c Channel) bool { return c.Name == name })
	}) {
		return true, nil
	}
	return true, only
}

// MarksBad reports whether an annotation marks time as bad, for every channel or for any of those named.
func (r *Recording) MarksBad(a Annotation, channels ...string) bool {
	bad, only := r.badFor(a)
	return bad && (only == nil || slices.ContainsFunc(channels, func(name string) bool { return slices.Contains(only, name) }))
}

// badRuns lists the samples that are bad in any of some channels. A mark with no duration has the one sample at its onset.
func (r *Recording) badRuns(channels []Channel) (runs []run) {
	c := channels[0]
	stretches := r.Stretches()
	// The annotations may be many, and so may the gaps.
	before := make([]float64, len(stretches))
	for i := 1; i < len(stretches); i++ {
		before[i] = before[i-1] + stretches[i-1].End - stretches[i-1].Start
	}
	sample := func(moment float64) int {
		i, _ := slices.BinarySearchFunc(stretches, moment, func(s Span, moment float64) int { return cmp.Compare(s.End, moment) })
		i = min(i, len(stretches)-1)
		return int(min(math.Ceil((before[i]+max(moment-stretches[i].Start, 0))/c.interval()-1e-3), float64(c.Samples)))
	}
	var all []run
	read := namesOf(channels)
	for _, a := range r.Annotations {
		if r.MarksBad(a, read...) {
			all = append(all, run{sample(a.Onset), sample(a.Onset + max(a.Duration, c.interval()))})
		}
	}
	slices.SortFunc(all, func(a, b run) int { return cmp.Compare(a.from, b.from) })
	for _, bad := range all {
		if last := len(runs) - 1; last >= 0 && bad.from <= runs[last].to {
			runs[last].to = max(runs[last].to, bad.to)
		} else if bad.length() > 0 {
			runs = append(runs, bad)
		}
	}
	return runs
}

// passBad cuts the bad samples from the ends of a window.
func (s *selector) passBad(within run) (run, error) {
	clean := without([]run{within}, s.bad)
	if len(clean) == 0 {
		return run{}, s.rec.named(fmt.Errorf("all of the window, from %s, is annotated as bad; choose another, or set the keep-bad option", s.span(within)))
	}
	left := run{clean[0].from, clean[len(clean)-1].to}
	if left != within {
		s.warn("the window was shortened to the time from %s, as the rest is annotated as bad; the keep-bad option keeps it", s.span(left))
	}
	return left, nil
}

func (s *selector) maskBad(within run) {
	masked, first := 0, run{}
	for _, bad := range s.bad {
		if bad = (run{max(bad.from, within.from), min(bad.to, within.to)}); bad.length() > 0 {
			masked, first = masked+bad.length(), cmp.Or(first, bad)
			for i := (bad.from - within.from) * s.X.Width(); i < (bad.to-within.from)*s.X.Width(); i++ {
				s.X.Data[i] = math.NaN()
			}
		}
	}
	if masked > 0 {
		s.warn("samples that are annotated as bad were taken as missing: %d, first from %s; the keep-bad option keeps them", masked, s.span(first))
	}
}
