// Package engine runs cells: their special commands, then their Go, with the
// state that lasts from one cell to the next. It asks package book what each
// name means and which outputs are out of date, and knows nothing of sockets.
package engine

import (
	"context"
	"errors"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/internal/goenv"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/ledger"
	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/plain"
	"github.com/neurolab-go/neurolab/kernels/internal/saved"
	"github.com/neurolab-go/neurolab/kernels/internal/store"
)

// Options are those of package session.
type Options struct {
	Library         string
	Version, Commit string
	Env             map[string]string
}

// An Engine is the state of one notebook. Its methods must not overlap.
type Engine struct {
	options Options
	module  *build.Module
	library *library
	env     map[string]string

	book *book.Book
	// memory is all that is declared. A cell with no id is merged into it by GoNB's rules, and one with an id has it made anew from the book.
	memory cells.Memory
	// named is set once some cell has had an id.
	named bool
	// names has the name of each package whose path may not tell it.
	names map[string]string
	// unsuited has the literals that must stay in the source.
	unsuited map[string]bool
	file     file
	screen   screen
	autorun  autorun
	values   values
	// last is the cell that the reader last ran.
	last string
	// aside has the declarations that the reader has been told are set aside, and slow the variables that they have been told are.
	aside []book.Fault
	slow  map[[2]string]bool

	// declarers has the latest cell that declared each name.
	declarers map[string]string
	// locals has the latest cell whose main declared each name, and did not keep it.
	locals   map[string]*cells.Cell
	displays map[string]bool
	tracked  []string
	// strays are the process groups that have outlived their cells.
	strays []int
}

// Open starts an engine in the working directory, for a notebook that is saved under a name, or "".
func Open(ctx context.Context, options Options, notebook string) (*Engine, error) {
	dir, err := os.Getwd()
	if err != nil {
		return nil, err
	}
	if err := cache.Anchor(); err != nil { // cells can change their folder
		return nil, err
	}
	e := &Engine{
		options: options, env: map[string]string{}, declarers: map[string]string{}, locals: map[string]*cells.Cell{}, displays: map[string]bool{},
		names: map[string]string{}, unsuited: map[string]bool{}, slow: map[[2]string]bool{},
		file: file{File: saved.At(notebook, dir)}, screen: screen{},
	}
	for _, pair := range ipynb.WithoutTokens(os.Environ()) {
		// Another kernel's pipes would be wrong here.
		if key, value, _ := strings.Cut(pair, "="); !strings.HasPrefix(key, "GONB_PIPE") {
			e.env[key] = value
		}
	}
	maps.Copy(e.env, options.Env)
	if goCommand, err := build.FindGo(); err == nil {
		maps.Copy(e.env, goenv.Overrides(ctx, goCommand, e.environ()))
	}
	if e.module, err = build.Open(ctx, options.Library, e.environ()); err != nil {
		return nil, err
	}
	if _, err := exec.LookPath("go"); err != nil {
		e.env["PATH"] = strings.Trim(filepath.Dir(e.module.GoCommand())+":"+e.env["PATH"], ":")
	}
	if _, err := exec.LookPath("grep"); err != nil {
		e.env["PATH"] += ":/usr/bin:/bin"
	}
	maps.Copy(e.env, map[string]string{
		"GONB_DIR": dir, "GONB_TMP_DIR": e.module.Dir, "GONB_VERSION": options.Version, "GONB_GIT_COMMIT": options.Commit,
	})
	store.Sweep(e.module.Dir)
	e.values = values{store: store.In(e.module.Dir), lowerer: &plain.Lowerer{}, details: map[int]detail{}, functions: map[string]plain.Function{}, skipped: map[string]string{}}
	e.library = newLibrary(ctx, e.module)
	e.book, e.file.ledger = book.New(e.library), ledger.Of(e.file.Lasting())
	if e.readFile() {
		e.buildAhead(nil)
	}
	return e, nil
}

// Close ends what the cells left running, and removes the kept values and the private module.
func (e *Engine) Close() error {
	e.endStrays()
	return errors.Join(e.values.store.Close(), e.module.Close())
}

// Module returns the module in which cells are built.
func (e *Engine) Module() *build.Module { return e.module }

// Memory returns the declarations that are remembered.
func (e *Engine) Memory() cells.Memory { return e.memory }

func (e *Engine) environ() []string {
	var env []string
	for _, key := range slices.Sorted(maps.Keys(e.env)) {
		env = append(env, key+"="+e.env[key])
	}
	return env
}
