package endtoend

import (
	"archive/zip"
	"bytes"
	"io/fs"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
)

// export chooses an entry of File > Save and Export Notebook As, and returns what the browser would get.
func (l *lab) export(format string) (int, []byte) {
	l.t.Helper()
	l.Run(`window.opened = null; window.open = address => { window.opened = address; return {} };
		await jupyterapp.commands.execute('notebook:export-to-format', {format: '` + format + `'})`)
	l.Wait(`opened`)
	return l.get(browsertest.Eval[string](l.Tab, `decodeURIComponent(new URL(opened).pathname)`), true)
}

func TestTheMenuExportsOurReports(t *testing.T) {
	u := newUser(t)
	const name = "-it's é"
	u.notebook(name+".ipynb", "%%\nplotting.Sequence([]int{1, 2}).Caption(`two points`).Show()", "!env")
	u.env = []string{"JUPYTER_TOKEN=of-another-server"}
	l := u.open(t, "./"+name+".ipynb")
	l.await(name)
	if _, page := l.export("html"); !bytes.Contains(page, []byte("has no saved outputs")) {
		t.Error("a report of a notebook that has not run does not say so")
	}
	l.runAll()
	if offered := browsertest.Eval[[]string](l.Tab, `jupyterapp.serviceManager.nbconvert.getExportFormats().then(Object.keys)`); !slices.Equal(offered, []string{"html", "pdf", "markdown"}) {
		t.Errorf("the menu offers %q", offered)
	}

	_, page := l.export("html") // which saves first
	write(u.path("report.html"), page)
	tab := browsertest.New(t)
	if tab.Open(u.path("report.html")); tab.Figures() != 1 || !strings.Contains(browsertest.Eval[string](tab, `document.body.innerText`), "Figure 1. two points") {
		t.Error("the HTML is not our report")
	}
	_, pdf := l.export("pdf")
	write(u.path("report.pdf"), pdf)
	if text := u.run("pdftotext", "report.pdf", "-"); !strings.Contains(text, "Figure 1. two points") {
		t.Errorf("the PDF has %.300q", text)
	}
	_, packed := l.export("markdown")
	archive := must(zip.NewReader(bytes.NewReader(packed), int64(len(packed))))
	if text := must(fs.ReadFile(archive, name+".md")); len(text) > 20_000 || len(must(fs.Glob(archive, "*_files/*.png"))) != 1 {
		t.Errorf("the Markdown takes %d bytes, or has no picture", len(text))
	}

	saved := must(os.ReadFile(u.path(name + ".ipynb")))
	if !bytes.Contains(saved, []byte("GONB_DIR=")) || bytes.Contains(saved, []byte(l.address.Query().Get("token"))) || bytes.Contains(saved, []byte("of-another-server")) {
		t.Error("the saved environment has a token, or is missing")
	}
	for path, want := range map[string]int{"/nbconvert/html/absent.ipynb": http.StatusNotFound, "/nbconvert/html/report.html": http.StatusInternalServerError} {
		if status, _ := l.get(path, true); status != want {
			t.Errorf("%s gives %d, want %d", path, status, want)
		}
	}
	if _, page := l.get("/nbconvert/html/"+name+".ipynb", false); bytes.Contains(page, []byte("two points")) {
		t.Error("a report is given without the token")
	}
}
