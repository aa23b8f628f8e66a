package book

import (
	"go/token"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// effects are the ways in which code that runs before main bears on a cell that never names it.
type effects struct {
	// writers has, for each variable, the initialisers that may change it, as var a = rng.Float64() does rng.
	writers map[string][]string
	// everywhere has the keys that may bear on any cell: an init that prints, say.
	everywhere []string
}

// conduct is what running some code may do.
type conduct struct {
	// mutates is for memory that others share, and outward for anything beyond the notebook's own values.
	mutates, outward bool
	// Of the latter, these are for the cell's output, the state of the process, and the program's flags.
	prints, configures, flags bool
}

// These match a built-in function, or a package's name with a dot and a member.
var (
	pure = regexp.MustCompile(`^(recover|complex|real|imag|(math|cmplx|bits|strings|strconv|errors|cmp|unicode|utf8|stat)\..*|fmt\.(Sprint|Errorf).*` +
		`|(slices|maps|floats)\.(Max|Min|Sum|Clone|Concat|Contains|Equal|Index|Keys|Values|Repeat|Sorted|Dot|Norm))$`)
	leavesAlone = regexp.MustCompile(`^(panic|time\..*)$`)
	printing    = regexp.MustCompile(`^(print|println|fmt\.Print.*|log\.(Print|Fatal).*|os\.Std(out|err))$`)
	configuring = regexp.MustCompile(`^(os\.(Setenv|Unsetenv|Clearenv|Chdir)|rand\.Seed|log\.Set.*)$`)
	changing    = regexp.MustCompile(`^(|append|copy|clear|delete|close)$`)
)

func (v *View) sideEffects() *effects {
	if v.effects != nil {
		return v.effects
	}
	e := &effects{writers: map[string][]string{}}
	for _, key := range slices.Sorted(maps.Keys(v.bindings)) {
		bound := v.bindings[key]
		if bound.standing != below && unnamedImport(key) {
			e.everywhere = append(e.everywhere, key)
		}
		if bound.standing == below || !initialises(bound.def) {
			continue
		}
		var c conduct
		v.judge(&c, bound.def, map[string]bool{})
		// What a variable of the file would print is no reason to take it.
		if c.configures || c.outward && runsUnasked(key) || c.prints && bound.standing == earlier || c.flags && v.own.hasArguments() {
			e.everywhere = append(e.everywhere, key)
		}
		// A new cell with a variable in it is most likely a later step, whose effects come after.
		if bound.standing == later && !runsUnasked(key) {
			continue
		}
		w := v.closure(key)
		all := w.all()
		for reached := range w.reach {
			if target, ok := v.bindings[reached]; ok && target.unit.Kind == token.VAR && !target.isValue() && target.unit != bound.unit &&
				(slices.Contains(all.assigned, reached) || slices.Contains(all.called, reached) || c.mutates && !v.isScalar(target.def)) {
				e.writers[reached] = append(e.writers[reached], key)
			}
		}
	}
	v.effects = e
	return e
}

// judge adds what a def, and all that it calls, may do.
func (v *View) judge(c *conduct, d *def, seen map[string]bool) {
	seen[d.key], c.mutates = true, c.mutates || d.uses.mutates
	for _, name := range d.uses.assigned {
		_, declared := v.bindings[name]
		c.configures = c.configures || !declared && slices.ContainsFunc(d.uses.members, func(m Member) bool { return m.Package == name })
	}
	for _, m := range d.uses.members {
		if _, declared := v.bindings[m.Package]; !declared && (slices.Contains(d.uses.called, m.Package) || printing.MatchString(m.Package+"."+m.Name)) {
			c.call(m.Package + "." + m.Name)
		}
	}
	for _, name := range d.uses.called {
		if bound, declared := v.bindings[name]; declared {
			c.mutates = c.mutates || bound.unit.Kind == token.VAR
		} else if !slices.ContainsFunc(d.uses.members, func(m Member) bool { return m.Package == name }) {
			c.call(name)
		}
	}
	for _, name := range d.uses.names {
		for _, key := range append([]string{name}, v.methods[name]...) {
			if bound, ok := v.bindings[key]; ok && !seen[key] && bound.unit.Kind != token.VAR {
				v.judge(c, bound.def, seen)
			}
		}
	}
}

func (c *conduct) call(name string) {
	switch {
	case pure.MatchString(name):
	case changing.MatchString(name):
		c.mutates = true
	case printing.MatchString(name):
		c.outward, c.prints = true, true
	default:
		c.outward, c.mutates = true, c.mutates || !leavesAlone.MatchString(name)
		c.configures, c.flags = c.configures || configuring.MatchString(name), c.flags || strings.HasPrefix(name, "flag.")
	}
}

// hasArguments reports whether a cell, if there is one, gives its program any.
func (t *Text) hasArguments() bool {
	return t != nil && slices.ContainsFunc(t.Cell.Commands, func(c cells.Command) bool {
		return slices.Contains([]string{"%%", "%main", "%args", "%exec", "%test"}, c.Name) && c.Text != ""
	})
}

func (v *View) isScalar(d *def) bool {
	from, called := v.bindings[d.from]
	return d.scalar || called && from.unit.Kind == token.FUNC && from.scalar
}
