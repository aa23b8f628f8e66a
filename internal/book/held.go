package book

import (
	"cmp"
	"go/token"
	"go/types"
	"maps"
	"slices"
)

// typeSum sums up a type with those that it is made of, but not their methods.
func (v *View) typeSum(name string) (sum digest) {
	names := []string{name}
	for i := 0; i < len(names); i++ { //nolint:intrange // the list grows
		if bound := v.bindings[names[i]]; bound.def != nil && (bound.unit.Kind == token.TYPE || bound.unit.Kind == token.CONST) {
			sum, names = sumOf(sum, names[i], bound.sum), with(names, bound.uses.names...)
		}
	}
	return sum
}

// bindHelpers gives each value in view what its declaration needs.
func (v *View) bindHelpers() {
	for _, key := range slices.Sorted(maps.Keys(v.bindings)) {
		bound := v.bindings[key]
		if v.hasValues = v.hasValues || bound.isValue(); bound.kept == nil {
			continue
		}
		for _, d := range bound.kept.helpers {
			v.bindings[d.key] = binding{d, bound.standing, bound.rank}
		}
	}
}

// lacking says why the value that a key means cannot be used, or "".
func (v *View) lacking(bound binding) string {
	switch k := bound.kept; {
	case k == nil && bound.promised && bound.unit.text != v.own:
		return "that cell has not been run since the kernel started. Run it first, or choose Run > Run All Above Selected Cell"
	case k == nil:
		return ""
	case k.Lost != "":
		return k.Lost
	}
	for _, name := range slices.Sorted(maps.Keys(bound.kept.types)) {
		if v.typeSum(name) != bound.kept.types[name] {
			return "the type " + name + " has been changed or removed since. Run that cell again"
		}
	}
	return ""
}

// meant returns the names that some code uses, but not a value's where it can only mean a package or a built-in function.
func (v *View) meant(u *uses) []string {
	if !v.hasValues {
		return u.names
	}
	return slices.DeleteFunc(slices.Clone(u.names), func(name string) bool {
		bound := v.bindings[name]
		if !bound.isValue() || slices.Contains(u.bare, name) {
			return false
		}
		var has Value
		if bound.kept != nil {
			has = bound.kept.Value
		}
		if slices.Contains(u.invoked, name) {
			return !has.Callable && types.Universe.Lookup(name) != nil
		}
		selects := func(m Member) bool { return m.Package == name && slices.Contains(has.Members, m.Name) }
		_, imported := v.bindings[importKey+name]
		return slices.ContainsFunc(u.members, func(m Member) bool { return m.Package == name }) && !slices.ContainsFunc(u.members, selects) && (imported || v.library.IsPackage(name))
	})
}

// isPackage reports whether a name that some code selects from is not one of the notebook's.
func (v *View) isPackage(name string, u *uses) bool {
	bound, declared := v.bindings[name]
	return !declared || bound.isValue() && !slices.Contains(v.meant(u), name)
}

// restsOnValues returns the keys that are values, or lead to one.
func (v *View) restsOnValues() map[string]bool {
	rests := map[string]bool{}
	for size := -1; v.hasValues && size != len(rests); {
		size = len(rests)
		for key, bound := range v.bindings {
			if bound.isValue() || bound.helper || slices.ContainsFunc(slices.Concat(v.meant(&bound.uses), v.methods[key]), func(name string) bool { return rests[name] }) {
				rests[key] = true
			}
		}
	}
	return rests
}

// Held is a value that the book has.
type Held struct {
	Value
	Maker *Text
	// Hidden is set if its name now means something else, and Unusable says why it cannot be used, if it cannot.
	Hidden   bool
	Unusable string
	// Above is set unless its cell is, or may be, below that of the program.
	Above bool
}

// Values returns all that cells have made, by name.
func (b *Book) Values() (all []Held) {
	var v *View
	for _, e := range b.entries {
		for name, k := range e.values {
			if v == nil {
				v = b.Latest()
			}
			all = append(all, Held{Value: k.Value, Maker: k.def.unit.text.Maker(), Hidden: v.bindings[name].def != k.def, Unusable: v.aside[name].Why})
		}
	}
	slices.SortFunc(all, func(x, y Held) int { return cmp.Or(cmp.Compare(x.Name, y.Name), cmp.Compare(x.ID, y.ID)) })
	return all
}

// IDs returns the store's names for the values of the cells that match.
func (b *Book) IDs(match func(cell, name string) bool) (ids []int) {
	for _, e := range b.entries {
		for name, k := range e.values {
			if match(k.maker, name) {
				ids = append(ids, k.ID)
			}
		}
	}
	return ids
}

// Keeps reports whether any cell has a value of some name.
func (b *Book) Keeps(name string) bool {
	return b.IDs(func(_, other string) bool { return other == name }) != nil
}

// Hides reports whether a name that the program does not declare is a value's, and whether that is one which its own cell makes.
func (p Program) Hides(name string) (hides, own bool) {
	if p.view == nil {
		return false, false
	}
	own = p.view.own != nil && slices.Contains(p.view.own.makes, name)
	return own || p.reach[name] && p.view.bindings[name].isValue(), own
}

// Sets returns the values that the cell's own statements assign to.
func (v *View) Sets() (names []string) {
	if v.own.main != nil {
		for _, name := range v.own.main.set {
			if v.bindings[name].isValue() {
				names = append(names, name)
			}
		}
	}
	return names
}

// Awaits reports whether a cell names a value that another has yet to make.
func (b *Book) Awaits(t *Text) bool {
	return t.main != nil && slices.ContainsFunc(t.main.names, func(name string) bool {
		unmade := b.Unmade(name)
		return unmade != nil && unmade != t && b.entries[unmade.Cell.ID].values[name] == nil
	})
}

// Values returns those that the program declares, by name.
func (p Program) Values() map[string]Held {
	values := map[string]Held{}
	for _, u := range p.units {
		for _, key := range p.view.liveKeys(u) {
			if bound := p.view.bindings[key]; bound.kept != nil {
				values[key] = Held{Value: bound.kept.Value, Maker: bound.unit.text.Maker(), Above: bound.standing == earlier}
			}
		}
	}
	return values
}

// Unmade returns the last cell that was to make a value, and has not run to its end, or nil.
func (b *Book) Unmade(name string) *Text {
	var last entry
	for _, e := range b.entries {
		if e.shown != nil && e.shownAt > last.shownAt && e.keptAt < e.shownAt && slices.Contains(e.shown.makes, name) {
			last = e
		}
	}
	return last.shown
}
