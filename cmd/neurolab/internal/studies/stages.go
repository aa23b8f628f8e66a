package studies

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/datasets/table"
)

// readStages reads a recording's annotations, a table of onsets, or a list with a line for each epoch.
func readStages(path string, epoch float64) (stages []datasets.Annotation, notes []string, err error) {
	if regexp.MustCompile(`(?i)\.(edf|bdf|rec|vhdr|set|fif)(\.gz)?$`).MatchString(path) {
		rec, err := datasets.Open(path)
		if err != nil {
			return nil, nil, errors.Unwrap(err)
		}
		return rec.Annotations, nil, nil
	}
	s, err := readSheet(path)
	if err != nil {
		return nil, nil, err
	}
	onset := s.column("onset", "start", "start_time", "time")
	text := s.column("stage", "sleep_stage", "trial_type", "description", "annotation", "label", "text", "state", "event", "hypnogram", "stages", "value")
	timed := slices.IndexFunc(s.rows[0].Fields, regexp.MustCompile(`(?i)onset|start|begin|dur|time|length`).MatchString)
	switch {
	case onset >= 0 && text < 0 && strings.HasSuffix(path, "events.tsv"), onset >= 0 && text >= 0:
		stages, err = s.timed(onset, text)
	case onset < 0 && timed >= 0 && s.Columns > 1:
		err = s.rows[0].Errorf("it has a column %q, but none of onsets; head that onset, and give it in seconds", s.rows[0].Fields[timed])
	case s.Columns == 1 || text >= 0:
		if text < 0 && s.startsWithATitle() {
			text, notes = 0, []string{fmt.Sprintf("its first line, %q, was taken for a heading", s.rows[0].Fields[0])}
		}
		stages, err = s.listed(text, epoch)
		notes = append(notes, fmt.Sprintf("each line was taken to last %g s; --epoch says otherwise", epoch))
	case onset >= 0:
		err = s.lacks("stage or description")
	default:
		err = s.lacks("onset or stage")
	}
	slices.SortStableFunc(stages, func(a, b datasets.Annotation) int { return cmp.Compare(a.Onset, b.Onset) })
	return stages, append(s.Notes(), notes...), err
}

var stageName = regexp.MustCompile(`(?i)^(sleep[ _]stage[ _]|stage[ _]?)?([wrmau?]|mt|a?wake|rem|sws|light|deep|(n|s|nrem) ?\d?|-?\d(\.0+)?)$`)

// startsWithATitle reports whether the first of a single column's lines is unlike all the others.
func (s *sheet) startsWithATitle() bool {
	first, rest := s.rows[0].Fields[0], s.rows[1:]
	all := func(is func(string) bool) bool {
		return len(rest) > 0 && !slices.ContainsFunc(rest, func(row table.Row) bool { return !is(row.Fields[0]) })
	}
	// pandas heads a column that has no name with 0.
	return !stageName.MatchString(first) && all(stageName.MatchString) || first == "0" && all(func(text string) bool { return !table.IsNumber(text) })
}

// listed reads a stage from each line. With no column for them, the sheet has one column and no heading.
func (s *sheet) listed(column int, epoch float64) (stages []datasets.Annotation, err error) {
	rows := s.rows
	if column >= 0 {
		rows = rows[1:]
	}
	number, first := s.column("epoch"), 0.0
	if s.gap > 0 && s.Columns == 1 {
		return nil, fmt.Errorf("line %d has an empty line above it, which may or may not be an epoch; remove that, or write ? there", s.gap)
	}
	for i, row := range rows {
		if n, err := s.Number(field(row, number)); number >= 0 && i == 0 && (n == 0 || n == 1) {
			first = n
		} else if number >= 0 && (err != nil || n != first+float64(i)) {
			return nil, row.Errorf("the epochs must count up from 0 or 1 with none left out; otherwise give a column of onsets")
		}
		if text := field(row, max(column, 0)); text != "" {
			stages = append(stages, datasets.Annotation{Onset: float64(i) * epoch, Duration: epoch, Text: text})
		}
	}
	return stages, nil
}

// endless is the duration of the last in a list of onsets, until the recording's end is known.
const endless = 1e30

// timed reads onsets in seconds. With no column of durations or ends, a stage lasts until the next, and the last until the recording ends.
func (s *sheet) timed(onset, text int) (stages []datasets.Annotation, err error) {
	duration, end := s.column("duration", "length"), s.column("end", "offset", "stop", "end_time")
	for _, column := range []int{onset, duration, end} {
		if heading := field(s.rows[0], column); regexp.MustCompile(`[(\[]`).MatchString(heading) && !regexp.MustCompile(`(?i)[(\[]s(ec(onds?)?|ecs)?[)\]]`).MatchString(heading) {
			return nil, s.rows[0].Errorf("the column %q must be in seconds", heading)
		}
	}
	seconds := func(row table.Row, column int) float64 {
		v, failure := s.Number(field(row, column))
		if failure != nil || math.IsInf(v, 0) || math.IsNaN(v) && column == onset {
			err = cmp.Or(err, row.Errorf("%q is not a number of seconds from the recording's start", row.Fields[column]))
		}
		return v
	}
	for i, row := range s.rows[1:] {
		a := datasets.Annotation{Onset: seconds(row, onset), Duration: endless, Text: cmp.Or(field(row, text), "n/a")}
		switch {
		case duration >= 0:
			a.Duration = seconds(row, duration)
		case end >= 0:
			a.Duration = seconds(row, end) - a.Onset
		case i+2 < len(s.rows):
			a.Duration = seconds(s.rows[i+2], onset) - a.Onset
		}
		if a.Duration < 0 {
			err = cmp.Or(err, row.Errorf("this stage ends before it starts"))
		} else if math.IsNaN(a.Duration) {
			a.Duration = 0
		}
		stages = append(stages, a)
	}
	return stages, err
}
