// Package study reads, writes and compares the table that neurolab measure makes. Notebook 08 is built on it.
package study

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
)

// Version is that of the table's format.
const Version = 1

// A Row is one measure of one window of one channel. A number that is not known is NaN.
// A file or a channel that could not be read has a row with only its reason.
type Row struct {
	File, Subject, Group, Condition, Channel string
	// Start and Duration are in seconds, or in samples if the Rate is unknown.
	Start, Duration float64
	// Annotation is the one that covers most of the window. Events lists the others that touch it, with "; " between.
	Annotation, Events string
	// Variant has the settings that were asked for, which tell two uses of a measure apart.
	Measure, Variant string
	Value            float64
	Unit             string
	// P is the rank among the surrogates. Adjusted allows for all the tests in the table, as a rate of false discoveries.
	P, Adjusted float64
	// Reason says why there is no value, or no p.
	Reason   string
	Settings measure.Settings
	// Band is the filter, and Seed that of the surrogates. Both are empty if there is none.
	Band, Seed                         string
	Rate, Samples, Missing, Surrogates float64
}

// Blank returns a row with nothing known.
func Blank() (r Row) {
	for _, c := range columns {
		if c.number != nil {
			*c.number(&r) = math.NaN()
		}
	}
	return r
}

// With returns the row for one result.
func (r Row) With(result measure.Result) Row {
	r.Measure, r.Variant, r.Settings = result.Measure.Name, result.Measure.Settings.String(), result.Used
	r.Value, r.Unit, r.P, r.Reason = result.Value, result.Unit, result.P, result.Reason
	return r
}

// A column holds text or a number. Those that hold neither are the settings and the version.
type column struct {
	name   string
	text   func(*Row) *string
	number func(*Row) *float64
}

var columns = []column{
	{name: "file", text: func(r *Row) *string { return &r.File }},
	{name: "subject", text: func(r *Row) *string { return &r.Subject }},
	{name: "group", text: func(r *Row) *string { return &r.Group }},
	{name: "condition", text: func(r *Row) *string { return &r.Condition }},
	{name: "channel", text: func(r *Row) *string { return &r.Channel }},
	{name: "start", number: func(r *Row) *float64 { return &r.Start }},
	{name: "duration", number: func(r *Row) *float64 { return &r.Duration }},
	{name: "annotation", text: func(r *Row) *string { return &r.Annotation }},
	{name: "events", text: func(r *Row) *string { return &r.Events }},
	{name: "measure", text: func(r *Row) *string { return &r.Measure }},
	{name: "variant", text: func(r *Row) *string { return &r.Variant }},
	{name: "value", number: func(r *Row) *float64 { return &r.Value }},
	{name: "unit", text: func(r *Row) *string { return &r.Unit }},
	{name: "p", number: func(r *Row) *float64 { return &r.P }},
	{name: "p_adjusted", number: func(r *Row) *float64 { return &r.Adjusted }},
	{name: "reason", text: func(r *Row) *string { return &r.Reason }},
	{name: "settings"},
	{name: "band", text: func(r *Row) *string { return &r.Band }},
	{name: "rate", number: func(r *Row) *float64 { return &r.Rate }},
	{name: "samples", number: func(r *Row) *float64 { return &r.Samples }},
	{name: "missing", number: func(r *Row) *float64 { return &r.Missing }},
	{name: "surrogates", number: func(r *Row) *float64 { return &r.Surrogates }},
	{name: "seed", text: func(r *Row) *string { return &r.Seed }},
	{name: "version"},
}

// digits writes a number exactly, or nothing if it is not known.
func digits(v float64) string {
	if size := math.Abs(v); size == 0 || size >= 1e-4 && size < 1e15 {
		return strconv.FormatFloat(v, 'f', -1, 64)
	} else if size <= math.MaxFloat64 {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return ""
}

// MarshalJSON writes the columns in order, with null for a number that is not known.
func (r Row) MarshalJSON() ([]byte, error) {
	var b bytes.Buffer
	quoter := json.NewEncoder(&b)
	quoter.SetEscapeHTML(false)
	quote := func(text string) {
		_ = quoter.Encode(text) // a buffer takes any string
		b.Truncate(b.Len() - 1)
	}
	for i, c := range columns {
		b.WriteString([]string{"{", ","}[min(i, 1)] + `"` + c.name + `":`)
		switch {
		case c.text != nil:
			quote(*c.text(&r))
		case c.number != nil && digits(*c.number(&r)) == "":
			b.WriteString("null")
		case c.number != nil:
			b.WriteString(digits(*c.number(&r)))
		case c.name == "version":
			b.WriteString(strconv.Itoa(Version))
		default:
			b.WriteByte('{')
			for k, s := range r.Settings {
				b.WriteString([]string{"", ","}[min(k, 1)])
				quote(s.Key)
				b.WriteByte(':')
				if list := "[" + strings.ReplaceAll(s.Value, "/", ",") + "]"; s.Value == "" || !json.Valid([]byte(list)) {
					quote(s.Value)
				} else if measure.IsList(s.Key) {
					b.WriteString(list)
				} else {
					b.WriteString(s.Value)
				}
			}
			b.WriteByte('}')
		}
	}
	return append(b.Bytes(), '}'), nil
}

// UnmarshalJSON takes any of the columns, and refuses a later version.
func (r *Row) UnmarshalJSON(text []byte) error {
	var fields map[string]json.RawMessage
	if err := json.Unmarshal(text, &fields); err != nil {
		return err
	}
	*r = Blank()
	for _, c := range columns {
		var err error
		switch field := fields[c.name]; {
		case field == nil:
		case c.text != nil:
			err = json.Unmarshal(field, c.text(r))
		case c.number != nil:
			err = json.Unmarshal(field, c.number(r))
		case c.name == "version":
			err = checkVersion(string(field))
		default:
			r.Settings, err = settingsIn(field)
		}
		if err != nil {
			return fmt.Errorf("%s: %w", c.name, err)
		}
	}
	return nil
}

func checkVersion(text string) error {
	if v, err := strconv.ParseFloat(text, 64); err == nil && v > Version {
		return fmt.Errorf("the table has version %s, and this neurolab reads up to %d; upgrade it", text, Version)
	}
	return nil
}

// settingsIn keeps the keys' order, which a map would lose.
func settingsIn(object []byte) (settings measure.Settings, err error) {
	d := json.NewDecoder(bytes.NewReader(object))
	if open, _ := d.Token(); open != json.Delim('{') && open != nil {
		return nil, fmt.Errorf("%.40s is not an object", object)
	}
	for d.More() {
		key, _ := d.Token() // the whole row has been found valid
		var value json.RawMessage
		if err := d.Decode(&value); err != nil {
			return nil, err
		}
		text := strings.Join(strings.FieldsFunc(string(value), func(c rune) bool { return strings.ContainsRune("[],\" \t\r\n", c) }), "/")
		settings = append(settings, measure.Setting{Key: fmt.Sprint(key), Value: text})
	}
	return settings, nil
}
