package engine

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

// autorun is the state of running out-of-date cells again.
type autorun struct {
	// chosen is set once %autorun has overruled the notebook's metadata.
	chosen, on bool
	// armed is set from the reader's run until nothing more is due. A save alone runs nothing.
	armed bool
	// order has the cells that are out of date, from the top.
	order []string
	// client is the one that the reader last used.
	client string
}

// rerun is what autorun knows of one cell.
type rerun struct {
	// held is why its last run should not be repeated unasked.
	held string
	// conduct is why its code should not be run unasked, as judged for one cause.
	conduct, judged string
	// dropped is the cause for which its run was interrupted. It waits for another.
	dropped string
	repeats int
}

const (
	// slowCell is the longest that a cell may have taken, to be run again unasked.
	slowCell = 10 * time.Second
	// mostRepeats ends a round between cells whose initialisers fail now and then.
	mostRepeats = 3
)

// What autorun does with a command. A cell with any other is only marked.
const (
	repeated = iota + 1
	skipped
)

var repeatable = map[string]int{
	"%%": repeated, "%main": repeated, "%args": repeated, "%exec": repeated, "%test": repeated, "%time": repeated, "%%time": repeated,
	"%autorun": skipped, "%autoget": skipped, "%noautoget": skipped, "%track": skipped, "%untrack": skipped,
}

func (r *run) setAutorun(c invocation) error {
	if len(c.args) > 1 || len(c.args) == 1 && c.args[0] != "on" && c.args[0] != "off" {
		return fmt.Errorf("it takes on, off or nothing; not %q", c.args)
	}
	if len(c.args) == 1 {
		r.autorun.chosen, r.autorun.on = true, c.args[0] == "on"
		for _, on := range r.screen {
			on.dropped = ""
		}
	}
	switch {
	case r.cell.ID == "":
		r.warn("This front end does not name its cells, so their outputs can be neither marked nor run again.")
	case r.autorunning():
		r.remark("Autorun is on: a cell runs again when something that it uses changes.")
	default:
		r.remark("Autorun is off: an output is marked when something that it used changes.")
	}
	return nil
}

// autorunning follows the metadata only for a front end whose ids are those of the file. Others may drop late outputs.
func (e *Engine) autorunning() bool {
	if e.autorun.chosen {
		return e.autorun.on
	}
	return e.file.matches && e.file.notebook.Autorun
}

func (a *autorun) arm(s screen) {
	a.armed = true
	for _, on := range s {
		on.repeats = 0
	}
}

// reasonToHold says why a run that has just ended should not be repeated unasked, or "".
func (r *run) reasonToHold(interrupted bool) string {
	for _, c := range r.cell.Commands {
		switch {
		case c.IsShell():
			return "it has a shell line"
		case repeatable[c.Name] == 0:
			return "it has a " + c.Name + " line"
		}
	}
	switch changed := r.book.Changes(r.cell.ID); {
	case changed != nil:
		return errUnasked{changed}.Error()
	case r.prompted:
		return "it asks for input"
	case r.took > slowCell:
		return fmt.Sprintf("it took over %.0f seconds", slowCell.Seconds())
	case interrupted:
		return "it was interrupted"
	}
	return ""
}

// holding says why a cell is only marked, as far as that is known yet, or "".
func (on *shown) holding() string {
	if on.held == "" && on.judged == on.stale.Cause {
		return on.conduct
	}
	return on.held
}

// holds reports whether a cell is only marked. It reads the code that the cell
// now reaches, which is too slow to do while the reader waits for their own cell.
func (e *Engine) holds(on *shown) bool {
	if on.held == "" && on.judged != on.stale.Cause {
		on.judged, on.conduct = on.stale.Cause, e.conductOf(on)
		e.setMark(on)
	}
	return on.holding() != ""
}

func (e *Engine) conductOf(on *shown) string {
	view := e.book.View(on.text)
	if set := view.Sets(); set != nil {
		return errUnasked{set}.Error()
	}
	members, selected := view.Uses()
	var names []string
	for _, m := range members {
		name := m.Package + "." + m.Name
		switch {
		case name == "os.Stdin" || strings.HasPrefix(name, "fmt.Scan") || strings.HasSuffix(name, "/kernels/display.Prompt"):
			return "it asks for input"
		case m.Package == "net" || m.Package == "net/http":
			return "it uses the network"
		}
		names = append(names, name)
	}
	if e.library.Writes(names, selected) {
		return "it can write files"
	}
	return ""
}

func (e *Engine) due() (string, *shown) {
	if e.autorun.armed && e.autorunning() {
		for _, id := range e.autorun.order {
			on := e.screen[id]
			if on != nil && on.stale.Mends && e.reachable(on) && on.dropped != on.stale.Cause && on.repeats < mostRepeats && !e.holds(on) {
				return id, on
			}
		}
	}
	e.autorun.armed = false
	return "", nil
}

// Due reports whether a cell is to be run again.
func (e *Engine) Due() bool {
	_, on := e.due()
	return on != nil
}

// Halt leaves the cells that are out of date marked, until something else that they use changes.
func (e *Engine) Halt() {
	for _, on := range e.screen {
		on.dropped = on.stale.Cause
	}
}

// ErrYield is the cause with which to end the context of [Engine.Rerun] for the reader's own cell. The run is made again later.
var ErrYield = errors.New("the reader's own cell goes first")

// Rerun runs the first cell that is due to be run again, and reports whether there was one.
func (e *Engine) Rerun(ctx context.Context) bool {
	id, on := e.due()
	if on == nil {
		return false
	}
	on.page.Busy(true)
	defer on.page.Busy(false)
	on.repeats++
	e.book.Retry(id)
	page := &replacing{Page: on.page, shown: on}
	r := &run{Engine: e, cell: on.text.Cell, text: on.text, unasked: true}
	err := r.perform(ctx, page, nil)
	var changes errUnasked
	switch {
	case errors.As(err, &changes):
		e.book.MayChange(id, changes.names)
		if on.held = changes.Error(); page.cleared {
			e.book.Spoil(id, "its new run was given up")
		}
	case ctx.Err() == nil || r.done:
		page.clear()
		r.record(ctx, err)
		if r.sayAside(); err != nil {
			page.Fail(failure(err))
		}
		on.replace(r.out.fingerprint.String())
		on.text, on.held = r.text, r.reasonToHold(false)
	case page.cleared:
		e.book.Spoil(id, "its new run was stopped before the end")
	}
	e.mark("")
	return true
}

// replacing leaves a cell's old output, with its mark, until there is something new to show.
type replacing struct {
	Page
	shown   *shown
	cleared bool
}

func (p *replacing) clear() {
	if !p.cleared {
		p.Clear()
		p.cleared, p.shown.mark, p.shown.tally = true, slot{}, slot{}
	}
}

func (p *replacing) Stream(s wire.Stream) {
	p.clear()
	p.Page.Stream(s)
}

func (p *replacing) Display(d wire.Display, update bool) {
	p.clear()
	p.Page.Display(d, update)
}

func (p *replacing) Result(d wire.Display, count int) {
	p.clear()
	p.Page.Result(d, count)
}

func (*replacing) Input(context.Context, wire.InputRequest) (string, error) {
	return "", errors.New("autorun has nobody to ask; run the cell yourself")
}
