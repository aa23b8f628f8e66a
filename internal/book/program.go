package book

import (
	"cmp"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A Program is the declarations that are compiled together.
type Program struct {
	// Memory has them, in the order of their cells.
	Memory cells.Memory
	view   *View
	reach  reach
	units  []*unit
}

// Program returns what the view's cell is compiled with: all that has been run
// above it, and of the rest only what it reaches. So it is the same as in a run
// from the top, whatever has been run below, and need not be built again.
func (v *View) Program() Program {
	e := v.sideEffects()
	w := &walk{View: v, reach: reach{}, writers: e.writers}
	// A cell pays for no value that it does not use.
	rests := v.restsOnValues()
	for key, bound := range v.bindings {
		if rests[key] && bound.unit.text != v.own && !runsUnasked(key) && (!v.own.RunsTests() || !isTest(key)) {
			continue
		}
		if bound.standing == earlier || bound.standing == later && runsUnasked(key) || v.own.RunsTests() && (bound.standing < saved || isTest(key)) {
			w.key(key)
		}
	}
	for _, key := range e.everywhere {
		w.key(key)
	}
	for _, name := range v.own.reuses {
		if bound := v.bindings[name]; bound.isValue() && bound.standing == earlier {
			w.key(name)
		}
	}
	if v.own.main != nil {
		w.follow(v.own.main)
	}
	return v.programOf(w.reach)
}

func (v *View) programOf(r reach) Program {
	p := Program{view: v, reach: r}
	ranks := map[*unit][2]int{}
	for key := range r {
		bound, ok := v.bindings[key]
		if !ok || bound.promised || v.isAside(key) && bound.unit.text != v.own {
			continue
		}
		// A cell may have a key twice: rightly for init, and for the compiler to refuse otherwise.
		for _, u := range bound.unit.text.units {
			if old, known := ranks[u]; slices.Contains(u.keys, key) && (!known || slices.Compare(bound.rank[:], old[:]) < 0) {
				ranks[u] = bound.rank
			}
		}
	}
	if v.own != nil {
		for _, u := range v.own.units {
			if _, known := ranks[u]; !known { // constants with no name
				ranks[u] = [2]int{}
			}
		}
	}
	p.units = slices.SortedFunc(maps.Keys(ranks), func(a, b *unit) int {
		return cmp.Or(cmp.Compare(ranks[a][0], ranks[b][0]), cmp.Compare(ranks[a][1], ranks[b][1]), cmp.Compare(a.index, b.index), slices.Compare(a.keys, b.keys))
	})
	var declarations []cells.Declaration
	for _, u := range p.units {
		d := u.Declaration
		for _, key := range u.keys {
			if v.bindings[key].def != u.text.defs[key] {
				d = d.Without(key)
			}
		}
		declarations = append(declarations, d)
	}
	p.Memory = cells.Memory{}.Merge(cells.Parsed{Declarations: declarations})
	return p
}

// liveKeys returns those of a unit that no other cell has declared since.
func (v *View) liveKeys(u *unit) []string {
	return slices.DeleteFunc(slices.Clone(u.keys), func(key string) bool { return v.bindings[key].def != u.text.defs[key] })
}

// Compiled notes that a program has compiled.
func (b *Book) Compiled(p Program) {
	if len(b.compiled) > mostRemembered {
		clear(b.compiled)
	}
	for _, u := range p.units {
		for _, key := range p.view.liveKeys(u) {
			b.compiled[p.view.context(key, false)] = true
		}
	}
}

// Latest returns the view of a new cell at the end.
func (b *Book) Latest() *View { return b.view(nil, false) }

// Unchecked returns the declarations that have not been compiled with what they now reach, if there are any.
func (b *Book) Unchecked() (Program, bool) {
	v := b.Latest()
	w := &walk{View: v, reach: reach{}}
	for key, bound := range v.bindings {
		if bound.standing != saved && bound.unit.Kind != token.IMPORT && !bound.isValue() && !bound.helper && !v.isAside(key) && !b.compiled[v.context(key, false)] {
			w.key(key)
		}
	}
	unchecked := len(w.reach) > 0
	for key := range v.bindings {
		if unnamedImport(key) {
			w.key(key)
		}
	}
	return v.programOf(w.reach), unchecked
}

// Memory returns all that has been declared, or taken from the file, and is not set aside.
func (b *Book) Memory() cells.Memory {
	v := b.Latest()
	w := &walk{View: v, reach: reach{}}
	for key, bound := range v.bindings {
		if bound.standing != saved {
			w.key(key)
		}
	}
	return v.programOf(w.reach).Memory
}

// Take notes what a program has from the saved file. It returns the names that no earlier one had, imports apart.
func (b *Book) Take(p Program) (names []string) {
	for _, u := range p.units {
		for _, key := range p.view.liveKeys(u) {
			if p.view.bindings[key].standing == saved {
				if b.taken[cellKey{u.text.Cell.ID, key}] = true; u.Kind != token.IMPORT {
					names = with(names, name(key))
				}
			}
		}
	}
	return names
}

func (t *Text) testFlags() (flags string, tests bool) {
	for _, c := range t.Cell.Commands {
		if c.Name == "%test" {
			return c.Text, true
		}
	}
	return "", false
}

// RunsTests reports whether the cell runs tests instead of a main.
func (t *Text) RunsTests() bool {
	_, tests := t.testFlags()
	return tests
}

// testsAll reports whether those may be any cell's.
func (t *Text) testsAll() bool {
	flags, _ := t.testFlags()
	return flags != "" || t.Tests() == nil
}

// Tests returns the names of the cell's own tests, benchmarks and examples.
func (t *Text) Tests() []string {
	var names []string
	for _, u := range t.units {
		if u.Kind == token.FUNC && isTest(u.keys[0]) {
			names = append(names, u.keys[0])
		}
	}
	return names
}

func isTest(key string) bool {
	return slices.ContainsFunc([]string{"Test", "Benchmark", "Example", "Fuzz"}, func(prefix string) bool { return strings.HasPrefix(key, prefix) })
}
