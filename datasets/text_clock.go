package datasets

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/neurolab-go/neurolab/datasets/table"
)

// clockText matches [date] [h:]m:s[.fraction] [am|pm] [zone].
var clockText = regexp.MustCompile(`(?i)^(?:(.*?\d),?[ T_]+)?(\d+):(\d\d)(?::(\d\d))?([.,]\d+|:\d{3})? ?([ap]m)? ?(z|utc|[+-]\d\d:?\d\d)?$`)

func isClock(field string) bool { return strings.Contains(field, ":") && clockText.MatchString(field) }

var dateLayouts = []string{"2006-1-2", "2006/1/2", "2006.1.2", "20060102", "2.1.2006", "2 Jan 2006", "2-Jan-2006", "2-Jan-06", "Jan 2, 2006", "2 January 2006", "January 2, 2006"}

const day = 24 * 60 * 60

// A clock reads a column of times, and finds the rate and the gaps in one pass.
type clock struct {
	name string
	// unit is in seconds, and 0 while it is not known.
	unit        float64
	first, last float64
	rows        int
	// date is the last one seen, and midnight its start in seconds.
	date     string
	midnight float64
	wallTime bool

	// The first steps set the limit above which a step is a gap.
	early             []step
	limit             float64
	gaps              []step
	shortest, longest float64 // of the other steps
	fit               lineFit
}

// A lineFit is the least-squares slope of time against row, with a new
// intercept after each gap. It averages away a clock's jitter.
type lineFit struct {
	// Within the present stretch: the steps so far, the time, and its mean.
	steps, now, mean     float64
	covariance, variance float64
}

func (f *lineFit) add(step float64) {
	f.steps, f.now = f.steps+1, f.now+step
	weight := f.steps / 2 // Welford's update, for rows that count 0, 1, 2, …
	f.covariance += weight * (f.now - f.mean)
	f.variance += weight * (f.steps + 1) / 2
	f.mean += (f.now - f.mean) / (f.steps + 1)
}

// A step is the time from the row before to this one.
type step struct {
	row, line int
	size      float64
}

const (
	earlySteps = 4096
	maxGaps    = 100_000
)

var timeUnits = map[string]float64{
	"s": 1, "sec": 1, "secs": 1, "seconds": 1, "ms": 1e-3, "msec": 1e-3, "millis": 1e-3, "milliseconds": 1e-3,
	"us": 1e-6, "µs": 1e-6, "μs": 1e-6, "ns": 1e-9, "min": 60, "h": 3600, "days": day,
}

func newClock(col column, label, unit string) *clock {
	name := strings.ToLower(strings.TrimRight(col.name, ")"))
	suffix := name[strings.LastIndexAny(name, " _./:(")+1:]
	return &clock{name: label, unit: cmp.Or(timeUnits[unit], timeUnits[strings.ToLower(col.unit)], timeUnits[suffix]), shortest: math.Inf(1)}
}

// read returns the time in a field.
func (c *clock) read(t *table.Reader, field string) (float64, error) {
	if !isClock(field) {
		now, err := t.Number(field)
		if err != nil || !(math.Abs(now) < 1e30) || c.wallTime {
			return 0, fmt.Errorf("%.40q in %q is not a time like those above it; mend it, or set the time option to none", field, c.name)
		}
		return now, nil
	}
	m := clockText.FindStringSubmatch(field)
	number := func(text string) float64 { v, _ := strconv.ParseFloat(text, 64); return v }
	hours, minutes, seconds := number(m[2]), number(m[3]), number(m[4])
	if m[4] == "" && m[1] == "" && m[6] == "" { // 12:34.5 is minutes and seconds
		hours, minutes, seconds = 0, hours, minutes
	}
	if m[5] != "" {
		seconds += number("." + m[5][1:])
	}
	if m[6] != "" {
		hours = math.Mod(hours, 12) + 12*float64(strings.Count(strings.ToLower(m[6]), "p"))
	}
	if zone := strings.ReplaceAll(m[7], ":", ""); len(zone) == 5 {
		hours, minutes = hours-number(zone[:3]), minutes-number(zone[:1]+zone[3:])
	}
	c.unit, c.wallTime = 1, true
	return c.onDate(m[1], 3600*hours+60*minutes+seconds)
}

// onDate adds the days since the first row to a time of day.
func (c *clock) onDate(date string, now float64) (float64, error) {
	turned := c.rows > 0 && c.midnight+now < c.last-day/2
	if c.rows > 0 && date != c.date {
		from, to := parseDate(c.date), parseDate(date)
		if !from.IsZero() && !to.IsZero() {
			c.midnight, turned = c.midnight+to.Sub(from).Seconds(), false
		} else if !turned {
			return 0, fmt.Errorf("the date changes from %q to %q, which can be read in two ways; write dates as 2024-01-31, or set the time option to none", c.date, date)
		}
	}
	if c.date = date; turned {
		c.midnight += day
	}
	return c.midnight + now, nil
}

func parseDate(text string) time.Time {
	for _, layout := range dateLayouts {
		if date, err := time.Parse(layout, text); err == nil {
			return date
		}
	}
	return time.Time{}
}

func (c *clock) tick(now float64, line int) error {
	s := step{c.rows, line, now - c.last}
	c.last = now
	switch c.rows++; {
	case c.rows == 1:
		c.first = now
	case c.limit > 0:
		return c.judge(s)
	default:
		if c.early = append(c.early, s); len(c.early) == earlySteps {
			return c.calibrate()
		}
	}
	return nil
}

// calibrate sets the limit. A steady clock shows one lost sample. A clock that
// stamps samples in bursts, as wireless headsets do, shows only longer losses.
func (c *clock) calibrate() error {
	sizes := make([]float64, len(c.early))
	for i, s := range c.early {
		sizes[i] = s.size
	}
	slices.Sort(sizes)
	c.limit = math.Inf(1)
	if moving := slices.IndexFunc(sizes, func(s float64) bool { return s > 0 }); moving >= 0 {
		usual, high := stat.Quantile(0.5, stat.Empirical, sizes, nil), sizes[(len(sizes)-1)*98/100]
		if c.limit = 1.6 * usual; moving > 0 || high > c.limit {
			c.limit = max(8*high, 2.5*sizes[moving])
		}
	}
	for _, s := range c.early {
		if err := c.judge(s); err != nil {
			return err
		}
	}
	c.early = nil
	return nil
}

func (c *clock) judge(s step) error {
	switch {
	case s.size < -c.limit:
		return fmt.Errorf("line %d: the time in %q goes back by %.6g; split the file there, or set the time option to none", s.line, c.name, -s.size)
	case s.size <= c.limit:
		c.shortest, c.longest = min(c.shortest, s.size), max(c.longest, s.size)
		c.fit.add(s.size)
	case len(c.gaps) == maxGaps:
		return fmt.Errorf("line %d: the time in %q has jumped over %d times; resample the data evenly, or set the time option to none", s.line, c.name, maxGaps)
	default:
		c.gaps = append(c.gaps, s)
		c.fit.steps, c.fit.now, c.fit.mean = 0, 0, 0
	}
	return nil
}

// interval returns the time between samples, in the column's own unit.
func (c *clock) interval() float64 { return c.fit.covariance / c.fit.variance }

// rate returns the samples per second, or 0 where the column does not settle it.
func (c *clock) rate(r *Recording) float64 {
	interval := c.interval()
	if !(interval > 1e-30) {
		r.note("the time in %q does not advance, so it gives no rate", c.name)
		return 0
	}
	// Unix times of 2001 to 2096 show their unit by their size.
	for _, unit := range []float64{1, 1e-3, 1e-6, 1e-9} {
		if c.unit == 0 && c.first*unit > 1e9 && c.first*unit < 4e9 {
			c.unit = unit
		}
	}
	switch {
	case c.unit == 0 && interval >= 1:
		r.note("%q steps by %.6g and states no unit, so time is counted in steps; set the time-unit or the rate option", c.name, interval)
		return 0
	case c.unit == 0:
		c.unit = 1
		r.note("%q states no unit and was read as seconds; set the time-unit option if it is not", c.name)
	}
	return rounded(1/(interval*c.unit), 7)
}
