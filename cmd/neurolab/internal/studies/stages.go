package studies

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/datasets/table"
)

// stagesName matches a file's name against the pattern. Its first group is what * stands for.
func (s Sources) stagesName() *regexp.Regexp {
	pattern := strings.NewReplacer(`\*`, `(.*)`, `\?`, `.`).Replace(regexp.QuoteMeta(filepath.Base(s.Stages)))
	return regexp.MustCompile("(?is)^" + strings.ToValidUTF8(pattern, ".") + "$")
}

// stagesFolder is where the pattern applies: its own folder if it names one, and otherwise beside the recording.
func (s Sources) stagesFolder(recording string) string {
	if strings.Contains(s.Stages, "/") {
		return filepath.Dir(s.Stages)
	}
	return filepath.Dir(recording)
}

func (s Sources) isStages(path string) bool {
	if !strings.Contains(s.Stages, "*") {
		return s.Stages != "" && resolved(path) == resolved(s.Stages)
	}
	return s.stagesName().MatchString(filepath.Base(path)) && resolved(s.stagesFolder(path)) == resolved(filepath.Dir(path))
}

// findStages gives each recording its second file. A BIDS recording has its events, unless it is given another.
func (s Sources) findStages(inputs []Input) error {
	if s.Stages != "" && !strings.Contains(s.Stages, "*") && len(inputs) > 1 {
		return fmt.Errorf("--stages names one file, and there are %d recordings; give a pattern in quotes, such as '*_stages.csv', or a column of stages in --groups", len(inputs))
	}
	for i := range inputs {
		switch in := &inputs[i]; {
		case in.Stages != "" || in.Failure != "":
		case strings.Contains(s.Stages, "*"):
			if in.Stages = s.match(in.Path); in.Stages == "" {
				in.Failure = fmt.Sprintf("no file of stages matches %s, with * for the start of its name; put a ? for each letter after that which differs", s.Stages)
			}
		case s.Stages != "":
			in.Stages = s.Stages
		case bidsName.MatchString(stem(in.Path)):
			name := filepath.Base(in.Path)
			events := filepath.Join(filepath.Dir(in.Path), name[:strings.LastIndex(name, "_")+1]+"events.tsv")
			if _, err := os.Stat(events); err == nil {
				in.Stages = events
			}
		}
	}
	return nil
}

// match returns the file whose * is the longest start of the recording's name that ends a word, so that s1 is not taken for s10.
func (s Sources) match(recording string) (best string) {
	_, after, _ := strings.Cut(filepath.Base(s.Stages), "*")
	name, pattern, longest, free := filepath.Base(recording), s.stagesName(), 0, len(after)-len(strings.TrimLeft(after, "?"))
	entries, _ := os.ReadDir(s.stagesFolder(recording)) // with none, there is no match
	for _, e := range entries {
		m := pattern.FindStringSubmatch(e.Name())
		if m == nil || len(m[1]) <= longest || len(m[1])+free > len(name) || !strings.EqualFold(name[:len(m[1])], m[1]) {
			continue
		}
		if next, _ := utf8.DecodeRuneInString(name[len(m[1])+free:]); !unicode.IsLetter(next) && !unicode.IsDigit(next) {
			best, longest = filepath.Join(s.stagesFolder(recording), e.Name()), len(m[1])
		}
	}
	return best
}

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
	onset := s.column("onset", "start", "start_time", "time", "onset_s", "start_s")
	text := s.column("stage", "sleep_stage", "trial_type", "description", "annotation", "label", "text", "state", "event", "hypnogram", "stages", "value")
	switch {
	case onset >= 0 && text < 0 && strings.HasSuffix(path, "events.tsv"), onset >= 0 && text >= 0:
		stages, err = s.timed(onset, text)
	case s.Columns == 1 || text >= 0:
		stages, err = s.listed(text, epoch)
		notes = append(notes, fmt.Sprintf("each of its %d lines was taken to last %g s; --epoch says otherwise", len(stages), epoch))
	case onset >= 0:
		err = s.lacks("stage or description")
	default:
		err = s.lacks("onset or stage")
	}
	slices.SortStableFunc(stages, func(a, b datasets.Annotation) int { return cmp.Compare(a.Onset, b.Onset) })
	return stages, append(s.Notes(), notes...), err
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

// timed reads onsets in seconds. With no column of durations or ends, a stage lasts until the next, and the last until the recording ends.
func (s *sheet) timed(onset, text int) (stages []datasets.Annotation, err error) {
	duration, end := s.column("duration", "duration_s", "length"), s.column("end", "offset", "stop", "end_time", "end_s")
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
		a := datasets.Annotation{Onset: seconds(row, onset), Duration: math.MaxFloat32, Text: cmp.Or(field(row, text), "n/a")}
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
