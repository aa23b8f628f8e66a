package book

import (
	"crypto/sha256"
	"maps"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// A Fault is why a declaration is set aside. It holds for as long as neither
// the declaration nor anything that it reaches changes.
type Fault struct {
	// Name is the declaration's, as the reader would write it, and Text its cell.
	Name string
	Text *Text
	// Why ends a sentence that starts "It is set aside, because".
	Why string
	// Value is set if it is a kept value, whose Why may go on to say what to do.
	Value bool
	key   string
}

// Same reports whether two faults are of one declaration.
func (f Fault) Same(o Fault) bool { return f.key == o.key && f.Text.Cell.ID == o.Text.Cell.ID }

// mostRemembered bounds the faults, and the declarations that are known to compile. Forgetting one costs a compilation.
const mostRemembered = 4096

// context sums up a key and all that it reaches, with or without the values of literals.
func (v *View) context(key string, values bool) digest {
	h := sha256.New()
	h.Write([]byte(v.bindings[key].unit.text.Cell.ID + "\x00" + key))
	for _, reached := range slices.Sorted(maps.Keys(v.closure(key).reach)) {
		if v.own != nil && slices.Contains(v.own.makes, reached) {
			h.Write(v.own.script[:]) // which gives the value its type
		}
		if bound, ok := v.bindings[reached]; ok && values {
			h.Write(append([]byte(reached), bound.sum[:]...))
		} else if ok {
			h.Write(append([]byte(reached), bound.shape[:]...))
		}
	}
	return digest(h.Sum(nil))
}

// setAside finds the keys that have a fault, and those that use one that has.
func (v *View) setAside(faults map[digest]Fault) {
	v.aside = map[string]Fault{}
	suspects := map[string]bool{}
	for _, f := range faults {
		suspects[f.key] = true
	}
	for key := range suspects {
		if _, ok := v.bindings[key]; ok {
			if f, found := faults[v.context(key, true)]; found {
				v.aside[key] = f
			}
		}
	}
	v.spreadFaults()
	v.faulty = map[string]bool{}
	for key := range v.aside {
		v.faulty[key] = true
	}
	for key, bound := range v.bindings {
		if why := v.lacking(bound); why != "" {
			v.aside[key] = bound.fault(why)
		}
	}
	v.spreadFaults()
}

func (v *View) spreadFaults() {
	for size := 0; size != len(v.aside); {
		size = len(v.aside)
		for _, key := range slices.Sorted(maps.Keys(v.bindings)) {
			bound := v.bindings[key]
			names := v.meant(&bound.uses)
			if i := slices.IndexFunc(names, v.isAside); i >= 0 && !v.isAside(key) && !bound.promised {
				v.aside[key] = bound.fault("it uses " + names[i])
			}
		}
	}
}

// fault is the def's. That of a value's own code would mean nothing to the reader.
func (d *def) fault(why string) Fault {
	if d.kept != nil && why != d.kept.Lost && !strings.HasPrefix(why, "the type ") {
		why = "a type or a function that it holds is no longer there, or does not compile. Run that cell again"
	}
	return Fault{Name: name(d.key), Text: d.unit.text.Maker(), Why: why, Value: d.isValue(), key: d.key}
}

func (v *View) isAside(key string) bool {
	_, aside := v.aside[key]
	return aside
}

// Aside returns why a name is set aside, if it is.
func (v *View) Aside(name string) (Fault, bool) {
	f, aside := v.aside[name]
	return f, aside
}

// Faults returns those of what has been declared or taken, and those that the view's cell may reach.
func (v *View) Faults() (declared, reached []Fault) {
	var r reach
	if v.own != nil && len(v.aside) > 0 {
		r = v.reachOf(Outcome{}, true).reach
	}
	for _, key := range slices.Sorted(maps.Keys(v.aside)) {
		if v.bindings[key].helper {
			continue
		}
		if v.bindings[key].standing != saved {
			declared = append(declared, v.aside[key])
		}
		if r[key] {
			reached = append(reached, v.aside[key])
		}
	}
	return declared, reached
}

// Declares reports whether a key that was set aside is in the program again.
func (v *View) Declares(f Fault) bool {
	bound, ok := v.bindings[f.key]
	return ok && !v.isAside(f.key) && bound.unit.text.Cell.ID == f.Text.Cell.ID
}

// A Spot is a declaration in a program.
type Spot struct {
	unit *unit
	view *View
}

// At returns the declaration at a place, if it is in one. A column of 0 is any.
func (p Program) At(place cells.Place, column int) (Spot, bool) {
	line := place.Line + 1 // a cell's Go has the package clause first
	for _, u := range p.units {
		after := line > u.from.Line || line == u.from.Line && (column == 0 || column >= u.from.Column)
		if u.text.Cell == place.Cell && after && (line < u.to.Line || line == u.to.Line && column <= u.to.Column) {
			return Spot{u, p.view}, true
		}
	}
	return Spot{}, false
}

// Text returns the declaration's cell.
func (s Spot) Text() *Text { return s.unit.text }

// Names returns what it declares, as the reader would write it.
func (s Spot) Names() []string {
	var names []string
	for _, key := range s.view.liveKeys(s.unit) {
		names = append(names, name(key))
	}
	return names
}

// Reached reports whether the program's own cell can use the declaration.
func (s Spot) Reached() bool {
	r := s.view.reachOf(Outcome{Refused: true}, false).reach
	return slices.ContainsFunc(s.view.liveKeys(s.unit), func(key string) bool { return r[key] })
}

// Selects reports whether the declaration, or anything that it reaches, selects from a package with this name.
func (s Spot) Selects(pkg string) bool {
	return slices.ContainsFunc(s.view.liveKeys(s.unit), func(key string) bool { return s.view.closure(key).reach[importKey+pkg] })
}

// Next returns, of the variables that have no value yet, the one that Go initialises next:
// the first that needs none of the others.
func Next(waiting []Spot) Spot {
	for _, s := range waiting {
		needs := func(o Spot) bool {
			return o.unit != s.unit && slices.ContainsFunc(s.view.liveKeys(s.unit), func(key string) bool {
				r := s.view.closure(key).reach
				return slices.ContainsFunc(o.unit.keys, func(other string) bool { return r[other] })
			})
		}
		if !slices.ContainsFunc(waiting, needs) {
			return s
		}
	}
	return waiting[0]
}

// SetAside takes a declaration out of every program in which it would reach what it does now.
// It reports whether that was not so already.
func (b *Book) SetAside(s Spot, why string) (news bool) {
	if len(b.faults) > mostRemembered {
		clear(b.faults)
	}
	for _, key := range s.view.liveKeys(s.unit) {
		context := s.view.context(key, true)
		if _, known := b.faults[context]; !known {
			b.faults[context], news = s.view.bindings[key].fault(why), true
		}
	}
	return news
}
