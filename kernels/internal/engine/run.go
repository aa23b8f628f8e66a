package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// A Frontend takes a cell's output, and answers its prompts.
type Frontend interface {
	Stream(wire.Stream)
	Display(d wire.Display, update bool)
	Input(context.Context, wire.InputRequest) (string, error)
}

// A Request asks for a cell to be run.
type Request struct {
	Code string
	// Count labels its lines in messages.
	Count int
	// ID is the front end's name for the cell, and Deleted its names for those that have been deleted. Only some send them.
	ID      string
	Deleted []string
	// Client is another after the page has been loaded again.
	Client string
	// Front is a [Page] if it takes outputs after the cell has ended.
	Front Frontend
}

// ErrInterrupted is the cause with which to end the context of an interrupted cell.
var ErrInterrupted = errors.New("interrupted")

// A run is one cell's execution, with the settings that end with it.
type run struct {
	*Engine
	cell  *cells.Cell
	text  *book.Text
	out   *output
	args  []string
	test  bool
	timed bool
	input *wire.InputRequest // for the next shell command
	// unasked is set if the reader did not ask for the run.
	unasked bool

	// refused is set unless the cell has compiled, prompted if it asked for input, and done once its values are kept.
	refused, prompted, done bool
	// took is how long its program ran, less any time that it spent building another.
	took time.Duration
}

// Execute runs a cell, and returns why it failed, or nil.
func (e *Engine) Execute(ctx context.Context, request Request) *wire.Failure {
	e.hear(request)
	cell, splitErr := cells.SplitPlain(request.Code)
	cell.Count, cell.ID = request.Count, request.ID
	r := &run{Engine: e, cell: cell, text: book.Read(cell, e.names)}
	if cell.ID != "" {
		e.book.Show(r.text)
	}
	err := r.perform(ctx, request.Front, splitErr)
	r.settle(ctx, request, err)
	return failure(err)
}

// Skip hears of a request that is not run, because an earlier one failed. Its cell's output has been cleared.
func (e *Engine) Skip(request Request) {
	e.hear(request)
	if last := e.screen[request.ID]; last != nil && last.text != nil && last.text.Source() != request.Code {
		t := book.ReadSource(request.ID, "", request.Code, e.names)
		t.Cell.Count = last.text.Cell.Count
		e.book.Show(t)
	}
	e.forgetOutput(request.ID)
}

// hear takes in what a request and the file tell of the notebook.
func (e *Engine) hear(request Request) {
	e.library.forget()
	e.named = e.named || request.ID != ""
	e.readFile()
	e.recognise(request)
	for _, id := range request.Deleted {
		e.book.Delete(id)
		if on := e.screen[id]; on != nil && e.book.Saved(id) {
			on.page, on.deleted = nil, true
		} else {
			e.forgetOutput(id)
		}
	}
	if len(request.Deleted) > 0 {
		e.memory = e.book.Memory()
	}
}

// perform runs the cell, unless it has been found wrong already.
func (r *run) perform(ctx context.Context, front Frontend, err error) error {
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	if r.out, r.refused = newOutput(front, stop), true; err == nil {
		err = r.execute(ctx)
	}
	if ctx.Err() != nil && !r.done {
		err = context.Cause(ctx)
	}
	r.tidyStore()
	return errors.Join(err, r.out.close())
}

func (r *run) execute(ctx context.Context) error {
	for _, c := range r.cell.Commands {
		if r.unasked && repeatable[c.Name] == skipped {
			continue
		}
		if repeatable[c.Name] != repeated {
			r.module.Ahead(nil) // the command may change what it builds with
		}
		if err := errors.Join(r.command(ctx, c), ctx.Err()); err != nil {
			return err
		}
	}
	if !r.cell.HasGo && !r.test {
		r.accept()
		r.ended(nil, nil)
		r.buildAhead(r.text)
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
		adviseOnHabits(problems)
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

// remark shows a line that is for the reader at the screen, and not for a report.
func (r *run) remark(format string, args ...any) {
	r.out.remark(ipynb.Note{Kind: ipynb.Remark}.Display(fmt.Sprintf(format, args...)))
}
