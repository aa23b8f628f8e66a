// Package session runs cells: their special commands, then their Go, with the
// state that lasts from one cell to the next. It knows nothing of sockets.
package session

import (
	"context"

	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/engine"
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
	engine *engine.Engine
}

// ErrInterrupted is the cause with which to end the context of an interrupted cell.
var ErrInterrupted = engine.ErrInterrupted

// Open starts a session in the working directory.
func Open(ctx context.Context, options Options) (*Session, error) {
	e, err := engine.Open(ctx, engine.Options(options), "")
	if err != nil {
		return nil, err
	}
	return &Session{engine: e}, nil
}

// Close ends what the cells left running, and removes the private module.
func (s *Session) Close() error { return s.engine.Close() }

// Module returns the module in which cells are built.
func (s *Session) Module() *build.Module { return s.engine.Module() }

// Memory returns the declarations that are remembered.
func (s *Session) Memory() cells.Memory { return s.engine.Memory() }

// Execute runs a cell, and returns why it failed, or nil. The count labels its
// lines in messages, and id is the front end's name for it, if any. A cell with
// an id replaces all that was declared under that id.
func (s *Session) Execute(ctx context.Context, code string, count int, id string, front Frontend) *wire.Failure {
	return s.engine.Execute(ctx, engine.Request{Code: code, Count: count, ID: id, Front: front})
}

// Commands returns the name of each command that starts with %.
func Commands() []string { return engine.Commands() }
