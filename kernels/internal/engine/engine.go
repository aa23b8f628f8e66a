// Package session runs cells: their special commands, then their Go, with the
// state that lasts from one cell to the next. It knows nothing of sockets.
package session

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// A Frontend takes a cell's output, and answers its prompts.
type Frontend interface {
	Stream(wire.Stream)
	Display(d wire.Display, update bool)
	Input(context.Context, wire.InputRequest) (string, error)
}

// Options say what a session's cells can use.
type Options struct {
	// Library is the folder of a module that every cell can import, or "".
	Library string
	// Version and Commit identify the kernel's build.
	Version, Commit string
	// Env is added to the environment of every cell.
	Env map[string]string
}

// A Session is the state of one notebook. Its methods must not overlap.
type Session struct {
	options Options
	module  *build.Module
	memory  cells.Memory
	env     map[string]string
	// locals has the latest cell whose main declared each name.
	locals   map[string]int
	displays map[string]bool
	tracked  []string
	// strays are the process groups that have outlived their cells.
	strays []int
}

// Open starts a session in the working directory.
func Open(ctx context.Context, options Options) (*Session, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	s := &Session{options: options, env: map[string]string{}, locals: map[string]int{}, displays: map[string]bool{}}
	for _, pair := range os.Environ() {
		// Another workspace, or another kernel's pipes, would be wrong here.
		if key, value, _ := strings.Cut(pair, "="); key != "GOWORK" && !strings.HasPrefix(key, "GONB_PIPE") {
			s.env[key] = value
		}
	}
	maps.Copy(s.env, options.Env)
	s.env["GOFLAGS"] = strings.ReplaceAll(s.env["GOFLAGS"], "-mod=mod", "") // a workspace refuses it
	if s.module, err = build.Open(ctx, options.Library, s.environ()); err != nil {
		return nil, err
	}
	if _, err := exec.LookPath("go"); err != nil {
		s.env["PATH"] = strings.Trim(filepath.Dir(s.module.GoCommand())+":"+s.env["PATH"], ":")
	}
	if _, err := exec.LookPath("grep"); err != nil {
		s.env["PATH"] += ":/usr/bin:/bin"
	}
	maps.Copy(s.env, map[string]string{
		"GONB_DIR": dir, "GONB_TMP_DIR": s.module.Dir, "GONB_VERSION": options.Version, "GONB_GIT_COMMIT": options.Commit,
	})
	return s, nil
}

// Close ends what the cells left running, and removes the private module.
func (s *Session) Close() error {
	s.endStrays()
	return s.module.Close()
}

// Module returns the module in which cells are built.
func (s *Session) Module() *build.Module { return s.module }

// Memory returns the declarations that are remembered.
func (s *Session) Memory() cells.Memory { return s.memory }

func (s *Session) environ() []string {
	var env []string
	for _, key := range slices.Sorted(maps.Keys(s.env)) {
		env = append(env, key+"="+s.env[key])
	}
	return env
}

// ErrInterrupted is the cause with which to end the context of an interrupted cell.
var ErrInterrupted = errors.New("interrupted")

// A run is one cell's execution, with the settings that end with it.
type run struct {
	*Session
	cell  *cells.Cell
	out   *output
	args  []string
	test  bool
	input *wire.InputRequest // for the next shell command
}

// Execute runs a cell, and returns why it failed, or nil. The count labels its
// lines in messages, and id is the front end's name for it, if any.
func (s *Session) Execute(ctx context.Context, code string, count int, id string, front Frontend) *wire.Failure {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	r := &run{Session: s, out: newOutput(front, stop)}
	err := r.execute(ctx, code, count, id)
	if ctx.Err() != nil {
		err = context.Cause(ctx)
	}
	return failure(errors.Join(err, r.out.close()))
}

func (r *run) execute(ctx context.Context, code string, count int, id string) (err error) {
	if r.cell, err = cells.Split(code); err != nil {
		return err
	}
	r.cell.Count, r.cell.ID = count, id
	for _, c := range r.cell.Commands {
		if err := errors.Join(r.command(ctx, c), ctx.Err()); err != nil {
			return err
		}
	}
	if !r.cell.HasGo && !r.test {
		return nil
	}
	return r.goCode(ctx)
}

func failure(err error) *wire.Failure {
	var (
		known    *wire.Failure
		problems cells.Problems
	)
	name := "Error"
	switch {
	case err == nil:
		return nil
	case errors.As(err, &known):
		return known
	case errors.As(err, &problems):
		name = "CompileError"
	case errors.Is(err, ErrInterrupted):
		return &wire.Failure{Name: "Interrupted", Value: "the cell was interrupted", Traceback: []string{"Interrupted. The declarations are kept."}}
	}
	return &wire.Failure{Name: name, Value: err.Error(), Traceback: strings.Split(err.Error(), "\n")}
}

func (r *run) say(format string, args ...any) {
	r.out.notice("stdout", fmt.Sprintf(format, args...)+"\n")
}

func (r *run) warn(format string, args ...any) {
	r.out.notice("stderr", fmt.Sprintf(format, args...)+"\n")
}
