package session

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// goCode builds the cell with all that is remembered, and runs it. The cell's
// declarations are kept if it builds, however it then ends.
func (r *run) goCode(ctx context.Context) error {
	parsed, err := r.cell.Parse()
	if err != nil {
		return err
	}
	r.nameImports(ctx, parsed.Declarations)
	merged := r.memory.Merge(parsed)
	program, path, err := r.build(ctx, merged, parsed)
	if err != nil {
		return err
	}
	r.memory = merged
	for _, name := range parsed.Locals {
		r.locals[name] = r.cell.Count
	}
	if r.test && len(r.args) == 0 {
		r.args = testFlags(parsed)
	}
	r.out.relabel(program.Relabel, r.test)
	err = r.runProgram(ctx, exec.Command(path, r.args...))
	var exit *exec.ExitError
	if errors.As(err, &exit) {
		return r.ending(exit)
	}
	if err == nil {
		r.remindToShow(ctx)
	}
	return err
}

// nameImports keys each import by its package's real name, which a path outside
// the standard library only suggests.
func (r *run) nameImports(ctx context.Context, declarations []cells.Declaration) {
	var paths []string
	for _, d := range declarations {
		if host, _, _ := strings.Cut(d.Path, "/"); !d.Named && strings.Contains(host, ".") {
			paths = append(paths, d.Path)
		}
	}
	if len(paths) == 0 {
		return
	}
	packages, err := r.module.Packages(ctx, paths)
	if err != nil && ctx.Err() == nil {
		r.warn("An import cannot be had: %v", err)
	}
	for _, d := range declarations {
		if p, ok := packages[d.Path]; ok && !d.Named {
			d.Keys[0] = p.Name
		}
	}
}

var unusedImport = regexp.MustCompile(`"([^"]+)" imported and not used`)

func (r *run) build(ctx context.Context, m cells.Memory, parsed cells.Parsed) (*cells.Program, string, error) {
	for {
		program := m.Compose(parsed, r.module.Resolver())
		path, err := r.module.Build(ctx, build.Request{Source: program.Source, Imports: program.Imports, Test: r.test})
		var refused *build.ToolError
		if !errors.As(err, &refused) {
			return program, path, err
		}
		// Only the compiler knows whether a dot import is used.
		again := false
		if unused := unusedImport.FindStringSubmatch(refused.Output); unused != nil {
			m, again = m.Remove(".~" + unused[1])
		}
		if !again {
			return nil, "", r.explain(program.Problems(refused.Output))
		}
	}
}

// testFlags choose the cell's own tests and benchmarks, or all tests if it has none.
func testFlags(p cells.Parsed) []string {
	var names []string
	for _, d := range p.Declarations {
		if d.Kind == token.FUNC && slices.ContainsFunc([]string{"Test", "Benchmark", "Example", "Fuzz"}, func(prefix string) bool {
			return strings.HasPrefix(d.Keys[0], prefix)
		}) {
			names = append(names, d.Keys[0])
		}
	}
	if names == nil {
		return []string{"-test.v"}
	}
	only := "^(" + strings.Join(names, "|") + ")$"
	return []string{"-test.v", "-test.run=" + only, "-test.bench=" + only}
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
