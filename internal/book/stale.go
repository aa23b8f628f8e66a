package book

import (
	"cmp"
	"fmt"
	"go/token"
	"slices"
	"strings"
)

// An output is what a cell shows, as far as the book knows it.
type output struct {
	// view is the one that it was run in, and text that of the cell which shows it.
	view *View
	text *Text
	// vouched is the last view in which it was found to be current.
	vouched *View
	Outcome
	// spoilt is why it is out of date, whatever the declarations are.
	spoilt  string
	touches []Touch
}

// An Outcome is how a cell's run went.
type Outcome struct {
	// Refused is set if the cell did not compile, so that all of its text bears on what it shows.
	Refused bool
	// Failed is set if it ended in an error, which may have been that of an init.
	Failed bool
	// Shows is false if it showed nothing, and has no main that might.
	Shows bool
}

// Ran notes that a cell's output is that of the text that it shows, as things are now.
func (b *Book) Ran(id string, o Outcome) {
	b.outputs[id] = &output{view: b.View(b.entries[id].shown), text: b.entries[id].shown, Outcome: o, touches: b.touches}
	if b.ended {
		b.noteEffects(id)
	}
}

func (b *Book) noteEffects(id string) {
	if b.effects[id] = b.outputs[id]; !slices.ContainsFunc(b.outputs[id].touches, Touch.writes) {
		delete(b.effects, id)
	}
}

// Spoil gives a reason why a cell's output is out of date whatever the declarations are, or with "" takes it back.
func (b *Book) Spoil(id, why string) {
	if o := b.outputs[id]; o != nil {
		o.spoilt = why
	}
}

// Inherit notes that a saved cell has an output that it was not run for. That is
// a copy of another cell's, if one is named, and is otherwise taken to be current.
func (b *Book) Inherit(id, original string) {
	t := b.saved[b.place[id]]
	o := output{view: b.view(t, true), Outcome: Outcome{Shows: true}}
	if known := b.outputs[original]; known != nil {
		o = *known
	}
	o.text, b.outputs[id] = t, &o
}

// Cleared notes that a cell shows nothing.
func (b *Book) Cleared(id string) { delete(b.outputs, id) }

// A Stale output is not what a run from the top would give.
type Stale struct {
	ID string
	// Why says what has changed, in one sentence without its full stop.
	Why string
	// Mends is set if running the cell again would bring it up to date.
	Mends bool
	// Cause is another whenever anything that the cell reaches has changed again.
	Cause string
	// Cells has the ids of those that declare what has changed, or did.
	Cells []string
}

// Stale returns the outputs that are out of date, from the top.
func (b *Book) Stale() []Stale {
	var all []Stale
	f := &flow{b, map[string]expected{}}
	for _, id := range b.order() {
		var s Stale
		if o := b.outputs[id]; o != nil {
			if s = f.stale(id, o, nil); s.ID != "" {
				all = append(all, s)
			} else if undone := f.undone(id, o); undone != nil {
				all = append(all, f.stale(id, o, undone)) // what it showed is still right, and so is what came after it
			}
		}
		f.pass(id, func(o *output) bool {
			return o == b.outputs[id] && s.ID != "" || o != b.outputs[id] && f.stale(id, o, nil).ID != ""
		})
	}
	return all
}

// stale judges one run of a cell, and returns nothing if that is current and there is nothing more to say of it.
func (f *flow) stale(id string, o *output, more []finding) Stale {
	if !f.Has(id) && f.Saved(id) {
		o.text = f.saved[f.place[id]]
	}
	fresh, findings := f.view(o.text, true), append(f.judge(id, o), more...)
	changed, spoilt := o.differences(o.view, fresh), o.spoilt
	if o.text.script != o.view.own.script {
		spoilt = "its cell has been edited since it was run"
	}
	if changed == nil && spoilt == "" && more == nil && !slices.ContainsFunc(findings, func(f finding) bool { return f.differs }) {
		o.vouched = fresh
		return Stale{}
	}
	again := f.View(o.text)
	unmended := o.differences(again, fresh)
	s := Stale{ID: id, Mends: unmended == nil, Cause: id}
	var told stories
	for _, key := range with(slices.Clone(changed), unmended...) {
		if slices.Contains(unmended, key) {
			told.add(name(key), f.obstacle(key, fresh, again))
		} else {
			told.add(name(key), change(o.view.stateOf(key), fresh.stateOf(key)))
		}
	}
	for _, key := range changed {
		s.Cause += fmt.Sprint(key, fresh.stateOf(key))
		for _, v := range []*View{o.view, fresh} {
			if bound, ok := v.bindings[key]; ok {
				s.Cells = with(s.Cells, bound.unit.text.Cell.ID)
			}
		}
	}
	for _, found := range findings {
		told.add(found.name, found.story)
		s.Mends, s.Cause, s.Cells = s.Mends && !found.blocks, s.Cause+found.cause, with(s.Cells, found.cell)
	}
	s.Why = strings.Trim(told.String()+"; "+spoilt, "; ")
	return s
}

// A state is all about a key that can make a difference.
type state struct {
	declared, aside bool
	sum             digest
}

func (v *View) stateOf(key string) state {
	bound, ok := v.bindings[key]
	switch {
	case !ok || bound.helper:
		return state{}
	case bound.isValue(): // what it holds is for a flow to judge
		return state{declared: true}
	}
	return state{true, v.faulty[key], bound.sum}
}

// differences returns the keys that bear on an output, and differ between two views of its cell.
func (o *output) differences(a, b *View) []string {
	var keys []string
	// Most outputs are current, which the wider reach shows with no need to ask the library.
	if o.Shows && o.reached(a, b, false) != nil {
		keys = o.reached(a, b, true)
	}
	// Whatever it shows, a cell whose declarations would not compile would show an error.
	for key, d := range a.own.defs {
		if a.faulty[key] != b.faulty[key] {
			keys = with(keys, key)
		}
		for _, name := range a.meant(&d.uses) {
			if a.stateOf(name).declared && !b.stateOf(name).declared {
				keys = with(keys, name)
			}
		}
	}
	if o.Refused && a.own.main != nil { // it may have been for want of a value, or for its type
		for key := range b.reachOf(o.Outcome, false).reach {
			if first, second := a.bindings[key], b.bindings[key]; first.isValue() && second.isValue() && (first.sum != second.sum || a.isAside(key) != b.isAside(key)) {
				keys = with(keys, key)
			}
		}
	}
	if o.Refused { // that another cell has since found its code wanting too is no news
		keys = slices.DeleteFunc(keys, func(key string) bool { return a.own.defs[key] != nil && a.stateOf(key).sum == b.stateOf(key).sum })
	}
	slices.Sort(keys)
	if len(keys) == 0 {
		return nil
	}
	return keys
}

func (o *output) reached(a, b *View, exact bool) (keys []string) {
	first, second := a.reachOf(o.Outcome, exact), b.reachOf(o.Outcome, exact)
	for _, r := range []reach{first.reach, second.reach} {
		for key := range r {
			if a.stateOf(key) == b.stateOf(key) || first.stateOf(key) == second.stateOf(key) {
				continue
			}
			// To write an import that would be added anyway is no change.
			if pkg, imported := strings.CutPrefix(key, importKey); !exact || !imported || unnamedImport(key) || a.pathOf(pkg, first.all()) != b.pathOf(pkg, second.all()) {
				keys = with(keys, key)
			}
		}
	}
	if before, after := first.writing(), second.writing(); keys == nil && !slices.Equal(before, after) {
		return with(before, after...)
	}
	return keys
}

// stateOf leaves out a value that has only the name of what the code means, such as a package.
func (w *walk) stateOf(key string) state {
	if w.bindings[key].isValue() && !w.reach[key] {
		return state{}
	}
	return w.View.stateOf(key)
}

// writing returns, in the order of the program, the variables whose initialisers may change one that the walk has reached.
func (w *walk) writing() (keys []string) {
	for variable, writers := range w.writers {
		if w.reach[variable] {
			keys = with(keys, writers...)
		}
	}
	keys = slices.DeleteFunc(keys, func(key string) bool { return w.bindings[key].unit.Kind != token.VAR })
	w.sortAsProgram(keys)
	return keys
}

func (v *View) sortAsProgram(keys []string) {
	slices.SortFunc(keys, func(x, y string) int {
		first, second := v.bindings[x].rank, v.bindings[y].rank
		return cmp.Or(slices.Compare(first[:], second[:]), cmp.Compare(x, y))
	})
}

// wanted reports whether a run has had a value with a name, or may have failed for want of one.
// A cell that is first run after it, and makes that name, is otherwise taken to be below it.
func (o *output) wanted(name string) bool {
	return o != nil && (o.Refused || o.view.bindings[name].isValue())
}
