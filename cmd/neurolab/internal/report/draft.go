package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// A draft is a report on its way to one format. Its notebook is a copy, with only the outputs that are shown.
type draft struct {
	Report
	writer   Writer
	figures  figureSet
	warnings *warnings
}

func (w Writer) draft(r Report) (*draft, error) {
	n, marks, number := *r.Notebook, r.Ledger.Marks(r.Notebook), 0
	n.Cells = slices.Clone(n.Cells)
	r.Notebook = &n
	d := &draft{Report: r, writer: w, warnings: newWarnings(&n)}
	for i, original := range n.Cells {
		if original.Type != "code" {
			continue
		}
		c := *original
		n.Cells[i], c.Outputs, number = &c, nil, number+1
		if removes(&c, "cell") || removes(&c, "output") {
			continue
		}
		if text, marked := marks[original]; marked {
			mark, why := markFor(text)
			c.Outputs = append(c.Outputs, mark)
			d.warnings.add(nil, fmt.Sprintf("the output of code cell %d is out of date: %s; run it again, or leave out --no-run", number, why))
		}
		for _, o := range original.Outputs {
			if _, ours := o.Note(); !o.Known() {
				d.at(&c).warn("an output is left out, since its type, " + excerpt(o.Type, 40) + ", is not known")
			} else if !ours {
				c.Outputs = append(c.Outputs, o)
			}
		}
	}
	var err error
	d.figures, err = findFigures(&n)
	return d, err
}

func (d *draft) at(c *ipynb.Cell) place { return place{c, d.Dir, d.warnings} }

// removes reports whether a cell is tagged to lose its "input" or "output", or the whole "cell".
// Notebooks that were made for nbconvert often spell these with an underscore.
func removes(c *ipynb.Cell, part string) bool {
	return c.Tagged("remove-"+part) || c.Tagged("remove_"+part)
}

// cells returns those that the report shows.
func (d *draft) cells() []*ipynb.Cell {
	var shown []*ipynb.Cell
	for _, c := range d.Cells {
		switch {
		case removes(c, "cell"):
		case !c.Known():
			d.at(c).warn("it is left out, since its type, " + excerpt(c.Type, 40) + ", is not known")
		case len(c.Outputs) == 0 && (removes(c, "input") || strings.TrimSpace(string(c.Source)) == ""):
		case c.Type == "raw" && c.RawFormat() != "" && c.RawFormat() != d.writer.Format.mime():
			d.at(c).warn("it is left out, since it is only for the format " + excerpt(c.RawFormat(), 40))
		default:
			shown = append(shown, c)
		}
	}
	return shown
}

func (d *draft) showsCode(c *ipynb.Cell) bool {
	return c.Type == "code" && !d.writer.HideCode && !removes(c, "input")
}

func (d *draft) language() string { return cmp.Or(d.Language(), "go") }

// notices returns the texts for the top of the report. They are complete once all its cells are set.
func (d *draft) notices() []string {
	texts := slices.Clone(d.Notices)
	if d.writer.ShowWarnings {
		for _, warning := range d.warnings.list() {
			texts = append(texts, "Warning: "+warning)
		}
	}
	return slices.DeleteFunc(texts, func(text string) bool { return strings.TrimSpace(text) == "" })
}
