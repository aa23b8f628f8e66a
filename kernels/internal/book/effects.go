package book

import (
	"go/token"
	"maps"
	"slices"
)

// effects are the ways in which code that runs before main bears on a cell that never names it.
type effects struct {
	// writers has, for each variable, the initialisers that may change it, as var a = rng.Float64() does rng.
	writers map[string][]string
	// everywhere has the keys that may bear on any cell: an init that prints, say.
	everywhere []string
}

// pure are the packages and built-in functions that change nothing, and quiet those that change none of their arguments.
var (
	pure  = []string{"math", "cmplx", "bits", "strings", "strconv", "errors", "cmp", "unicode", "utf8", "panic", "recover", "complex", "real", "imag"}
	quiet = []string{"fmt", "log", "time", "print", "println"}
)

func (v *View) sideEffects() *effects {
	if v.effects != nil {
		return v.effects
	}
	e := &effects{writers: map[string][]string{}}
	for _, key := range slices.Sorted(maps.Keys(v.bindings)) {
		bound := v.bindings[key]
		switch {
		case bound.standing == below:
		case unnamedImport(key):
			e.everywhere = append(e.everywhere, key)
		// A new cell with a variable in it is most likely a later step, whose effects come after.
		case initialises(bound.def) && (bound.standing != later || runsUnasked(key)):
			mutates, outward := v.conduct(bound.def, map[string]bool{})
			if outward && runsUnasked(key) {
				e.everywhere = append(e.everywhere, key)
			}
			w := v.closure(key)
			assigned := w.all().assigned
			for reached := range w.reach {
				if target, ok := v.bindings[reached]; ok && target.unit.Kind == token.VAR && target.unit != bound.unit &&
					(slices.Contains(assigned, reached) || mutates && !v.isScalar(target.def)) {
					e.writers[reached] = append(e.writers[reached], key)
				}
			}
		}
	}
	v.effects = e
	return e
}

// conduct reports whether running a def may change shared memory, and whether it may do anything outside the notebook.
func (v *View) conduct(d *def, seen map[string]bool) (mutates, outward bool) {
	seen[d.key], mutates = true, d.uses.mutates
	for _, name := range d.uses.assigned {
		_, declared := v.bindings[name]
		outward = outward || !declared
	}
	for _, name := range d.uses.called {
		switch bound, declared := v.bindings[name]; {
		case declared:
			mutates = mutates || bound.unit.Kind == token.VAR
		case name == "" || slices.Contains([]string{"append", "copy", "clear", "delete", "close"}, name):
			mutates = true
		case !slices.Contains(pure, name):
			mutates, outward = mutates || !slices.Contains(quiet, name), true
		}
	}
	for _, name := range d.uses.names {
		for _, key := range append([]string{name}, v.methods[name]...) {
			if bound, ok := v.bindings[key]; ok && !seen[key] && bound.unit.Kind != token.VAR {
				m, o := v.conduct(bound.def, seen)
				mutates, outward = mutates || m, outward || o
			}
		}
	}
	return mutates, outward
}

func (v *View) isScalar(d *def) bool {
	from, called := v.bindings[d.from]
	return d.scalar || called && from.unit.Kind == token.FUNC && from.scalar
}
