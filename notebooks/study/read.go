package study

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strings"
	"unique"

	"github.com/neurolab-go/neurolab/datasets/table"
	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/internal/spreadsheet"
	"github.com/neurolab-go/neurolab/neuro/analysis/measure"
)

// A Table is a study's rows.
type Table struct {
	Rows []Row
	// Notes say what was guessed in reading it.
	Notes []string
}

// Read reads a table as CSV or JSON, also after a spreadsheet has saved it. It needs the
// columns measure and value, and file or subject. It passes over columns of your own.
func Read(path string) (t Table, err error) {
	access.File(path)
	f, err := os.Open(path)
	if err != nil {
		return t, err
	}
	r := bufio.NewReader(f)
	top, _ := r.Peek(64) // a short file is read to its end below
	if start := bytes.TrimLeft(top, "\ufeff \t\r\n"); bytes.HasPrefix(start, []byte("[")) {
		_, _ = r.Discard(len(top) - len(start))
		err = t.readJSON(r)
	} else {
		err = t.readText(r, bytes.HasPrefix(start, []byte(Opening)))
	}
	if err == nil && len(t.Rows) == 0 {
		err = errors.New("the table has no rows")
	}
	if err = cmp.Or(err, f.Close()); err != nil {
		return Table{}, fmt.Errorf("%s: %w", path, err)
	}
	t.spellChannelsAlike()
	return t, nil
}

// spellChannelsAlike joins names such as C3 and c3, unless one file has both.
func (t *Table) spellChannelsAlike() {
	first, inFile, apart := map[string]string{}, map[[2]string]string{}, map[string]bool{}
	for i := range t.Rows {
		r := &t.Rows[i]
		key := strings.ToLower(r.Channel)
		first[key], apart[key] = cmp.Or(first[key], r.Channel), apart[key] || cmp.Or(inFile[[2]string{r.File, key}], r.Channel) != r.Channel
		inFile[[2]string{r.File, key}] = r.Channel
	}
	for i := range t.Rows {
		r := &t.Rows[i]
		if key := strings.ToLower(r.Channel); r.Channel != first[key] && !apart[key] {
			if note := fmt.Sprintf("the channel %s was taken for %s", r.Channel, first[key]); !slices.Contains(t.Notes, note) {
				t.Notes = append(t.Notes, note)
			}
			r.Channel = first[key]
		}
	}
}

// add shares each text among the rows, of which there may be millions.
func (t *Table) add(r Row) error {
	if r.Subject = cmp.Or(r.Subject, r.File); r.Subject == "" {
		return errors.New("it names no file and no subject")
	}
	if math.IsInf(r.Value, 0) || r.Measure == "" && !math.IsNaN(r.Value) {
		return fmt.Errorf("its value of %g is infinite, or is of no measure, as in a row of totals; remove it", r.Value)
	}
	for _, c := range columns {
		if c.text != nil {
			*c.text(&r) = unique.Make(*c.text(&r)).Value()
		}
	}
	t.Rows = append(t.Rows, r)
	return nil
}

func (t *Table) readJSON(from *bufio.Reader) error {
	d := json.NewDecoder(from)
	_, err := d.Token()
	for err == nil && d.More() {
		var r Row
		if err = d.Decode(&r); err == nil {
			err = t.add(r)
		}
	}
	if err == nil {
		_, err = d.Token()
	}
	if err != nil {
		return fmt.Errorf("row %d: %w", len(t.Rows)+1, err)
	}
	return nil
}

// readText guesses the layout, unless the file opens as our own do.
func (t *Table) readText(from *bufio.Reader, ours bool) error {
	options := table.Options{NoComments: true}
	if ours {
		options.Separator, options.Decimal = ',', '.'
	}
	reader, err := table.NewReader(from, options)
	if err != nil {
		return err
	}
	var places []int
	for row, err := range reader.Rows() {
		if err = cmp.Or(err, reader.CheckWidth(row)); err != nil {
			return err
		}
		if places != nil {
			r, err := fromFields(reader, row.Fields, places)
			if err = cmp.Or(err, t.add(r)); err != nil {
				return row.Errorf("%v", err)
			}
			continue
		}
		place := func(name string) int {
			return slices.IndexFunc(row.Fields, func(heading string) bool { return strings.EqualFold(heading, name) })
		}
		if place("measure") < 0 || place("value") < 0 || max(place("file"), place("subject")) < 0 {
			return row.Errorf("the headings must include measure, value, and file or subject; neurolab measure makes such a table from recordings")
		}
		for _, c := range columns {
			places = append(places, place(c.name))
		}
	}
	t.Notes = reader.Notes()
	return nil
}

func fromFields(reader *table.Reader, fields []string, places []int) (Row, error) {
	r := Blank()
	for i, c := range columns {
		if places[i] < 0 {
			continue
		}
		var err error
		switch field := spreadsheet.Unescape(fields[places[i]]); {
		case c.text != nil:
			*c.text(&r) = field
		case c.number != nil:
			*c.number(&r), err = reader.Number(field)
		case c.name == "version":
			err = checkVersion(field)
		case field != "":
			for pair := range strings.SplitSeq(field, ",") {
				key, value, _ := strings.Cut(pair, "=")
				r.Settings = append(r.Settings, measure.Setting{Key: key, Value: value})
			}
		}
		if err != nil {
			return r, fmt.Errorf("%s: %w", c.name, err)
		}
	}
	return r, nil
}
