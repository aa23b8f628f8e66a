package book

import (
	"cmp"
	"go/token"
	"maps"
	"slices"

	"github.com/neurolab-go/neurolab/kernels/cells"
)

// An Origin is the code that an output was made from, as plain text, so that it can outlast its book.
type Origin struct {
	// Parts has the output's own cell first.
	Parts []Part
	// Order has the variables with initialisers, in the order of the program.
	Order []string
	Outcome
	// Values has the names that meant kept values, and Touches what the run had to do with them.
	Values  []string
	Touches []Touch
}

// A Part is one version of a cell.
type Part struct {
	ID, Source string
	// Without has those of its keys that meant something else, or nothing, to the output.
	Without []string
}

// ReadSource is [Read] for a cell as it was typed. One that contradicts itself declares nothing.
func ReadSource(id, label, source string, names map[string]string) *Text {
	cell, _ := cells.SplitPlain(source)
	cell.ID, cell.Label = id, label
	return Read(cell, names)
}

// Origin returns the newest code that is known to give a cell's output, if it has one.
func (b *Book) Origin(id string) (Origin, bool) {
	o := b.outputs[id]
	if o == nil {
		return Origin{}, false
	}
	v := cmp.Or(o.vouched, o.view)
	reached, used := v.reachOf(o.Outcome, false).reach, map[*def]bool{}
	origin, texts := Origin{Outcome: o.Outcome, Touches: o.touches}, map[*Text]bool{}
	for key, bound := range v.bindings {
		switch {
		case bound.helper || (bound.standing == later || bound.standing == below) && !reached[key]:
		case bound.isValue():
			origin.Values = append(origin.Values, key)
		default:
			used[bound.def], texts[bound.unit.text] = true, true
			if bound.unit.Kind == token.VAR && initialises(bound.def) {
				origin.Order = append(origin.Order, key)
			}
		}
	}
	v.sortAsProgram(origin.Order)
	slices.Sort(origin.Values)
	delete(texts, v.own)
	others := slices.SortedFunc(maps.Keys(texts), func(x, y *Text) int { return cmp.Compare(x.Cell.ID, y.Cell.ID) })
	for _, t := range slices.Insert(others, 0, v.own) {
		part := Part{ID: t.Cell.ID, Source: t.source}
		for key, d := range t.defs {
			if !used[d] {
				part.Without = append(part.Without, key)
			}
		}
		slices.Sort(part.Without)
		origin.Parts = append(origin.Parts, part)
	}
	return origin, true
}

// Restore is [Book.Inherit] for an output whose origin is known. It reads each part with read.
func (b *Book) Restore(id string, origin Origin, read func(Part) *Text) {
	v := &View{library: b.library, bindings: map[string]binding{}, reaches: map[question]*walk{}}
	for _, part := range origin.Parts {
		t := read(part)
		standing := saved
		if v.own == nil {
			v.own, standing = t, earlier
		}
		for key, d := range t.defs {
			if !slices.Contains(part.Without, key) {
				v.bindings[key] = binding{d, standing, [2]int{slices.Index(origin.Order, key)}}
			}
		}
	}
	for _, name := range origin.Values {
		v.bindings[name] = binding{def: v.own.promise(name, uses{}), standing: saved}
	}
	v.indexMethods()
	b.outputs[id] = &output{view: v, text: b.saved[b.place[id]], Outcome: origin.Outcome, touches: origin.Touches}
	b.noteEffects(id)
}
