package kset

import (
	"slices"
	"strings"
)

// A Pathway stands for all the links of one sign from one set of populations to another.
type Pathway struct {
	From, To int // among the sets that were asked for
	Inhibits bool
}

// Pathways gives a network in outline. A set is the populations whose names are its
// own, or start with that and a dot; of two that fit, the first counts. Links within
// a set are left out, as are those of a population that is in none.
func (n Network) Pathways(sets ...string) []Pathway {
	setOf := func(population string) int {
		return slices.IndexFunc(sets, func(set string) bool { return strings.HasPrefix(population+".", set+".") })
	}
	var all []Pathway
	for _, l := range n.Links {
		if p := (Pathway{setOf(l.From), setOf(l.To), l.Weight < 0}); p.From >= 0 && p.To >= 0 && p.From != p.To && !slices.Contains(all, p) {
			all = append(all, p)
		}
	}
	return all
}
