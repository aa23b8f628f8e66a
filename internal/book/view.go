package book

import (
	"cmp"
	"maps"
	"slices"
	"strings"
)

// A View is what each name means to one cell, at one moment.
type View struct {
	library Library
	// own is nil in a view for no cell.
	own      *Text
	bindings map[string]binding
	// methods has the keys of each type's methods, and aside why each key that is set aside is.
	methods map[string][]string
	aside   map[string]Fault
	// faulty has those that are aside for their code, and not for want of a value.
	faulty    map[string]bool
	hasValues bool
	// These are found when they are first asked for.
	effects *effects
	reaches map[question]*walk
}

// A binding is a def, and how it stands to the view's cell.
type binding struct {
	*def
	standing standing
	// rank is that of the key's first declaration from the top, so that a repeat keeps its place in the program.
	rank [2]int
}

type standing int

const (
	// earlier is for a cell that has been run, and is above as far as anything tells.
	earlier standing = iota
	// later is for one that was first run after this one, where the file does not have both.
	later
	below
	// saved is for a cell above that has not been run, and taken for a def of one that some program has had.
	saved
	taken
)

// View returns the view in which to run a text.
func (b *Book) View(t *Text) *View { return b.view(t, false) }

// view chooses what each name means: from the top of the screen, or else as last declared.
func (b *Book) view(own *Text, fromTop bool) *View {
	v := &View{library: b.library, own: own, bindings: map[string]binding{}, reaches: map[question]*walk{}}
	id := ""
	if own != nil {
		id = own.Cell.ID
	}
	textOf := func(e entry) (*Text, int) {
		if fromTop {
			return e.shown, e.shownAt
		}
		return e.accepted, e.acceptedAt
	}

	// First the file, in order. What has not been run, or has been forgotten, stands until anything that has says otherwise.
	nearest := map[string]*def{}
	for _, t := range b.above(id) {
		cell := t.Cell.ID
		run, _ := textOf(b.entries[cell])
		if t = cmp.Or(run, t); b.deleted[cell] {
			continue
		}
		forgetIn(nearest, t)
		values := b.entries[cell].valueDefs()
		if !b.Has(cell) {
			values = t.promises
		}
		for _, d := range slices.AppendSeq(slices.Clone(values), maps.Values(t.defs)) {
			nearest[d.key] = d
			v.place(d.key, b.rank(cell), d)
		}
	}
	for key, d := range nearest {
		cell := d.unit.text.Cell.ID
		switch run, _ := textOf(b.entries[cell]); {
		case run != nil && (run != b.entries[cell].accepted || !b.entries[cell].forgotten[key]):
		case b.taken[cellKey{cell, key}]:
			v.bind(d, taken)
		case !b.unreadable:
			v.bind(d, saved)
		}
	}

	// Then the cells that have been run, in the order that they were.
	for _, r := range b.runs(textOf) {
		e := b.entries[r.cell]
		if r.cell == id {
			continue
		}
		ordered := b.Saved(r.cell) && b.Saved(id)
		standing := earlier
		switch {
		case ordered && b.rank(r.cell) > b.rank(id):
			standing = below
		case !ordered && b.Has(id) && e.born > b.entries[id].born:
			standing = later
		}
		if r.text != nil && !b.Saved(r.cell) && !e.loose {
			v.forget(r.text)
		}
		for _, d := range r.defs {
			switch key := d.key; {
			case ordered && fromTop && nearest[key] != d:
			case e.forgotten[key] && r.text == e.accepted && (!ordered || !fromTop):
			case standing == below && runsUnasked(key):
			case standing == later && fromTop && d.isValue() && !b.outputs[id].wanted(key):
			default:
				v.place(key, b.rank(r.cell), d)
				v.bind(d, standing)
			}
		}
	}
	if own != nil {
		v.forget(own)
		for key, d := range own.defs {
			v.place(key, b.rank(id), d)
			v.bind(d, earlier)
		}
		// What a name meant before the cell makes it is still there to be read, as in x := x + 1.
		for _, name := range own.makes {
			if bound := v.bindings[name]; bound.def == nil || v.lacking(bound) != "" {
				v.bind(own.promise(name, uses{}), earlier)
			}
		}
	}
	maps.DeleteFunc(v.bindings, func(_ string, bound binding) bool { return bound.def == nil })
	v.bindHelpers()
	v.indexMethods()
	v.setAside(b.faults)
	return v
}

// A run is what a cell has brought at one time: the declarations of a text, or else its values.
type run struct {
	cell string
	at   int
	text *Text
	defs []*def
}

func (b *Book) runs(textOf func(entry) (*Text, int)) (all []run) {
	for cell, e := range b.entries {
		if t, at := textOf(e); t != nil {
			all = append(all, run{cell, 2 * at, t, slices.Collect(maps.Values(t.defs))})
		}
		if len(e.values) > 0 {
			all = append(all, run{cell, 2*e.keptAt + 1, nil, e.valueDefs()})
		}
	}
	slices.SortFunc(all, func(x, y run) int { return cmp.Compare(x.at, y.at) })
	return all
}

func (e entry) valueDefs() (defs []*def) {
	for _, k := range e.values {
		defs = append(defs, k.def)
	}
	return defs
}

func forgetIn(defs map[string]*def, t *Text) {
	if t.resets || t.removes != nil {
		maps.DeleteFunc(defs, func(key string, _ *def) bool { return t.forgets(key) })
	}
}

func (v *View) forget(t *Text) {
	if t.resets || t.removes != nil {
		maps.DeleteFunc(v.bindings, func(key string, _ binding) bool { return t.forgets(key) })
	}
}

func (v *View) place(key string, cell int, d *def) {
	rank := [2]int{cell, d.unit.index}
	if old, ok := v.bindings[key]; !ok || slices.Compare(rank[:], old.rank[:]) < 0 {
		old.rank = rank
		v.bindings[key] = old
	}
}

func (v *View) bind(d *def, s standing) { v.bindings[d.key] = binding{d, s, v.bindings[d.key].rank} }

func (v *View) indexMethods() {
	v.methods = map[string][]string{}
	for key := range v.bindings {
		if receiver, _, method := strings.Cut(key, "~"); method && receiver != "_" && !strings.HasPrefix(key, importKey) {
			for range len(v.bindings) { // aliases that go round do not compile, but are read
				t, ok := v.bindings[receiver]
				if !ok || t.alias == "" {
					break
				}
				receiver = t.alias
			}
			v.methods[receiver] = append(v.methods[receiver], key)
		}
	}
}

// runsUnasked reports whether a key is that of code that no name leads to.
func runsUnasked(key string) bool {
	return key == "init" || strings.HasPrefix(key, "init_") || strings.HasPrefix(key, "_~")
}

// unnamedImport reports whether a key is that of a blank or a dot import.
func unnamedImport(key string) bool {
	return strings.HasPrefix(key, importKey) && strings.Contains(key, "~") || key == importKey+"C"
}
