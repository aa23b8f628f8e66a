package engine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/ledger"
	"github.com/neurolab-go/neurolab/kernels/internal/saved"
)

// A file is the saved notebook, as it was last read.
type file struct {
	*saved.File
	notebook *saved.Notebook
	ledger   *ledger.Ledger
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
	e.file.notebook, e.file.problem = n, nil
	texts := e.savedTexts()
	before := slices.DeleteFunc(slices.Collect(maps.Keys(e.screen)), func(id string) bool { return !e.book.Saved(id) })
	for _, id := range e.book.Load(texts) {
		if on := e.screen[id]; on != nil {
			on.moved = true
		}
	}
	for i, c := range n.Cells {
		e.compare(texts[i].Cell.ID, c)
	}
	for _, id := range before {
		if !e.book.Saved(id) {
			e.forgetOutput(id)
		}
	}
	if e.named || e.values.inUse {
		e.memory = e.book.Memory()
	}
	return true
}

// compare learns from a saved cell what its page really shows.
func (e *Engine) compare(id string, c saved.Cell) {
	c.Shows = c.Shows || e.file.ledger.Touched(ledger.Output{Cell: id, Count: c.Count, Fingerprint: c.Fingerprint})
	switch on := e.screen[id]; {
	case c.Shows && !e.book.Has(id) && (on == nil || on.text == nil && (on.count != c.Count || on.fingerprint != c.Fingerprint)):
		e.inherit(id, c)
	case on == nil:
	case on.page == nil && !c.Shows:
		e.forgetOutput(id)
	case on.page == nil:
		on.deleted = false
	case on.count == c.Count && on.stale.ID == "" && c.Old != "" && on.replaced != nil:
		on.lost = true // its new output did not arrive
		e.book.Spoil(id, c.Old)
	case on.lost && c.Old == "": // it was only late
		on.lost = false
		e.book.Spoil(id, "")
	}
}

// inherit takes in an output from before the kernel started, or one that has been pasted with its cell.
func (e *Engine) inherit(id string, c saved.Cell) {
	if !e.file.ledger.Restore(e.book, ledger.Output{Cell: id, Count: c.Count, Fingerprint: c.Fingerprint}, e.names) {
		original := ""
		for other, on := range e.screen {
			if on.text != nil && on.count == c.Count && on.text.Source() == c.Source {
				original = other
			}
		}
		e.book.Inherit(id, original)
		e.book.Spoil(id, c.Old)
	}
	e.screen[id] = &shown{count: c.Count, fingerprint: c.Fingerprint}
}

// keepLedger writes down what each output was made from, for a later kernel or a report.
func (e *Engine) keepLedger() {
	if e.file.ledger == nil {
		return
	}
	var entries []ledger.Entry
	for _, id := range slices.Sorted(maps.Keys(e.screen)) {
		if origin, ok := e.book.Origin(id); ok {
			entries = append(entries, ledger.Entry{Output: ledger.Output{Cell: id, Count: e.screen[id].count, Fingerprint: e.screen[id].fingerprint}, Origin: origin})
		}
	}
	_ = e.file.ledger.Keep(entries) // the marks and the tally do not depend on it
}

func (e *Engine) forgetOutput(id string) {
	e.book.Cleared(id)
	delete(e.screen, id)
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
			t = book.ReadSource(c.ID, fmt.Sprintf("code cell %d of the saved notebook", c.Number), c.Source, e.names)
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
		e.tidyStore()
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
