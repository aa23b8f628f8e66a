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
	"github.com/neurolab-go/neurolab/internal/value"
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
	storeLimit = 4096
	envLimit   = "NEUROLAB_STORE_MB"
)

func (e *Engine) limit() (bytes int, err error) {
	text := cmp.Or(e.env[envLimit], strconv.Itoa(storeLimit))
	if mb, err := strconv.ParseUint(text, 10, 32); err == nil && mb > 0 {
		return int(mb) << 20, nil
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
	var ids []int
	for _, name := range x.lowered.Loads {
		ids = append(ids, from.Values()[name].ID)
	}
	limit, err := r.limit()
	if err != nil {
		return "", err
	}
	r.tidyStore() // the cell's commands may have forgotten some
	return r.values.store.Offer(ids, limit)
}

// use tells the book which values a program starts from, and the reader if the cell has changed one of them before.
func (r *run) use(x executable, from book.Program) {
	for _, v := range r.book.Use(from, x.lowered.Loads, x.lowered.Passes) {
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
	for _, name := range p.Forgets {
		r.warn("%[1]s is declared with var, so every cell starts it afresh, and a change to it ends with this one. To keep changes, make it with %[1]s := … instead.", name)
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
			r.warn("%s has not been made, since the cell did not come to the statement that makes it.", name)
		} else if r.cell.ID != "" {
			r.declarers[name] = r.text.Name()
		}
	}
	if answer.Error != "" {
		return &wire.Failure{Name: "Error", Value: answer.Error, Traceback: strings.Split("Error: "+answer.Error, "\n")}
	}
	if answer.Text != "" {
		r.out.result(answer.Text, answer.HTML, r.cell.Count)
	}
	return nil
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
	for _, name := range p.Assigns {
		assigned = append(assigned, r.values.store.Value(from.Values()[name].ID))
	}
	replaced := slices.DeleteFunc(r.book.IDs(r.owned), func(id int) bool {
		// With no id, a name that Go reuses goes on being the old variable's.
		return r.cell.ID == "" && !slices.ContainsFunc(answer.Made, func(v keep.Variable) bool { return v.Name == r.values.store.Value(id).Name })
	})
	change, err := r.values.store.Commit(answer, replaced, func(c store.Change) error {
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

const remake = "Make it in the cell that uses it, or have a function return it"

// declare returns a value as later programs are to have it, now that a program has made or changed it.
func (r *run) declare(v *store.Value, d detail, p *plain.Program) book.Value {
	switch {
	case d.Hidden != "":
		d.lost = d.Hidden + ". Give it another type, as in var " + v.Name + " T = …, or make it in the cell that uses it"
	case v.Lost != "":
		d.lost = "it holds " + v.Lost + ", which cannot be kept from one cell to the next. " + remake
	}
	var needs, hidden []string
	for _, need := range v.Needs {
		if name := r.localType(need, p); name != "" && !slices.Contains(d.needs, need) {
			d.lost = cmp.Or(d.lost, "it holds a "+name+", which is declared inside a function. Declare that type at the top of a cell")
		}
		if plain.Nameable(need) {
			needs = append(needs, need)
			continue
		}
		for _, n := range plain.Names(need) {
			hidden = append(hidden, n.Path)
		}
	}
	// What has no name is linked by linking, and not running, what could have made it.
	for _, need := range p.Library {
		path := plain.Names(need)[0].Path
		if !slices.Contains(d.library, need) && slices.ContainsFunc(hidden, func(h string) bool { return h == path || slices.Contains(p.Packages[path].Deps, h) }) {
			d.library = append(slices.Clone(d.library), need)
		}
	}
	d.needs = v.Needs
	r.values.details[v.ID] = d
	declared := book.Value{Name: v.Name, ID: v.ID, Stamp: v.Stamp, Lost: d.lost}
	if hidden != nil {
		needs = append(needs, d.library...)
	}
	if d.lost == "" {
		declared.Code = plain.Declare(d.maker, v.Name, d.Spelt, slices.Compact(slices.Sorted(slices.Values(needs))), r.values.functions)
	}
	return declared
}

// localType returns the name of a type of the notebook's, in a need, that only one function knows.
func (r *run) localType(need string, p *plain.Program) string {
	for _, n := range plain.Names(need) {
		_, lifted := r.values.functions[n.Name]
		ofType := strings.HasPrefix(need, value.NeedsType) || strings.HasPrefix(need, value.NeedsMethod)
		if ofType && n.Path == "main" && !lifted && !slices.Contains(p.Types, n.Name) {
			return n.Name
		}
	}
	return ""
}

// unread says which values a program could not load.
func (r *run) unread(x executable, from book.Program, answer *keep.Answer) error {
	var errs []error
	for _, name := range x.lowered.Loads {
		if v := from.Values()[name]; r.values.store.Holds(v.ID, answer.UnreadID) {
			errs = append(errs, fmt.Errorf("%s, of %s, cannot be used, because it holds %s. Run that cell again", name, v.Maker.Name(), plain.Tidy(answer.Unread)))
		}
	}
	return cmp.Or(errors.Join(errs...), fmt.Errorf("the kept values cannot be read: %s", answer.Unread))
}
