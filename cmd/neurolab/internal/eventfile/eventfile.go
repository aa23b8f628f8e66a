// Package eventfile takes the events of a user's file, from a list of times,
// from annotations or from bursts in its signals, and compares their intervals.
package eventfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Request holds the flags of neurolab events.
type Request struct {
	Options               datasets.Options
	Channels, Annotations []string
	Bursts                bool
	Detector              events.Detector
	Start, Duration       float64
	KeepBad               bool
}

// A Source is where events come from.
type Source string

// The sources.
const (
	Times       Source = "times"
	Annotations Source = "annotations"
	Bursts      Source = "bursts"
)

// A Result is the command's JSON, whose keys are only ever added to.
type Result struct {
	Version int    `json:"version"`
	File    string `json:"file"`
	Source  Source `json:"source"`
	// Names are those of the train, the annotations or the channels.
	Names []string `json:"names"`
	// Unit is that of every time, or empty if the file does not say.
	Unit  string `json:"unit"`
	Count int    `json:"count"`
	events.Comparison
	Events    []events.Event `json:"events"`
	Intervals []float64      `json:"intervals"`
	// Interrupted and Overlapping count the intervals that were left out.
	Interrupted int `json:"interrupted"`
	Overlapping int `json:"overlapping"`

	Notes, Warnings []string `json:"-"`
}

// An analysis is a result in the making.
type analysis struct {
	Request
	Result
	rec   *datasets.Recording
	train events.Train
}

// Analyse returns the notes and warnings so far, even with an error.
func Analyse(ctx context.Context, path string, ask Request) (Result, error) {
	a := &analysis{Request: ask, Result: Result{Version: 1, File: path}}
	err := a.run(ctx)
	return a.Result, err
}

func (a *analysis) run(ctx context.Context) error {
	tuned := a.Detector != events.Detector{}
	if err := cmp.Or(a.Detector.Check(), param.AtLeast("--start", a.Start, 0), param.AtLeast("--duration", a.Duration, 0)); err != nil {
		return err
	}
	if a.Bursts = a.Bursts || tuned; len(a.Annotations) > 0 && (a.Bursts || len(a.Channels) > 0) {
		return errors.New("--annotation takes events from the annotations, and --bursts, --channels, --ratio, --merge and --shortest are for the signals; choose one source")
	}
	if err := a.open(); err != nil {
		return err
	}
	if err := a.take(ctx); err != nil {
		return err
	}
	all := len(a.train.Events)
	a.train.Events = slices.DeleteFunc(a.train.Events, func(e events.Event) bool { return a.Start > 0 && e.Onset < a.Start || e.Onset >= a.end() })
	if left := all - len(a.train.Events); left > 0 {
		a.note("%d of the %d events are outside --start and --duration", left, all)
	}
	intervals, interrupted, overlapping := a.train.Intervals()
	a.Events, a.Intervals = append([]events.Event{}, a.train.Events...), append([]float64{}, intervals...)
	a.Count, a.Interrupted, a.Overlapping = len(a.Events), interrupted, overlapping
	var err error
	a.Comparison, err = events.Compare(intervals)
	return err
}

func (a *analysis) take(ctx context.Context) error {
	if len(a.Annotations) > 0 {
		return a.takeNamedAnnotations()
	}
	if a.rec.Kind == datasets.EventTimes {
		if a.Bursts {
			return a.fail("it lists the times of events, and has no signal to find bursts in; --events=no reads it as signals")
		}
		return a.takeTrain()
	}
	if taken, err := a.takeRisingColumn(); taken || err != nil {
		return err
	}
	if !a.Bursts && len(a.Channels) == 0 && a.takeLikelyAnnotations() {
		return nil
	}
	if kinds := a.kinds(); len(kinds) > 0 {
		a.note("the events are bursts in the signal, and not annotations; --annotation chooses among %s", listKinds(kinds))
	}
	return a.takeBursts(ctx)
}

func (a *analysis) end() float64 { return a.Start + cmp.Or(a.Duration, math.Inf(1)) }

// clockUnit is the unit of a recording's own times.
func (a *analysis) clockUnit() string {
	if len(a.rec.Channels) > 0 && a.rec.Channels[0].Rate == 0 {
		return "samples"
	}
	return "s"
}

func (a *analysis) note(format string, args ...any) {
	a.Notes = append(a.Notes, fmt.Sprintf(format, args...))
}

func (a *analysis) warn(format string, args ...any) {
	a.Warnings = append(a.Warnings, fmt.Sprintf(format, args...))
}

func (a *analysis) fail(format string, args ...any) error {
	return fmt.Errorf("%s: %s", a.File, fmt.Sprintf(format, args...))
}

// quoted keeps a file's text from moving a terminal's cursor.
func quoted(names []string) string {
	list := make([]string, len(names))
	for i, name := range names {
		list[i] = strconv.Quote(name)
	}
	return listed(list)
}

func listed(items []string) string {
	const most = 8
	if len(items) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
	}
	return strings.Join(items, ", ")
}
