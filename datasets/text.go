package datasets

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/datasets/table"
)

// A textFile is a table with a sample in each row.
type textFile struct {
	layout
	options table.Options
}

func (r *Recording) describeTable(src *io.SectionReader, opt Options) error {
	t, err := table.NewReader(src, opt.Options)
	if err != nil {
		return err
	}
	r.Format = "text"
	if sideways, err := r.describeSideways(src, t, opt); sideways || err != nil {
		return err
	}
	if t.Columns > MaxChannels {
		return fmt.Errorf("the table has %d columns, and the limit is %d channels; set the samples option to columns if its rows are the channels", t.Columns, MaxChannels)
	}
	f := &textFile{r.findHeadings(t, opt), opt.Options}
	if err := r.assignRoles(t, &f.layout, opt); err != nil {
		return err
	}
	if !slices.ContainsFunc(f.columns, func(c column) bool { return c.role == signalColumn }) {
		return t.Head[0].Errorf("no column holds a signal in numbers; check the separator, skip and time options")
	}
	if err := f.refuseLongForm(t); err != nil {
		return err
	}
	s := &survey{textFile: f, reader: t, recording: r, previous: make([]string, len(f.columns))}
	if c := slices.IndexFunc(f.columns, func(c column) bool { return c.role == timeColumn }); c >= 0 {
		s.clock = newClock(f.columns[c], f.label(c), opt.TimeUnit)
	}
	if err := s.run(); err != nil {
		return err
	}
	r.Notes, r.scanner = append(r.Notes, t.Notes()...), f
	s.listChannels(s.settleTime(opt.Rate))
	return nil
}

// isEvent reports whether a row has words and no signal, as Mind Monitor writes
// between its samples.
func (f *textFile) isEvent(row table.Row) (words bool) {
	for c, field := range row.Fields[:min(len(row.Fields), len(f.columns))] {
		if field != "" && f.columns[c].role == signalColumn {
			return false
		}
		words = words || (field != "" && f.columns[c].role == wordColumn)
	}
	return words
}

// A survey is the one pass that checks every row, and finds what only the whole table shows.
type survey struct {
	*textFile
	reader    *table.Reader
	recording *Recording
	clock     *clock
	samples   int
	previous  []string // the last field of each column of events
	count     float64  // the counter's last value
	// missing and skips are counts, with the line of the first.
	missing, skips struct{ count, line int }
}

func (s *survey) run() error {
	var short error
	headings, last := s.headings, 0
	for row, err := range s.reader.Rows() {
		if err = cmp.Or(err, short); err != nil {
			return err
		}
		if headings > 0 {
			headings--
			continue
		}
		// A program that is stopped leaves its last row unfinished. Any other row must be whole.
		row, last = s.padded(row), row.Line
		if short = s.reader.CheckWidth(row); len(row.Fields) > len(s.columns) {
			return short
		}
		if short == nil {
			if err := s.take(row); err != nil {
				return err
			}
		}
	}
	if s.samples == 0 {
		return cmp.Or(short, s.reader.Head[0].Errorf("the table has headings and no samples"))
	}
	if short != nil {
		s.recording.note("line %d, the last, is cut short and was left out", last)
	}
	if s.clock != nil && s.clock.limit == 0 {
		return s.clock.calibrate()
	}
	return nil
}

// padded completes a row that stops before a last column of words.
func (f *textFile) padded(row table.Row) table.Row {
	if len(row.Fields) == len(f.columns)-1 && f.columns[len(row.Fields)].role == wordColumn {
		row.Fields = append(slices.Clip(row.Fields), "")
	}
	return row
}

func (s *survey) take(row table.Row) error {
	event := s.isEvent(row)
	for c, field := range row.Fields {
		switch col := s.columns[c]; {
		case col.role == wordColumn:
			s.mark(c, field, event)
		case event, col.role == spareColumn:
		case col.role == timeColumn:
			now, err := s.clock.read(s.reader, field)
			if err != nil {
				return row.Errorf("%w", err)
			}
			if err := s.clock.tick(now, row.Line); err != nil {
				return err
			}
		case col.role == auxiliaryColumn:
			if col.marker {
				s.mark(c, field, false)
			}
		default:
			if err := s.takeNumber(row, c); err != nil {
				return err
			}
		}
	}
	if !event {
		s.samples++
	}
	return nil
}

func (s *survey) takeNumber(row table.Row, c int) error {
	v, err := s.reader.Number(row.Fields[c])
	switch {
	case err != nil:
		return row.Errorf("in %q, %w", s.label(c), err)
	case s.columns[c].role == counterColumn:
		// A counter may wrap round to 0 or 1.
		if s.samples > 0 && v != s.count+1 && (v > 1 || v >= s.count) {
			s.skips.count, s.skips.line = s.skips.count+1, cmp.Or(s.skips.line, row.Line)
		}
		s.count = v
	case math.IsNaN(v) || math.IsInf(v, 0):
		s.missing.count, s.missing.line = s.missing.count+1, cmp.Or(s.missing.line, row.Line)
	}
	return nil
}

// mark notes an event where a column changes. Its onset is in samples until the rate is known.
func (s *survey) mark(c int, field string, always bool) {
	if v, err := s.reader.Number(field); err == nil && (v == 0 || math.IsNaN(v)) {
		field = ""
	}
	if field != "" && (always || field != s.previous[c]) {
		s.recording.annotate(Annotation{Onset: float64(s.samples), Text: s.label(c) + ": " + field})
	}
	s.previous[c] = field
}

// settleTime returns the rate, and puts the gaps and the annotations on its scale.
func (s *survey) settleTime(given float64) (rate float64) {
	r := s.recording
	rate = cmp.Or(given, preambleRate(s.reader))
	var gaps []step
	if c := s.clock; c != nil {
		// What the clock leaves in doubt matters only if it is to give the rate.
		doubts := r
		if rate > 0 {
			doubts = &Recording{}
		}
		measured := c.rate(doubts)
		if rate = cmp.Or(rate, measured); len(doubts.Notes) == 0 && math.Abs(measured/rate-1) > 0.02 {
			r.note("the rate was taken as %g Hz, but the times in %q give %.5g Hz", rate, c.name, measured)
		}
		if c.interval() > 1e-30 {
			gaps = c.gaps
			if c.longest-c.shortest > 0.75*c.interval() {
				r.note("the steps of %q vary from %.2g to %.2g times their mean; the samples were taken as evenly spaced",
					c.name, c.shortest/c.interval(), c.longest/c.interval())
			}
		}
	}
	perSecond, lost, next := cmp.Or(rate, 1), 0.0, 0
	place := func(before int) {
		for ; next < len(r.Annotations) && r.Annotations[next].Onset < float64(before); next++ {
			r.Annotations[next].Onset = tidy((r.Annotations[next].Onset + lost) / perSecond)
		}
	}
	if len(gaps) > 0 {
		interval := s.clock.interval()
		for _, gap := range gaps {
			place(gap.row)
			start := float64(gap.row) + lost
			lost += max(math.Round(gap.size/interval)-1, 1)
			r.Gaps = append(r.Gaps, Span{start / perSecond, (float64(gap.row) + lost) / perSecond})
		}
	}
	place(s.samples + 1)
	return rate
}

func (s *survey) listChannels(rate float64) {
	r, others := s.recording, map[role][]string{}
	for c, col := range s.columns {
		channel := Channel{Name: col.name, Unit: col.unit, Rate: rate, Samples: s.samples, index: c}
		switch others[col.role] = append(others[col.role], s.label(c)); col.role {
		case signalColumn:
			r.Channels = append(r.Channels, channel)
		case auxiliaryColumn:
			channel.Name, channel.Marker = s.label(c), col.marker
			r.Auxiliary = append(r.Auxiliary, channel)
		}
	}
	for i, reason := range []string{
		auxiliaryColumn: "markers or device readings, and read only when named",
		timeColumn:      "the time; set the time option to another column, or to none, to change that",
		counterColumn:   "a counter; set the time option to none to keep it",
		wordColumn:      "text, whose changes are the annotations",
		spareColumn:     "a spare clock",
	} {
		if names := others[role(i)]; len(names) > 0 && reason != "" {
			r.note("not among the channels: %s, taken as %s", listed(names), reason)
		}
	}
	if s.missing.count > 0 {
		r.note("values are missing or infinite: %d, the first on line %d", s.missing.count, s.missing.line)
	}
	if s.skips.count > 0 {
		r.note("the counter skips, so samples may have been lost: %d times, first on line %d", s.skips.count, s.skips.line)
	}
}

func (f *textFile) scan(src *io.SectionReader, channels []Channel, from, to int, put func(t, k int, v float64) error) error {
	reader, err := table.NewReader(src, f.options)
	if err != nil {
		return err
	}
	t := -f.headings
	for row, err := range reader.Rows() {
		if err != nil {
			return err
		}
		if t >= 0 && f.isEvent(row) {
			continue
		}
		for k := 0; t >= from && k < len(channels); k++ {
			if err := putField(reader, row, channels[k].index, t, k, put); err != nil {
				return err
			}
		}
		if t++; t == to {
			return nil
		}
	}
	return errChanged
}

func putField(reader *table.Reader, row table.Row, field, t, k int, put func(t, k int, v float64) error) error {
	if field >= len(row.Fields) {
		return errChanged
	}
	v, err := reader.Number(row.Fields[field])
	if err != nil {
		return row.Errorf("%w", err)
	}
	return put(t, k, v)
}
