package engine

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/keep"
	"github.com/neurolab-go/neurolab/kernels/cells"
	"github.com/neurolab-go/neurolab/kernels/internal/plain"
	"github.com/neurolab-go/neurolab/kernels/internal/store"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// values is what the engine has of the kept values. The book knows which of them each name means.
type values struct {
	store   *store.Store
	lowerer *plain.Lowerer
	// details is by the store's id, and functions has every literal that a value has held.
	details   map[int]detail
	functions map[string]plain.Function
	// skipped says why, for each that a cell has ended without making.
	skipped map[string]string
	// inUse is set once a cell has tried to make one. The book's rules then hold for cells with no id too.
	inUse bool
}

// A detail is what it takes to declare a value.
type detail struct {
	plain.Type
	maker *cells.Cell
	// library links what it holds that has no name which a cell could write.
	library, needs []string
	lost           string
}

// The store's limit, in MB, and the variable that sets another.
const (
	storeLimit = 4000
	envLimit   = "NEUROLAB_STORE_MB"
)

func (e *Engine) limit() (bytes int, err error) {
	text := cmp.Or(e.env[envLimit], strconv.Itoa(storeLimit))
	if mb, err := strconv.ParseUint(text, 10, 32); err == nil && mb > 0 {
		return int(mb) * 1e6, nil
	}
	return 0, fmt.Errorf("%s is %q; it must be a whole number of MB, from 1 up", envLimit, text)
}

func everything(_, _ string) bool { return true }

// tidyStore removes the values that no cell has any longer.
func (e *Engine) tidyStore() {
	ids := e.book.IDs(everything)
	e.values.store.Keep(ids)
	maps.DeleteFunc(e.values.details, func(id int, _ detail) bool { return !slices.Contains(ids, id) })
}

// offer leaves a program its values, and returns the setting by which it finds them.
func (r *run) offer(x executable, from book.Program) (string, error) {
	limit, err := r.limit()
	if err != nil {
		return "", err
	}
	r.tidyStore() // the cell's commands may have forgotten some
	return r.values.store.Offer(idsOf(x.lowered.Loads, from), limit)
}

func idsOf(names []string, from book.Program) (ids []int) {
	values := from.Values()
	for _, name := range names {
		ids = append(ids, values[name].ID)
	}
	return ids
}

// use tells the book which values a program starts from, and the reader if the cell has changed one of them before.
func (r *run) use(x executable, from book.Program) {
	for _, v := range r.book.Use(from, book.Used{Loaded: x.lowered.Loads, Exposed: x.lowered.Passes, Overwritten: x.lowered.Overwrites}) {
		r.remark("This run starts from the changed value of %s, as this cell's last run left it. To start afresh, run %s first.", v.Name, v.Maker.Name())
	}
}

// errUnasked is why autorun has given up a run.
type errUnasked struct{ names []string }

func (e errUnasked) Error() string { return "it changes " + book.List(e.names) }

// keep takes in what a program has made and changed, if it has ended well, and shows its last expression.
func (r *run) keep(ctx context.Context, x executable, from book.Program, answer *keep.Answer, failed error) error {
	p := x.lowered
	if failed = cmp.Or(failed, context.Cause(ctx)); failed != nil || p.Saves && answer == nil {
		if len(p.Made) > 0 || p.Assigns != nil {
			r.remark("The cell did not run to its end, so the kept values are as they were before it.")
		}
		return failed
	}
	if !p.Saves {
		r.ended(nil, nil)
		return nil
	}
	change, err := r.commit(p, from, *answer)
	if err != nil {
		return err
	}
	var made, changed []book.Value
	maps.Copy(r.values.functions, p.Functions)
	for _, v := range change.Made {
		made = append(made, r.declare(v, detail{Type: p.Made[v.Name], maker: r.cell}, p))
	}
	for _, v := range change.Changed {
		changed = append(changed, r.declare(v, r.values.details[v.ID], p))
	}
	if r.ended(made, changed); made != nil || changed != nil {
		r.buildAhead(r.text)
	}
	for _, name := range slices.Sorted(maps.Keys(p.Made)) {
		if !slices.ContainsFunc(made, func(v book.Value) bool { return v.Name == name }) {
			r.values.skipped[name] = fmt.Sprintf("%s has not been made, since %s did not come to the statement that makes it.", name, r.text.Name())
			r.warn("%s", r.values.skipped[name])
		} else if delete(r.values.skipped, name); r.cell.ID != "" {
			r.declarers[name] = r.text.Name()
		}
	}
	for _, lag := range p.Lags {
		r.warn("%s is declared with var, and got its value before this cell set %s. It follows the new one only from the next cell on, so set %[2]s in a cell of its own.", lag[0], lag[1])
	}
	r.sayDeclared(*answer, slices.Concat(change.Made, change.Changed))
	if answer.Error != "" {
		return &wire.Failure{Name: "Error", Value: answer.Error, Traceback: strings.Split("Error: "+answer.Error, "\n")}
	}
	if answer.Text != "" {
		r.out.result(answer.Text, answer.HTML, r.cell.Count)
	}
	return nil
}

// sayDeclared tells where a variable that is declared with var has not behaved as a kept one would.
func (r *run) sayDeclared(answer keep.Answer, written []*store.Value) {
	for _, v := range answer.Altered {
		r.warn("%[1]s is declared with var, so every cell starts it afresh, and its change ends with this one. To keep changes, make it with %[1]s := … instead.", v.Name)
	}
	for _, declared := range answer.Copied {
		if i := slices.IndexFunc(written, func(v *store.Value) bool { return r.values.store.Holds(v.ID, declared.ID) }); i >= 0 {
			r.remark("%s is declared with var, so every cell starts it afresh. In later cells, %s has a copy of what it shares with it here.", declared.Name, written[i].Name)
		}
	}
}

// ended says that the cell has run to its end.
func (r *run) ended(made, changed []book.Value) {
	had := r.book.IDs(r.owned)
	if r.book.Keep(r.text, made, changed); had != nil || made != nil || changed != nil {
		r.memory = r.book.Memory()
	}
	r.done = true
}

// owned reports whether a value goes once the cell has run to its end.
func (r *run) owned(cell, name string) bool {
	return cell == r.cell.ID && (cell != "" || slices.Contains(r.text.Makes(), name))
}

func (r *run) commit(p *plain.Program, from book.Program, answer keep.Answer) (store.Change, error) {
	limit, _ := r.limit() // it was read when the values were offered
	full := func(size string) error {
		return fmt.Errorf("with this cell's, the kept values would take %s, and the limit is %s. They are as they were before it.\n"+
			"%%who lists them, %%rm NAME forgets one, and %%env %s N sets another limit. A cell that starts with %%%% keeps none of its variables", size, sizeText(limit), envLimit)
	}
	if answer.Full {
		return store.Change{}, full("over " + sizeText(limit))
	} else if answer.Unsaved != "" {
		return store.Change{}, fmt.Errorf("the values could not be kept (%s). They are as they were before this cell", answer.Unsaved)
	}
	var assigned []*store.Value
	for _, id := range idsOf(p.Assigns, from) {
		assigned = append(assigned, r.values.store.Value(id))
	}
	replaced := slices.DeleteFunc(r.book.IDs(r.owned), func(id int) bool {
		// With no id, a name that Go reuses goes on being the old variable's.
		return r.cell.ID == "" && !slices.ContainsFunc(answer.Made, func(v keep.Variable) bool { return v.Name == r.values.store.Value(id).Name })
	})
	change, err := r.values.store.Commit(answer, idsOf(p.Loads, from), replaced, func(c store.Change) error {
		var names []string
		for _, v := range slices.Concat(assigned, c.Changed) {
			if !slices.Contains(names, v.Name) {
				names = append(names, v.Name)
			}
		}
		if r.unasked && names != nil {
			return errUnasked{names}
		} else if c.Size > limit && c.Size > r.values.store.Size() {
			return full(sizeText(c.Size))
		}
		return nil
	})
	// To assign what a variable holds already would be a change if it held something else.
	for _, v := range assigned {
		if err == nil && !slices.Contains(replaced, v.ID) && !slices.ContainsFunc(change.Changed, func(o *store.Value) bool { return o.ID == v.ID }) {
			change.Changed = append(change.Changed, r.values.store.Value(v.ID))
		}
	}
	return change, err
}

// holders returns the values of a program that refer to a part.
func (r *run) holders(x executable, from book.Program, part int) (names []string) {
	values := from.Values()
	return slices.DeleteFunc(slices.Clone(x.lowered.Loads), func(name string) bool { return !r.values.store.Holds(values[name].ID, part) })
}

// errEarly is for values that were changed before main.
type errEarly struct{ names []string }

func (e errEarly) Error() string {
	return "the initialiser of a var, or an init function, changes " + book.List(e.names) + ", and would do so again in every later cell. " +
		"Write it as a statement, with := for the var"
}

// unread says which values a program could not load.
func (r *run) unread(x executable, from book.Program, answer *keep.Answer) error {
	var errs []error
	for _, name := range r.holders(x, from, answer.UnreadID) {
		errs = append(errs, fmt.Errorf("%s, of %s, cannot be used, because it holds %s. Run that cell again", name, from.Values()[name].Maker.Name(), plain.Tidy(answer.Unread)))
	}
	return cmp.Or(errors.Join(errs...), fmt.Errorf("the kept values cannot be read: %s", answer.Unread))
}
