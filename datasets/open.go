package datasets

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/datasets/internal/format"
	"github.com/neurolab-go/neurolab/datasets/internal/names"
	"github.com/neurolab-go/neurolab/datasets/internal/text"
	"github.com/neurolab-go/neurolab/datasets/internal/trains"
	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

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

// Files returns the paths that the recording is read from: its own, and those of any companions.
func (r *Recording) Files() []string {
	return sweep.Column(r.state.Stamps, func(s format.Stamp) string { return s.Path })
}

// An origin is where a recording's bytes are, and the formats that they may have.
type origin interface {
	open(known format.State) (*format.File, error)
	formats() []format.Format
}

// onDisk is a file's path.
type onDisk string

func (path onDisk) open(known format.State) (*format.File, error) {
	return format.Open(string(path), known)
}

// inMemory is a text table that opens as if it were a file.
type inMemory string

func (table inMemory) open(format.State) (*format.File, error) { return format.InMemory(string(table)) }

func (inMemory) formats() []format.Format { return []format.Format{text.Format{}} }

const annotationsOnly = "the file holds annotations and no signals; open the recording that it belongs to"

// describe has the first format that knows the file describe it.
func describe(name string, opt Options, from origin) (*Recording, error) {
	if err := opt.Check(); err != nil {
		return nil, err
	}
	r := &Recording{Name: name, origin: from, options: opt}
	f, err := from.open(format.State{})
	if err != nil {
		return nil, r.named(err)
	}
	all := from.formats()
	d, err := all[slices.IndexFunc(all, func(kind format.Format) bool { return kind.Matches(f) })].Describe(f, format.Options(opt))
	if err == nil {
		err = complete(f, d, opt)
	}
	if err = cmp.Or(err, f.Close()); err != nil {
		return nil, r.named(err)
	}
	r.adopt(d)
	r.state = f.State
	return r, nil
}

// complete does what is the same for every format.
func complete(f *format.File, d *format.Description, opt Options) error {
	if d.Sampled && opt.Rate > 0 {
		return fmt.Errorf("%s files state their own rates; leave the rate option at 0", d.Format)
	}
	if err := trains.Settle(f, d, format.Options(opt)); err != nil {
		return err
	}
	if len(d.Channels) == 0 {
		d.Note(annotationsOnly)
	}
	if opt.Array != "" && d.Chosen != "array" {
		d.Note("the array option is for MATLAB and .npz files, and was not used")
	}
	if opt.Sheet != "" && d.Chosen != "sheet" {
		d.Note("the sheet option is for workbooks, and was not used")
	}
	if d.Events && opt.Rate > 0 {
		d.Note("the times of events have no rate, so the rate option was not used")
	}
	nameChannels(d)
	slices.SortStableFunc(d.Annotations, func(a, b format.Annotation) int { return cmp.Compare(a.Onset, b.Onset) })
	return nil
}

// nameChannels makes every name printable and distinct, so that each can be
// asked for, and flags the channels whose names say that they are no signals.
func nameChannels(d *format.Description) {
	seen, word := map[string]int{}, "channel"
	if d.Events {
		word = "train"
	}
	var all, flagged, bad []string
	for list, channels := range [][]format.Channel{d.Channels, d.Auxiliary} {
		for i := range channels {
			c := &channels[i]
			given := cmp.Or(names.Printable(c.Name), fmt.Sprintf("%s %d", word, i))
			for c.Name, c.Unit = given, names.Printable(c.Unit); seen[c.Name] > 0; {
				seen[given]++
				c.Name = fmt.Sprintf("%s #%d", given, seen[given])
			}
			if seen[c.Name]++; c.Name != given && list == 0 {
				d.Note("the name %q is repeated, so a later channel is called %q", given, c.Name)
			}
			if all = append(all, c.Name); c.Bad {
				bad = append(bad, c.Name)
			}
			// A table's own reader has sorted its columns, and by their values too.
			byName := list == 0 && len(channels) > 1 && !d.Events && !d.Sorted && !c.Marker
			if byName && (names.Marker.Matches(given) || names.Housekeeping.Matches(given)) {
				c.Marker, flagged = true, append(flagged, c.Name)
			}
		}
	}
	if flagged != nil {
		d.Note("taken by their names as markers or device readings, and read only when named: %s", names.Listed(flagged))
	}
	if bad != nil {
		d.Note("marked as bad in the file, and read only when named: %s", names.Listed(bad))
	}
	if twins := names.CaseTwins(all); twins != "" {
		d.Note("some names differ only in letter case, and are separate channels: %s", twins)
	}
}

// adopt fills in the released fields. Their lists are never nil, so that JSON has [] for them.
func (r *Recording) adopt(d *format.Description) {
	channel := func(c format.Channel) Channel {
		return Channel{Name: c.Name, Unit: c.Unit, Rate: c.Rate, Samples: c.Samples, Marker: c.Marker, Dead: c.Dead, Bad: c.Bad, index: c.Index}
	}
	r.Format, r.Kind, r.samples, r.Notes = d.Format, Waveforms, d.Samples, append([]string{}, d.Notes...)
	if d.Events {
		r.Kind = EventTimes
	}
	r.Channels, r.Auxiliary = sweep.Column(d.Channels, channel), sweep.Column(d.Auxiliary, channel)
	r.Gaps = sweep.Column(d.Gaps, func(s format.Span) Span { return Span(s) })
	r.Annotations = sweep.Column(d.Annotations, func(a format.Annotation) Annotation { return Annotation(a) })
}

// scan puts samples from to to−1 of some channels that share a rate. k counts within channels.
func (r *Recording) scan(channels []Channel, from, to int, put format.Put) error {
	if r.unpacked.has(channels) {
		return r.named(r.unpacked.scan(channels, from, to, put))
	}
	now, err := r.current()
	if err != nil {
		return err
	}
	// A format is asked for each channel once, in the file's order.
	askers := map[int][]int{}
	var distinct []format.Channel
	for k, c := range channels {
		if askers[c.index] = append(askers[c.index], k); len(askers[c.index]) == 1 && c.Samples > from {
			distinct = append(distinct, format.Channel{Rate: c.Rate, Samples: c.Samples, Index: c.index})
		}
	}
	if len(distinct) == 0 {
		return nil
	}
	slices.SortFunc(distinct, func(a, b format.Channel) int { return cmp.Compare(a.Index, b.Index) })
	places := sweep.Column(distinct, func(c format.Channel) []int { return askers[c.Index] })
	f, err := now.origin.open(now.state)
	if err != nil {
		return r.named(err)
	}
	return r.named(cmp.Or(now.samples.Scan(f, distinct, from, to, func(t, i int, v float64) error {
		for _, k := range places[i] {
			if err := put(t, k, v); err != nil {
				return err
			}
		}
		return nil
	}), f.Close()))
}

// current returns a description of the file as it is now. One that has only
// grown, or has other values in the same places, can still be read by this one.
func (r *Recording) current() (*Recording, error) {
	if r.origin == nil {
		return nil, errors.New("this recording did not come from Open, so it has no file to read")
	}
	if r.state.Holds() {
		return r, nil
	}
	now, err := describe(r.Name, r.options, r.origin)
	if err != nil {
		return nil, err
	}
	grown := func(was, is Channel) bool {
		return was.index == is.index && was.Name == is.Name && was.Unit == is.Unit && was.Samples <= is.Samples && math.Abs(was.Rate-is.Rate) <= 1e-3*was.Rate
	}
	if now.Kind != r.Kind || !slices.EqualFunc(r.Channels, now.Channels, grown) || !slices.EqualFunc(r.Auxiliary, now.Auxiliary, grown) ||
		!startsWith(now.Gaps, r.Gaps) || !startsWith(now.Annotations, r.Annotations) {
		return nil, r.named(format.ErrChanged)
	}
	return now, nil
}

func startsWith[T comparable](list, start []T) bool {
	return len(list) >= len(start) && slices.Equal(list[:len(start)], start)
}

func (r *Recording) named(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%s: %w", r.Name, err)
}
