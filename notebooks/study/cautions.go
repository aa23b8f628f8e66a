package study

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/neuro/analysis/estimate"
	"github.com/neurolab-go/neurolab/neuro/sweep"
)

// An aspect of how a row was measured moves a measure by itself.
type aspect struct {
	doubt, remedy string
	of            func(*Row) float64
}

var aspects = []aspect{
	{"the sampling rates differ", "Most measures count in samples, so the rate alone moves them. Compare recordings of one rate, " +
		"or bring them to one before you measure; band_power, in a band that all hold, does not depend on it.", func(r *Row) float64 { return r.Rate }},
	{"the windows' lengths differ", "Many measures move with the length of a window. Give them all one, with --window.", func(r *Row) float64 { return r.Duration }},
	{"the delays differ", "A delay that follows the data makes it another measure in each level. Set one, as in --measure rqa_det:delay=4.", func(r *Row) (delay float64) {
		_, _ = fmt.Sscan(r.Settings.Get("delay"), &delay) // a measure with none has 0
		return delay
	}},
}

// values returns the aspect of each row at a level.
func (a aspect) values(t Table, f Factor, level string) (values []float64) {
	for i := range t.Rows {
		if t.Rows[i].Level(f) == level {
			values = append(values, a.of(&t.Rows[i]))
		}
	}
	return values
}

// unlike names the ways in which two levels were not measured alike.
func (t Table) unlike(c Contrast) (doubts []string) {
	for _, aspect := range aspects {
		if a, b := estimate.Mean(aspect.values(t, c.Factor, c.A)).Value, estimate.Mean(aspect.values(t, c.Factor, c.B)).Value; max(a, b) > 1.1*min(a, b) {
			doubts = append(doubts, aspect.doubt)
		}
	}
	return doubts
}

// confounded reports whether the levels were not measured alike.
func (c Contrast) confounded() bool {
	return slices.ContainsFunc(aspects, func(a aspect) bool { return slices.Contains(c.Doubts, a.doubt) })
}

// Cautions says what, in the way that this table was made, may lie behind the contrasts that differ, and what to do about it.
func (t Table) Cautions(all []Contrast) []string {
	t, cautions := t.Known(), map[string]string{}
	unfiltered := slices.ContainsFunc(t.Rows, func(r Row) bool { return r.Band == "" && r.Rate > 0 })
	for _, c := range all {
		if !c.Differs() {
			continue
		}
		if unfiltered {
			cautions["filter"] = "The recordings were not filtered, so drift, muscle or mains hum in one level can make a difference by itself. " +
				"For EEG, see whether it holds with --band 1-40."
		}
		for _, a := range aspects {
			if key := c.A + "\x00" + c.B + "\x00" + a.doubt; slices.Contains(c.Doubts, a.doubt) && cautions[key] == "" {
				part := Table{Rows: sweep.Where(t.Rows, func(r Row) bool { return r.Level(Measure) == c.Measure && r.Channel == c.Channel })}
				cautions[key] = fmt.Sprintf("Between %s and %s, %s: %s against %s. %s", c.A, c.B, a.doubt,
					extent(a.values(part, c.Factor, c.A)), extent(a.values(part, c.Factor, c.B)), a.remedy)
			}
		}
	}
	return slices.Sorted(maps.Values(cautions))
}

// extent gives the least and the greatest of some values.
func extent(values []float64) string {
	if values = slices.DeleteFunc(values, math.IsNaN); len(values) == 0 {
		return "none"
	}
	return strings.Join(slices.Compact([]string{fmt.Sprintf("%.5g", slices.Min(values)), fmt.Sprintf("%.5g", slices.Max(values))}), " to ")
}
