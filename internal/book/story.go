package book

import (
	"slices"
	"strings"
)

// stories put names into words, those with the same story together. A name has only its first.
type stories struct {
	order []story
	names map[story][]string
	told  []string
}

func (all *stories) add(name string, s story) {
	if all.names == nil {
		all.names = map[story][]string{}
	}
	if !slices.Contains(all.told, name) {
		all.order, all.names[s], all.told = with(all.order, s), append(all.names[s], name), append(all.told, name)
	}
}

func (all *stories) String() string {
	var clauses []string
	for _, s := range all.order {
		if names := all.names[s]; len(names) == 1 {
			clauses = append(clauses, names[0]+" "+s.one+s.rest)
		} else {
			clauses = append(clauses, List(names)+" "+s.many+s.rest)
		}
	}
	return strings.Join(clauses, "; ")
}

// A story is a verb for one name and for many, and what follows it.
type story struct{ one, many, rest string }

func change(before, after state) story {
	switch {
	case !after.declared:
		return story{"is", "are", " no longer declared"}
	case !before.declared:
		return story{"has", "have", " been declared since"}
	case after.aside && !before.aside:
		return story{"has", "have", " been set aside"}
	case before == after && before.sum == digest{}:
		return story{"has", "have", " been made since"}
	case before == after:
		return story{"has", "have", " changed places"}
	case before.sum == after.sum:
		return story{"is", "are", " no longer set aside"}
	}
	return story{"has", "have", " changed"}
}

// obstacle says why running the cell again would not use what a run from the top does.
func (b *Book) obstacle(key string, fresh, again *View) story {
	wanted, has := fresh.bindings[key], again.bindings[key]
	for _, bound := range []binding{wanted, has} {
		if bound.def == nil {
			continue
		}
		if e := b.entries[bound.unit.text.Cell.ID]; e.shownAt != e.acceptedAt {
			return story{"was", "were", " edited in " + e.shown.Name() + ", which has not compiled"}
		}
	}
	switch {
	case has.def != nil && has.standing == below && wanted.def != nil:
		return story{"comes", "come", " from " + has.unit.text.Name() + ", which is below this one; run " + wanted.unit.text.Name() + " first"}
	case has.def != nil && has.standing == below:
		return story{"comes", "come", " from " + has.unit.text.Name() + ", which is below this one"}
	case wanted.def != nil && wanted.def != has.def:
		return story{"is", "are", " declared in " + wanted.unit.text.Name() + ", which needs to be run first"}
	}
	return change(again.stateOf(key), fresh.stateOf(key))
}

// List joins words as "a, b and c".
func List(words []string) string {
	if n := len(words) - 1; n > 0 {
		return strings.Join(words[:n], ", ") + " and " + words[n]
	}
	return strings.Join(words, "")
}
