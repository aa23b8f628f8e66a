package studies

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets"
)

// A window lies within one unbroken stretch.
type window struct {
	start, duration float64
	stretch         datasets.Span
	// annotation is set here only if the window was cut from one.
	annotation string
}

func (w window) end() float64 { return w.start + w.duration }

// A timeline is what windows are cut from.
type timeline struct {
	stretches []datasets.Span
	// own are the recording's annotations, and stages those of its second file, in order.
	own, stages []datasets.Annotation
	// tick is the time between samples, in the unit.
	tick float64
	unit string
}

const mostWindows, mostEvents = 2_000_000, 20

// cut returns the windows in order, and says what time is in none.
func (r Request) cut(t timeline) (windows []window, notes []string, err error) {
	end := t.stretches[len(t.stretches)-1].End
	spans := []datasets.Annotation{{Duration: end}}
	if r.By != "" {
		if spans, notes, err = r.chosen(t); err != nil {
			return nil, nil, err
		}
	} else if r.Window == 0 && len(t.stretches) > 1 {
		notes = append(notes, fmt.Sprintf("it has gaps, so each of its %d stretches is measured by itself", len(t.stretches)))
	}
	step, spare, empty, slack := cmp.Or(r.Step, r.Window), 0.0, 0, t.tick/2
	if r.Window > 0 && min(step, r.Window) < t.tick*(1-1e-9) {
		return nil, nil, fmt.Errorf("the window or its step is shorter than the %g %s between two samples", t.tick, t.unit)
	}
	for _, a := range spans {
		had, stop := len(windows), a.Onset+cmp.Or(a.Duration, r.Window)
		first, _ := slices.BinarySearchFunc(t.stretches, a.Onset, func(s datasets.Span, onset float64) int { return cmp.Compare(s.End, onset) })
		for _, s := range t.stretches[first:] {
			from, to := max(a.Onset, s.Start), min(stop, s.End)
			if s.Start >= stop {
				break
			}
			if r.Window == 0 {
				if to-from > slack {
					windows = append(windows, window{from, to - from, s, a.Text})
				}
				continue
			}
			count := max(math.Floor((to-from-r.Window+slack)/step)+1, 0)
			if float64(len(windows))+count > mostWindows {
				return nil, nil, fmt.Errorf("it would have over %d windows; lengthen the step", mostWindows)
			}
			for k := range int(count) {
				windows = append(windows, window{from + float64(k)*step, r.Window, s, a.Text})
			}
			spare += max(to-from-max(count-1, 0)*step-min(count, 1)*r.Window, 0)
		}
		if len(windows) == had {
			empty++
		}
	}
	switch {
	case windows == nil && r.By == "":
		return nil, nil, fmt.Errorf("it has no unbroken stretch as long as the window of %g %s; it ends at %.6g", r.Window, t.unit, end)
	case windows == nil:
		return nil, nil, errors.New("no annotation holds a window: each is too short, or lies outside the recording; --window gives a length to those that have none")
	case empty > 0:
		notes = append(notes, fmt.Sprintf("%d of its %d annotations hold no window, as they are too short or lie outside it", empty, len(spans)))
	}
	if spare > t.tick && spare < r.Window { // as in most files, which then share one note
		notes = append(notes, fmt.Sprintf("less than a window of %g %s is left over, and is not measured", r.Window, t.unit))
	} else if spare > t.tick {
		notes = append(notes, fmt.Sprintf("%.4g of its %.6g %s are left over, where no whole window fits", spare, end, t.unit))
	}
	slices.SortStableFunc(windows, func(a, b window) int { return cmp.Compare(a.start, b.start) })
	return windows, notes, nil
}

// chosen returns the annotations that By asks for. Windows may run on from one stage into the same stage.
func (r Request) chosen(t timeline) (spans []datasets.Annotation, notes []string, err error) {
	all := slices.Contains([]string{"annotation", "annotations", "stage", "stages"}, strings.ToLower(r.By))
	for _, a := range t.stages {
		if last := len(spans) - 1; r.Window > 0 && last >= 0 && a.Duration > 0 && spans[last].Text == a.Text && math.Abs(spans[last].Onset+spans[last].Duration-a.Onset) < t.tick/2 {
			spans[last].Duration = a.Onset + a.Duration - spans[last].Onset
		} else {
			spans = append(spans, a)
		}
	}
	if spans == nil || !all {
		spans = append(spans, t.own...)
	}
	if spans == nil {
		return nil, nil, errors.New("it has no annotations to measure by; --stages takes them from a second file")
	}
	texts, wanted := map[string]bool{}, strings.Split(strings.ToLower(r.By), ",")
	spans = slices.DeleteFunc(spans, func(a datasets.Annotation) bool {
		texts[fmt.Sprintf("%q", a.Text)] = true
		return !all && !slices.ContainsFunc(wanted, func(w string) bool { return strings.TrimSpace(w) == strings.ToLower(a.Text) })
	})
	if len(spans) == 0 {
		return nil, nil, fmt.Errorf("no annotation is %q; it has %s", r.By, listed(slices.Sorted(maps.Keys(texts))))
	}
	for _, w := range wanted {
		if w = strings.TrimSpace(w); !all && !slices.ContainsFunc(spans, func(a datasets.Annotation) bool { return strings.EqualFold(a.Text, w) }) {
			notes = append(notes, fmt.Sprintf("no annotation is %q; it has %s", w, listed(slices.Sorted(maps.Keys(texts)))))
		}
	}
	return spans, notes, nil
}

// around keeps the annotations that touch a stretch of time.
func (t timeline) around(from, to float64) timeline {
	near := func(all []datasets.Annotation) (kept []datasets.Annotation) {
		for _, a := range all {
			if a.Onset <= to && a.Onset+a.Duration >= from {
				kept = append(kept, a)
			}
		}
		return kept
	}
	t.own, t.stages = near(t.own), near(t.stages)
	return t
}

// describe names the annotation that covers over half of a window, and lists the others that touch it.
// A stage comes before the recording's own, and of two that overlap the shorter says more.
func (t timeline) describe(w window) (annotation, events string) {
	annotation = w.annotation
	touching := map[string]bool{}
	for _, list := range [][]datasets.Annotation{t.stages, t.own} {
		covered, best, shortest := map[string]float64{}, "", math.Inf(1)
		for _, a := range list {
			overlap := min(a.Onset+a.Duration, w.end()) - max(a.Onset, w.start)
			if overlap > t.tick/2 || a.Onset > w.start-t.tick/2 && a.Onset < w.end()-t.tick/2 {
				touching[a.Text] = true
				if covered[a.Text] += overlap; covered[a.Text] > (w.duration+t.tick)/2 && a.Duration < shortest {
					best, shortest = a.Text, a.Duration
				}
			}
		}
		annotation = cmp.Or(annotation, best)
	}
	delete(touching, annotation)
	texts := slices.Sorted(maps.Keys(touching))
	if len(texts) > mostEvents {
		texts = append(texts[:mostEvents], fmt.Sprintf("%d others", len(texts)-mostEvents))
	}
	return annotation, strings.Join(texts, "; ")
}
