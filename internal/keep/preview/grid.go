package preview

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

const mostRows, mostColumns = 20, 8

func (p *printer) matrix(name string, m matrix, depth int) string {
	rows, columns := m.Dims()
	return p.grid(name, rows, columns, depth, func(i, j int) reflect.Value { return addressable(reflect.ValueOf(m.At(i, j))) })
}

// columns returns the length of a list's rows, if they are lists of scalars and all as long, or else 0.
func (p *printer) columns(v reflect.Value) int {
	row := v.Type().Elem()
	if row.Kind() != reflect.Slice && row.Kind() != reflect.Array || !isScalar(row.Elem()) || row == reflect.TypeFor[[]byte]() || v.Len() == 0 || hasWay(v.Index(0)) {
		return 0
	}
	id := identify(v)
	n, known := p.widths[id]
	if !known {
		n = v.Index(0).Len()
		for i := 1; i < v.Len() && n > 0 && row.Kind() == reflect.Slice; i++ {
			if v.Index(i).Len() != n {
				n = 0
			}
		}
		p.widths[id] = n
	}
	return n
}

// A sheet is the cells of a grid or a table, under their headings and after their rows' numbers.
type sheet struct {
	rows [][]string
	// rounded is set once a number has lost digits, which columns have no room for.
	rounded bool
}

const digits = 6

func (p *printer) cell(s *sheet, v reflect.Value, depth int) string {
	text := p.show(v, depth+1)
	if v.CanFloat() && !hasWay(v) {
		short, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', digits, 64), v.Type().Bits()) // it is a number
		if size := math.Abs(short); size >= 1e6 && size < 1e16 {
			short = math.Round(v.Float()) // zeros in place of its last digits would save no room, and mislead
		}
		exact := text
		text = decimal(short, v.Type().Bits())
		s.rounded = s.rounded || text != exact
	}
	return text
}

// fill adds the chosen rows, whose cells are "…" in a gap.
func (s *sheet) fill(rows, columns []int, cell func(i, j int) string) {
	for _, i := range rows {
		row := []string{index(i)}
		for _, j := range columns {
			if i == gap || j == gap {
				row = append(row, "…")
			} else {
				row = append(row, cell(i, j))
			}
		}
		s.rows = append(s.rows, row)
	}
}

func index(i int) string {
	if i == gap {
		return "…"
	}
	return "[" + strconv.Itoa(i) + "]"
}

func (s *sheet) note() string {
	if s.rounded {
		return ", rounded"
	}
	return ""
}

// grid shows a size and the corners.
func (p *printer) grid(name string, rows, columns, depth int, at func(i, j int) reflect.Value) string {
	heading := fmt.Sprintf("%s of %d × %d", name, rows, columns)
	switch limit := p.limit(depth); {
	case rows <= 0 || columns <= 0:
		return heading
	case limit <= 2 && depth > 0:
		return heading + " […]"
	}
	for limit := min(p.limit(depth), mostColumns); ; limit -= 2 {
		s, shown := sheet{rows: [][]string{{""}}}, chosen(columns, limit)
		for _, j := range shown {
			s.rows[0] = append(s.rows[0], index(j))
		}
		s.fill(chosen(rows, min(p.limit(depth), mostRows)), shown, func(i, j int) string { return p.cell(&s, at(i, j), depth) })
		if lines := align(s.rows, func(int) bool { return false }); limit <= 2 || narrow(lines) {
			return under(heading+s.note(), lines)
		}
	}
}

func narrow(lines []string) bool {
	return !slices.ContainsFunc(lines, func(line string) bool { return width(line) > tableWidth })
}

// table shows a list of structs with a row for each, if each field is short.
func (p *printer) table(v reflect.Value, depth int) (string, bool) {
	t := v.Type().Elem()
	if t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct || v.Len() < 2 || p.limit(depth) == 0 {
		return "", false
	}
	fields, hidden := fieldsOf(t)
	rows := chosen(v.Len(), min(p.limit(depth), 2*mostRows))
	if len(fields) == 0 || len(fields) > p.fields || slices.ContainsFunc(rows, func(i int) bool {
		return i != gap && (!reflect.Indirect(v.Index(i)).IsValid() || hasWay(v.Index(i)))
	}) {
		return "", false
	}
	s, fits := sheet{rows: [][]string{{""}}}, true
	for _, f := range fields {
		s.rows[0] = append(s.rows[0], f.Name)
	}
	s.fill(rows, chosen(len(fields), len(fields)), func(i, j int) (text string) {
		if fits {
			text = p.cell(&s, field(reflect.Indirect(v.Index(i)), fields[j]), depth)
			fits = !strings.Contains(text, "\n")
		}
		return text
	})
	lines := align(s.rows, func(j int) bool {
		return j > 0 && (!isScalar(fields[j-1].Type) || fields[j-1].Type.Kind() == reflect.String)
	})
	heading := sized(v) + s.note()
	if hidden > 0 {
		heading += ", without " + counted(hidden, "unexported field")
	}
	return under(heading, lines), fits && narrow(lines)
}
