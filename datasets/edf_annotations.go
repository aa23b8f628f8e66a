package datasets

import (
	"bytes"
	"fmt"
	"math"
	"strings"
)

// maxAnnotationBytes is the most that one record's annotations may take.
const maxAnnotationBytes = 16 << 20

// readAnnotations reads EDF+'s lists of events (Kemp and Olivan 2003,
// doi:10.1016/S1388-2457(03)00123-8). A record's first list gives its start
// time, which is how gaps show.
func (r *Recording) readAnnotations(f *edfFile, p *pager) error {
	discontinuous := strings.HasSuffix(r.Format, "+D") && len(r.Channels) > 0
	if len(f.annotations) == 0 {
		if discontinuous {
			r.note("the file is marked as discontinuous but has no record times, so its gaps cannot be found")
		}
		return nil
	}
	// Times are printed to few digits, so a shift of under half a sample is no gap.
	slack := f.seconds / 2
	for _, s := range f.signals {
		slack = min(slack, f.seconds/float64(2*s.count))
	}
	var origin, expected float64
	unread := 0
	for record := range f.records {
		start := math.NaN()
		for i, s := range f.annotations {
			if s.count*f.width > maxAnnotationBytes {
				return fmt.Errorf("a record has %d bytes of annotations, and the limit is %d", s.count*f.width, maxAnnotationBytes)
			}
			lists, err := p.at(f.data+record*f.recordSize+s.offset, int(s.count*f.width))
			if err != nil {
				return err
			}
			first, damaged := r.readLists(f, lists)
			if unread += damaged; i == 0 {
				start = first
			}
		}
		switch {
		case len(r.Channels) == 0:
		case math.IsNaN(start) && discontinuous:
			return fmt.Errorf("record %d of this discontinuous file has no start time, so its samples cannot be placed", record+1)
		case math.IsNaN(start):
		case record == 0:
			origin = start
		case start-origin > expected+slack:
			r.Gaps = append(r.Gaps, Span{tidy(expected), tidy(start - origin)})
			expected = start - origin
		case start-origin < expected-slack && discontinuous:
			return fmt.Errorf("record %d starts at %g s, before the one before it ends at %g s", record+1, start-origin, expected)
		}
		expected += f.seconds
	}
	for i := range r.Annotations {
		r.Annotations[i].Onset = tidy(r.Annotations[i].Onset - origin)
	}
	if unread > 0 {
		r.note("damaged annotations were left out: %d", unread)
	}
	return nil
}

// readLists reads lists of the form "+onset␕duration␔text␔text␔", each ended by
// NUL. It returns the onset of the first if that keeps the record's time, or NaN.
func (r *Recording) readLists(f *edfFile, lists []byte) (start float64, damaged int) {
	start = math.NaN()
	for i, list := range bytes.FieldsFunc(lists, func(c rune) bool { return c == 0 }) {
		parts := bytes.Split(list, []byte{0x14})
		onset, duration, lasts := bytes.Cut(parts[0], []byte{0x15})
		a := Annotation{Onset: edfNumber(onset)}
		if lasts && len(duration) > 0 {
			a.Duration = edfNumber(duration)
		}
		if len(parts) < 2 || !(math.Abs(a.Onset)+math.Abs(a.Duration) < 1e12) {
			damaged++
			continue
		}
		if i == 0 && len(parts[1]) == 0 {
			start = a.Onset
		}
		for _, text := range parts[1:] {
			if a.Text = f.decode(text); a.Text != "" {
				r.annotate(a)
			}
		}
	}
	return start, damaged
}
