package kerneltest

import (
	"fmt"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/client"
)

// A Cell is a code cell on a page.
type Cell struct {
	*ipynb.Cell
	page    *Page
	request string
	// Runs counts how often the kernel has run it, asked or not.
	Runs int
}

// Start asks for the cell to be run, and does not wait.
func (c *Cell) Start() {
	p := c.page
	p.t.Helper()
	if p.Kernel.Kernel == nil {
		p.Restart()
	}
	id, err := p.Submit(client.Cell{Code: string(c.Source), ID: c.ID, Deleted: p.deleted})
	if err != nil {
		p.t.Fatal(err)
	}
	delete(p.requests, c.request)
	c.request, c.Outputs, p.requests[id] = id, []*ipynb.Output{}, c
}

// Wait returns when the cell's request has ended.
func (c *Cell) Wait() *Cell {
	c.page.t.Helper()
	c.page.Until(func() bool { return c.page.replies[c.request] })
	c.page.deleted = nil
	return c
}

// Run runs the cell, which may fail.
func (c *Cell) Run() *Cell {
	c.page.t.Helper()
	c.Start()
	return c.Wait()
}

// Edit gives the cell another text, and runs it.
func (c *Cell) Edit(code string) *Cell {
	c.page.t.Helper()
	c.Source = ipynb.Text(code)
	return c.Run()
}

// Delete takes the cell off the page. The kernel hears of it with the next request.
func (c *Cell) Delete() {
	p := c.page
	p.Cells, p.deleted = slices.DeleteFunc(p.Cells, func(o *ipynb.Cell) bool { return o == c.Cell }), append(p.deleted, c.ID)
	delete(p.requests, c.request)
}

// Copy puts a cell with the same text and outputs at an index, as pasting does.
func (c *Cell) Copy(at int) *Cell {
	copied := c.page.Insert(at, string(c.Source))
	copied.Count, copied.Outputs = c.Count, slices.Clone(c.Outputs)
	return copied
}

// Move puts the cell at an index. It then takes no more outputs until it is run.
func (c *Cell) Move(to int) {
	p := c.page
	p.Cells = slices.Insert(slices.DeleteFunc(p.Cells, func(o *ipynb.Cell) bool { return o == c.Cell }), to, c.Cell)
	delete(p.requests, c.request)
}

// Printed returns what the cell has on "stdout" or "stderr", without blanks at the ends. Its last expression counts as the first.
func (c *Cell) Printed(stream string) string {
	var b strings.Builder
	for _, o := range c.Outputs {
		if o.Name == stream {
			b.WriteString(string(*o.Text))
		} else if text, _ := ipynb.TextOf(o.Data, "text/plain"); o.Type == "execute_result" && stream == "stdout" {
			b.WriteString(text)
		}
	}
	return strings.TrimSpace(b.String())
}

// Failure returns the message of the cell's failure, or "".
func (c *Cell) Failure() string {
	for _, o := range c.Outputs {
		if o.Failure != nil {
			return o.Value
		}
	}
	return ""
}

// Notes returns the text of the kernel's notes of one kind, a line each.
func (c *Cell) Notes(kind ipynb.NoteKind) string {
	var lines []string
	for _, o := range c.Outputs {
		text, shown := ipynb.TextOf(o.Data, "text/plain")
		if note, ours := o.Note(); ours && note.Kind == kind && shown {
			lines = append(lines, text)
		}
	}
	return strings.Join(lines, "\n")
}

// Mark returns the cell's mark, or "".
func (c *Cell) Mark() string { return c.Notes(ipynb.Mark) }

// Summary says all that the cell shows, for a test's message.
func (c *Cell) Summary() string {
	return fmt.Sprintf("%q shows %q, %q on stderr, the error %q, the mark %q and the remarks %q",
		c.Source, c.Printed("stdout"), c.Printed("stderr"), c.Failure(), c.Mark(), c.Notes(ipynb.Remark))
}

// Shows fails the test unless the cell has printed just this, and has no error and no mark.
func (c *Cell) Shows(want string) *Cell {
	c.page.t.Helper()
	if c.Printed("stdout") != want || c.Failure() != "" || c.Mark() != "" {
		c.page.t.Errorf("%s; want %q", c.Summary(), want)
	}
	return c
}

// Says fails the test unless the cell's error, mark, remarks and standard error have all these words between them.
func (c *Cell) Says(words ...string) *Cell {
	c.page.t.Helper()
	said := strings.Join([]string{c.Failure(), c.Mark(), c.Notes(ipynb.Remark), c.Printed("stderr")}, "\n")
	for _, w := range words {
		if !strings.Contains(said, w) {
			c.page.t.Errorf("%s; want %q", c.Summary(), w)
		}
	}
	return c
}
