// Package excerpt takes the part of a recording that notebook 06 studies. It
// fills in whatever the reader left open, and says what it chose.
package excerpt

import (
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro"
	"github.com/neurolab-go/neurolab/neuro/analysis/signal"
	"github.com/neurolab-go/neurolab/neuro/analysis/survey"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Request is what the reader asks for. Every zero value is a choice left to [Take].
type Request struct {
	// File is a path, or empty for [datasets.SimulatedEEG].
	File    string
	Options datasets.Options
	// Channels are names or numbers with commas between them, quoted as in CSV if need be.
	Channels string
	// Start and Duration are in seconds, or in steps if there is no rate.
	Start, Duration float64
	// Band is "low-high" in Hz, or "none".
	Band string
	// KeepBad keeps the time that is annotated as bad, and values that are held for long.
	KeepBad bool
}

// A Study is how an excerpt is to be analysed.
type Study struct {
	// Dim and Delay are the embedding's. 0 asks for a suggestion.
	Dim, Delay int
	// Surrogates is how many of them stand beside each result.
	Surrogates int
	Seed       uint64
}

// Check refuses values that would suit no recording.
func (s Study) Check() error {
	return cmp.Or(
		param.Between("the embedding dimension", s.Dim, 0, 50), param.Between("the embedding delay", s.Delay, 0, MaxSamples/4),
		param.Between("the number of surrogates", s.Surrogates, 2, 999),
	)
}

// An Excerpt is an unbroken window of a few channels, ready for analysis.
type Excerpt struct {
	// Raw is the window as it was recorded. X is the same after the filter, if there is one.
	Raw, X *neuro.Trajectory
	// Band is the filter, and is zero if there is none.
	Band signal.Band
	// Rhythm is a band narrow enough for a phase to mean something: the one
	// asked for, or an octave around the strongest rhythm. It is zero if there is none.
	Rhythm signal.Band
	// Cycle is the mean period of X in samples: the scale for windows and horizons.
	Cycle int
	// Events are the annotations that start in the window.
	Events []datasets.Annotation
	// Choices says what was taken and why, as pairs of a subject and a sentence.
	Choices [][]string
	// Notes are the reader's remarks on the file. Warnings bear on the results.
	Notes, Warnings []string
	// OfEvents says that the file lists the times of events, and the window has their intervals.
	OfEvents bool
}

const (
	usualChannels = 8
	usualSamples  = 8000
	// MaxSamples keeps the analyses, whose time grows with its square, to minutes.
	MaxSamples = 50_000
)

// Take opens the file and prepares the window. It fails only where there is
// nothing to read or the request is wrong; an unpromising window gets warnings.
func Take(req Request) (*Excerpt, error) {
	if err := cmp.Or(param.AtLeast("the start", req.Start, 0), param.AtLeast("the duration", req.Duration, 0)); err != nil {
		return nil, err
	}
	rec, err := open(req)
	if err != nil {
		return nil, err
	}
	e := &Excerpt{OfEvents: rec.Kind == datasets.EventTimes}
	if err := e.read(rec, req); err != nil {
		return nil, err
	}
	end := e.Raw.Time(e.Raw.Len())
	e.Events = slices.DeleteFunc(rec.Annotations, func(a datasets.Annotation) bool { return a.Onset < e.Raw.Start || a.Onset >= end })
	if err := e.filter(req.Band); err != nil {
		return nil, err
	}
	e.Warnings = append(e.Warnings, survey.Ramps(e.Raw)...)
	if artefact := survey.Artefact(e.X); artefact != "" {
		e.Warnings = append(e.Warnings, artefact)
	}
	e.measure(req.Band != "")
	return e, nil
}

func open(req Request) (*datasets.Recording, error) {
	switch {
	case req.File != "":
		return datasets.OpenWith(req.File, req.Options)
	case req.Options != datasets.Options{}:
		return nil, errors.New("the rate and the layout options are for a file of your own, and none is set; the example states its own")
	}
	return datasets.SimulatedEEG()
}

func (e *Excerpt) choose(subject, format string, args ...any) {
	e.Choices = append(e.Choices, []string{subject, fmt.Sprintf(format, args...)})
}

func (e *Excerpt) warn(format string, args ...any) {
	e.Warnings = append(e.Warnings, fmt.Sprintf(format, args...))
}

// Names splits a list of channels at its commas.
func Names(list string) ([]string, error) {
	if strings.TrimSpace(list) == "" {
		return nil, nil
	}
	r := csv.NewReader(strings.NewReader(list))
	r.TrimLeadingSpace, r.LazyQuotes = true, true
	names, err := r.Read()
	if err != nil {
		return nil, fmt.Errorf("the channels %q are not a list with commas between the names: %w", list, err)
	}
	return names, nil
}

// notBrain matches the other sensors that are recorded beside EEG.
var notBrain = regexp.MustCompile(`(?i)^(eog|[hv]eog|emg|ecg|ekg|exg\d|resp|temp|ergo|gsr|plet|spo2|sao2|gyro|acc(el|[ _]?[xyz]$)|cq[._])`)

// usualOf returns a few of a recording's signals, of one kind.
func usualOf(channels []datasets.Channel) (names []string) {
	if brain := slices.DeleteFunc(slices.Clone(channels), func(c datasets.Channel) bool { return notBrain.MatchString(c.Name) }); len(brain) > 0 {
		channels = brain
	}
	held := map[string]int{}
	for _, c := range channels {
		held[c.Quantity()]++
	}
	most := slices.MaxFunc(channels, func(a, b datasets.Channel) int { return cmp.Compare(held[a.Quantity()], held[b.Quantity()]) }).Quantity()
	channels = slices.DeleteFunc(slices.Clone(channels), func(c datasets.Channel) bool { return c.Quantity() != most })
	// Spreading the choice over the list spreads it over the head, too.
	count := min(len(channels), usualChannels)
	for k := range count {
		names = append(names, channels[k*len(channels)/count].Name)
	}
	return names
}

func (e *Excerpt) read(rec *datasets.Recording, req Request) error {
	asked, err := Names(req.Channels)
	if err != nil {
		return err
	}
	channels, err := rec.Find(asked...)
	if err != nil {
		return err
	}
	ask := datasets.Selection{
		Window: datasets.Window{Channels: asked, Start: req.Start, Duration: req.Duration},
		Usual:  usualSamples, Most: MaxSamples, KeepBad: req.KeepBad, DropClocks: asked == nil,
	}
	if asked == nil && rec.Kind != datasets.EventTimes {
		ask.Channels = usualOf(channels)
	}
	taken, err := rec.Select(ask)
	if err != nil {
		return err
	}
	e.Raw, e.Notes = taken.X, slices.Concat(rec.Notes, taken.Notes)
	for _, warning := range taken.Warnings {
		e.warn("%s%s.", strings.ToUpper(warning[:1]), warning[1:])
	}
	for i, v := range e.Raw.Data {
		if math.IsInf(v, 0) {
			e.Raw.Data[i] = math.NaN()
		}
	}
	if err := e.dropFlat(); err != nil {
		return err
	}
	x, stretches := e.Raw, rec.Stretches()
	if rec.Kind == datasets.EventTimes {
		e.choose("File", "%s, read as %s; the times of events, in trains: %d", rec.Name, rec.Format, len(rec.Channels))
		e.choose("Channels", "%s (the time from each event to the next)", x.Names[0])
		e.choose("Window", "intervals %.6g to %.6g: %v", x.Start, x.Time(x.Len()), x)
		return nil
	}
	e.choose("File", "%s, read as %s; %.6g %s long", rec.Name, rec.Format, stretches[len(stretches)-1].End, x.TimeUnit())
	why := "as asked"
	switch {
	case asked == nil && x.Width() == len(rec.Channels):
		why = "all of its signals"
	case asked == nil:
		why = fmt.Sprintf("%d of the %d; by default up to %d, of one rate and one kind of unit, without markers, dead or bad channels or other sensors", x.Width(), len(rec.Channels), usualChannels)
	}
	e.choose("Channels", "%s (%s)", strings.Join(x.Names, ", "), why)
	e.choose("Window", "%.6g to %.6g %s: %v", x.Start, x.Time(x.Len()), x.TimeUnit(), x)
	if x.Rate == 0 {
		e.warn("The file gives no rate, so time is in steps and frequency in cycles a step. Set rate to get seconds and Hz.")
	}
	return nil
}

// dropFlat leaves out the channels that do not move, unless none does.
func (e *Excerpt) dropFlat() (err error) {
	var live []int
	var flat []string
	for c, name := range e.Raw.Names {
		if values := e.Raw.Channel(c); floats.Min(values) < floats.Max(values) {
			live = append(live, c)
		} else {
			flat = append(flat, name)
		}
	}
	switch {
	case len(live) == 0:
		e.warn("Nothing changes in this window, so there is little to analyse.")
	case len(flat) > 0:
		e.warn("Left out, as constant or empty in this window: %s.", strings.Join(flat, ", "))
		e.Raw, err = e.Raw.Pick(live...)
	}
	if missing := floats.Count(math.IsNaN, e.Raw.Data); missing > 0 {
		e.warn("Values are missing in this window: %d. Nothing is filled in, and no analysis reaches across them.", missing)
	}
	return err
}
