package plotting

import (
	"fmt"
	"math"
	"strconv"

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
// four digits. NaN is shown as a dash.
func Numbers[T Number](heading, format string, cells []T) Column {
	c := Column{Heading: heading, Numeric: true}
	for _, v := range values(cells) {
		text := strconv.FormatFloat(v, 'g', 4, 64)
		switch {
		case math.IsNaN(v):
			text = "–"
		case format != "":
			text = fmt.Sprintf(format, v)
		case math.Abs(v) >= 1000 && math.Abs(v) < 1e15:
			text = strconv.FormatFloat(v, 'f', 0, 64)
		}
		c.Cells = append(c.Cells, text)
	}
	return c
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
