package datasets

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/table"
	"github.com/neurolab-go/neurolab/internal/spreadsheet"
)

// A role is what a column of a text table is taken for.
type role int

const (
	signalColumn    role = iota
	auxiliaryColumn      // numbers that are not a signal
	timeColumn
	counterColumn
	wordColumn  // text, whose changes become annotations
	spareColumn // a second clock, or nothing at all
)

type column struct {
	name, unit string
	role       role
	marker     bool
}

// A layout is what the top of a table says about the rest.
type layout struct {
	columns []column
	// headings is the number of rows above the samples.
	headings int
}

var (
	timeName    = regexp.MustCompile(`(?i)^((elapsed|unix|lsl|rel(ative)?)[ _]?)?(t|times?|time[ _]?stamps?|date[ _]?(time)?|clock|elapsed|zeit|temps|tiempo|tempo|czas|tijd|s|secs?|seconds|ms|msec|millis(econds)?)([ _./:]+(in )?\(?(s|secs?|seconds|ms|msec|[uµμ]s|ns|min|h|formatted|\d+hz)\)?)?$`)
	counterName = regexp.MustCompile(`(?i)^(|#|n|i|no\.?|nr\.?|id|idx|index|row|steps?|frame|count(er)?|unnamed: 0|(sample|packet)s?([ _]?(index|number|num|no\.?|id|count(er)?|#))?)$`)
	channelName = regexp.MustCompile(`(?i)^(channel|electrode|sensor|roi|cell|neuron|unit|trial|subject)([ _]?(id|index|number|no\.?))?$`)
	unitSuffix  = regexp.MustCompile(`^(.+?)\s*(?:\[([^\[\]]*)\]|\(((?:[fpnuµμmk]?(?:V|v|A|T|S|s|Hz|m|g))|secs?|seconds|msec|min|h|°C|degC|%|a\.u\.)\))$`)
	statedRate  = regexp.MustCompile(`(?i)(?:\bsampl\w*[ _-]?(?:rate|freq\w*)|\bfs|\bs_?rate|\bsfreq|^rate)\s*(?:[(\[]hz[)\]])?\s*[=:,;\t ]\s*(\d+(?:[.,]\d+)?)\s*(k?)(?:hz|sps|$|[,;])`)
	openBCI     = regexp.MustCompile(`(?i)number of channels\s*=\s*(\d+)`)
	museSignal  = regexp.MustCompile(`(?i)^(raw_)?(tp9|af7|af8|tp10)$`)
	museExtra   = regexp.MustCompile(`(?i)aux|^(delta|theta|alpha|beta|gamma|hsi|accelerometer|gyro|ppg|optics)|headband|battery|heart`)
)

// sample returns the fields of one column, leaving out missing values.
func sample(rows []table.Row, c int) (fields []string) {
	for _, row := range rows {
		if c < len(row.Fields) && !table.Missing(row.Fields[c]) {
			fields = append(fields, row.Fields[c])
		}
	}
	return fields
}

func mostly(fields []string, is func(string) bool) bool {
	count := 0
	for _, f := range fields {
		if is(f) {
			count++
		}
	}
	return 2*count > len(fields)
}

func isValue(field string) bool {
	return table.IsNumber(field) || isClock(field) || strings.EqualFold(strings.TrimLeft(field, "+-"), "inf")
}

func isFraction(field string) bool { return table.IsNumber(field) && strings.ContainsAny(field, ".,") }

// findHeadings returns the names, and the units if they have a row of their own.
func (r *Recording) findHeadings(t *table.Reader, opt Options) (l layout) {
	// Mind Monitor fills its last column only in the rows of events.
	if top := t.Head[0].Fields; len(top) == t.Columns+1 && top[t.Columns] == "Elements" {
		t.Columns++
	}
	l.columns = make([]column, t.Columns)
	// A heading is a word above values.
	heads := func(row int) bool {
		for c, field := range t.Head[row].Fields {
			below := sample(t.Head[row+1:], c)
			if !isValue(field) && !table.Missing(field) && (len(t.Head) == 1 || mostly(below, isValue)) {
				return true
			}
		}
		return false
	}
	names := t.Head[0].Fields
	switch {
	case opt.Header == "no":
		return l
	case opt.Header == "yes" || heads(0):
		if l.headings = 1; opt.Header == "" && slices.ContainsFunc(names, isFraction) {
			r.note("line %d has both words and numbers, and was taken as the columns' names; set the header option to no if it is a sample", t.Head[0].Line)
		}
	case numbersColumns(t):
		l.headings = 1
		r.note("line %d counts the columns, and was taken as their names; set the header option to no if it is a sample", t.Head[0].Line)
	case len(t.Preamble) > 0: // as numpy.savetxt writes a header
		names = t.Split(t.Preamble[len(t.Preamble)-1])
		if len(names) != t.Columns || slices.ContainsFunc(names, isValue) || (t.Columns == 1 && strings.Contains(names[0], " ")) {
			return l
		}
	default:
		return l
	}
	for c, name := range r.alignNames(t, names) {
		if m := unitSuffix.FindStringSubmatch(name); m != nil {
			name, l.columns[c].unit = m[1], m[2]+m[3]
		}
		l.columns[c].name = spreadsheet.Unescape(name)
	}
	if l.headings == 1 && len(t.Head) > 2 && heads(1) && !slices.ContainsFunc(t.Head[1].Fields, isValue) {
		l.headings = 2
		r.note("line %d was taken as the columns' units", t.Head[1].Line)
		for c, unit := range t.Head[1].Fields[:min(len(t.Head[1].Fields), t.Columns)] {
			l.columns[c].unit = strings.Trim(unit, "()[]-")
		}
	}
	return l
}

// alignNames returns at most one name for each column. R's write.table numbers
// the rows and gives that column no heading, so its names start at the second.
func (r *Recording) alignNames(t *table.Reader, names []string) []string {
	if len(names) >= t.Columns {
		return names[:t.Columns]
	}
	over := "first"
	if len(names) == t.Columns-1 && trendOf(t, sample(t.Head[1:], 0)).counting &&
		!counterName.MatchString(names[0]) && !timeName.MatchString(unitSuffix.ReplaceAllString(names[0], "$1")) {
		over = "last"
	}
	r.note("line %d names %d of the %d columns, which were taken to be the %s ones", t.Head[0].Line, len(names), t.Columns, over)
	if over == "last" {
		return slices.Concat([]string{""}, names)
	}
	return names
}

// numbersColumns reports whether the first row is 0, 1, 2, … or 1, 2, 3, …
// above fractions, as pandas writes for columns without names.
func numbersColumns(t *table.Reader) bool {
	fields := t.Head[0].Fields
	if len(fields) > 1 && fields[0] == "" {
		fields = fields[1:]
	}
	first := slices.Index([]string{"0", "1"}, fields[0])
	for i, f := range fields {
		if first < 0 || f != strconv.Itoa(first+i) {
			return false
		}
	}
	return len(fields) > 1 && mostly(sample(t.Head[1:], t.Columns-1), isFraction) && mostly(sample(t.Head[1:], t.Columns-2), isFraction)
}

// A trend is how the numbers at the top of a column move.
type trend struct{ rising, even, counting bool }

func trendOf(t *table.Reader, fields []string) trend {
	var steps []float64
	for i := 1; i < len(fields); i++ {
		before, _ := t.Number(fields[i-1])
		now, _ := t.Number(fields[i])
		steps = append(steps, now-before)
	}
	share := func(is func(step float64) bool) float64 {
		return float64(len(steps)-len(slices.DeleteFunc(slices.Clone(steps), is))) / float64(len(steps))
	}
	if len(steps) == 0 {
		return trend{}
	}
	usual := slices.Sorted(slices.Values(steps))[len(steps)/2]
	return trend{
		rising: share(func(s float64) bool { return s >= 0 }) > 0.85 && (usual > 0 || slices.Min(steps) >= 0),
		// Times rounded to a few digits step unevenly, but never stand still.
		even:     len(steps) >= 4 && slices.Min(steps) > 0 && share(func(s float64) bool { return math.Abs(s-usual) <= 0.51*usual }) > 0.95,
		counting: len(steps) >= 2 && share(func(s float64) bool { return s == 1 }) > 0.9,
	}
}

// assignRoles decides what each column is for.
func (r *Recording) assignRoles(t *table.Reader, l *layout, opt Options) error {
	rows, timed := t.Head[l.headings:], opt.Time != ""
	chosen := slices.IndexFunc(l.columns, func(c column) bool { return strings.EqualFold(c.name, opt.Time) })
	if number, err := strconv.Atoi(opt.Time); chosen < 0 && err == nil && number < len(l.columns) {
		chosen = number
	}
	if timed && chosen < 0 && opt.Time != "none" {
		return fmt.Errorf("the time option is %q; it must be a column's name, its number from 0 to %d, or none", opt.Time, len(l.columns)-1)
	}
	isExtra := deviceColumns(t, l)
	for c := range l.columns {
		col, fields := &l.columns[c], sample(rows, c)
		col.marker = markerName.MatchString(col.name)
		// A column is only taken out of the signals if that leaves some.
		spare := len(l.columns) > 1 && opt.Time != "none"
		switch moves := trendOf(t, fields); {
		case opt.Time != "" && c == chosen:
			col.role = timeColumn
		case len(fields) == 0 && (col.name == "" || col.marker || strings.EqualFold(col.name, "elements")):
			col.role = wordColumn
		case len(fields) > 0 && !mostly(fields, isValue) && !slices.ContainsFunc(fields, isFraction):
			col.role = wordColumn
		case mostly(fields, isClock), spare && moves.rising && timeName.MatchString(col.name):
			if col.role = spareColumn; !timed {
				col.role, timed = timeColumn, true
			}
		case spare && moves.counting && counterName.MatchString(col.name) && (c == 0 || col.name != ""):
			col.role = counterColumn
		case spare && c == 0 && moves.even && col.name == "" && !timed:
			col.role, timed = timeColumn, true
		case isExtra(c) || (len(l.columns) > 1 && col.marker):
			col.role = auxiliaryColumn
		case spare && c == 0 && moves.even && !timed:
			r.note("column %q rises evenly and was kept as a channel; set the time option if it is the time", col.name)
		}
	}
	return nil
}

// refuseLongForm finds a table with a row for each channel at each time, whose
// channels would otherwise be read in turn as one fast signal.
func (l *layout) refuseLongForm(t *table.Reader) error {
	rows := t.Head[l.headings:]
	clock := slices.IndexFunc(l.columns, func(c column) bool { return c.role == timeColumn })
	for c, col := range l.columns {
		if clock < 0 || (col.role != wordColumn && !channelName.MatchString(col.name)) {
			continue
		}
		turns := 0
		for i := 1; i < len(rows); i++ {
			before, now := rows[i-1].Fields, rows[i].Fields
			if min(len(before), len(now)) > max(c, clock) && before[clock] == now[clock] && before[c] != now[c] && before[c] != "" && now[c] != "" {
				turns++
			}
		}
		if 3*turns > len(rows) {
			return rows[0].Errorf("each time has a row for each %q; reshape the table so that each has a column, as pivot does in pandas and pivot_wider in R", l.label(c))
		}
	}
	return nil
}

// deviceColumns knows which columns of an OpenBCI or a Muse export are not EEG.
func deviceColumns(t *table.Reader, l *layout) func(c int) bool {
	if preamble := strings.Join(t.Preamble, "\n"); strings.Contains(preamble, "OpenBCI") {
		if m := openBCI.FindStringSubmatch(preamble); m != nil {
			count, _ := strconv.Atoi(m[1])
			return func(c int) bool { return c == 0 || c > count }
		}
	}
	named := func(prefix string) bool {
		return slices.ContainsFunc(l.columns, func(c column) bool { return strings.HasPrefix(c.name, prefix) })
	}
	if named("EXG Channel") {
		return func(c int) bool { return !strings.HasPrefix(l.columns[c].name, "EXG Channel") }
	}
	isMuse := slices.ContainsFunc(l.columns, func(c column) bool { return museSignal.MatchString(c.name) })
	return func(c int) bool { return isMuse && museExtra.MatchString(l.columns[c].name) }
}

// preambleRate returns a rate that the comments above a table state, or 0.
func preambleRate(t *table.Reader) float64 {
	for _, line := range t.Preamble {
		if m := statedRate.FindStringSubmatch(line); m != nil {
			rate, err := t.Number(m[1])
			if m[2] != "" {
				rate *= 1000
			}
			if err == nil && rate < 1e12 {
				return rate
			}
		}
	}
	return 0
}

func (l *layout) label(c int) string { return cmp.Or(l.columns[c].name, "column "+strconv.Itoa(c)) }
