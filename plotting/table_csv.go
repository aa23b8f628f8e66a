package plotting

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/neurolab-go/neurolab/datasets/table"
	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/internal/spreadsheet"
	"github.com/neurolab-go/neurolab/plotting/spec"
)

// delimited returns a table as a CSV or TSV file.
func delimited(t *spec.Table, separator byte) ([]byte, error) {
	rows := make([][]string, t.Rows()+1)
	for _, c := range t.Columns {
		for i, text := range slices.Concat([]string{c.Heading}, exactCells(c)) {
			if !utf8.ValidString(text) {
				return nil, fmt.Errorf("plotting: column %q has %.40q, which is not UTF-8 text; mend it with strings.ToValidUTF8", c.Heading, text)
			}
			if i == 0 || !c.Numeric || !isPlainNumber(text) {
				text = spreadsheet.Escape(text)
			}
			rows[i] = append(rows[i], text)
		}
	}
	return spreadsheet.Join(rows, separator), nil
}

// isPlainNumber reports whether any program would read a text as the number that it is.
func isPlainNumber(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && (strings.Trim(text, "0123456789.eE+-") == "" && text[0] != '+' || text == "Inf" || text == "-Inf")
}

// CSVOptions overrule what [ReadCSV] would detect.
type CSVOptions struct {
	table.Options
	// Header is "yes" or "no": whether the first row has the headings.
	Header string
	// Text lists the headings of columns that are text, however much they look like numbers.
	Text []string
}

// MaxCSV is the size in bytes of the largest file that [ReadCSV] reads.
const MaxCSV = 256 << 20

// ReadCSV returns a text file as a table. It detects the encoding, separator
// and decimal mark, and which columns are numbers. Each guess that could change
// a result, and anything left out, is noted under the table. A file that
// [Figure.Save] wrote gives its text back exactly.
//
// [Figure.Numbers] and [Figure.Texts] return a column. A recording is better read with package datasets.
func ReadCSV(path string) (*Figure, error) { return ReadCSVWith(path, CSVOptions{}) }

// ReadCSVWith is [ReadCSV] for a file that needs options.
func ReadCSVWith(path string, opt CSVOptions) (*Figure, error) {
	s, err := access.Carry(access.Read{Path: path, Call: "plotting.ReadCSV", Arguments: []any{opt}},
		func() (spec.Figure, error) { return readCSV(path, opt) },
		func(s spec.Figure) (spec.Figure, string) {
			return s, fmt.Sprintf("the whole table, %d rows by %d columns", s.Table.Rows(), len(s.Table.Columns))
		})
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &Figure{spec: s}, nil
}

func readCSV(path string, opt CSVOptions) (spec.Figure, error) {
	if !slices.Contains([]string{"", "yes", "no"}, opt.Header) {
		return spec.Figure{}, fmt.Errorf(`the header option is %q; it must be "yes" or "no"`, opt.Header)
	}
	file, err := readFile(path)
	if err != nil {
		return spec.Figure{}, cmp.Or(errors.Unwrap(err), err)
	}
	g, err := newGrid(file, opt)
	if err != nil {
		return spec.Figure{}, err
	}
	t := &spec.Table{}
	for j, heading := range g.headings {
		c, err := g.column(j, slices.Contains(opt.Text, spreadsheet.Unescape(heading)))
		if err != nil {
			return spec.Figure{}, err
		}
		t.Columns = append(t.Columns, c)
	}
	for _, heading := range opt.Text {
		if !slices.ContainsFunc(t.Columns, func(c Column) bool { return c.Heading == heading }) {
			return spec.Figure{}, fmt.Errorf("the text option names %q, but the headings are %.40q", heading, g.headings)
		}
	}
	if g.unescaped > 0 {
		g.note("cells read without the apostrophe that guards them in a spreadsheet: %d", g.unescaped)
	}
	return spec.Figure{Table: t, Notes: g.notes}, nil
}

func readFile(path string) ([]byte, error) {
	access.File(path)
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	file, err := io.ReadAll(io.LimitReader(f, MaxCSV+1))
	if err == nil && len(file) > MaxCSV {
		err = fmt.Errorf("the file is over the limit of %d MiB for a table; datasets.Open reads a window of a recording of any length", MaxCSV>>20)
	}
	return file, cmp.Or(err, f.Close())
}
