package engine

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/instrument"
	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// An executable is a program that has been built, or is about to be.
type executable struct {
	path      string
	program   *cells.Program
	rewritten instrument.Program
	// inert is set if it need not be linked or run.
	inert bool
}

// literalBytes is well within what Linux allows one environment variable.
const literalBytes = 64 << 10

func (e *Engine) rewriting() instrument.Options {
	o := instrument.Options{Unsuited: maps.Clone(e.unsuited), Report: true}
	if !e.module.SetsVariables() {
		o.LiteralBytes = literalBytes
	}
	return o
}

func compose(m cells.Memory, t *book.Text, resolve cells.Resolver, o instrument.Options) (executable, build.Request) {
	p := m.Compose(t.Parsed, resolve)
	o.Inside = slices.ContainsFunc(p.Imports, func(path string) bool { return strings.HasSuffix(path, "/notebooks/memo") })
	x := executable{program: p, rewritten: instrument.Rewrite(p.Source, o)}
	x.inert = !t.HasMain() && !t.RunsTests() && inert(p)
	return x, build.Request{Source: p.Source, Imports: p.Imports, Test: t.RunsTests(), Rewritten: x.rewritten.Source, CheckOnly: x.inert}
}

// build returns what the compiler refuses as [cells.Problems].
func (r *run) build(ctx context.Context, m cells.Memory) (x executable, err error) {
	err = withDotImports(m, func(m cells.Memory) (_ *cells.Program, err error) {
		var request build.Request
		x, request = compose(m, r.text, r.module.Resolver(), r.rewriting())
		x.path, err = r.module.Build(ctx, request)
		return x.program, err
	})
	return x, err
}

var unusedImport = regexp.MustCompile(`"([^"]+)" imported and not used`)

// withDotImports compiles until no dot import is unused, which only the compiler knows.
func withDotImports(m cells.Memory, compile func(cells.Memory) (*cells.Program, error)) error {
	for {
		program, err := compile(m)
		var refused *build.ToolError
		if !errors.As(err, &refused) {
			return err
		}
		again := false
		if unused := unusedImport.FindStringSubmatch(refused.Output); unused != nil {
			m, again = m.Remove(".~" + unused[1])
		}
		if !again {
			return program.Problems(refused.Output)
		}
	}
}

// launch runs an executable, and returns how it started and why it failed.
// If a literal was unsuited, nothing has run, and the cell must be built again.
func (r *run) launch(ctx context.Context, x executable) (instrument.Start, error) {
	if x.inert {
		return instrument.Start{}, nil
	}
	report := filepath.Join(r.module.Dir, ".started")
	cmd := exec.Command(x.path, r.args...)
	if x.rewritten.Source != "" {
		cmd.Env = []string{x.rewritten.Env(), instrument.ReportTo(report)}
	}
	r.out.relabel(x.program.Relabel, r.test)
	began := time.Now()
	err := r.runProgram(ctx, cmd, x.rewritten.WatchesStdin)
	r.took += time.Since(began)
	said, _ := os.ReadFile(report) // a program with nothing to report makes none
	_ = os.Remove(report)
	start := x.rewritten.Started(string(said))
	if start.Unsuited != "" {
		r.unsuited[start.Unsuited] = true
	}
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) {
		return start, r.ending(exit)
	}
	return start, err
}

var lastWords = regexp.MustCompile(`(?m)^(Error|panic|fatal error): (.*)$`)

// ending says how a program failed, in its own words where it left any.
func (r *run) ending(exit *exec.ExitError) *wire.Failure {
	f := &wire.Failure{Name: "Exit", Value: exit.Error(), Traceback: []string{fmt.Sprintf("The cell stopped (%v).", exit)}}
	if status, ok := exit.Sys().(syscall.WaitStatus); ok && status.Signaled() && status.Signal() == syscall.SIGKILL {
		f.Name, f.Value = "Killed", "the cell was killed, most likely for want of memory"
		f.Traceback = []string{"The cell was killed, most likely for want of memory. The declarations are kept."}
	} else if all := lastWords.FindAllStringSubmatch(r.out.lastErrors(), -1); all != nil {
		last := all[len(all)-1]
		if f.Name, f.Value = "Panic", last[2]; last[1] == "Error" {
			f.Name = "Error"
		}
	}
	return f
}

// cellsAhead is how many are built before they are asked for.
const cellsAhead = 4

// buildAhead starts on the saved cells after one, or at the top, as if each were run in turn.
func (e *Engine) buildAhead(after *book.Text) {
	id := ""
	if after != nil {
		if id = after.Cell.ID; id == "" {
			return
		}
	}
	next := e.book.After(id)
	if len(next) == 0 {
		return
	}
	b, o := e.book.Clone(), e.rewriting()
	b.Accept(id)
	e.module.Ahead(func(resolve func(string, []string) string) (requests []build.Request) {
		for _, t := range next {
			if b.Show(t); t.Cell.HasGo && len(requests) < cellsAhead {
				_, request := compose(b.View(t).Program().Memory, t, resolve, o)
				requests = append(requests, request)
			}
			b.Accept(t.Cell.ID)
		}
		return requests
	})
}
