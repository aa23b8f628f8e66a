// Package book is the kernel's model of a notebook: its cells, what each
// declares, and what each output was made from. It is plain data, with no
// process or socket in it.
//
// A cell has up to three texts: the saved one, the one that was last run, and
// the last that compiled. A [View] chooses among them for one cell, in one of two ways:
//
//   - To run the cell, each name means what was declared last, and failing that,
//     what the saved cells above declare.
//   - To judge its output, each name means what it would in a run from the top of
//     the screen, as far as the saved file tells the cells' order.
//
// An output is out of date where what it reached differs between the view that
// it was run in and the second one, or where a [Value] that it started from is not what the cells above leave.
package book

import (
	"fmt"
	"maps"
	"slices"
)

// A Library knows the packages that cells import.
type Library interface {
	// Resolve returns the path that a name means where no cell imports it, or "".
	Resolve(name string, symbols []string) string
	// IsPackage reports whether some package has a name.
	IsPackage(name string) bool
	// Calls reports whether some packages, or those that they import, could call a method with this name.
	Calls(paths []string, method string) bool
}

// A Book is one notebook.
type Book struct {
	library Library
	// clock orders the runs.
	clock   int
	entries map[string]entry

	// saved has the code cells of the file, and place the index of each by id.
	saved   []*Text
	place   map[string]int
	savedAt int
	// unreadable is set while the file cannot be read. The last reading then gives only what has been taken from it.
	unreadable bool
	// deleted has the cells that are gone from the screen, but may be in the file yet.
	deleted map[string]bool
	taken   map[cellKey]bool

	// faults and compiled are known by a declaration together with all that it reaches.
	faults   map[digest]Fault
	compiled map[digest]bool
	outputs  map[string]*output

	// effects has each cell's last run that ended well, if that made or changed a value.
	effects map[string]*output
	// touches are those of the run that is under way, and ended is set once that has ended well.
	touches []Touch
	ended   bool
}

type cellKey struct{ cell, key string }

// An entry is a cell that has been run.
type entry struct {
	shown, accepted           *Text
	born, shownAt, acceptedAt int
	// forgotten has the keys of the accepted text that %rm has taken away.
	forgotten map[string]bool
	// loose is set for a cell with no id, which can never be edited or deleted.
	loose bool
	// values are from the last run that ended well, and keptAt orders them among others with their names.
	values map[string]*kept
	keptAt int
}

// New returns an empty notebook.
func New(library Library) *Book {
	return &Book{
		library: library, entries: map[string]entry{}, deleted: map[string]bool{}, taken: map[cellKey]bool{},
		faults: map[digest]Fault{}, compiled: map[digest]bool{}, outputs: map[string]*output{}, effects: map[string]*output{},
	}
}

// Clone returns a copy, without the outputs, in which to try what running some cells would do.
func (b *Book) Clone() *Book {
	c := *b
	c.entries, c.deleted, c.taken, c.faults = maps.Clone(b.entries), maps.Clone(b.deleted), maps.Clone(b.taken), maps.Clone(b.faults)
	c.compiled, c.outputs, c.effects = map[digest]bool{}, map[string]*output{}, map[string]*output{}
	return &c
}

// Show says that the reader has asked for a cell to be run with this text. Its old output is gone.
func (b *Book) Show(t *Text) {
	id := t.Cell.ID
	e, known := b.entries[id]
	if b.clock++; !known {
		e.born = b.clock
	}
	e.shown, e.shownAt = t, b.clock
	b.entries[id] = e
	delete(b.deleted, id)
	delete(b.outputs, id)
	b.Retry(id)
}

// Retry starts a run of a cell. Its declarations that are set aside get another chance.
func (b *Book) Retry(id string) {
	b.touches, b.ended = nil, false
	maps.DeleteFunc(b.faults, func(_ digest, f Fault) bool { return f.Text.Cell.ID == id })
}

// Accept makes the text that a cell shows its declarations, in place of its earlier ones.
func (b *Book) Accept(id string) {
	if e := b.entries[id]; e.shown != nil && e.acceptedAt != e.shownAt {
		e.accepted, e.acceptedAt, e.forgotten = e.shown, e.shownAt, nil
		b.entries[id] = e
	}
}

// AcceptLoose takes in a cell that has no id. Earlier ones go once nothing of them is left.
func (b *Book) AcceptLoose(t *Text) {
	for id, e := range b.entries {
		if e.loose {
			b.forget(id, func(key string) bool { return t.defs[key] != nil })
		}
	}
	if b.clock++; len(t.defs) > 0 || t.makes != nil {
		b.entries[fmt.Sprint("\x00", b.clock)] = entry{shown: t, accepted: t, born: b.clock, shownAt: b.clock, acceptedAt: b.clock, loose: true}
	}
}

// Forget does what %rm does with a name. The cells that declared it must be run again.
func (b *Book) Forget(name string) {
	b.forgetEverywhere(func(key string) bool { return answersTo(key, name) })
}

// ForgetAll does what %reset does.
func (b *Book) ForgetAll() { b.forgetEverywhere(func(string) bool { return true }) }

func (b *Book) forgetEverywhere(gone func(key string) bool) {
	for id := range b.entries {
		b.forget(id, gone)
	}
	maps.DeleteFunc(b.taken, func(k cellKey, _ bool) bool { return gone(k.key) })
}

func (b *Book) forget(id string, gone func(key string) bool) {
	e := b.entries[id]
	if e.accepted == nil {
		return
	}
	forgotten := map[string]bool{}
	for key := range e.accepted.defs {
		if e.forgotten[key] || gone(key) {
			forgotten[key] = true
		}
	}
	e.forgotten, e.values = forgotten, maps.Clone(e.values)
	maps.DeleteFunc(e.values, func(name string, _ *kept) bool { return gone(name) })
	if b.entries[id] = e; e.loose && len(forgotten) == len(e.accepted.defs) && len(e.values) == 0 {
		delete(b.entries, id)
	}
}

// Delete says that a cell is gone from the screen. Its output is kept until it is [Book.Cleared], since the deletion can be undone.
func (b *Book) Delete(id string) {
	delete(b.entries, id)
	delete(b.effects, id)
	if _, saved := b.place[id]; saved {
		b.deleted[id] = true
	}
}

// Load takes in the code cells of the file, as it has just been saved. A cell
// that was in the last reading and is not in this one has been deleted, emptied or made prose.
// It returns the cells that may have been moved.
func (b *Book) Load(saved []*Text) (moved []string) {
	before := b.place
	b.Reread(saved)
	for id := range before {
		if !b.Saved(id) {
			b.Delete(id)
		}
	}
	b.savedAt, b.unreadable, b.deleted = b.clock, false, map[string]bool{}
	var ids []string
	for _, t := range saved {
		if _, old := before[t.Cell.ID]; old {
			ids = append(ids, t.Cell.ID)
		}
	}
	return outOfOrder(ids, func(x, y string) int { return before[x] - before[y] })
}

// outOfOrder returns each id whose move alone would explain the order, or if none would, all that are out of order with some other.
func outOfOrder(ids []string, compare func(x, y string) int) (moved []string) {
	if slices.IsSortedFunc(ids, compare) {
		return nil
	}
	var inverted []string
	for i, id := range ids {
		if slices.IsSortedFunc(slices.Concat(ids[:i], ids[i+1:]), compare) {
			moved = append(moved, id)
		}
		for _, other := range ids[:i] {
			if compare(other, id) > 0 {
				inverted = with(inverted, other, id)
			}
		}
	}
	if moved == nil {
		return inverted
	}
	return moved
}

// Reread takes in the same file, now that more is known of its cells' ids or imports.
func (b *Book) Reread(saved []*Text) {
	b.saved, b.place = saved, map[string]int{}
	for i, t := range saved {
		b.place[t.Cell.ID] = i
	}
}

// Unreadable says that the file cannot be read just now.
func (b *Book) Unreadable() { b.unreadable = true }

// Has reports whether the cell has been run.
func (b *Book) Has(id string) bool { return b.entries[id].shown != nil }

// Saved reports whether the file has the cell.
func (b *Book) Saved(id string) bool {
	_, saved := b.place[id]
	return saved
}

// Above returns the saved cells above one, that have not been run.
func (b *Book) Above(id string) []*Text {
	return slices.DeleteFunc(slices.Clone(b.above(id)), func(t *Text) bool { return b.Has(t.Cell.ID) || b.deleted[t.Cell.ID] })
}

// above returns the whole file for a cell that is not in it.
func (b *Book) above(id string) []*Text {
	if at, saved := b.place[id]; saved {
		return b.saved[:at]
	}
	return b.saved
}

// After returns the cells that follow one in the file, or all for "", each as the reader is likely to run it.
func (b *Book) After(id string) []*Text {
	at, saved := b.place[id]
	if id == "" {
		at = -1
	} else if !saved {
		return nil
	}
	var texts []*Text
	for _, t := range b.saved[at+1:] {
		if e := b.entries[t.Cell.ID]; e.shownAt > b.savedAt {
			t = e.shown
		}
		if !b.deleted[t.Cell.ID] {
			texts = append(texts, t)
		}
	}
	return texts
}

// rank orders cells from the top. Those that are not in the file come last, as they were first run.
func (b *Book) rank(id string) int {
	if at, saved := b.place[id]; saved {
		return at
	}
	if e, known := b.entries[id]; known {
		return len(b.saved) + e.born
	}
	return len(b.saved) + b.clock + 1
}
