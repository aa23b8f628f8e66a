package report_test

import (
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/testkit/gallery"
	"github.com/neurolab-go/neurolab/kernels/wire"
	"github.com/neurolab-go/neurolab/plotting"
	"github.com/neurolab-go/neurolab/plotting/web"
)

func table(headings, row []string) *ipynb.Cell {
	return showing("text/html", must((&web.Output{Drawing: must(plotting.Rows(headings, row).Drawing())}).Figure()))
}

func TestWhatIsLostIsWarnedOf(t *testing.T) {
	for warning, c := range map[string]*ipynb.Cell{
		`Markdown cell 1 ("![a](gone.png)"): the image "gone.png" is not in the report: no such file`: markdown("![a](gone.png)"),
		`code cell 1: the image "gone.png"`:              showing("text/html", `<img src="gone.png">`),
		"it is on the web":                               markdown("![a][r]\n\n[r]: https://example.org/a.png"),
		"no such attachment":                             markdown(`<img src="attachment:a.png">`),
		`the link to "#nowhere" leads nowhere`:           markdown("# Here\n[a](#nowhere) [b](#nowhere) [c](#) [d](#top)"),
		`"<iframe>" is left out`:                         markdown("<iframe></iframe>"),
		`"a.mp4" is not in the report`:                   showing("text/html", `<video src="a.mp4"></video>`),
		`"image/png" is left out, since it is damaged`:   showing("image/png", "AAAA"),
		`"application/pdf" is left out`:                  showing("application/pdf", "AAAA"),
		`"application/x.widget" is shown only as its te`: showing("application/x.widget", "w", "text/plain", "Slider()"),
		`cell 1 from the top: it is left out`:            cellsIn(`{"cell_type": "quiz", "metadata": {}}`)[0],
		`an output is left out, since its type, "sound"`: cellsIn(`{"cell_type": "code", "outputs": [{"output_type": "sound"}]}`)[0],
	} {
		for _, format := range textFormats {
			export(t, format, c).warns(t, warning)
		}
	}
	// A Markdown report keeps these as they were typed.
	for warning, source := range map[string]string{
		`"<t>" is left out`:          "a List<T> of things",
		"the address of a link":      "[a](zotero://select/1)",
		"more cells than its header": "| a | b |\n|-|-|\n| 1 | 2 | 3 |",
	} {
		export(t, report.HTML, markdown(source)).warns(t, warning)
	}
	export(t, report.Markdown, showing("application/javascript", "go()")).warns(t, `"application/javascript" is left out`)
	value := showing("text/html", "<svg></svg>", "text/plain", "two\nlines")
	value.Outputs[0].Type = "execute_result"
	export(t, report.Markdown, value).warns(t, "without its small pictures")
}

func TestOrdinaryContentIsKeptInSilence(t *testing.T) {
	for _, format := range textFormats {
		e := export(t, format,
			markdown("<font color=red>red</font> <a name=n></a><u>u</u> [q](https://example.org/?$a=1&$b=2) <a href='my data.csv'>d</a>\n\n- [x] done\n\n| a | b |\n|-|-|\n| `x\\|y` | 2 |\n| 1 |"),
			showing("text/html", "<table><tr><td>open<!-- and"), showing("text/csv", "a,b"), showing("text/plain", "ab\bc \x1b]8;;file:///x\x1b\\link\x1b]8;;\x1b\\"))
		e.warns(t)
		e.shows(t, "red", "x|y", "open", "a,b", "ac link")
		if links := e.values("a", "href"); links[0] != "https://example.org/?$a=1&$b=2" || len(links) != 2 {
			t.Errorf("the %s report's links are %q", format, links)
		}
	}
}

func TestNoticesAndWarningsCanBeShown(t *testing.T) {
	r := report.Report{Notebook: &ipynb.Notebook{Cells: []*ipynb.Cell{markdown("Text ![a](gone.png)")}}, Notices: []string{gallery.Hostile}}
	for _, format := range allFormats {
		e := exportWith(t, report.Writer{Format: format, ShowWarnings: true}, r)
		e.shows(t, gallery.Hostile, "Warning: Markdown cell 1")
		if e.warns(t, "gone.png"); strings.Index(e.words(), "Warning:") > strings.LastIndex(e.words(), "Text") {
			t.Errorf("the %s report has its warning under the text", format)
		}
	}
	e := exportWith(t, report.Writer{Format: report.HTML}, r)
	e.shows(t, gallery.Hostile)
	e.hides(t, "Warning:")
}

func TestLinksToHeadings(t *testing.T) {
	// Each link, and the text after the heading that it must reach.
	links := [][2]string{
		{"3.-What's-new?", "A"}, {"3-whats-new", "A"}, {"Notes", "B"}, {"notes", "B"}, {"notes-1", "C"}, {"notes-2", "D"},
		{"Größe-&-Δt", "E"}, {"größe--δt", "E"}, {url.PathEscape("größe--δt"), "E"}, {"the-run_all-call", "F"}, {"theme", "G"}, {"low-1", "I"}, {"low-2", "J"},
	}
	var list string
	for _, l := range links {
		list += "[link](#" + l[0] + ") "
	}
	cells := []*ipynb.Cell{markdown("# Title\n\n" + list), markdown("## 3. What's *new*?\nA\n### Notes\nB\n\nNotes\n---\nC"),
		showing("text/markdown", "###### Notes\nD\n## Größe & Δt\nE\n#### The `run_all` call\nF\n## Theme\nG\n## low\nH\n## low\nI\n## low\nJ")}

	e, tab := export(t, report.HTML, cells...), browsertest.New(t)
	e.warns(t)
	tab.Open(e.path)
	reached := browsertest.Eval[[]string](tab, `[...document.querySelectorAll('.prose a')].map(a =>
		(a.click(), document.querySelector(':target')?.closest('h2, h3, h4, h6')?.nextElementSibling.textContent ?? ''))`)
	if !slices.EqualFunc(reached, links, func(got string, l [2]string) bool { return got == l[1] }) {
		t.Errorf("the links reach %q", reached)
	}

	e = export(t, report.Markdown, cells...)
	e.warns(t)
	const want = "#3-whats-new #3-whats-new #notes #notes #notes-1 #notes-2 #größe--δt #größe--δt #größe--δt #the-run_all-call #theme #low-1 #low-2"
	if got := must(url.PathUnescape(strings.Join(e.values("a", "href"), " "))); got != want {
		t.Errorf("in Markdown they are %s", got)
	}

	e = export(t, report.PDF, cells...)
	places := must(url.PathUnescape(string(must(exec.Command("pdfinfo", "-dests", e.path).Output()))))
	for _, l := range links {
		if !strings.Contains(places, `"`+must(url.PathUnescape(l[0]))) {
			t.Errorf("the PDF has no place for %s:\n%s", l[0], places)
		}
	}
}

func TestTagsRemoveParts(t *testing.T) {
	cell := func(name, tag string) *ipynb.Cell {
		c := table([]string{"x"}, []string{name + "-out"})
		c.Source = ipynb.Text(name + "-in")
		return tagged(c, tag)
	}
	for _, format := range textFormats {
		e := export(t, format, cell("a", "remove-output"), cell("b", "remove-cell"), cell("c", "remove-input"), cell("d", "remove_input"),
			tagged(markdown("e-in"), "remove-input"), tagged(&ipynb.Cell{Type: "code", Source: "f-in"}, "skip-execution"))
		e.shows(t, "a-in", "c-out", "d-out", "Table 2.", "f-in", "This cell was not run.")
		e.hides(t, "a-out", "b-in", "b-out", "c-in", "d-in", "e-in", "Table 3.")
		e.warns(t)
	}
}

func TestARawCellGoesOnlyToItsFormat(t *testing.T) {
	cells := cellsIn(`{"cell_type": "raw", "metadata": {"format": "text/html"}, "source": "<b>web</b> page"},
		{"cell_type": "raw", "metadata": {"raw_mimetype": "text/markdown"}, "source": "*mark* down"},
		{"cell_type": "raw", "metadata": {"raw_mimetype": ""}, "source": "<i>any</i>"}`)
	for _, format := range allFormats {
		e, shown, hidden, warning := export(t, format, cells...), "web page", "down", "raw cell 2: it is left out"
		if format == report.Markdown {
			shown, hidden, warning = "mark down", "web", "raw cell 1: it is left out"
		}
		e.shows(t, shown, "<i>any</i>")
		e.hides(t, hidden)
		e.warns(t, warning)
	}
}

func TestOutputsOfJSONAndSizedImages(t *testing.T) {
	cells := cellsIn(`{"cell_type": "code", "outputs": [
		{"output_type": "display_data", "data": {"application/json": {"rate": [250], "<b>": null}, "text/plain": "<object>"}},
		{"output_type": "display_data", "data": {"application/geo+json": ["a", "b"]}},
		{"output_type": "display_data", "data": {"image/png": "` + square(8) + `"}, "metadata": {"image/png": {"width": 4, "height": "5"}}}]}`)
	for _, format := range textFormats {
		e := export(t, format, cells...)
		e.shows(t, `"rate": [`, `"<b>": null`, `"a",`)
		e.warns(t, `"application/geo+json" is shown only as its JSON`)
		if size := append(e.values("img", "width"), e.values("img", "height")...); !slices.Equal(size, []string{"4", "5"}) {
			t.Errorf("the %s report's image has the size %q", format, size)
		}
	}
}

func TestAttachmentsAreCarriedHoweverTheyAreNamed(t *testing.T) {
	c := markdown("![a: b = c][full] ![short] ![b](<attachment:é b.png> 't') ![c](attachment:50%25.png) ![d](attachment:x%20y.png) [file](attachment:p.png)\n" +
		"<IMG SRC=attachment:p.png> <img src='attachment:é b.png'>\n\n[full]: attachment:p.png\n[short]:\n  <attachment:p.png> \"t\"")
	c.Attachments = map[string]wire.Bundle{}
	for i, name := range []string{"p.png", "é b.png", "50%.png", "x%20y.png"} {
		c.Attachments[name] = wire.TextBundle(map[string]string{"image/png": square(i + 1)})
	}
	for _, format := range textFormats {
		e := export(t, format, c)
		e.warns(t)
		addresses := append(e.values("img", "src"), e.values("a", "href")...)
		for _, address := range addresses {
			if _, err := os.Stat(filepath.Join(filepath.Dir(e.path), address)); err != nil && !strings.HasPrefix(address, "data:image/png;base64,iVBOR") {
				t.Errorf("the %s report has the address %s", format, address)
			}
		}
		if len(addresses) != 8 || len(slices.Compact(slices.Sorted(slices.Values(addresses)))) != 4 || e.values("img", "alt")[0] != "a: b = c" {
			t.Errorf("the %s report has %q", format, addresses)
		}
	}
}

func TestCodeIsInTheLanguageThatLastRan(t *testing.T) {
	n := &ipynb.Notebook{Cells: []*ipynb.Cell{{Type: "code", Source: "def f(): pass"}}, Metadata: wire.Bundle{"language_info": []byte(`{"name": "python"}`)}}
	for format, want := range map[report.Format]string{report.HTML: `<span class="keyword">def</span>`, report.Markdown: "```python\ndef"} {
		if e := exportWith(t, report.Writer{Format: format}, report.Report{Notebook: n}); !strings.Contains(e.text, want) {
			t.Errorf("the %s report lacks %s", format, want)
		}
	}
}
