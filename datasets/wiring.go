package datasets

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"

	"github.com/neurolab-go/neurolab/datasets/table"
	"github.com/neurolab-go/neurolab/internal/access"
	"github.com/neurolab-go/neurolab/neuro/analysis/topology"
)

// WiringOptions choose what is read from a wiring diagram, and overrule what
// would be detected. docs/wiring.md has the rules.
type WiringOptions struct {
	// Only keeps the rows of an edge list whose type is this, in any case.
	Only string
	// Layout is "edges" or "matrix".
	Layout string
	// Header is "yes" or "no": whether the first row names the columns.
	Header string
	// Transpose reverses every connection. A matrix is otherwise read from row to column.
	Transpose bool
	Table     table.Options
}

// A WiringFile is a wiring diagram, with what was guessed or set aside in reading it.
type WiringFile struct {
	topology.Wiring
	Notes []string
}

// OpenWiring reads the file at path: see [ReadWiring].
func OpenWiring(path string, opt WiringOptions) (WiringFile, error) {
	return access.Carry(access.Read{Path: path, Call: "datasets.OpenWiring", Arguments: []any{opt}},
		func() (WiringFile, error) { return openWiring(path, opt) },
		func(f WiringFile) (WiringFile, string) { return f, "the wiring diagram" })
}

func openWiring(path string, opt WiringOptions) (WiringFile, error) {
	access.File(path)
	f, err := os.Open(path)
	if err != nil {
		return WiringFile{}, err
	}
	w, err := ReadWiring(f, opt)
	if err := errors.Join(err, f.Close()); err != nil {
		return WiringFile{}, fmt.Errorf("%s: %w", path, err)
	}
	return w, nil
}

// ReadWiring reads an edge list or a square matrix, with or without a header or
// weights. A repeated pair is one connection with the sum of the weights, and a
// weight of 0 is no connection. An error names the line.
func ReadWiring(src io.Reader, opt WiringOptions) (WiringFile, error) {
	switch {
	case !slices.Contains([]string{"", "edges", "matrix"}, opt.Layout):
		return WiringFile{}, fmt.Errorf(`the layout is %q; it must be "edges" or "matrix"`, opt.Layout)
	case !slices.Contains([]string{"", "yes", "no"}, opt.Header):
		return WiringFile{}, fmt.Errorf(`the header option is %q; it must be "yes" or "no"`, opt.Header)
	}
	rows, err := table.NewReader(src, opt.Table)
	if err != nil {
		return WiringFile{}, err
	}
	if rows.Columns < 2 {
		return WiringFile{}, rows.Head[0].Errorf("there is only one column; a wiring needs a source and a target on each row, or a square matrix")
	}
	r := &wiringReader{rows: rows, opt: opt, neurons: map[string]int{}, links: map[[2]int32]int{}}
	if opt.Layout == "edges" || opt.Layout == "" && r.looksLikeEdges() {
		err = r.readEdges()
	} else {
		err = r.readMatrix()
	}
	if err != nil {
		return WiringFile{}, err
	}
	r.file.Notes = append(rows.Notes(), r.file.Notes...)
	return r.file, nil
}

// A wiringReader gathers neurons and connections from either layout.
type wiringReader struct {
	rows    *table.Reader
	opt     WiringOptions
	file    WiringFile
	neurons map[string]int
	links   map[[2]int32]int
}

func (r *wiringReader) note(format string, args ...any) {
	r.file.Notes = append(r.file.Notes, fmt.Sprintf(format, args...))
}

func (r *wiringReader) neuron(name string) int {
	i, known := r.neurons[name]
	if !known {
		i = len(r.file.Names)
		r.neurons[name], r.file.Names = i, append(r.file.Names, name)
	}
	return i
}

// connect adds a connection, and reports whether the pair already had one.
func (r *wiringReader) connect(from, to int, weight float64) (repeated bool) {
	if r.opt.Transpose {
		from, to = to, from
	}
	pair := [2]int32{int32(from), int32(to)}
	i, repeated := r.links[pair]
	if !repeated {
		i = len(r.file.Links)
		r.links[pair], r.file.Links = i, append(r.file.Links, topology.Link{From: from, To: to})
	}
	r.file.Links[i].Weight += weight
	return repeated
}

// weight reads a field as a weight, which is NaN where it is missing.
func (r *wiringReader) weight(row table.Row, column int) (float64, error) {
	v, err := r.rows.Number(row.Fields[column])
	if err == nil && math.IsInf(v, 0) {
		err = fmt.Errorf("%.40q is not a finite weight", row.Fields[column])
	}
	if err != nil {
		return 0, row.Errorf("column %d: %w", column+1, err)
	}
	return v, nil
}

// isText reports whether a field is neither a number nor missing.
func (r *wiringReader) isText(field string) bool {
	_, err := r.rows.Number(field)
	return err != nil
}

// body returns the first rows, less the one that may be a header.
func (r *wiringReader) body() []table.Row { return r.rows.Head[min(1, len(r.rows.Head)-1):] }

// textColumn reports whether a column is mostly text, so that one mistyped
// number does not change its meaning.
func (r *wiringReader) textColumn(column int) bool {
	balance := 0
	for _, row := range r.body() {
		switch {
		case column >= len(row.Fields) || table.Missing(row.Fields[column]):
		case r.isText(row.Fields[column]):
			balance++
		default:
			balance--
		}
	}
	return balance > 0
}
