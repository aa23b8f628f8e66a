package plotting

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/neurolab-go/neurolab/plotting/spec"
)

// A table of over mostRows rows is shown as usualRows of them, unless it has a Limit.
const (
	mostRows, usualRows = 100, 20
	mostColumns         = 40
	mostCharacters      = 1000
)

// Limit sets the most rows of a table that Show shows: its first and its last.
// Without it, a table of up to 100 rows is shown whole, and a longer one as 20.
// Save always writes them all.
func (f *Figure) Limit(rows int) *Figure {
	switch {
	case f.spec.Table == nil:
		return f.failf("Limit is for a table, and this is a chart")
	case rows < 2:
		return f.failf("the limit is %d rows; it must be 2 or more", rows)
	}
	f.limit = rows
	return f
}

// abridged returns a figure whose table fits a page, with notes on what it leaves out.
func abridged(f spec.Figure, limit int) spec.Figure {
	if f.Table == nil {
		return f
	}
	rows, width := f.Table.Rows(), len(f.Table.Columns)
	if limit == 0 {
		if limit = mostRows; rows > mostRows {
			limit = usualRows
		}
	}
	columns := ends(f.Table.Columns, mostColumns, Column{Heading: "…", Cells: slices.Repeat([]string{"…"}, rows)})
	long := 0
	cut := func(text string) string {
		if utf8.RuneCountInString(text) <= mostCharacters {
			return text
		}
		long++
		return fmt.Sprintf("%.*s…", mostCharacters, text)
	}
	for j, c := range columns {
		columns[j] = Column{Heading: cut(c.Heading), Cells: ends(c.Cells, limit, "⋮"), Numeric: c.Numeric}
		for i, text := range columns[j].Cells {
			columns[j].Cells[i] = cut(text)
		}
	}
	var notes []string
	if rows > limit {
		notes = append(notes, leftOut("rows", rows, limit)+" Limit(n) shows more.")
	}
	if width > mostColumns {
		notes = append(notes, leftOut("columns", width, mostColumns))
	}
	if long > 0 {
		notes = append(notes, fmt.Sprintf("Cells cut short at %d characters: %d.", mostCharacters, long))
	}
	if notes != nil {
		f.Notes = slices.Concat([]string{strings.Join(notes, " ") + " Save writes the whole table."}, f.Notes)
	}
	f.Table = &spec.Table{Columns: columns}
	return f
}

// ends returns a copy of a list with at most n of its items, and a mark in place of the middle ones.
func ends[T any](all []T, n int, mark T) []T {
	if len(all) <= n {
		return slices.Clone(all)
	}
	return slices.Concat(all[:n-n/2], []T{mark}, all[len(all)-n/2:])
}

func leftOut(what string, all, shown int) string {
	return fmt.Sprintf("Of %d %s, the first %d and the last %d are shown, and %d left out.", all, what, shown-shown/2, shown/2, all-shown)
}
