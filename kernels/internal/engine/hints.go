package engine

import (
	"cmp"
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/kernels/assist"
	"github.com/neurolab-go/neurolab/kernels/cells"
)

var (
	word        = regexp.MustCompile(`[\pL\pN_]+`)
	undefined   = regexp.MustCompile(`^undefined: ([\pL\pN_]+)$`)
	redeclared  = regexp.MustCompile(`^([\pL\pN_]+) redeclared in this block`)
	wholeNumber = regexp.MustCompile(`^cannot use ([\pL\pN_]+) \(variable of type int\) as float64|mismatched types (?:int and float64|float64 and int)`)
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
	message, _, _ := strings.Cut(p.Message, ".") // a value that has a package's name may have been taken for that
	m := undefined.FindStringSubmatch(message)
	if m != nil && view != nil && message != p.Message {
		return r.whyAside(view, m[1])
	}
	if m == nil || view == nil {
		return ""
	}
	if hint := cmp.Or(r.whyAside(view, m[1]), r.whyAside(r.book.Latest(), m[1]), r.values.skipped[m[1]]); hint != "" {
		return hint
	}
	if slices.Contains(r.text.Makes(), m[1]) {
		return ""
	}
	if t := r.book.Unmade(m[1]); t != nil {
		return fmt.Sprintf("%s was to be made in %s, which did not run to its end.", m[1], t.Name())
	}
	if by := r.declarers[m[1]]; by != "" {
		return fmt.Sprintf("%s was declared in %s, which has since been changed or deleted. If a cell on the screen declares it, run that cell.", m[1], by)
	}
	if hint := r.hintUndefined(m[1], p); hint != "" {
		return hint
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

// whyAside follows a name that is set aside to its cause.
func (r *run) whyAside(view *book.View, name string) string {
	f, aside := view.Aside(name)
	if !aside {
		return ""
	}
	if used, uses := strings.CutPrefix(f.Why, "it uses "); uses {
		return describe(f) + "\n" + r.whyAside(view, used)
	}
	if f.Value {
		return describe(f)
	}
	for _, made := range r.text.Makes() {
		if slices.Contains(word.FindAllString(f.Why, -1), made) {
			return fmt.Sprintf("%s It reads %s, which this cell makes. Give that the type that it had, as in %[2]s := uint64(1).", describe(f), made)
		}
	}
	return describe(f) + " Mend that, and run its cell."
}

// hintUndefined says where a name has been seen, or how to make it.
func (r *run) hintUndefined(name string, p cells.Problem) string {
	switch local := r.locals[name]; {
	case p.Cell == r.cell && p.Line >= 1 && p.Line <= len(r.cell.Lines) && regexp.MustCompile(`^\s*`+name+`\s*=[^=]`).MatchString(r.cell.Lines[p.Line-1]):
		return fmt.Sprintf("= changes a variable that is there already. To make one, write %s := …", name)
	case slices.Contains(r.text.Makes(), name):
		return fmt.Sprintf("This cell makes %s, but only after this line uses it. A function that calls itself is declared with func.", name)
	case local != nil && local.Plain:
		return fmt.Sprintf("%s was a local variable of a block in cell [%d], and ended with that. Only what is made outside all braces is kept.", name, local.Count)
	case local != nil:
		return fmt.Sprintf("%s was a local variable of cell [%d], and ended with it, as all below a %%%% do. To keep it, run that cell without the %%%% line.", name, local.Count)
	}
	return ""
}

func (r *run) hint(p cells.Problem) string {
	if m := undefined.FindStringSubmatch(p.Message); m != nil {
		if hint := r.hintUndefined(m[1], p); hint != "" {
			return hint
		}
	}
	if m := wholeNumber.FindStringSubmatch(p.Message); m != nil && (p.Cell == r.cell || r.book.Keeps(m[1])) {
		return "A variable that is made from a whole number, as in x := 1, is an int. Make it with 1.0, or write float64(x) where it is used."
	}
	if m := redeclared.FindStringSubmatch(p.Message); m != nil && !r.byBook() && r.remembers(m[1]) {
		return fmt.Sprintf("An earlier cell declared %[1]s as another kind of thing. Forget that one with %%rm %[1]s.", m[1])
	}
	switch {
	case p.Cell != nil && p.Cell != r.cell && !r.byBook():
		return "This cell's change breaks that earlier declaration. Redefine both in one cell, or forget it with %rm."
	case p.Cell == r.cell && !r.cell.Plain && r.text.HasMain() && strings.HasPrefix(p.Message, "declared and not used: "):
		return "A variable below %% ends with its cell, so Go wants it used there. To keep it for later cells, leave out the %% line."
	case strings.HasSuffix(p.Message, "no matching files found"):
		return `//go:embed looks in the kernel's module. Copy the file there, as in: !*cp "$GONB_DIR/FILE" .`
	case r.cell.Plain && strings.HasSuffix(p.Message, " is not used"):
		return "Only a cell's last expression is shown. fmt.Println shows any other."
	case twoResults.MatchString(p.Message):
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
	defer func() { _ = recover() }() // the cell has run, and a hint is not worth its failure
	for _, line := range (assist.Assistant{Module: r.module, Memory: r.memory}).Unshown(ctx, r.text.Source()) {
		r.warn("What line %d makes is never shown: end it with .Show().", line)
	}
}
