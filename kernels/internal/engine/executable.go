package engine

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"syscall"
	"time"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/instrument"
	"github.com/neurolab-go/neurolab/internal/keep"
	"github.com/neurolab-go/neurolab/internal/process"
	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/plain"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// build returns what the compiler refuses as [cells.Problems].
func (r *run) build(ctx context.Context, m cells.Memory, from book.Program) (x executable, err error) {
	err = r.composer().attempt(m, from, func(c composer, m cells.Memory) (_ *cells.Program, err error) {
		var request build.Request
		if x, request, err = c.compose(ctx, m, r.text, from); err == nil {
			x.path, err = r.module.Build(ctx, request)
		}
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
			return program.Problems(plain.Tidy(refused.Output))
		}
	}
}

// An ending is what a program has said of itself.
type ending struct {
	instrument.Start
	// answer is nil unless it has come as far as to keep its values, or could not load them.
	answer *keep.Answer
}

// launch runs an executable, and returns why it failed.
// If a literal was unsuited, nothing has run, and the cell must be built again.
func (r *run) launch(ctx context.Context, x executable, from book.Program) (ending, error) {
	if x.inert {
		return ending{}, nil
	}
	report := filepath.Join(r.module.Dir, ".started")
	cmd := exec.Command(x.path, r.args...)
	if x.rewritten.Source != "" {
		cmd.Env = []string{x.rewritten.Env(), instrument.ReportTo(report)}
	}
	if x.lowered.Stores {
		setting, err := r.offer(x, from)
		if err != nil {
			return ending{}, err
		}
		cmd.Env = append(cmd.Env, setting)
	}
	r.out.relabel(func(text string) string { return plain.Tidy(x.program.Relabel(text)) }, r.test)
	began := time.Now()
	err := r.runProgram(ctx, cmd, x.rewritten.WatchesStdin)
	r.took += time.Since(began)
	said, _ := os.ReadFile(report) // a program with nothing to report makes none
	_ = os.Remove(report)
	end := ending{Start: x.rewritten.Started(string(said))}
	if end.Unsuited != "" {
		r.unsuited[end.Unsuited] = true
	}
	if answer, ok := r.values.store.Answer(); ok && answer.Unread != "" {
		return ending{}, r.unread(x, from, &answer)
	} else if ok && answer.Early != 0 {
		return ending{}, errEarly{r.holders(x, from, answer.Early)}
	} else if ok {
		end.answer = &answer
	}
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) {
		return end, r.exitFailure(exit)
	}
	return end, err
}

var lastWords = regexp.MustCompile(`(?m)^(Error|panic|fatal error): (.*)$`)

// exitFailure says how a program failed, in its own words where it left any.
func (r *run) exitFailure(exit *exec.ExitError) *wire.Failure {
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
	if process.Starved(r.out.lastErrors()) {
		f.Name, f.Value = "OutOfMemory", "the cell ran out of memory: give it less to hold, or "+process.MoreMemory
		f.Traceback = []string{"Error: " + f.Value + ". The declarations are kept."}
	}
	if f.Name == "Panic" && strings.Contains(f.Value, "concurrent map") && strings.Contains(r.out.lastErrors(), keep.Path+".Save") {
		f.Traceback = append(f.Traceback, "A goroutine was still changing a map when the cell's values were to be kept. Wait for it before the cell ends.")
	}
	return f
}
