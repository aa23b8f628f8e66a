package book

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

// A Touch is what one run had to do with one value.
type Touch struct {
	// Maker is the id of the cell that the value belongs to.
	Name, Maker string
	// Before is its stamp, unless the run made it. After is its stamp, if the run made or changed it.
	Before, After string
	// Named is false for one that was changed only through another, with which it shares memory.
	Named bool
	// Exposed is set if the run might have changed it, had it held something else.
	Exposed bool
	// Blind is set if it assigned to the whole of it first, so that what it held does not matter.
	Blind bool

	// id is the value's in this kernel, and joins is set if the run has left another sharing its memory.
	id    int
	joins bool
}

func (t Touch) writes() bool { return t.After != "" }

// A flow follows the values down the notebook, as a run from the top would make and change them.
// It runs nothing: each cell is taken to do what it last did, for as long as it would start from the same.
type flow struct {
	*Book
	top map[string]expected
}

// expected is what a name would hold at some place in that run.
type expected struct {
	// maker has made it, and by has been the last to make or change it.
	maker, by, stamp string
	// doubt says of that cell why the stamp is not known, if it is not. It is unrun if nothing at all is known of the cell's runs.
	doubt string
	unrun bool
}

// order returns the cells from the top. Where the file does not tell, one that has made a value is above one that could have got it from no other.
func (b *Book) order() []string {
	ids := slices.Concat(slices.Collect(maps.Keys(b.outputs)), slices.Collect(maps.Keys(b.effects)))
	if len(b.effects) > 0 {
		ids = slices.AppendSeq(slices.AppendSeq(ids, maps.Keys(b.place)), maps.Keys(b.entries))
	}
	slices.SortFunc(ids, func(x, y string) int { return cmp.Or(cmp.Compare(b.rank(x), b.rank(y)), cmp.Compare(x, y)) })
	var (
		order []string
		add   func(id string)
	)
	seen, made := map[string]bool{}, map[string]bool{}
	add = func(id string) {
		if seen[id] {
			return
		}
		seen[id] = true
		for _, t := range cmp.Or(b.outputs[id], &output{}).touches {
			if t.Named && !made[t.Name] && b.effects[t.Maker] != nil && (!b.Saved(id) || !b.Saved(t.Maker)) {
				add(t.Maker)
			}
		}
		for _, t := range cmp.Or(b.effects[id], &output{}).touches {
			made[t.Name] = made[t.Name] || t.Before == ""
		}
		for key := range cmp.Or(b.textOf(id), &Text{}).defs {
			made[key] = true
		}
		order = append(order, id)
	}
	for _, id := range ids {
		add(id)
	}
	return order
}

// textOf returns a cell as the reader has it, or nil.
func (b *Book) textOf(id string) *Text {
	if at, saved := b.place[id]; saved && !b.Has(id) && !b.deleted[id] {
		return b.saved[at]
	}
	return b.entries[id].shown
}

func (b *Book) nameOf(id string) string {
	if t := b.textOf(id); t != nil {
		return t.Name()
	}
	if id == "" || strings.HasPrefix(id, unnamed) {
		return "a console"
	}
	return "a cell that is gone"
}

// pass takes in what a cell does to the values. The function says whether one of its runs is out of date.
func (f *flow) pass(id string, stale func(*output) bool) {
	t, o := f.textOf(id), f.effects[id]
	if t == nil || f.entries[id].loose {
		return
	}
	if o != nil {
		f.passEffects(id, t, o, stale)
	}
	last := f.outputs[id]
	if last == nil && o == nil {
		for _, name := range t.writes() {
			f.top[name] = expected{maker: cmp.Or(f.top[name].maker, id), by: id, doubt: "has not been run", unrun: true}
		}
	}
	if last == nil || !stale(last) {
		return // one that has failed changes nothing in a run from the top either
	}
	for _, name := range f.mayWrite(t, last) {
		if was := f.top[name]; was.by != id {
			f.top[name] = expected{maker: cmp.Or(was.maker, id), by: id, doubt: "is out of date"}
		}
	}
}

// mayWrite returns the values that a cell which is out of date could make or change now, whatever it did when it was run.
func (f *flow) mayWrite(t *Text, last *output) []string {
	if t.main == nil {
		return nil
	}
	v := f.View(t)
	if !v.hasValues {
		return t.makes
	}
	w := v.reachOf(Outcome{}, true)
	all := w.all()
	names := slices.Clone(t.makes)
	for key := range w.reach {
		bound := v.bindings[key]
		exposed := slices.ContainsFunc(last.touches, func(touch Touch) bool { return touch.Name == key && touch.Exposed })
		switch k := bound.def; {
		case !bound.isValue() || !exposed && !slices.Contains(all.set, key) && (!all.through || k.kept != nil && !k.kept.Refers && !slices.Contains(all.assigned, key)):
		case k.kept == nil:
			names = append(names, key)
		default:
			names = append(names, f.sharers(k.kept)...)
		}
	}
	return names
}

func (f *flow) passEffects(id string, t *Text, o *output, stale func(*output) bool) {
	doubt := ""
	if o != f.outputs[id] && o.view.own.source != t.source {
		doubt = "has not run to its end since it was edited"
	} else if stale(o) {
		doubt = "is out of date"
	}
	for _, touch := range o.touches {
		switch was := f.top[touch.Name]; {
		case touch.Before == "":
			f.top[touch.Name] = expected{maker: id, by: id, stamp: touch.After, doubt: doubt}
		case touch.writes() && was.by != "" && (touch.Named || was.maker == touch.Maker):
			f.top[touch.Name] = expected{maker: was.maker, by: id, stamp: touch.After, doubt: doubt}
		}
	}
}

// writes returns the names that a cell makes, or assigns to in its own statements.
func (t *Text) writes() []string {
	if t.main == nil {
		return nil
	}
	return slices.Concat(t.makes, t.main.set)
}

// A finding is what is wrong with one value of an output.
type finding struct {
	name string
	story
	// differs is set if the output rests on what a run from the top would not give, and blocks if to run it again would not help.
	differs, blocks bool
	// cause is another whenever what it should hold is, and cell is the one to blame.
	cause, cell string
}

// judge compares the values that a run has started from with those that it should have.
func (f *flow) judge(id string, o *output) (all []finding) {
	var again *View
	for _, t := range o.touches {
		want, known := f.top[t.Name]
		if t.Before == "" || !t.Named && want.maker != t.Maker || want.unrun && !f.Has(id) {
			continue
		}
		if again == nil {
			again = f.View(o.text)
		}
		var has *kept
		if bound, ok := again.bindings[t.Name]; ok {
			has = bound.kept
		}
		if !known && has != nil && has.maker == "" { // a console has made it
			want, known = expected{stamp: has.Stamp}, true
		}
		found := finding{name: t.Name, differs: true, blocks: true, cause: t.Name + want.stamp + want.doubt, cell: want.by}
		switch {
		case !known && has == nil: // what its name means now is for the declarations to judge
			found.story, found.blocks = change(state{}, state{}), false
		case t.Blind && want.maker == t.Maker:
			found.story, found.differs, found.blocks = story{}, false, false
		case !known:
			found.story = story{"comes", "come", " from " + f.nameOf(has.maker) + ", which is below this one"}
		case want.unrun:
			found.story = story{"is", "are", " set in " + f.nameOf(want.by) + ", which " + want.doubt}
		case want.doubt != "":
			found.story = story{"comes", "come", " from " + f.nameOf(want.by) + ", which " + want.doubt}
		case has != nil && has.Stamp == want.stamp && t.Before == want.stamp && t.joins && has.ID != t.id:
			found.story, found.blocks = story{"has", "have", " been made again, and what this cell left shares memory with the old one"}, false
			found.cause += fmt.Sprint(has.ID)
		case has == nil || has.Stamp == want.stamp:
			found.story, found.differs, found.blocks = story{"has", "have", " changed"}, t.Before != want.stamp, false
		default:
			found.story, found.differs = f.detour(id, want, has), t.Before != want.stamp || t.joins && f.valueOf(t.id) == nil
		}
		if found.differs || found.blocks {
			all = append(all, found)
		}
	}
	return all
}

// detour says how a value has come to hold what a run from the top would not give a cell.
func (f *flow) detour(id string, want expected, has *kept) story {
	first := "; run " + f.nameOf(want.maker) + " first"
	if has.maker != want.maker {
		return story{"comes", "come", " from " + f.nameOf(has.maker) + ", which was run last" + first}
	}
	if want.by != want.maker && !slices.Contains(has.changers, want.by) {
		return story{"lacks", "lack", " the change that " + f.nameOf(want.by) + " makes; run that first"}
	}
	if slices.Contains(has.changers, id) {
		return story{"has", "have", " been changed by this cell already" + first}
	}
	for _, changer := range slices.Backward(has.changers) {
		if f.textOf(changer) == nil || f.rank(changer) > f.rank(id) {
			return story{"has", "have", " been changed by " + f.nameOf(changer) + ", which is not above this one" + first}
		}
	}
	return story{"is", "are", " not as a run from the top would leave it" + first}
}

// undone returns the values that a cell has changed, and that have been made again since.
func (f *flow) undone(id string, o *output) (all []finding) {
	for _, t := range o.touches {
		if k := f.entries[t.Maker].values[t.Name]; t.Named && t.writes() && f.Has(id) && k != nil && !slices.Contains(k.changers, id) {
			all = append(all, finding{name: t.Name, story: story{"has", "have", " been made again, without this cell's change"}, cause: fmt.Sprint(t.Name, k.ID), cell: t.Maker})
		}
	}
	return all
}

// Changes returns the values of other cells that a cell changed when it last ran to its end.
func (b *Book) Changes(id string) (names []string) {
	for _, t := range cmp.Or(b.effects[id], &output{}).touches {
		if t.Before != "" && t.writes() && t.Named {
			names = with(names, t.Name)
		}
	}
	return names
}

// MayChange notes that a cell would change some values if it were run now, though it did not when it was.
func (b *Book) MayChange(id string, names []string) {
	if o := b.outputs[id]; o != nil {
		o.touches = slices.Clone(o.touches)
		for i, t := range o.touches {
			o.touches[i].Exposed = t.Exposed || slices.Contains(names, t.Name)
		}
	}
}
