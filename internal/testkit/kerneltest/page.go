package kerneltest

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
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
