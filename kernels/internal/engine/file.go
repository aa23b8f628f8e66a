package engine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/book"
	"github.com/neurolab-go/neurolab/kernels/internal/saved"
)

// A file is the saved notebook, as it was last read.
type file struct {
	*saved.File
	notebook *saved.Notebook
	// problem is why it cannot be read just now.
	problem error
	// texts spares reading a cell again that has not changed.
	texts map[saved.Cell]*book.Text
	// ids has, by its source, the front end's id for each cell to which the file gives none.
	ids map[string]string
	// matches is set once a request has named a cell of the file.
	matches bool
}

// readFile takes in the file if it has changed, and reports whether it did.
func (e *Engine) readFile() bool {
	n, err := e.file.Changed()
	if err != nil {
		e.file.problem = err
		e.book.Unreadable()
	}
	if n == nil {
		return false
	}
	first := e.file.notebook == nil
	e.file.notebook, e.file.problem = n, nil
	texts := e.savedTexts()
	e.book.Load(texts)
	maps.DeleteFunc(e.screen, func(id string, _ *shown) bool { return !e.book.Has(id) && !e.book.Saved(id) })
	if e.named {
		e.memory = e.book.Memory()
	}
	for i, c := range n.Cells {
		id := texts[i].Cell.ID
		switch on := e.screen[id]; {
		case first && c.Shows && !e.book.Has(id):
			e.book.Inherit(id, c.Unmarked)
			e.screen[id] = &shown{count: c.Count}
		case on != nil && on.text == nil && !c.Shows:
			e.book.Cleared(id)
		}
	}
	return true
}

func (e *Engine) savedTexts() []*book.Text {
	old := e.file.texts
	e.file.texts = map[saved.Cell]*book.Text{}
	var texts []*book.Text
	for _, c := range e.file.notebook.Cells {
		c = saved.Cell{ID: c.ID, Source: c.Source, Number: c.Number}
		if id := e.file.ids[c.Source]; c.ID == "" && id != "" && !slices.ContainsFunc(texts, func(t *book.Text) bool { return t.Cell.ID == id }) {
			c.ID = id
		} else if c.ID == "" {
			c.ID = fmt.Sprint("\x00saved ", c.Number)
		}
		t := old[c]
		if t == nil {
			cell, _ := cells.Split(c.Source) // one that contradicts itself declares nothing
			cell.ID, cell.Label = c.ID, fmt.Sprintf("code cell %d of the saved notebook", c.Number)
			t = book.Read(cell, e.names)
		}
		e.file.texts[c], texts = t, append(texts, t)
	}
	return texts
}

// recognise finds a cell by its text, in a file from before cells had ids.
func (e *Engine) recognise(request Request) {
	f := &e.file
	if request.ID != "" && f.notebook != nil && !e.book.Saved(request.ID) && f.ids[request.Code] == "" &&
		slices.ContainsFunc(f.notebook.Cells, func(c saved.Cell) bool { return c.ID == "" && c.Source == request.Code }) {
		if f.ids == nil {
			f.ids = map[string]string{}
		}
		f.ids[request.Code] = request.ID
		e.book.Reread(e.savedTexts())
	}
	f.matches = f.matches || e.book.Saved(request.ID)
}

// Refresh looks at the file between requests, since a save tells of cells that have been moved or deleted.
func (e *Engine) Refresh() {
	if e.readFile() {
		e.library.forget()
		e.mark("")
	}
}

// mostNamed is how many names fit in a line.
const mostNamed = 8

// sayTaken tells that a cell has had names from the file.
func (r *run) sayTaken(names []string) {
	if len(names) == 0 {
		return
	}
	if len(names) > mostNamed {
		names = append(names[:mostNamed-1], fmt.Sprintf("%d more", len(names)-mostNamed+1))
	}
	from, unrun := "the cells above, in the saved notebook", ""
	if !r.book.Saved(r.cell.ID) {
		from = "the saved notebook"
	}
	// These can change what a cell finds, with no error to tell of it.
	var commands []string
	for _, t := range r.book.Above(r.cell.ID) {
		for _, c := range t.Cell.Commands {
			if slices.Contains([]string{"%cd", "%env", "%goflags", "%%writefile"}, c.Name) && !slices.Contains(commands, c.Name) {
				commands = append(commands, c.Name)
				unrun = fmt.Sprintf(" Its %s lines have not been run.", book.List(commands))
			}
		}
	}
	r.remark("Took %s from %s.%s", book.List(names), from, unrun)
}
