package study

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// A Factor is a column that sorts rows into kinds.
type Factor string

// The factors. Measure has the variant after a colon, if there is one.
const (
	File       Factor = "file"
	Subject    Factor = "subject"
	Group      Factor = "group"
	Condition  Factor = "condition"
	Channel    Factor = "channel"
	Annotation Factor = "annotation"
	Measure    Factor = "measure"
)

// Level returns what the row has for a factor.
func (r *Row) Level(f Factor) string {
	if f == Measure && r.Variant != "" {
		return r.Measure + ":" + r.Variant
	}
	for _, c := range columns {
		if c.name == string(f) && c.text != nil {
			return *c.text(r)
		}
	}
	return ""
}

// Levels lists a factor's values in the order in which they first occur, without the empty one.
func (t Table) Levels(f Factor) (levels []string) {
	seen := map[string]bool{"": true}
	for i := range t.Rows {
		if level := t.Rows[i].Level(f); !seen[level] {
			seen[level], levels = true, append(levels, level)
		}
	}
	return levels
}

// Where returns the rows that have this level. For "" it returns them all. It fails if there is none.
func (t Table) Where(f Factor, level string) (Table, error) {
	if level == "" {
		return t, nil
	}
	part := Table{Notes: t.Notes}
	for i := range t.Rows {
		if t.Rows[i].Level(f) == level {
			part.Rows = append(part.Rows, t.Rows[i])
		}
	}
	if part.Rows == nil {
		levels := t.Levels(f)
		return part, fmt.Errorf("no row has the %s %q; there are %d, such as %q", f, level, len(levels), levels[:min(len(levels), 12)])
	}
	return part, nil
}

// Label names the measure of the first row, with its unit.
func (t Table) Label() string {
	i := slices.IndexFunc(t.Rows, func(r Row) bool { return r.Measure != "" })
	if i < 0 {
		return ""
	}
	if r := t.Rows[i]; r.Unit != "" {
		return fmt.Sprintf("%s (%s)", r.Level(Measure), r.Unit)
	}
	return t.Rows[i].Level(Measure)
}

// Known returns the rows that have a value.
func (t Table) Known() (known Table) {
	for i := range t.Rows {
		if !math.IsNaN(t.Rows[i].Value) {
			known.Rows = append(known.Rows, t.Rows[i])
		}
	}
	return known
}

// Windows returns each subject's values, for one measure and one channel.
func (t Table) Windows() [][]float64 {
	values := map[string][]float64{}
	for _, r := range t.Known().Rows {
		values[r.Subject] = append(values[r.Subject], r.Value)
	}
	return sweep.Column(slices.Sorted(maps.Keys(values)), func(name string) []float64 { return values[name] })
}
