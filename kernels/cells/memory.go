package cells

import (
	"cmp"
	"go/token"
	"slices"
	"strings"
)

// Memory is the declarations of the cells that have compiled. Its methods
// return a changed copy, so a cell that is refused leaves no trace.
type Memory struct {
	declarations []Declaration
	next         int
}

// Merge returns the memory with a cell's declarations in place of those with
// the same keys. They keep their places, so a cell that is run again makes the
// same program, which need not be built again.
func (m Memory) Merge(p Parsed) Memory {
	m.declarations = slices.Clone(m.declarations)
	fresh := slices.Clone(p.Declarations)
	for i := range fresh {
		d := &fresh[i]
		m.next++
		d.order = m.next
		for j := range m.declarations {
			if old := &m.declarations[j]; old.Kind == d.Kind && old.forget(d.Keys) {
				d.order = min(d.order, old.order)
			}
		}
	}
	if len(fresh) > 0 && fresh[0].cell.ID != "" {
		// Nothing else could replace a nameless declaration once it is edited.
		m.declarations = slices.DeleteFunc(m.declarations, func(old Declaration) bool {
			return old.cell.ID == fresh[0].cell.ID && old.Kind != token.IMPORT && old.blank()
		})
	}
	m.declarations = append(slices.DeleteFunc(m.declarations, Declaration.forgotten), fresh...)
	slices.SortStableFunc(m.declarations, func(a, b Declaration) int { return cmp.Compare(a.order, b.order) })
	return m
}

// Remove returns the memory without a key, and whether it had it.
// The key "_" stands for every nameless declaration.
func (m Memory) Remove(key string) (Memory, bool) {
	m.declarations = slices.Clone(m.declarations)
	found := false
	for i := range m.declarations {
		d := &m.declarations[i]
		if key == "_" && d.blank() {
			d.Keys, found = nil, true
		}
		found = d.forget([]string{key}) || found
	}
	m.declarations = slices.DeleteFunc(m.declarations, Declaration.forgotten)
	return m, found
}

// Keys returns the keys of one kind of declaration, sorted.
func (m Memory) Keys(kind token.Token) []string {
	var keys []string
	for _, d := range m.declarations {
		if d.Kind == kind {
			keys = append(keys, d.Keys...)
		}
	}
	slices.Sort(keys)
	return slices.Compact(keys)
}

// Imports returns the path that the cells have imported under each name.
func (m Memory) Imports() map[string]string {
	paths := map[string]string{}
	for _, d := range m.declarations {
		if d.Kind == token.IMPORT {
			paths[d.Keys[0]] = d.Path
		}
	}
	return paths
}

// forget drops these keys, and reports whether the declaration had any.
// A constant's name is blanked, so that the rest of its block keeps its values.
func (d *Declaration) forget(keys []string) bool {
	found := false
	for _, key := range keys {
		if !slices.Contains(d.Keys, key) {
			continue
		}
		if _, named := d.offsets[key]; !named || d.Kind != token.CONST {
			d.Keys = nil
			return true
		}
		*d, found = d.Without(key), true
	}
	return found
}

func (d Declaration) forgotten() bool { return len(d.Keys) == 0 }

func (d Declaration) blank() bool { return len(d.Keys) > 0 && strings.HasPrefix(d.Keys[0], "_~") }
