package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// withMarks returns a notebook without the kernel's remarks, and with each mark
// above the outputs that are out of date. It warns of those.
func (w Writer) withMarks(r Report) *ipynb.Notebook {
	n, marks, number := *r.Notebook, r.Ledger.Marks(r.Notebook), 0
	n.Cells = slices.Clone(n.Cells)
	for i, original := range n.Cells {
		if original.Type != "code" {
			continue
		}
		c := *original
		n.Cells[i], number = &c, number+1
		c.Outputs = slices.DeleteFunc(slices.Clone(c.Outputs), func(o *ipynb.Output) bool {
			_, ours := o.Note()
			return ours
		})
		text, marked := marks[original]
		if !marked || c.Tagged("remove-cell") {
			continue
		}
		why, _, _ := strings.Cut(strings.TrimPrefix(text, ipynb.MarkStart), ". ") // the rest is advice to the one at the screen
		why = strings.TrimSuffix(why, ".")
		mark := ipynb.Note{Kind: ipynb.Mark}.Display(ipynb.MarkStart + why + ".")
		c.Outputs = slices.Insert(c.Outputs, 0, &ipynb.Output{Type: "display_data", Data: mark.Data, Metadata: mark.Metadata})
		w.Warn(fmt.Sprintf("%s: the output of code cell %d is out of date: %s; run it again, or leave out --no-run", r.Name, number, why))
	}
	return &n
}

// markIn returns an output's text, if it is a mark.
func markIn(o *ipynb.Output) (string, bool) {
	note, ours := o.Note()
	return printed(o), ours && note.Kind == ipynb.Mark
}
