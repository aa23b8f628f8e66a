package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// warnings gathers what a report has to do without: each cause once, with the cells that it was met in.
type warnings struct {
	all    []*ipynb.Cell
	causes []string
	cells  map[string][]*ipynb.Cell
}

func newWarnings(n *ipynb.Notebook) *warnings {
	return &warnings{all: n.Cells, cells: map[string][]*ipynb.Cell{}}
}

// add notes a cause. The cell is nil if the cause names its own place.
func (w *warnings) add(c *ipynb.Cell, cause string) {
	cells, seen := w.cells[cause]
	if !seen {
		w.causes = append(w.causes, cause)
	}
	if c != nil && !slices.Contains(cells, c) {
		cells = append(cells, c)
	}
	w.cells[cause] = cells
}

func (w *warnings) list() []string {
	const most = 5
	var lines []string
	for _, cause := range w.causes {
		cells := w.cells[cause]
		var names []string
		for _, c := range cells[:min(len(cells), most)] {
			names = append(names, w.name(c))
		}
		if len(cells) > most {
			names = append(names, fmt.Sprint("and ", len(cells)-most, " more"))
		}
		if names != nil {
			cause = strings.Join(names, ", ") + ": " + cause
		}
		lines = append(lines, cause)
	}
	return lines
}

// name counts a cell among those of its type. Jupyter shows no number beside prose, so that is quoted too.
func (w *warnings) name(c *ipynb.Cell) string {
	index, number := slices.Index(w.all, c), 0
	for _, other := range w.all[:index+1] {
		if other.Type == c.Type {
			number++
		}
	}
	switch {
	case c.Type == "markdown":
		return fmt.Sprintf("Markdown cell %d (%s)", number, excerpt(string(c.Source), 24))
	case c.Known():
		return fmt.Sprintf("%s cell %d", c.Type, number)
	}
	return fmt.Sprintf("cell %d from the top", index+1)
}

// excerpt quotes the start of a text, on one line and with nothing that a terminal would obey.
func excerpt(text string, length int) string {
	letters := []rune(strings.Join(strings.Fields(text), " "))
	if len(letters) > length {
		letters = append(letters[:length], '…')
	}
	// TeX is hard to know again with its backslashes doubled.
	return strings.ReplaceAll(fmt.Sprintf("%q", string(letters)), `\\`, `\`)
}

// A place is the cell that some content comes from.
type place struct {
	cell *ipynb.Cell
	// dir is the folder in which images are looked for.
	dir      string
	warnings *warnings
}

func (p place) warn(cause string) { p.warnings.add(p.cell, cause) }
