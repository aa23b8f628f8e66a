package engine

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/keep"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// goCode builds the cell with what is remembered, and runs it. The cell's
// declarations are kept if it builds, however its main then ends.
func (r *run) goCode(ctx context.Context) error {
	read := book.Read
	if _, err := r.cell.Parse(); err != nil {
		// A later Go than ours may have later syntax, which is for its compiler to judge.
		if read = book.Outline; !r.module.Newer() || r.unfinished(err) || read(r.cell, r.names).Broken {
			return err
		}
		r.reread(read)
		defer r.sayOutlined()
	}
	if r.nameImports(ctx, r.text) {
		r.reread(read)
	}
	if r.text.Debug != nil && !r.text.HasMain() && !r.test {
		r.warn("//go:debug holds for its own cell, and this one has nothing to run. For all cells, write %%env GODEBUG=%s", strings.Join(r.text.Debug, ","))
	}
	if r.test && len(r.args) == 0 {
		r.args = testFlags(r.text.Tests())
	}
	run := r.inBook
	if r.values.inUse = r.values.inUse || r.text.Makes() != nil; !r.byBook() {
		run = r.asGoNB
	}
	began := time.Now()
	err := run(ctx)
	for _, name := range r.text.Parsed.Locals {
		if r.locals[name] = r.cell; slices.Contains(r.text.Makes(), name) {
			delete(r.locals, name)
		}
	}
	if r.timed && !r.refused {
		r.say("%s, after %s to build", keep.WallTime(r.took), keep.Rounded(time.Since(began)-r.took))
	}
	if err == nil {
		r.remindToShow(ctx)
		r.remindOfPrint()
	}
	return err
}

// unfinished reports whether a syntax error is at the cell's end, where the compiler would blame a brace that the kernel has added.
func (r *run) unfinished(err error) bool {
	var problems cells.Problems
	return errors.As(err, &problems) && problems[0].Line > len(r.cell.Lines)
}

func (r *run) reread(read func(*cells.Cell, map[string]string) *book.Text) {
	if r.text = read(r.cell, r.names); r.cell.ID != "" {
		r.book.Show(r.text)
	}
}

func (r *run) sayOutlined() {
	if !r.refused {
		r.warn("This cell has syntax that is newer than the Go which built neurolab (%s). It has run, but what its statements make may not be kept. "+
			"Install neurolab again with %s.", runtime.Version(), r.module.GoVersion())
	}
}

// byBook reports whether the book decides what the cell's names mean.
func (r *run) byBook() bool { return r.cell.ID != "" || r.values.inUse }

// asGoNB runs a cell that has no id: with all that is remembered, or not at all.
func (r *run) asGoNB(ctx context.Context) error {
	for {
		x, err := r.build(ctx, r.memory.Merge(r.text.Parsed), book.Program{})
		if problems := (cells.Problems{}); errors.As(err, &problems) {
			return r.explain(problems, nil)
		} else if err != nil {
			return err
		}
		if end, err := r.launch(ctx, x, book.Program{}); end.Unsuited == "" {
			r.accept()
			return r.keep(ctx, x, book.Program{}, end.answer, err)
		}
	}
}

// inBook runs any other. What stands in its way in other cells is set aside, and it is tried again.
func (r *run) inBook(ctx context.Context) error {
	for {
		view := r.book.View(r.text)
		program := view.Program()
		x, err := r.build(ctx, program.Memory, program)
		if problems := (cells.Problems{}); errors.As(err, &problems) {
			if r.nameSavedImports(ctx, problems) || r.setAside(program, problems) {
				continue
			}
			r.refused = true
			return r.explain(r.ownFirst(problems), view)
		} else if err != nil {
			return err
		}
		r.sayTaken(r.book.Take(program))
		r.buildAhead(r.text)
		r.use(x, program)
		end, err := r.launch(ctx, x, program)
		if end.Unsuited != "" {
			continue
		}
		if errors.As(err, new(errEarly)) {
			return err // its declarations are not taken, or every later cell would fail too
		}
		r.book.Compiled(program)
		again := r.judgeStart(ctx, program, x, end.Start, err)
		if r.accept(); !again {
			return r.keep(ctx, x, program, end.answer, err)
		}
	}
}

// accept makes the cell's declarations the notebook's.
func (r *run) accept() {
	if r.cell.ID == "" {
		if r.refused { // it may be tried twice
			r.memory = r.memory.Merge(r.text.Parsed)
			r.book.AcceptLoose(r.text)
		}
		if r.refused = false; r.byBook() {
			r.memory = r.book.Memory()
		}
		return
	}
	r.refused = false
	for _, d := range r.text.Parsed.Declarations {
		for _, key := range d.Keys {
			r.declarers[key] = r.text.Name()
		}
	}
	r.book.Accept(r.cell.ID)
	r.memory = r.book.Memory()
}

// nameImports learns the real name of each package that a text imports, which a path
// outside the standard library only suggests. It reports whether any was not as thought.
func (r *run) nameImports(ctx context.Context, t *book.Text) (news bool) {
	var unnamed []cells.Declaration
	var paths []string
	for _, d := range t.Parsed.Declarations {
		if host, _, _ := strings.Cut(d.Path, "/"); !d.Named && strings.Contains(host, ".") {
			unnamed, paths = append(unnamed, d), append(paths, d.Path)
		}
	}
	if len(paths) == 0 {
		return false
	}
	packages, err := r.module.Packages(ctx, paths)
	if err != nil && ctx.Err() == nil && t == r.text {
		r.warn("An import cannot be had: %v", err)
	}
	for _, d := range unnamed {
		if p, ok := packages[d.Path]; ok && p.Name != d.Keys[0] && p.Name != r.names[d.Path] {
			r.names[d.Path], news = p.Name, true
		}
	}
	return news
}

// nameSavedImports does the same for the saved cells above, if a name is missing that may be a package's.
func (r *run) nameSavedImports(ctx context.Context, problems cells.Problems) (news bool) {
	if !slices.ContainsFunc(problems, func(p cells.Problem) bool { return undefined.MatchString(p.Message) }) {
		return false
	}
	for _, t := range r.book.Above(r.cell.ID) {
		news = r.nameImports(ctx, t) || news
	}
	if news {
		r.file.texts = nil
		r.book.Reread(r.savedTexts())
	}
	return news
}

// testFlags choose the cell's own tests and benchmarks, or all tests if it has none.
func testFlags(names []string) []string {
	if names == nil {
		return []string{"-test.v"}
	}
	only := "^(" + strings.Join(names, "|") + ")$"
	return []string{"-test.v", "-test.run=" + only, "-test.bench=" + only}
}
