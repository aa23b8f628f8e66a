package study

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
)

// This file follows one measure of one channel through one recording. Times are divided by a scale.

// Clock returns a scale that suits the recording's length, and its unit.
func (t Table) Clock() (scale float64, unit string) {
	switch _, end := t.Extent(1); {
	case len(t.Rows) == 0 || math.IsNaN(t.Rows[0].Rate):
		return 1, "samples"
	case end > 3*3600:
		return 3600, "h"
	case end > 600:
		return 60, "min"
	}
	return 1, "s"
}

// Extent returns when the first window starts, and the last ends.
func (t Table) Extent(scale float64) (from, to float64) {
	from, to = math.Inf(1), math.Inf(-1)
	for _, r := range t.inTime() {
		from, to = min(from, r.Start), max(to, r.Start+r.Duration)
	}
	return from / scale, to / scale
}

// inTime returns the rows that have a time, in order.
func (t Table) inTime() []Row {
	rows := slices.DeleteFunc(slices.Clone(t.Rows), func(r Row) bool { return math.IsNaN(r.Start + r.Duration) })
	slices.SortStableFunc(rows, func(a, b Row) int { return cmp.Compare(a.Start, b.Start) })
	return rows
}

// Course returns each window's value at its middle, in order. A NaN breaks it wherever a window or more is left out.
func (t Table) Course(scale float64) (times, values []float64) {
	rows := t.inTime()
	step := math.Inf(1)
	for i := 1; i < len(rows); i++ {
		if d := rows[i].Start - rows[i-1].Start; d > 0 {
			step = min(step, d)
		}
	}
	for i, r := range rows {
		if i > 0 && r.Start-rows[i-1].Start > 1.5*max(step, rows[i-1].Duration) {
			times, values = append(times, r.Start), append(values, math.NaN())
		}
		times, values = append(times, r.Start+r.Duration/2), append(values, r.Value)
	}
	floats.Scale(1/scale, times)
	return times, values
}

// Spans returns the annotations and events of one file's rows, with adjoining windows joined.
func (t Table) Spans(scale float64) (labels []string, starts, ends []float64) {
	open := map[string]int{}
	for _, r := range t.inTime() {
		for _, label := range append(strings.Split(r.Events, "; "), r.Annotation) {
			if i, seen := open[label]; seen && r.Start <= ends[i]+1e-6*r.Duration {
				ends[i] = max(ends[i], r.Start+r.Duration)
			} else if label != "" {
				open[label], labels, starts, ends = len(labels), append(labels, label), append(starts, r.Start), append(ends, r.Start+r.Duration)
			}
		}
	}
	floats.Scale(1/scale, starts)
	floats.Scale(1/scale, ends)
	return labels, starts, ends
}
