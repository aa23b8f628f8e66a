package engine

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/kernels/assist"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

var (
	word       = regexp.MustCompile(`[\pL\pN_]+`)
	undefined  = regexp.MustCompile(`^undefined: ([\pL\pN_]+)$`)
	redeclared = regexp.MustCompile(`^([\pL\pN_]+) redeclared in this block`)
	// The compiler has three ways to say that a call has one result too many.
	twoResults = regexp.MustCompile(`^assignment mismatch: 1 variable but .* returns 2 values|^multiple-value .*, (\w+ )?error\)\) in single-value context|\thave \([^()]*, error\)\n`)
)

// explain adds what the compiler cannot know: how notebooks are written.
func (r *run) explain(problems cells.Problems, view *book.View) cells.Problems {
	hinted := map[string]bool{}
	for i, p := range problems {
		if hint := cmp.Or(r.hintFromBook(p, view), r.hint(p)); !hinted[hint] {
			problems[i].Hint, hinted[hint] = hint, true
		}
	}
	return problems
}

// hintFromBook says why a name is missing, for a cell that has an id.
func (r *run) hintFromBook(p cells.Problem, view *book.View) string {
	m := undefined.FindStringSubmatch(p.Message)
	if m == nil || view == nil {
		return ""
	}
	if f, aside := view.Aside(m[1]); aside {
		return describe(f) + " Mend that, and run its cell."
	}
	if by := r.declarers[m[1]]; by != "" {
		return fmt.Sprintf("%s was declared in %s, which has since been changed or deleted. If a cell on the screen declares it, run that cell.", m[1], by)
	}
	if r.locals[m[1]] > 0 {
		return ""
	}
	if r.file.problem != nil {
		return fmt.Sprintf("If a cell above declares it, run that cell. Nothing could be taken from the saved notebook (%v).", r.file.problem)
	}
	for _, t := range slices.Backward(r.book.Above(r.cell.ID)) {
		if t.Broken && slices.Contains(word.FindAllString(t.Source(), -1), m[1]) {
			return fmt.Sprintf("It may be declared in %s, which has a syntax error. Run that cell to see where.", t.Name())
		}
	}
	return ""
}

func (r *run) hint(p cells.Problem) string {
	if m := undefined.FindStringSubmatch(p.Message); m != nil && r.locals[m[1]] > 0 {
		return fmt.Sprintf("%[1]s was a local variable of cell [%[2]d], and ended with it: cells share declarations, not values.\n"+
			"To keep it, declare it above %%%% as var %[1]s = …, or return it from a function, through memo.Do if it is costly.", m[1], r.locals[m[1]])
	}
	if m := redeclared.FindStringSubmatch(p.Message); m != nil && r.cell.ID == "" && r.remembers(m[1]) {
		return fmt.Sprintf("An earlier cell declared %[1]s as another kind of thing. Forget that one with %%rm %[1]s.", m[1])
	}
	switch {
	case p.Cell != nil && p.Cell != r.cell && r.cell.ID == "":
		return "This cell's change breaks that earlier declaration. Redefine both in one cell, or forget it with %rm."
	case p.Message == "undefined: Must":
		return "Must is declared by the set-up cell, at the top of each notebook. Run that cell first, or copy it into a new notebook."
	case twoResults.MatchString(p.Message) && r.remembers("Must"):
		return "Where the second result is an error, Must(…) around the call gives the first, or stops the cell with the error."
	}
	return ""
}

func (e *Engine) remembers(name string) bool {
	_, found := e.memory.Remove(name)
	return found
}

// remindToShow speaks up for a cell that has made a figure, and displayed nothing.
func (r *run) remindToShow(ctx context.Context) {
	if r.out.displayed() {
		return
	}
	for _, line := range (assist.Assistant{Module: r.module, Memory: r.memory}).Unshown(ctx, r.text.Source()) {
		r.warn("What line %d makes is never shown: end it with .Show().", line)
	}
}
