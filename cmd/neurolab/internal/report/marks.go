package report

import (
	"strings"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// markFor returns the output that stands above those that are out of date, and the reason that it gives.
func markFor(text string) (*ipynb.Output, string) {
	why, _, _ := strings.Cut(strings.TrimPrefix(text, ipynb.MarkStart), ". ") // the rest is advice to the one at the screen
	why = strings.TrimSuffix(why, ".")
	mark := ipynb.Note{Kind: ipynb.Mark}.Display(ipynb.MarkStart + why + ".")
	return &ipynb.Output{Type: "display_data", Data: mark.Data, Metadata: mark.Metadata}, why
}

// markIn returns an output's text, if it is a mark.
func markIn(o *ipynb.Output) (string, bool) {
	note, ours := o.Note()
	return printed(o), ours && note.Kind == ipynb.Mark
}

// notRun follows code that was skipped, which a reader would otherwise take to have had its effect.
const notRun = "This cell was not run."

func wasSkipped(c *ipynb.Cell) bool {
	return notebook.Skipped(c) && c.Number() == 0 && len(c.Outputs) == 0
}
