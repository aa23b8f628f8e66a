package kerneltest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// A Page is a notebook as JupyterLab holds it: it names its cells to the
// kernel, and takes outputs for a cell's last request at any time.
type Page struct {
	*Kernel
	ipynb.Notebook
	// Path is where it is saved. The kernel is told of it whether or not it has been.
	Path string

	env      []string
	made     int
	deleted  []string
	requests map[string]*Cell
	replies  map[string]bool
	recorder ipynb.Recorder
	// reruns counts the runs that the kernel has begun of its own accord.
	reruns int
}

// A Cell is a code cell on a page.
type Cell struct {
	*ipynb.Cell
	page    *Page
	request string
	// Runs counts how often the kernel has run it, asked or not.
	Runs int
}

// NewPage returns an empty notebook with no kernel yet, and more variables for that one's environment.
func NewPage(t testing.TB, env ...string) *Page {
	return &Page{
		Kernel: &Kernel{Dir: t.TempDir(), t: t}, Path: filepath.Join(t.TempDir(), "page.ipynb"), env: env,
		Notebook: ipynb.Notebook{Format: 4, Minor: 5, Metadata: wire.Bundle{}},
	}
}

// Add puts a cell at the end.
func (p *Page) Add(code string) *Cell { return p.Insert(len(p.Cells), code) }

// Insert puts a cell at an index.
func (p *Page) Insert(at int, code string) *Cell {
	p.made++
	c := &ipynb.Cell{Type: "code", ID: fmt.Sprint("c", p.made), Source: ipynb.Text(code), Metadata: wire.Bundle{}, Outputs: []*ipynb.Output{}, Count: []byte("null")}
	p.Cells = slices.Insert(p.Cells, at, c)
	return &Cell{Cell: c, page: p}
}

// Save writes the file.
func (p *Page) Save() {
	p.t.Helper()
	data, err := p.Encode()
	// A new file each time, since two saves can fall within one tick of the file system's clock.
	if err = errors.Join(err, os.WriteFile(p.Path+"~", data, 0o600), os.Rename(p.Path+"~", p.Path)); err != nil {
		p.t.Fatal(err)
	}
}

// Restart gives the page a new kernel, or its first.
func (p *Page) Restart() {
	p.t.Helper()
	if p.Kernel.Kernel != nil {
		if err := p.Close(); err != nil {
			p.t.Fatal(err)
		}
	}
	cmd := Command(p.t, append(p.env, ipynb.EnvPath+"="+p.Path)...)
	cmd.Dir = p.Dir
	p.Kernel, p.requests, p.replies = StartCommand(p.t, cmd), map[string]*Cell{}, map[string]bool{}
}

// Reload keeps the kernel, but forgets every request.
func (p *Page) Reload() {
	p.t.Helper()
	p.Client.Close()
	var err error
	if p.Client, err = client.Connect(Context(p.t), p.Connection); err != nil {
		p.t.Fatal(err)
	}
	clear(p.requests)
}

// Until takes in messages until something holds.
func (p *Page) Until(holds func() bool) {
	p.t.Helper()
	for ctx := Context(p.t); !holds(); {
		m, err := p.Next(ctx)
		if err != nil {
			p.t.Fatal(err)
		}
		p.take(m)
	}
}

func (p *Page) take(m *wire.Message) {
	status, _ := wire.Content[wire.Status](m)
	c := p.requests[m.Parent.ID]
	switch {
	case status.State == "idle":
		p.replies[m.Parent.ID] = true
	case status.State == "busy" && p.replies[m.Parent.ID]:
		p.reruns++
		fallthrough
	case status.State == "busy":
		if c != nil {
			c.Runs++
		}
	case c == nil:
	case m.Header.Type == "execute_input":
		input, _ := wire.Content[wire.ExecuteInput](m)
		c.Count = strconv.AppendInt(nil, int64(input.Count), 10)
	default:
		p.recorder.Record(c.Cell, m)
	}
}

// Settle returns once the kernel has begun nothing of its own accord between several requests in a row.
func (p *Page) Settle() {
	p.t.Helper()
	for quiet := 0; quiet < 3; quiet++ {
		time.Sleep(5 * time.Millisecond)
		before := p.reruns
		id, err := client.Send(p.Client, client.Shell, "kernel_info_request", wire.Empty{})
		if err != nil {
			p.t.Fatal(err)
		}
		if p.Until(func() bool { return p.replies[id] }); p.reruns != before {
			quiet = -1
		}
	}
}

// Interrupt presses the button.
func (p *Page) Interrupt() {
	p.t.Helper()
	if _, err := client.Send(p.Client, client.Control, "interrupt_request", wire.Empty{}); err != nil {
		p.t.Fatal(err)
	}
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

// Printed returns what the cell has on "stdout" or "stderr", without blanks at the ends.
func (c *Cell) Printed(stream string) string {
	var b strings.Builder
	for _, o := range c.Outputs {
		if o.Name == stream {
			b.WriteString(string(*o.Text))
		}
	}
	return strings.TrimSpace(b.String())
}

// Error returns the message of the cell's failure, or "".
func (c *Cell) Error() string {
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
		c.Source, c.Printed("stdout"), c.Printed("stderr"), c.Error(), c.Mark(), c.Notes(ipynb.Remark))
}

// Shows fails the test unless the cell has printed just this, and has no error and no mark.
func (c *Cell) Shows(want string) *Cell {
	c.page.t.Helper()
	if c.Printed("stdout") != want || c.Error() != "" || c.Mark() != "" {
		c.page.t.Errorf("%s; want %q", c.Summary(), want)
	}
	return c
}

// Says fails the test unless the cell's error, mark, remarks and standard error have all these words between them.
func (c *Cell) Says(words ...string) *Cell {
	c.page.t.Helper()
	said := strings.Join([]string{c.Error(), c.Mark(), c.Notes(ipynb.Remark), c.Printed("stderr")}, "\n")
	for _, w := range words {
		if !strings.Contains(said, w) {
			c.page.t.Errorf("%s; want %q", c.Summary(), w)
		}
	}
	return c
}
