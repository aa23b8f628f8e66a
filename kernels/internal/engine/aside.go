package engine

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/instrument"
	"github.com/neurolab-go/neurolab/kernels/build"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

// setAside takes the other cells' declarations that do not compile out of the way.
// It reports whether there were any, and none of the cell's own.
func (r *run) setAside(p book.Program, problems cells.Problems) bool {
	return !slices.ContainsFunc(problems, r.owns) && r.blame(p, problems)
}

func (r *run) owns(p cells.Problem) bool { return p.Cell == r.cell }

// ownFirst leaves out the other cells' problems while the cell has some of its own.
func (r *run) ownFirst(problems cells.Problems) cells.Problems {
	if !slices.ContainsFunc(problems, r.owns) {
		return problems
	}
	return slices.DeleteFunc(problems, func(p cells.Problem) bool { return p.Cell != nil && !r.owns(p) })
}

func (e *Engine) blame(p book.Program, problems cells.Problems) (news bool) {
	for _, problem := range problems {
		if spot, found := p.At(problem.Place, problem.Column); found {
			message, _, _ := strings.Cut(problem.Message, "\n")
			news = e.book.SetAside(spot, fmt.Sprintf("it does not compile (line %d: %s)", problem.Line, message)) || news
		}
	}
	return news
}

// checkOthers compiles the declarations that a change may have broken, and that were not in the cell's own program.
func (e *Engine) checkOthers(ctx context.Context) {
	for {
		program, unchecked := e.book.Unchecked()
		if !unchecked || ctx.Err() != nil {
			return
		}
		err := e.composer().attempt(program.Memory, program, func(c composer, m cells.Memory) (*cells.Program, error) {
			d, err := c.draft(ctx, m, cells.Parsed{}, program)
			if err == nil {
				_, err = e.module.Build(ctx, build.Request{Source: d.Source, Imports: d.Imports, CheckOnly: true})
			}
			return d.Program, err
		})
		var problems cells.Problems
		if errors.As(err, &problems) && e.blame(program, problems) {
			e.memory = e.book.Memory()
			continue
		}
		// What no declaration can be blamed for is left for a cell that needs it.
		if ctx.Err() == nil {
			e.book.Compiled(program)
		}
		return
	}
}

// slowStart is how long an initialiser may take with no hint.
const slowStart = time.Second

// judgeStart speaks of slow initialisers, and sets aside one that did not end.
// It reports whether the cell can do without that one, and so should be run again.
func (r *run) judgeStart(ctx context.Context, p book.Program, x executable, start instrument.Start, failed error) (again bool) {
	var waiting []book.Spot
	for i, at := range x.rewritten.Variables {
		spot, found := p.At(x.program.Place(at.Line), at.Column)
		if found && slices.Contains(start.Unfinished, i) {
			waiting = append(waiting, spot)
		} else if found && start.Took[i] >= slowStart {
			r.hintMemo(spot, start.Took[i])
		}
	}
	if waiting == nil {
		return false
	}
	culprit, why := book.Next(waiting), "its initialiser ended the program"
	own := culprit.Text() == r.text
	switch {
	case ctx.Err() != nil && (!own || r.unasked):
		// It may only have been under way, so it stays.
		if !r.unasked {
			r.warn("The cell was waiting for %s, of %s, to get its value.", book.List(culprit.Names()), culprit.Text().Name())
		}
		return false
	case ctx.Err() != nil:
		why = "its initialiser was interrupted"
	case failed != nil:
		why = fmt.Sprintf("its initialiser failed (%v)", failed)
	}
	return r.book.SetAside(culprit, why) && !own && !culprit.Reached()
}

func (r *run) hintMemo(s book.Spot, took time.Duration) {
	names := book.List(s.Names())
	if key := [2]string{s.Text().Cell.ID, names}; !s.Selects("memo") && (!r.slow[key] || s.Text() == r.text) {
		r.slow[key] = true
		r.warn("%s, of %s, took %.1f s to get its value, and takes that again in every later cell. "+
			"To compute it once, make it with := in a cell that has no %%%%, or return it from a function through memo.Do.", names, s.Text().Name(), took.Seconds())
	}
}

// sayAside tells what has been set aside or has come back since the reader last heard, and what this cell had to do without.
func (r *run) sayAside() {
	latest := r.book.Latest()
	now, _ := latest.Faults()
	var lacked []book.Fault
	if r.byBook() && !r.refused {
		_, lacked = r.book.View(r.text).Faults()
	}
	// What was said in this cell has been cleared.
	said := slices.DeleteFunc(slices.Clone(r.aside), func(f book.Fault) bool { return r.cell.ID != "" && f.Text.Cell.ID == r.cell.ID || f.Text == r.text })
	for i, f := range slices.Concat(lacked, now) {
		if i < len(lacked) || !slices.ContainsFunc(said, f.Same) {
			said = append(said, f)
			if f.Value {
				r.warn("%s", describe(f))
			} else {
				r.warn("%s It comes back when it works again.", describe(f))
			}
		}
	}
	for _, f := range r.aside {
		if latest.Declares(f) && f.Text.Cell.ID != r.cell.ID {
			r.remark("%s, of %s, is back.", f.Name, f.Text.Name())
		}
	}
	r.aside = now
}

func describe(f book.Fault) string {
	if f.Value {
		return fmt.Sprintf("%s, of %s, cannot be used in other cells, because %s.", f.Name, f.Text.Name(), f.Why)
	}
	return fmt.Sprintf("%s, of %s, is set aside, because %s.", f.Name, f.Text.Name(), f.Why)
}
