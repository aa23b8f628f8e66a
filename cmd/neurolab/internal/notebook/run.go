// Package notebook does to a whole notebook what the commands ask: it sets its
// parameters, runs it on a kernel, and gathers its claims.
package notebook

import (
	"context"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/client"
	"github.com/neurolab-go/neurolab/kernels/display"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// A Watcher follows a run.
type Watcher interface {
	// Progress hears that done of total code cells have run, and what the current one is doing.
	Progress(done, total int, doing string)
	// Printed hears what a cell writes, its last expression and the warnings that it shows, when it has ended.
	Printed(wire.Stream)
}

// A CellError says which cell stopped a run, and why.
type CellError struct {
	// Number counts the code cells, as Jupyter labels them.
	Number int
	// Section is the heading that the cell is under, if any.
	Section string
	Reason  string
}

func (e *CellError) Error() string {
	if e.Section == "" {
		return fmt.Sprintf("cell %d: %s", e.Number, e.Reason)
	}
	return fmt.Sprintf("cell %d, under %q: %s", e.Number, e.Section, e.Reason)
}

var heading = regexp.MustCompile(`(?m)^#{1,3} +(.+)$`)

// Skipped reports whether a cell is code that asks not to be run.
func Skipped(c *ipynb.Cell) bool { return c.Type == "code" && c.Tagged("skip-execution") }

func runs(c *ipynb.Cell) bool {
	return c.Type == "code" && !Skipped(c) && strings.TrimSpace(string(c.Source)) != ""
}

// idOf names a cell to the kernel. The file's own ids may be missing, or repeated.
func idOf(index int) string { return "cell-" + strconv.Itoa(index) }

// Plan returns a file that tells a kernel which cells [Run] will ask for, so that it can build them ahead.
func Plan(n *ipynb.Notebook) ([]byte, error) {
	plan := ipynb.Notebook{Format: n.Format, Minor: n.Minor}
	for i, c := range n.Cells {
		if runs(c) {
			plan.Cells = append(plan.Cells, &ipynb.Cell{Type: c.Type, ID: idOf(i), Source: c.Source})
		}
	}
	return plan.Encode()
}

// begin removes every output, since an old one would pass for this run's even in a cell that is skipped,
// and records the kernel's language.
func begin(ctx context.Context, n *ipynb.Notebook, kernel *client.Client, w Watcher) error {
	number := 0
	for _, c := range n.Cells {
		if c.Type != "code" {
			continue
		}
		if number++; Skipped(c) && c.Shows() {
			w.Printed(wire.Stream{Name: "stderr", Text: fmt.Sprintf("warning: code cell %d is tagged skip-execution, so its saved output is left out of this run\n", number)})
		}
		c.Outputs, c.Count = []*ipynb.Output{}, []byte("null")
	}
	reply, err := client.Call(ctx, kernel, "kernel_info_request", wire.Empty{}, nil)
	if err != nil {
		return err
	}
	info, err := wire.Content[wire.Bundle](reply)
	if err != nil {
		return fmt.Errorf("the kernel's description of itself cannot be read: %w", err)
	}
	if language := info["language_info"]; language != nil {
		if n.Metadata == nil {
			n.Metadata = wire.Bundle{}
		}
		n.Metadata["language_info"] = language
	}
	return nil
}

// Run executes the code cells in order, but for the [Skipped] ones, and replaces all outputs.
// It stops at the first that fails, with a [*CellError].
func Run(ctx context.Context, n *ipynb.Notebook, kernel *client.Client, w Watcher) error {
	if err := begin(ctx, n, kernel, w); err != nil {
		return err
	}
	total := 0
	for _, c := range n.Cells {
		if runs(c) {
			total++
		}
	}
	var recorder ipynb.Recorder
	done, section, midLine := 0, "", false
	for i, c := range n.Cells {
		if all := heading.FindAllStringSubmatch(string(c.Source), -1); c.Type == "markdown" && all != nil {
			section = all[len(all)-1][1]
		}
		if !runs(c) {
			continue
		}
		w.Progress(done, total, section)
		reply, err := kernel.ExecuteCell(ctx, client.Cell{Code: string(c.Source), ID: idOf(i)}, func(m *wire.Message) {
			if doing, _ := ipynb.TextOf(recorder.Record(c, m), display.MIMEProgress); doing != "" {
				w.Progress(done, total, doing)
			}
		})
		done++
		c.Count = strconv.AppendInt(nil, int64(done), 10)
		c.Outputs = slices.DeleteFunc(c.Outputs, func(o *ipynb.Output) bool {
			note, _ := o.Note()
			return o.Data[display.MIMEProgress] != nil || note.Kind == ipynb.Remark
		})
		if ctx.Err() != nil {
			stop(c, "the run was stopped here")
			return context.Cause(ctx)
		} else if err != nil {
			stop(c, err.Error())
			return &CellError{done, section, err.Error()}
		}
		failed := reply.Status != "ok" && !c.Tagged("raises-exception")
		for _, o := range c.Outputs {
			if o.Name == "stdout" && o.Text != nil {
				midLine = !strings.HasSuffix(string(*o.Text), "\n")
			}
			if o.Text != nil && (!failed || o.Name == "stdout") { // the reason has what matters of the rest
				w.Printed(wire.Stream{Name: o.Name, Text: string(*o.Text)})
			}
			text, _ := ipynb.TextOf(o.Data, "text/plain")
			if o.Type == "execute_result" {
				if midLine { // a value starts a line of its own, as in Jupyter
					text, midLine = "\n"+text, false
				}
				w.Printed(wire.Stream{Name: "stdout", Text: text + "\n"})
			} else if warning, ok := strings.CutPrefix(text, "Warning: "); ok { // as cell.Warn writes it
				w.Printed(wire.Stream{Name: "stderr", Text: "warning: " + warning + "\n"})
			} else if c.Tagged("exercise") && (strings.HasPrefix(text, "Right, ") || strings.HasPrefix(text, "Not yet")) { // as package exercise writes them
				w.Printed(wire.Stream{Name: "stdout", Text: section + ": " + text + "\n"})
			}
		}
		if reply.Status != "ok" && !failed && c.Tagged("exercise") {
			w.Printed(wire.Stream{Name: "stderr", Text: fmt.Sprintf("warning: %v\n", &CellError{done, section, reason(c, reply.Failure)})})
		}
		if failed {
			return &CellError{done, section, reason(c, reply.Failure)}
		}
	}
	w.Progress(total, total, "")
	return nil
}

// stop ends a cell's outputs with a failure that its kernel could not report.
func stop(c *ipynb.Cell, why string) {
	c.Outputs = append(c.Outputs, &ipynb.Output{Type: "error", Failure: &wire.Failure{Name: "Error", Value: why, Traceback: []string{"Error: " + why}}})
}

var (
	markup    = regexp.MustCompile(`(?s)<style.*?</style>|<[^>]*>`)
	cellPlace = regexp.MustCompile(`Cell \[\d+\], line \d+`)
)

// reason puts a failure in a few lines, without a stack trace.
func reason(c *ipynb.Cell, f *wire.Failure) string {
	var stderr, shown string
	for _, o := range c.Outputs {
		if o.Name == "stderr" && o.Text != nil {
			stderr += string(*o.Text)
		}
		if text, ok := ipynb.TextOf(o.Data, "text/html"); ok && !strings.Contains(text, "<script") {
			shown = html.UnescapeString(markup.ReplaceAllString(text, ""))
		}
	}
	before, trace, _ := strings.Cut(stderr, "\ngoroutine ")
	lines := strings.Split(strings.TrimSpace(before), "\n")
	last := strings.Join(lines[max(len(lines)-6, 0):], "\n")
	switch {
	case f == nil:
		return "the kernel did not run it"
	case f.Name == "Panic":
		return strings.TrimSuffix("panic: "+f.Value+" at "+cellPlace.FindString(trace), " at ")
	case f.Name == "Exit":
		return strings.TrimSpace(f.Value + "\n" + last)
	case f.Name == "ERROR": // a stock GoNB, which shows the cause and names only the command
		return strings.TrimSpace(f.Value + "\n" + last + "\n" + shown)
	}
	return f.Value
}
