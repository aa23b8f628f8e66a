// Package datasets holds the papers' data, and reads and writes users' files.
//
// [Open] takes a recording as EDF, BDF, BrainVision, EEGLAB, FIF, MATLAB, NumPy,
// Excel or a text table, and tells them apart by content. [Recording.Read] then
// returns a window of it as a trajectory, using memory for that window alone, and
// [Recording.Select] one that is fit for analysis. [Save] writes a trajectory.
// docs/formats.md describes the formats and every guess that is made.
package datasets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/internal/format"
	"github.com/neurolab-go/neurolab/datasets/table"
	"github.com/neurolab-go/neurolab/neuro/param"
)

// A Recording describes a file. It holds no samples, and no open file.
//
// Its times are in seconds from the first sample, or in steps if it has no rate.
type Recording struct {
	// Name is the path that was opened.
	Name string `json:"file"`
	// Format is "text", "npy", "npz", "xlsx", or a name such as "EDF+C", "BrainVision" or "FIF".
	Format string `json:"format"`
	// Kind is [Waveforms] or [EventTimes].
	Kind     Kind      `json:"kind"`
	Channels []Channel `json:"channels"`
	// Auxiliary has the triggers, markers and device readings that are no signals.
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
	samples format.Samples
	state   format.State
	// unpacked, if it is set, has the samples in the file's stead.
	unpacked *unpacked
}

// A Kind is what a recording's channels hold.
type Kind string

const (
	// Waveforms are sampled evenly in time.
	Waveforms Kind = "waveforms"
	// EventTimes are trains of spikes, seizures or the like: see [Recording.Times].
	// A channel's samples are then its events.
	EventTimes Kind = "events"
)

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
	// Bad is set where the file marks the channel as bad.
	Bad bool `json:"bad"`

	index int // its place in the file
}

// MaxChannels is the most channels that a recording may have.
const MaxChannels = format.MaxChannels

// A Span is a stretch of time. A gap whose length the file does not give ends where it starts.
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

// Options settle what a file leaves open. The zero value detects everything.
type Options struct {
	// Options are for the layout of text tables. Encoding also serves for the
	// names and annotations of an EDF, a BDF or a BrainVision file.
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
	// Array names the variable to read from a MATLAB or an .npz file, or several vectors with commas between.
	Array string
	// Sheet names the sheet to read from a workbook.
	Sheet string
	// Events is "yes" or "no": whether the file lists the times of events.
	Events string
}

// Check refuses values that would suit no file.
func (o Options) Check() error {
	among := func(option, value string, allowed ...string) error {
		if value == "" || slices.Contains(allowed, value) {
			return nil
		}
		return fmt.Errorf("the %s option is %q; it must be one of %s", option, value, strings.Join(allowed, ", "))
	}
	return cmp.Or(
		param.AtLeast("the rate", o.Rate, 0), among("header", o.Header, "yes", "no"), among("events", o.Events, "yes", "no"),
		among("samples", o.Samples, "rows", "columns"), among("time-unit", o.TimeUnit, "s", "ms", "us", "ns", "min", "h", "days"),
	)
}
