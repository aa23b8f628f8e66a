package endtoend

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/notebooks/claims"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// codeCell is the code cell whose source has a text in it.
func codeCell(having string) string {
	return fmt.Sprintf(`%s.content.widgets.find(c => c.model.type === 'code' && c.model.sharedModel.getSource().includes(%q))`, panel, having)
}

func (l *lab) onCell(having, command string) {
	l.t.Helper()
	l.Run(fmt.Sprintf(`const book = %s.content; book.activeCellIndex = book.widgets.indexOf(%s); await jupyterapp.commands.execute(%q)`, panel, codeCell(having), command))
}

func (l *lab) runCell(having string) {
	l.t.Helper()
	l.onCell(having, "notebook:run-cell")
}

// retype replaces a text in the cell that has it.
func (l *lab) retype(old, with string) {
	l.t.Helper()
	l.Run(fmt.Sprintf(`const text = %s.model.sharedModel; text.setSource(text.getSource().replace(%q, %q))`, codeCell(old), old, with))
}

// edit also runs that.
func (l *lab) edit(old, with string) {
	l.t.Helper()
	l.retype(old, with)
	l.runCell(with)
}

// shows waits until what is drawn under a cell matches a pattern.
func (l *lab) shows(having, pattern string) {
	l.t.Helper()
	l.Wait(fmt.Sprintf(`new RegExp(%q, 's').test(%s.outputArea.node.innerText.trim())`, pattern, codeCell(having)))
}

// settle waits until autorun has left no mark. Each cell gets the browser's whole patience.
func (l *lab) settle() {
	l.t.Helper()
	const left = `parseInt(document.body.textContent.match(/This has put (\d+)/)?.[1] ?? 0)`
	for n := browsertest.Eval[int](l.Tab, left); n > 0; n = browsertest.Eval[int](l.Tab, left) {
		l.Wait(fmt.Sprint(left, " < ", n))
	}
}

func TestAReaderEditsAndIsNeverShownAnOldResult(t *testing.T) {
	u := newUser(t)
	u.notebook("mine.ipynb",
		"var level = 1",
		"func rate() int { return 10 * level }",
		"func twice() int { return 2 * rate() }",
		"%%\nfmt.Println(`twice is`, twice())",
		"%%\nfmt.Println(`apart`)",
		"!true\n%%\nfmt.Println(`shell`, level)",
		"%autorun off")
	l := u.open(t, "mine.ipynb")
	l.await("mine")

	// Any cell runs first.
	l.runCell("twice is")
	l.shows("twice is", `^Took level, rate and twice from the cells above[^\n]*\s+twice is 20$`)
	l.runAll()

	// An old result says so, until the edit is undone.
	l.edit("level = 1", "level = 2")
	l.shows("twice is", `^twice is 20\s+Out of date: level has changed`)
	l.shows("level = 2", `2 outputs out of date`)
	l.shows("apart", `^apart$`)
	l.do("docmanager:save")
	stdout, stderr, err := u.try(install(), "report", "mine.ipynb", "--no-run")
	if page := string(must(os.ReadFile(u.path(strings.TrimSpace(stdout))))); err != nil || strings.Count(stderr, "is out of date: level has changed") != 2 ||
		strings.Count(page, "Out of date: level has changed.") != 2 {
		t.Errorf("the report has no marks, or there is no warning: %v\n%s", err, stderr)
	}
	l.edit("level = 2", "level = 1 // again")
	l.shows("twice is", `^twice is 20$`)
	l.shows("level = 1", `^$`)

	// A declaration belongs to its cell.
	l.edit("func rate()", "func speed()")
	l.shows("func speed()", `twice, of cell \[\d+\], is set aside`)
	l.runCell("twice is")
	l.shows("twice is", `undefined: twice`)
	l.edit("func speed()", "func rate()")
	l.shows("func rate()", `twice, of cell \[\d+\], is back`)
	l.onCell("func twice()", "notebook:delete-cell")
	l.runCell("twice is")
	l.shows("twice is", `undefined: twice`)
	l.do("notebook:undo-cell-action")
	l.runAll()
	l.shows("twice is", `^twice is 20$`)

	// Autorun runs what it safely can.
	l.edit("%autorun off", "%autorun on")
	l.edit("level = 1", "level = 3")
	l.shows("twice is", `^twice is 60$`)
	l.shows("shell", `^shell 1\s+Out of date.*shell line`)

	// A cell that is moved takes no more outputs. The first save is enough for a report to tell.
	l.onCell("twice is", "notebook:move-cell-down")
	l.onCell("twice is", "notebook:move-cell-up")
	l.edit("level = 3", "level = 5")
	l.shows("level = 5", `1 output out of date`)
	l.shows("twice is", `^twice is 60$`)
	l.do("docmanager:save")
	if _, stderr, _ := u.try(install(), "report", "mine.ipynb", "--no-run"); !strings.Contains(stderr, "code cell 4 is out of date: level has changed") {
		t.Errorf("the report does not warn of the moved cell: %s", stderr)
	}
	l.shows("level = 5", `2 outputs out of date.*Run \[\d+\] again`)
	l.runCell("twice is")

	// After a restart, saved outputs cannot be marked, so the edited cell names them.
	l.do("docmanager:save")
	l.Run(`await ` + panel + `.sessionContext.restartKernel()`)
	l.await("mine")
	l.edit("level = 5", "level = 4")
	l.shows("level = 4", `1 output out of date.*Run \[\d+\] again`)
	l.runCell("twice is")
	l.shows("twice is", `^Took rate and twice.*twice is 80$`)
	l.shows("level = 4", `^$`)

	// A report knows of an edit that was only typed.
	l.retype("10 * level", "20 * level")
	l.do("docmanager:save")
	if _, stderr, _ := u.try(install(), "report", "mine.ipynb", "--no-run"); !strings.Contains(stderr, "code cell 4 is out of date: rate has changed") ||
		strings.Contains(stderr, "code cell 5") {
		t.Errorf("the report does not warn of just what the edit reaches: %s", stderr)
	}
	u.run(u.python(), must(filepath.Abs("testdata/notebooks.py")), "validate", "mine.ipynb")
	l.quiet()
}

func TestEveryFigureAndTheClaimsFollowAParameter(t *testing.T) {
	site(t, "index") // what that has computed is remembered, so that no cell takes too long to be run again
	u := newUser(t)
	l := u.open(t, "intermittency")
	l.await("01-intermittency")
	figures := l.runAll()
	l.edit("uint64  = 1", "uint64  = 2")
	l.shows("turbulent events in %d", fmt.Sprint("^", events(2, 0.05), " turbulent"))
	l.settle()
	if text := l.text(); strings.Contains(text, "Out of date") || l.figures() != figures {
		t.Errorf("of %d figures there are %d, or one is marked", figures, l.figures())
	}
	l.do("docmanager:save")
	u.neurolab("run", "intermittency", "-o", "fresh.ipynb")
	if got, want := results(u.path("notebooks/01-intermittency.ipynb")), results(u.path("fresh.ipynb")); !slices.Equal(got, want) || len(got) < figures {
		t.Errorf("the page's %d results are not the %d of a run from the top", len(got), len(want))
	}
}

// results returns all that a saved notebook prints, draws and claims.
func results(path string) (all []string) {
	for _, c := range must(ipynb.Parse(must(os.ReadFile(path)))).Cells {
		for _, o := range c.Outputs {
			markup, _ := ipynb.TextOf(o.Data, "text/html")
			table, claimed := ipynb.TextOf(o.Data, claims.MIME)
			switch figure := must(web.Parse(markup)); {
			case figure != nil:
				all = append(all, string(must(json.Marshal(figure.Drawing))))
			case claimed:
				all = append(all, table)
			case o.Text != nil:
				all = append(all, string(*o.Text))
			}
		}
	}
	return all
}
