package engine

import (
	"cmp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/value"
	"github.com/neurolab-go/neurolab/kernels/internal/plain"
	"github.com/neurolab-go/neurolab/kernels/internal/store"
)

const remake = "Make it in the cell that uses it, or have a function return it"

// declare returns a value as later programs are to have it, now that a program has made or changed it.
func (r *run) declare(v *store.Value, d detail, p *plain.Program) book.Value {
	switch {
	case d.Hidden != "":
		d.lost = d.Hidden + ". Give it another type, as in var " + v.Name + " T = …, or make it in the cell that uses it"
	case v.Lost != "":
		d.lost = "it holds " + v.Lost + ", which cannot be kept from one cell to the next. " + remake
	}
	var needs, hidden []string
	for _, need := range v.Needs {
		if name := r.localType(need, p); name != "" && !slices.Contains(d.needs, need) {
			d.lost = cmp.Or(d.lost, "it holds a "+name+", which is declared inside a function. Declare that type at the top of a cell")
		}
		if plain.Unspelt(need) {
			d.lost = cmp.Or(d.lost, "it holds a "+strings.TrimPrefix(need, value.NeedsType)+", which another cell cannot name. Declare its parts as types, at the top of a cell")
		} else if plain.Nameable(need) {
			needs = append(needs, need)
			continue
		}
		for _, n := range plain.Names(need) {
			hidden = append(hidden, n.Path)
		}
	}
	// What has no name is linked by linking, and not running, what could have made it.
	for _, need := range p.Library {
		path := plain.Names(need)[0].Path
		if !slices.Contains(d.library, need) && slices.ContainsFunc(hidden, func(h string) bool { return h == path || slices.Contains(p.Packages[path].Deps, h) }) {
			d.library = append(slices.Clone(d.library), need)
		}
	}
	d.needs = v.Needs
	r.values.details[v.ID] = d
	declared := book.Value{Name: v.Name, ID: v.ID, Stamp: v.Stamp, Lost: d.lost, Refers: v.Refers, Shares: v.Shares, Members: d.Members, Callable: d.Callable}
	if hidden != nil {
		needs = append(needs, d.library...)
	}
	if d.lost == "" {
		declared.Code = plain.Declare(d.maker, v.Name, d.Spelt, slices.Compact(slices.Sorted(slices.Values(needs))), r.values.functions)
	}
	return declared
}

// localType returns the name of a type of the notebook's, in a need, that only one function knows.
func (r *run) localType(need string, p *plain.Program) string {
	for _, n := range plain.Names(need) {
		_, lifted := r.values.functions[n.Name]
		ofType := strings.HasPrefix(need, value.NeedsType) || strings.HasPrefix(need, value.NeedsMethod)
		if ofType && n.Path == "main" && !lifted && !slices.Contains(p.Types, n.Name) {
			return n.Name
		}
	}
	return ""
}
