package eventfile

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets"
	"github.com/neurolab-go/neurolab/neuro/analysis/events"
	"github.com/neurolab-go/neurolab/neuro/param"
)

func (a *analysis) open() (err error) {
	if a.rec, err = datasets.OpenWith(a.File, a.Options); err == nil {
		a.Notes = slices.Clone(a.rec.Notes)
	}
	return err
}

func (a *analysis) takeTrain() error {
	if len(a.Channels) > 1 {
		return a.fail("it lists the times of events, which are compared one train at a time; name one")
	}
	trains, err := a.rec.Find(a.Channels...)
	if err != nil {
		return err
	}
	train := slices.MaxFunc(trains, func(a, b datasets.Channel) int { return cmp.Compare(a.Samples, b.Samples) })
	if len(trains) > 1 {
		a.note("%q has the most events of the %d trains; --channels chooses another", train.Name, len(trains))
	}
	times, err := a.rec.Times(train.Name)
	if err != nil {
		return err
	}
	if err := a.takeTimes(train, times); err != nil {
		return err
	}
	a.findDurations(train)
	return nil
}

func (a *analysis) takeTimes(train datasets.Channel, times []float64) error {
	if err := param.Finite("the time of an event", times...); err != nil {
		return a.fail("%v", err)
	}
	a.Source, a.Names, a.Unit, a.train = Times, []string{train.Name}, train.Unit, events.At(times)
	if a.Options.Rate > 0 {
		a.note("times stay in the file's own numbers, whatever --rate is; no verdict depends on their unit")
	}
	if repeats := len(times) - len(slices.Compact(slices.Clone(times))); repeats > 0 {
		a.note("%d events have the same time as the one before, and give intervals of 0", repeats)
	}
	return nil
}

// takeRisingColumn takes a single column that never falls, and that the reader
// left as a waveform: it may be short, or regular, or have many ties.
func (a *analysis) takeRisingColumn() (taken bool, err error) {
	if len(a.rec.Channels) != 1 || a.Bursts || a.Options.Events == "no" {
		return false, nil
	}
	column := a.rec.Channels[0]
	if column.Rate != a.Options.Rate || column.Samples == 0 || column.Samples > datasets.MaxValues {
		return false, nil // it has a clock of its own
	}
	// A signal soon falls, so a long one need not be read.
	var times []float64
	for _, samples := range []float64{4096, 0} {
		x, err := a.rec.Read(datasets.Window{Channels: []string{column.Name}, Duration: samples / cmp.Or(column.Rate, 1), JoinGaps: true})
		if err != nil {
			return false, err
		}
		if times = slices.DeleteFunc(x.Data, math.IsNaN); !slices.IsSorted(times) {
			return false, nil
		}
	}
	if len(times) == 0 || len(times) > 1 && times[0] == times[len(times)-1] {
		return false, nil // a flat line
	}
	a.note("the one column never falls, so it was taken as the times of events; --bursts takes it as a signal")
	if missing := column.Samples - len(times); missing > 0 {
		a.warn("%d values are missing, and were passed over; if they were events, some intervals are too long", missing)
	}
	return true, a.takeTimes(column, times)
}

// findDurations looks for a column of durations beside that of the onsets, as
// in a BIDS table of events. The reader's trains have onsets alone.
func (a *analysis) findDurations(train datasets.Channel) {
	options := a.Options
	options.Events, options.Time, options.TimeUnit = "no", "none", ""
	table, err := datasets.OpenWith(a.File, options)
	if err != nil {
		return // it is no table
	}
	columns := slices.Concat(table.Channels, table.Auxiliary)
	at := slices.IndexFunc(columns, func(c datasets.Channel) bool {
		return slices.Contains([]string{"duration", "durations", "duration_s", "dur"}, strings.ToLower(c.Name))
	})
	if at < 0 {
		return
	}
	for _, onsets := range columns {
		x, err := table.Read(datasets.Window{Channels: []string{onsets.Name, columns[at].Name}, JoinGaps: true})
		if err != nil || columns[at].Unit != "" && columns[at].Unit != cmp.Or(onsets.Unit, "s") {
			continue
		}
		lasts := map[float64]float64{}
		for t := range x.Len() {
			lasts[x.At(t, 0)] = max(lasts[x.At(t, 0)], x.At(t, 1))
		}
		if !slices.ContainsFunc(a.train.Events, func(e events.Event) bool { d, ok := lasts[e.Onset]; return !ok || !(d <= math.MaxFloat64) }) {
			for i, e := range a.train.Events {
				a.train.Events[i].Duration = lasts[e.Onset]
			}
			a.note("the events' durations are from the column %q", columns[at].Name)
			return
		}
	}
	a.warn("the column %q does not give each event of %q a duration in its own unit, so intervals run from onset to onset", columns[at].Name, train.Name)
}
