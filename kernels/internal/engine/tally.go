package engine

import (
	"fmt"
	"maps"
	"slices"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// tally says which outputs a cell has put out of date, since not every one can
// be reached. The note lists them too, so that a report marks any that is saved as it was.
func (e *Engine) tally(id string, stale []book.Stale) (note ipynb.Note, text string) {
	note.Kind = ipynb.Remark
	var all, unreachable []string
	cause := "Edits elsewhere have"
	for _, s := range stale {
		on := e.screen[s.ID]
		if on == nil || !slices.Contains(on.blamed, id) {
			continue
		}
		if note.Old = append(note.Old, ipynb.Old{Count: on.count, Fingerprints: []string{on.fingerprint}, Why: s.Why}); on.deleted {
			continue
		}
		if slices.Contains(s.Cells, id) {
			cause = "This has"
		}
		if all = append(all, fmt.Sprintf("[%d]", on.count)); !e.reachable(on) {
			unreachable = append(unreachable, all[len(all)-1])
		}
	}
	for _, cell := range slices.Sorted(maps.Keys(e.screen)) {
		if on := e.screen[cell]; on.replaced != nil && on.replaced.by == id && len(on.replaced.fingerprints) > 0 {
			note.Old = append(note.Old, ipynb.Old{Count: on.count, Fingerprints: on.replaced.fingerprints, Why: on.replaced.why})
		}
	}
	switch len(all) {
	case 0:
		return note, ""
	case 1:
		text = cause + " put 1 output out of date: " + all[0] + "."
	default:
		text = fmt.Sprintf("%s put %d outputs out of date: %s.", cause, len(all), book.List(all))
	}
	if unreachable != nil {
		text += " Run " + book.List(unreachable) + " again, or use Run All Cells: a cell shows no mark once it has been moved or pasted, the page loaded again, or the kernel restarted."
	}
	return note, text
}

// mostReplaced bounds the fingerprints that are listed for one cell.
const mostReplaced = 64

// replace notes that autorun has given a cell another output.
func (on *shown) replace(fingerprint string) {
	r := replaced{why: on.stale.Why}
	if on.replaced != nil {
		r.fingerprints, r.by = on.replaced.fingerprints, on.replaced.by
	}
	if len(on.blamed) > 0 {
		r.by = on.blamed[len(on.blamed)-1]
	}
	r.fingerprints = slices.DeleteFunc(slices.Concat(r.fingerprints, []string{on.fingerprint}), func(f string) bool { return f == fingerprint })
	r.fingerprints = r.fingerprints[max(len(r.fingerprints)-mostReplaced, 0):]
	on.replaced, on.fingerprint = &r, fingerprint
}
