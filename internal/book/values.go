package book

import (
	"cmp"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A Value is a variable that a plain cell has made. Like a declaration, it belongs to that cell.
type Value struct {
	Name string
	// ID is the store's name for it, and Stamp is another whenever it holds something else.
	ID    int
	Stamp string
	// Lost ends a sentence that starts "It is not kept, because", if it is not.
	Lost string
	// Refers is set if it has memory beyond its variable. Shares has, by id, values of which some of that is a part too.
	Refers bool
	Shares []int
	// Members has its fields and methods, and Callable is set for a function.
	Members  []string
	Callable bool
	// Code declares it to later programs. Its other declarations are helpers, which the reader never wrote.
	Code []*cells.Cell
}

// kept is a value as the book has it. It does not change.
type kept struct {
	Value
	// maker is its cell's id, and changers has each cell that has changed it since, as [Text.changer] names it.
	maker    string
	changers []string
	def      *def
	helpers  []*def
	// types has the sum of each of the notebook's types that it holds, as that was then.
	types map[string]digest
}

// unnamed starts what stands for a cell with no id.
const unnamed = "\x00"

// changer tells a cell with no id by its text.
func (t *Text) changer() string { return cmp.Or(t.Cell.ID, unnamed+t.source) }

// promise returns what stands for a value that the text would make.
func (t *Text) promise(name string, u uses) *def {
	return &def{key: name, promised: true, uses: u, unit: &unit{Declaration: cells.Declaration{Kind: token.DEFINE}, text: t, keys: []string{name}}}
}

func (d *def) isValue() bool { return d != nil && (d.promised || d.kept != nil) }

// newKept takes a value from a cell, or else one that was changed.
func newKept(v Value, maker *Text, old *kept) *kept {
	k := &kept{Value: v, maker: maker.Cell.ID, def: maker.promise(v.Name, uses{}), types: map[string]digest{}}
	if old != nil {
		k.changers, k.types, k.Shares = old.changers, maps.Clone(old.types), with(slices.Clone(old.Shares), v.Shares...)
	}
	for _, cell := range v.Code {
		t := Read(cell, nil)
		t.maker = maker
		for key, d := range t.defs {
			if d.helper = key != v.Name; d.helper {
				k.helpers = append(k.helpers, d)
			} else {
				k.def = d
			}
		}
	}
	for _, d := range k.helpers {
		if d.unit.Kind == token.FUNC && !strings.Contains(d.key, "~") {
			k.def.uses.names = append(k.def.uses.names, d.key)
		}
	}
	k.def.kept = k
	return k
}

// Used names the values of a run.
type Used struct {
	// Of those that it loads, it may change the Exposed without assigning to them, and it assigns to the Overwritten before anything can read them.
	Loaded, Exposed, Overwritten []string
}

// Use notes that a program is about to be run. It returns the values that it starts from, and that its cell has already changed.
func (b *Book) Use(p Program, u Used) (changed []Held) {
	b.touches = nil
	for _, name := range u.Loaded {
		k := p.view.bindings[name].kept
		t := Touch{Name: name, Maker: k.maker, id: k.ID, Before: k.Stamp, Named: true, Exposed: slices.Contains(u.Exposed, name), Blind: slices.Contains(u.Overwritten, name)}
		if b.touches = append(b.touches, t); slices.Contains(k.changers, p.view.own.changer()) && !t.Blind {
			changed = append(changed, Held{Value: k.Value, Maker: k.def.unit.text.Maker()})
		}
	}
	return changed
}

// Repeated says that the run which has just ended has shown what the cell's last one did. If it has also started
// from what that left, and has left the same, as m.gain = 3 does, then it stands as that one did.
func (b *Book) Repeated(id string) {
	last, t := b.effects[id], b.entries[id].shown
	if last == nil || !b.ended || last.view.own.source != t.source || last.differences(last.view, b.View(t)) != nil {
		return
	}
	differs := func(now Touch) bool {
		i := slices.IndexFunc(last.touches, func(old Touch) bool {
			return old.Name == now.Name && old.Maker == now.Maker && (old.Before == "") == (now.Before == "")
		})
		if i < 0 {
			return true
		}
		old := last.touches[i]
		left := cmp.Or(old.After, old.Before)
		return now.id != old.id || cmp.Or(now.After, now.Before) != left || now.Before != "" && now.Before != left
	}
	if !slices.ContainsFunc(b.touches, differs) {
		b.touches = last.touches
	}
}

// Keep notes that a cell has run to its end, after it has been accepted. What it has made takes the place of what it made before.
func (b *Book) Keep(t *Text, made, changed []Value) {
	var fresh []*kept
	at := b.keptAt(t)
	for i, touch := range b.touches {
		b.touches[i].joins = slices.ContainsFunc(slices.Concat(made, changed), func(v Value) bool {
			old := b.valueOf(v.ID)
			return slices.Contains(v.Shares, touch.id) && (old == nil || !slices.Contains(old.Shares, touch.id) && !slices.Contains(b.valueOf(touch.id).Shares, v.ID))
		})
	}
	for id, e := range b.entries {
		values := maps.Clone(e.values)
		if e.accepted == t {
			values, e.keptAt = map[string]*kept{}, at
			for _, v := range made {
				values[v.Name] = newKept(v, t, nil)
				fresh, b.touches = append(fresh, values[v.Name]), append(b.touches, Touch{Name: v.Name, Maker: t.Cell.ID, After: v.Stamp})
			}
		}
		for _, v := range changed {
			if old := values[v.Name]; old != nil && old.ID == v.ID {
				k := newKept(v, old.def.unit.text.Maker(), old)
				values[v.Name], k.changers, fresh = k, with(slices.Clone(k.changers), t.changer()), append(fresh, k)
				b.touchChanged(old, v.Stamp)
			}
		}
		e.values = values
		b.entries[id] = e
	}
	for _, v := range made {
		for id, e := range b.entries {
			if e.loose && e.accepted != t {
				b.forget(id, func(key string) bool { return key == v.Name })
			}
		}
	}
	if b.ended = true; fresh != nil {
		b.noteTypes(fresh, b.View(t))
	}
}

// keptAt returns the time by which a cell's values stand among others with their names. A cell that is run again
// unasked comes after those above it, as it would from the top, but takes no name from one below.
func (b *Book) keptAt(t *Text) int {
	e, known := b.entries[t.Cell.ID]
	if !known || t.makes == nil {
		return b.clock
	}
	latest := b.Latest()
	for _, name := range t.makes {
		if bound, ok := latest.bindings[name]; ok && e.shownAt < b.clock && b.rank(bound.unit.text.Cell.ID) > b.rank(t.Cell.ID) {
			return max(e.shownAt, e.keptAt)
		}
	}
	b.clock++
	return b.clock
}

func (b *Book) valueOf(id int) *kept {
	for _, e := range b.entries {
		for _, k := range e.values {
			if k.ID == id {
				return k
			}
		}
	}
	return nil
}

// sharers returns the names of a value and of all that it may share memory with.
func (b *Book) sharers(first *kept) (names []string) {
	group := []*kept{first}
	for i := 0; i < len(group); i++ { //nolint:intrange // the list grows
		names = append(names, group[i].Name)
		for _, e := range b.entries {
			for _, k := range e.values {
				if slices.Contains(k.Shares, group[i].ID) || slices.Contains(group[i].Shares, k.ID) {
					group = with(group, k)
				}
			}
		}
	}
	return names
}

func (b *Book) touchChanged(old *kept, stamp string) {
	i := slices.IndexFunc(b.touches, func(t Touch) bool { return t.Name == old.Name && t.Maker == old.maker && t.Before != "" })
	if i < 0 {
		i, b.touches = len(b.touches), append(b.touches, Touch{Name: old.Name, Maker: old.maker, Before: old.Stamp})
	}
	b.touches[i].After = stamp
}

// noteTypes takes the types as they are in the view of the cell that has made or changed some values.
func (b *Book) noteTypes(fresh []*kept, v *View) {
	for _, k := range fresh {
		var names []string
		for _, d := range append([]*def{k.def}, k.helpers...) {
			// A function's own code is compiled anew, so only what its values are made of counts.
			if d.unit.Kind != token.FUNC || !strings.Contains(d.key, "~") {
				names = with(names, d.uses.names...)
			}
		}
		types := map[string]digest{}
		for _, name := range names {
			if bound, ok := v.bindings[name]; ok && !bound.helper && bound.unit.Kind == token.TYPE {
				types[name] = cmp.Or(k.types[name], v.typeSum(name))
			} else if old, known := k.types[name]; known {
				types[name] = old
			}
		}
		k.types = types
	}
}
