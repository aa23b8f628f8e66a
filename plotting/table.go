package plotting

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// A Column is one column of a [Table].
type Column = spec.Column

// Texts returns a column of text.
func Texts(heading string, cells []string) Column {
	return Column{Heading: heading, Cells: cells}
}

// Numbers returns a column of numbers, each formatted as a float64 by a format
// such as "%.1f". An empty format keeps whole numbers whole and gives others
// four digits. NaN is shown as a dash. A CSV file gets every digit, whatever the format.
func Numbers[T Number](heading, format string, cells []T) Column {
	c := Column{Heading: heading, Numeric: true}
	for _, v := range cells {
		shown, exact := numberTexts(reflect.ValueOf(v))
		if format != "" && exact != "" {
			shown = fmt.Sprintf(format, float64(v))
		}
		c.Cells, c.Exact = append(c.Cells, shown), append(c.Exact, exact)
	}
	return c
}

// dash stands on the page for a missing value.
const dash = "–"

// numberTexts returns an integer or a float as a page shows it, and with all its digits.
func numberTexts(number reflect.Value) (shown, exact string) {
	switch {
	case number.CanInt():
		exact = strconv.FormatInt(number.Int(), 10)
		return exact, exact
	case number.CanUint():
		exact = strconv.FormatUint(number.Uint(), 10)
		return exact, exact
	}
	v, notation := number.Float(), byte('g')
	if math.IsNaN(v) {
		return dash, ""
	}
	shown = strconv.FormatFloat(v, 'g', 4, 64)
	if math.Abs(v) >= 1000 && math.Abs(v) < 1e15 {
		shown, notation = strconv.FormatFloat(v, 'f', 0, 64), 'f'
	}
	return shown, strings.TrimPrefix(strconv.FormatFloat(v, notation, -1, number.Type().Bits()), "+")
}

// Table sets columns of one length side by side.
func Table(columns ...Column) *Figure {
	f := &Figure{spec: spec.Figure{Table: &spec.Table{Columns: columns}}}
	if len(columns) == 0 {
		return f.failf("Table got no columns")
	}
	for _, c := range columns {
		if len(c.Cells) != len(columns[0].Cells) {
			return f.failf("column %q has %d rows, but %q has %d", c.Heading, len(c.Cells), columns[0].Heading, len(columns[0].Cells))
		}
	}
	return f
}

// Rows returns a table of text that is given row by row.
func Rows(headings []string, rows ...[]string) *Figure {
	columns := make([]Column, len(headings))
	for j, heading := range headings {
		columns[j].Heading = heading
	}
	for i, row := range rows {
		if len(row) != len(headings) {
			return New().failf("row %d has %d cells for %d headings", i, len(row), len(headings))
		}
		for j, cell := range row {
			columns[j].Cells = append(columns[j].Cells, cell)
		}
	}
	return Table(columns...)
}

// Headings returns a table with no rows yet, for [Figure.Rowf] to fill in a loop.
func Headings(headings ...string) *Figure { return Rows(headings) }

// Rowf adds a row of text to a table. The format is as for fmt.Sprintf, with | between
// the cells, as in "%s|%.1f". A | in an argument stays in its cell.
func (f *Figure) Rowf(format string, args ...any) *Figure {
	if f.spec.Table == nil {
		return f.failf("Rowf adds to a table; start one with Headings")
	}
	const border = "\x00\x1f\xff" // which is in no text, as it is not UTF-8
	row := strings.Split(fmt.Sprintf(strings.ReplaceAll(format, "|", border), args...), border)
	columns := slices.Clone(f.spec.Table.Columns) // the caller may hold these too
	if len(row) != len(columns) {
		return f.failf("the row %q has %d cells for %d headings", format, len(row), len(columns))
	}
	for j, c := range columns {
		if c.Numeric || c.Exact != nil {
			return f.failf("Rowf adds text, and column %q is not of plain text; start the table with Headings", c.Heading)
		}
		columns[j].Cells = append(slices.Clip(c.Cells), row[j])
	}
	f.spec.Table = &spec.Table{Columns: columns}
	return f
}

// Texts returns the cells of a table's column, as they are shown.
func (f *Figure) Texts(heading string) ([]string, error) {
	c, err := f.column(heading)
	return slices.Clone(c.Cells), err
}

// Numbers returns the values of a table's column, unrounded. A missing one is NaN.
func (f *Figure) Numbers(heading string) ([]float64, error) {
	c, err := f.column(heading)
	if err != nil {
		return nil, err
	}
	numbers := make([]float64, len(c.Cells))
	for i, text := range exactCells(c) {
		if text == "" {
			numbers[i] = math.NaN()
		} else if numbers[i], err = strconv.ParseFloat(text, 64); err != nil {
			return nil, fmt.Errorf("plotting: column %q has %.40q in row %d, which is not a number", heading, text, i+1)
		}
	}
	return numbers, nil
}

// exactCells returns a column's cells with no rounding, as far as that is known.
func exactCells(c Column) []string {
	if len(c.Exact) == len(c.Cells) {
		return c.Exact
	}
	return c.Cells
}

func (f *Figure) column(heading string) (Column, error) {
	s, err := f.Spec()
	if err != nil {
		return Column{}, err
	}
	if s.Table == nil {
		return Column{}, errors.New("plotting: only a table has columns, and this is a chart")
	}
	var headings []string
	var found []Column
	for _, c := range s.Table.Columns {
		if headings = append(headings, c.Heading); c.Heading == heading {
			found = append(found, c)
		}
	}
	if len(found) != 1 {
		return Column{}, fmt.Errorf("plotting: %d columns are headed %q; the headings are %.40q", len(found), heading, headings)
	}
	return found[0], nil
}
