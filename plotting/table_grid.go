package plotting

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/datasets/table"
	"github.com/neurolab-go/neurolab/internal/spreadsheet"
)

// A grid is a file's fields, before it is known which are numbers.
type grid struct {
	headings []string
	rows     []table.Row
	// number reads a field with the file's decimal mark.
	number    func(field string) (float64, error)
	notes     []string
	unescaped int
}

func (g *grid) note(format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	g.notes = append(g.notes, strings.ToUpper(text[:1])+text[1:]+".")
}

func (g *grid) noted(words string) bool {
	return slices.ContainsFunc(g.notes, func(note string) bool { return strings.Contains(strings.ToLower(note), words) })
}

func newGrid(file []byte, opt CSVOptions) (*grid, error) {
	// Detection trims fields and passes over blank rows, so it would not give back all that Save wrote.
	if opt.Options == (table.Options{}) && opt.Header != "no" {
		if rows := spreadsheet.Split(file); rows != nil {
			return exactGrid(rows), nil
		}
	}
	r, err := table.NewReader(bytes.NewReader(file), opt.Options)
	if err != nil {
		return nil, err
	}
	g := &grid{}
	if opt.Separator == 0 && isCommaSeparated(file, r) {
		g.note("commas alone were taken to part the columns, and each %q as text; set the separator option if that is wrong", r.Separator)
		opt.Separator = ','
		if r, err = table.NewReader(bytes.NewReader(file), opt.Options); err != nil {
			return nil, err
		}
	}
	g.number = r.Number
	if g.rows, err = r.All(); err != nil {
		return nil, err
	}
	for _, row := range g.rows {
		if err := r.CheckWidth(row); err != nil {
			return nil, err
		}
	}
	for _, note := range r.Notes() {
		g.note("%s", note)
	}
	// The reader tells of a title, but not of comments above the table.
	if len(r.Preamble) > 1 || len(r.Preamble) == 1 && !g.noted("as a title") {
		g.note("lines above the table, left out as titles or comments: %d, the first being %.40q", len(r.Preamble), r.Preamble[0])
	}
	if g.noted("comment") {
		g.note("the option NoComments reads a line that starts with #, %% or // as a row")
	}
	if r.Separator == ' ' && opt.Separator == 0 {
		g.note("spaces were taken to part the columns; set the separator option if they do not")
	}
	g.noteBlankRows()
	g.takeHeadings(opt.Header)
	return g, nil
}

// isCommaSeparated reports whether the separator that was detected is only part of
// the text: the headings lack it, and commas give every row as many fields as them.
// Detection is made for tables of numbers, and goes by the rows.
func isCommaSeparated(file []byte, r *table.Reader) bool {
	if r.Separator == 0 || r.Separator == ',' {
		return false
	}
	rows, err := csv.NewReader(bytes.NewReader(bytes.TrimPrefix(file, []byte("\ufeff")))).ReadAll()
	if err != nil || len(rows) == 0 || strings.ContainsRune(strings.Join(rows[0], ""), r.Separator) {
		return false
	}
	// A single column could also be a title over rows with spaces between their numbers.
	hasNumber := func(row table.Row) bool { return slices.ContainsFunc(row.Fields, table.IsNumber) }
	return len(rows[0]) > 1 || r.Separator == ' ' && !slices.ContainsFunc(r.Head, hasNumber)
}

func exactGrid(rows [][]string) *grid {
	g := &grid{headings: rows[0], number: new(table.Reader).Number}
	line := 1
	for i, fields := range rows {
		if i > 0 {
			g.rows = append(g.rows, table.Row{Line: line, Fields: fields})
		}
		line += linesOf(fields)
	}
	return g
}

func linesOf(fields []string) int { return 1 + strings.Count(strings.Join(fields, ""), "\n") }

// noteBlankRows tells of them because in a single column they may be missing values.
func (g *grid) noteBlankRows() {
	first, count := 0, 0
	for i, row := range g.rows[1:] {
		if next := g.rows[i].Line + linesOf(g.rows[i].Fields); row.Line > next {
			first, count = cmp.Or(first, next), count+row.Line-next
		}
	}
	if count > 0 {
		g.note("lines among the rows that hold no values were left out: %d, the first being line %d", count, first)
	}
}

// takeHeadings takes the first row for them, unless it has a number wherever the second has one.
func (g *grid) takeHeadings(header string) {
	first, second := g.rows[0], g.rows[min(1, len(g.rows)-1)]
	numbers, names := 0, 0
	for j, field := range first.Fields {
		if table.IsNumber(field) {
			numbers++
		} else if !table.Missing(field) && table.IsNumber(second.Fields[j]) {
			names++
		}
	}
	switch {
	case header == "" && numbers > 0 && names == 0:
		g.note(`line %d has numbers, so it was read as a row; set the header option to "yes" if it has the headings`, first.Line)
		header = "no"
	case header == "" && numbers > 0:
		g.note(`line %d was read as the headings, though it has numbers; set the header option to "no" if it is a row`, first.Line)
	}
	if header != "no" {
		g.headings, g.rows = first.Fields, g.rows[1:]
		return
	}
	for j := range first.Fields {
		g.headings = append(g.headings, fmt.Sprint("column ", j+1))
	}
}

// column shows each cell as the file has it. It is of numbers if all that are not missing are.
func (g *grid) column(j int, asText bool) (Column, error) {
	unescape := func(field string) string {
		text := spreadsheet.Unescape(field)
		if text != field {
			g.unescaped++
		}
		return text
	}
	c := Column{Heading: unescape(g.headings[j])}
	var numbers, marks, words []int
	for i, row := range g.rows {
		field := row.Fields[j]
		switch c.Cells = append(c.Cells, unescape(field)); {
		case field == "":
		case table.Missing(field):
			marks = append(marks, i)
		case isInfinity(field), table.IsNumber(field) && !isCode(field) && field == c.Cells[i]:
			numbers = append(numbers, i)
		default:
			words = append(words, i)
		}
	}
	if asText || len(numbers) <= len(words) {
		return c, nil
	}
	if words != nil {
		g.note("column %q was read as text, since line %d has %.40q", c.Heading, g.rows[words[0]].Line, c.Cells[words[0]])
		return c, nil
	}
	c.Numeric, c.Exact = true, make([]string, len(c.Cells))
	for _, i := range numbers {
		v, err := g.number(c.Cells[i])
		if err == nil && math.IsInf(v, 0) && !isInfinity(c.Cells[i]) {
			err = fmt.Errorf("%.40q is too large a number", c.Cells[i])
		}
		if err != nil {
			return c, g.rows[i].Errorf("%w, or list %q in the text option", err, c.Heading)
		}
		// The file's own digits are kept where they can be: a float64 does not hold every whole number.
		if same, _ := strconv.ParseFloat(c.Cells[i], 64); isPlainNumber(c.Cells[i]) && same == v {
			c.Exact[i] = c.Cells[i]
		} else {
			c.Exact[i] = Numbers("", "", []float64{v}).Exact[0]
			if strings.ContainsAny(c.Cells[i], ",.") && !g.noted("were read as numbers") {
				g.note("cells such as %.40q were read as numbers such as %s; set the decimal option if that is wrong", c.Cells[i], c.Exact[i])
			}
		}
	}
	if marks != nil {
		g.note("cells of column %q that were read as missing, such as %q: %d", c.Heading, c.Cells[marks[0]], len(marks))
	}
	return c, nil
}

func isInfinity(field string) bool {
	v, err := strconv.ParseFloat(field, 64)
	return err == nil && math.IsInf(v, 0)
}

// isCode reports whether a field is like 007, whose zeros a number would lose.
func isCode(field string) bool {
	return len(field) > 1 && field[0] == '0' && field[1] >= '0' && field[1] <= '9'
}
