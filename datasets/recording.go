// Package datasets holds the papers' data, and reads and writes users' files.
//
// [Open] takes a recording as a text table, a NumPy array, EDF, EDF+ or BDF, and
// tells them apart by content. [Recording.Read] then returns a window of it as a
// trajectory, using memory for that window alone. [Save] writes a trajectory.
// docs/data.md describes the formats and every guess that is made.
package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/neurolab-go/neurolab/datasets/table"
	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Recording describes a file. It holds no samples, and no open file.
//
// Its times are in seconds from the first sample, or in steps if it has no rate.
type Recording struct {
	// Name is the path that was opened.
	Name string `json:"file"`
	// Format is "text", "npy", or a name such as "EDF", "EDF+C" or "BDF+D".
	Format   string    `json:"format"`
	Channels []Channel `json:"channels"`
	// Auxiliary has a text table's columns of markers and device readings.
	// They are read only when asked for by name.
	Auxiliary []Channel `json:"auxiliary"`
	// Gaps are the times at which nothing was recorded.
	Gaps        []Span       `json:"gaps"`
	Annotations []Annotation `json:"annotations"`
	// Notes say what was guessed, left out or found amiss. Show them to the user.
	Notes []string `json:"notes"`

	// These hold no function, so that memo can compare and store a recording.
	origin  origin
	options Options
	scanner scanner
}

// A Channel is one signal of a recording.
type Channel struct {
	Name string `json:"name"`
	// Unit is empty unless the file states it.
	Unit string `json:"unit"`
	// Rate is in samples per second, or 0 where it is unknown.
	Rate float64 `json:"rate"`
	// Samples counts what is stored, so it leaves out the gaps.
	Samples int `json:"samples"`
	// Marker is set for a channel of status bits or event codes.
	Marker bool `json:"marker"`
	// Dead is set where the header gives the channel no range or no samples.
	// [Recording.Summarise] also finds channels that never change.
	Dead bool `json:"dead"`

	index int // its place in the file
}

// A Span is a stretch of time.
type Span struct {
	Start float64 `json:"start"`
	End   float64 `json:"end"`
}

// An Annotation is an event that the file records. Duration is 0 if it gives none.
type Annotation struct {
	Onset    float64 `json:"onset"`
	Duration float64 `json:"duration"`
	Text     string  `json:"text"`
}

// maxAnnotations bounds the memory that opening a file takes.
const maxAnnotations = 200_000

// Options settle what a file leaves open. The zero value detects everything.
type Options struct {
	// Options are for the layout of text tables. Encoding also serves for the
	// names and annotations of an EDF or BDF file.
	table.Options
	// Rate, in samples per second, replaces that of a text table or an array.
	Rate float64
	// Header is "yes" or "no": whether a table's first row names its columns.
	Header string
	// Time names a table's column of times, or is "none".
	Time string
	// TimeUnit is the unit of that column: "s", "ms", "us", "ns", "min", "h" or "days".
	TimeUnit string
	// Samples is "rows" or "columns": which of them are the successive samples.
	Samples string
}

func (o Options) check() error {
	among := func(option, value string, allowed ...string) error {
		if value == "" || slices.Contains(allowed, value) {
			return nil
		}
		return fmt.Errorf("the %s option is %q; it must be one of %s", option, value, strings.Join(allowed, ", "))
	}
	return cmp.Or(
		param.AtLeast("the rate", o.Rate, 0), among("header", o.Header, "yes", "no"),
		among("samples", o.Samples, "rows", "columns"), among("time-unit", o.TimeUnit, "s", "ms", "us", "ns", "min", "h", "days"),
	)
}

// content is an open file.
type content struct {
	*io.SectionReader
	io.Closer
}

// A scanner calls put with samples from to to−1 of some channels that share a
// rate. k counts within channels.
type scanner interface {
	scan(src *io.SectionReader, channels []Channel, from, to int, put func(t, k int, v float64) error) error
}

// Open reads what a file says about itself. A text table is checked to its end.
func Open(path string) (*Recording, error) { return OpenWith(path, Options{}) }

// OpenWith is [Open] for a file that needs options.
func OpenWith(path string, opt Options) (*Recording, error) {
	r, err := access.Carry(access.Read{Path: path, Call: "datasets.Open", Arguments: []any{opt}},
		func() (*Recording, error) { return describe(path, opt, onDisk(path)) }, packHeader)
	if err != nil {
		return nil, err
	}
	r.Name, r.origin, r.options = path, onDisk(path), opt // these do not travel to a live experiment
	return r, nil
}

// An origin is where a recording's bytes are.
type origin interface{ open() (content, error) }

// onDisk is a file's path.
type onDisk string

func (path onDisk) open() (content, error) {
	access.File(string(path))
	info, err := os.Stat(string(path))
	if err != nil {
		return content{}, cmp.Or(errors.Unwrap(err), err)
	}
	if !info.Mode().IsRegular() {
		return content{}, errors.New("this is a folder, a pipe or a device; give the path of a file")
	}
	f, err := os.Open(string(path))
	if err != nil {
		return content{}, cmp.Or(errors.Unwrap(err), err)
	}
	return content{io.NewSectionReader(f, 0, info.Size()), f}, nil
}

// inMemory is a text that opens as if it were a file.
type inMemory string

func (text inMemory) open() (content, error) {
	return content{io.NewSectionReader(strings.NewReader(string(text)), 0, int64(len(text))), io.NopCloser(nil)}, nil
}

func describe(name string, opt Options, from origin) (*Recording, error) {
	if err := opt.check(); err != nil {
		return nil, err
	}
	// Empty lists, not nil ones, so that JSON has [] for them.
	r := &Recording{Name: name, origin: from, Channels: []Channel{}, Auxiliary: []Channel{}, Gaps: []Span{}, Annotations: []Annotation{}, Notes: []string{}}
	err := r.withContent(func(src *io.SectionReader) error {
		top := make([]byte, min(src.Size(), edfBlock))
		if _, err := src.ReadAt(top, 0); err != nil && !errors.Is(err, io.EOF) {
			return err
		}
		switch {
		case strings.HasPrefix(string(top), npyMagic):
			return r.describeArray(src, opt)
		case isEDF(top):
			return r.describeEDF(src, opt)
		}
		if err := refuseForeign(top); err != nil {
			return err
		}
		return r.describeTable(src, opt)
	})
	if err != nil {
		return nil, err
	}
	r.nameChannels()
	return r, nil
}

func (r *Recording) withContent(use func(*io.SectionReader) error) error {
	if r.origin == nil {
		return errors.New("this recording did not come from Open, so it has no file to read")
	}
	c, err := r.origin.open()
	if err == nil {
		err = cmp.Or(use(c.SectionReader), c.Close())
	}
	return r.named(err)
}

func (r *Recording) named(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", r.Name, err)
}

func (r *Recording) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Recording) annotate(a Annotation) {
	if len(r.Annotations) < maxAnnotations {
		a.Text = printable(a.Text)
		if r.Annotations = append(r.Annotations, a); len(r.Annotations) == maxAnnotations {
			r.note("only the first %d annotations were read", maxAnnotations)
		}
	}
}

// nameChannels makes every name printable and distinct, so that each can be asked for.
func (r *Recording) nameChannels() {
	seen := map[string]int{}
	for list, channels := range [][]Channel{r.Channels, r.Auxiliary} {
		for i := range channels {
			c := &channels[i]
			given := cmp.Or(printable(c.Name), fmt.Sprintf("channel %d", i))
			for c.Name, c.Unit = given, printable(c.Unit); seen[c.Name] > 0; {
				seen[given]++
				c.Name = fmt.Sprintf("%s #%d", given, seen[given])
			}
			if seen[c.Name]++; c.Name != given && list == 0 {
				r.note("the name %q is repeated, so a later channel is called %q", given, c.Name)
			}
		}
	}
}

// printable keeps a file's text from moving a terminal's cursor, and makes its spaces ones that can be typed.
func printable(text string) string {
	return strings.TrimSpace(strings.Map(func(c rune) rune {
		if unicode.IsControl(c) || unicode.IsSpace(c) {
			return ' '
		}
		return c
	}, text))
}

var markerName = regexp.MustCompile(`(?i)^(status|(event[ _]?)?mark(er)?s?|trig(ger)?s?|stim(ulus)?|sti|events?([ _]?(id|code))?|annotations?)([ _]?(channel|\d+))?$`)

// listed quotes a few names, and counts the rest.
func listed(names []string) string {
	const shown = 12
	text := strings.Trim(strings.ReplaceAll(fmt.Sprintf("%.60q", names[:min(len(names), shown)]), `" "`, `", "`), "[]")
	if len(names) > shown {
		text += fmt.Sprintf(" and %d more", len(names)-shown)
	}
	return text
}
