package engine

import (
	"context"
	"crypto/rand"
	"errors"
	"reflect"
	"slices"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// A Page is a front end that still takes outputs for a cell after it has ended, as JupyterLab does.
type Page interface {
	Frontend
	// Clear removes the cell's outputs, and Fail adds an error to them.
	Clear()
	Fail(*wire.Failure)
	// Result shows the value of the last expression.
	Result(d wire.Display, count int)
	// Busy says that the cell is running again, or has ended.
	Busy(bool)
}

// A screen has what the kernel knows of each cell's output, by id.
type screen map[string]*shown

// shown is one cell's output. One from before the kernel started has only its count and fingerprint.
type shown struct {
	count  int
	text   *book.Text
	page   Page
	client string
	// JupyterLab makes a cell anew when it is moved, or its deletion is undone, and then drops what is sent to it.
	// A deleted one is not counted until a save shows it again; a lost one has been seen to lack its new output.
	moved, deleted, lost bool
	// fingerprint is that of the output, and replaced has those that autorun has sent something else for.
	fingerprint string
	replaced    *replaced
	// mark says that this output is out of date, and tally which others this cell has put so.
	mark, tally slot

	// stale is set while the output is out of date, and blamed has the cells whose runs have made it so.
	stale  book.Stale
	blamed []string
	rerun
}

// replaced is a cell's earlier outputs, with the last reason and the cell that gave it.
type replaced struct {
	fingerprints []string
	why, by      string
}

// A slot is a note at the end of a cell, which can be changed or taken back.
type slot struct {
	id   string
	last wire.Display
}

func (s *slot) set(page Page, note ipynb.Note, text string) {
	d := note.Display(text)
	if page == nil || s.id == "" && text == "" && note.Old == nil || reflect.DeepEqual(d, s.last) {
		return
	}
	update := s.id != ""
	if s.last = d; !update {
		s.id = rand.Text()
	}
	d.Transient.ID = s.id
	page.Display(d, update)
}

// settle brings the rest of the notebook up to date with a cell that the reader has run.
func (r *run) settle(ctx context.Context, request Request, err error) {
	if id := r.cell.ID; id != "" {
		page, _ := request.Front.(Page)
		if last := r.screen[id]; last != nil && last.fingerprint == r.out.fingerprint.String() {
			r.book.Repeated(id)
		}
		r.screen[id] = &shown{count: r.cell.Count, text: r.text, page: page, client: request.Client, fingerprint: r.out.fingerprint.String()}
		r.last, r.autorun.client = id, request.Client
		r.record(ctx, err)
		r.screen[id].held = r.reasonToHold(errors.Is(err, ErrInterrupted))
	} else if r.named || r.values.inUse {
		r.checkOthers(ctx)
	} else {
		return
	}
	r.sayAside()
	r.autorun.arm(r.screen)
	r.mark(r.cell.ID)
}

// record notes what the cell's output was made from.
func (r *run) record(ctx context.Context, err error) {
	r.checkOthers(ctx)
	shows := r.text.HasMain() || r.test || r.cell.HasGo && (err != nil || r.out.spoke())
	r.book.Ran(r.cell.ID, book.Outcome{Refused: r.refused, Failed: err != nil && !r.refused, Shows: shows})
}

// mark gives each output the mark that it should have now. What has changed is put down to a cell, if one is named.
func (e *Engine) mark(by string) {
	stale := e.book.Stale()
	for id, on := range e.screen {
		var now book.Stale
		if i := slices.IndexFunc(stale, func(s book.Stale) bool { return s.ID == id }); i >= 0 {
			now = stale[i]
		}
		on.blamed = slices.DeleteFunc(on.blamed, func(cell string) bool { return now.ID == "" || e.screen[cell] == nil })
		if now.ID != "" && by != "" && by != id && now.Cause != on.stale.Cause && !slices.Contains(on.blamed, by) {
			on.blamed = append(on.blamed, by)
		}
		if on.lost && len(on.blamed) == 0 && e.screen[on.replaced.by] != nil {
			on.blamed = []string{on.replaced.by}
		}
		if now.ID != "" && len(on.blamed) == 0 && !e.reachable(on) && e.last != id && e.screen[e.last] != nil {
			on.blamed = []string{e.last}
		}
		if on.stale = now; now.ID == "" {
			on.dropped = ""
		}
		e.setMark(on)
	}
	e.autorun.order = nil
	for _, s := range stale {
		e.autorun.order = append(e.autorun.order, s.ID)
	}
	for id, on := range e.screen {
		note, text := e.tally(id, stale)
		on.tally.set(on.page, note, text)
	}
	e.keepLedger()
}

func (e *Engine) setMark(on *shown) {
	on.mark.set(on.page, ipynb.Note{Kind: ipynb.Mark}, e.markText(on))
}

func (e *Engine) markText(on *shown) string {
	text := ipynb.MarkStart + on.stale.Why + "."
	switch {
	case on.stale.ID == "":
		return ""
	case !on.stale.Mends:
		return text
	case e.autorunning() && on.holding() != "":
		return text + " Run this cell again; autorun leaves it to you, since " + on.holding() + "."
	}
	return text + " Run this cell again."
}

// reachable reports whether the page that the reader now has would show what is sent to a cell.
func (e *Engine) reachable(on *shown) bool {
	return on.page != nil && on.client == e.autorun.client && !on.moved && !on.lost
}
