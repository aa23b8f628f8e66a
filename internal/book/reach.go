package book

import (
	"go/token"
	"maps"
	"slices"
	"strings"
)

// A reach has the keys that some code leads to, whether or not they are declared.
type reach map[string]bool

// A walk follows uses through a view.
type walk struct {
	*View
	reach reach
	// found has the uses of all that has been reached.
	found []*uses
	// exact leaves out what only the compiler needs: methods that nothing can call, the rest of a block, and keys of literals that are fields.
	exact bool
	// writers, if not nil, has what else to reach along with each variable.
	writers map[string][]string
}

func (w *walk) key(key string) {
	if w.reach[key] {
		return
	}
	w.reach[key] = true
	if bound, ok := w.bindings[key]; ok {
		if w.follow(&bound.uses); !w.exact && bound.unit.Kind != token.FUNC {
			w.follow(&bound.unit.whole)
		}
	}
	for _, writer := range w.writers[key] {
		w.key(writer)
	}
	for _, method := range w.methods[key] {
		if !w.exact {
			w.key(method)
		}
	}
}

func (w *walk) follow(u *uses) {
	w.found = append(w.found, u)
	for _, name := range w.meant(u) {
		w.key(name)
	}
	for _, m := range u.members {
		if w.isPackage(m.Package, u) {
			w.key(importKey + m.Package)
		}
	}
	for _, k := range u.keys {
		if t, declared := w.bindings[k.of]; !w.exact || !declared || !slices.Contains(t.fields, k.name) {
			w.key(k.name)
		}
	}
}

// settle adds what an exact walk can decide only from the whole of what it has reached.
func (w *walk) settle() {
	if len(w.methods) == 0 {
		return
	}
	for size := 0; size != len(w.reach); {
		size = len(w.reach)
		all := w.all()
		var paths []string
		for _, m := range w.membersIn(all) {
			paths = with(paths, m.Package)
		}
		for _, key := range slices.Sorted(maps.Keys(w.reach)) {
			for _, method := range w.methods[key] {
				_, name, _ := strings.Cut(method, "~")
				if !w.reach[method] && (slices.Contains(all.selected, name) || token.IsExported(name) && w.library.Calls(paths, name)) {
					w.key(method)
				}
			}
		}
	}
}

// membersIn returns what some code selects from packages, with their paths.
func (v *View) membersIn(u uses) []Member {
	var members []Member
	paths := map[string]string{}
	for _, m := range u.members {
		if !v.isPackage(m.Package, &u) {
			continue
		}
		if _, known := paths[m.Package]; !known {
			paths[m.Package] = v.pathOf(m.Package, u)
		}
		if path := paths[m.Package]; path != "" {
			members = append(members, Member{path, m.Name})
		}
	}
	for key, bound := range v.bindings {
		if strings.HasPrefix(key, importKey+".~") {
			for _, name := range u.names {
				members = append(members, Member{bound.unit.Path, name})
			}
		}
	}
	return members
}

// pathOf returns the package that a name means in some code.
func (v *View) pathOf(pkg string, u uses) string {
	if bound, ok := v.bindings[importKey+pkg]; ok {
		return bound.unit.Path
	}
	var symbols []string
	for _, m := range u.members {
		if m.Package == pkg {
			symbols = append(symbols, m.Name)
		}
	}
	return v.library.Resolve(pkg, symbols)
}

// closure returns all that the compiler needs for a key.
func (v *View) closure(key string) *walk {
	w := &walk{View: v, reach: reach{}}
	w.key(key)
	return w
}

type question struct {
	Outcome
	exact bool
}

// reachOf returns what the output of the view's cell can depend on: its main
// and its initialisers, and more if it failed.
func (v *View) reachOf(o Outcome, exact bool) *walk {
	if known := v.reaches[question{o, exact}]; known != nil {
		return known
	}
	e := v.sideEffects()
	w := &walk{View: v, reach: reach{}, exact: exact, writers: e.writers}
	v.reaches[question{o, exact}] = w
	if v.own.main != nil {
		w.follow(v.own.main)
	}
	for key, d := range v.own.defs {
		if o.Refused || initialises(d) || v.own.RunsTests() && d.unit.Kind == token.FUNC {
			w.key(key)
		}
	}
	for key, bound := range v.bindings {
		if v.own.RunsTests() && isTest(key) && v.own.testsAll() || o.Failed && runsUnasked(key) && bound.standing < below {
			w.key(key)
		}
	}
	for _, key := range e.everywhere {
		w.key(key)
	}
	if exact {
		w.settle()
	}
	return w
}

// initialises reports whether a def is code that runs before main.
func initialises(d *def) bool {
	return d.unit.Kind == token.VAR && d.uses.called != nil || d.unit.Kind == token.FUNC && runsUnasked(d.key)
}

// Uses returns what the cell's code can select from packages, and from anything else.
func (v *View) Uses() (members []Member, selected []string) {
	all := v.reachOf(Outcome{}, false).all()
	return v.membersIn(all), all.selected
}

func (w *walk) all() (all uses) {
	for _, u := range w.found {
		all.add(*u)
	}
	return all
}
