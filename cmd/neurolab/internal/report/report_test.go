package report_test

import (
	"bytes"
	"context"
	"encoding/base64"
	"fmt"
	"image"
	"image/png"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/go-echarts/go-echarts/v2/charts"
	"github.com/go-echarts/go-echarts/v2/opts"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/internal/browser"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/internal/testkit/browsertest"
	"github.com/neurolab-go/neurolab/internal/testkit/gallery"
	"github.com/neurolab-go/neurolab/kernels/wire"
	"github.com/neurolab-go/neurolab/plotting"
	"github.com/neurolab-go/neurolab/plotting/web"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func Example() {
	n := &ipynb.Notebook{Cells: []*ipynb.Cell{{Type: "markdown", Source: "# A title"}}}
	w := report.Writer{Dir: must(os.MkdirTemp("", "reports")), Format: report.Markdown, Version: "v1"}
	path := must(w.Write(context.Background(), report.Report{Notebook: n, Name: "mine", Command: []string{"neurolab", "report", "my notes.ipynb"}}))
	fmt.Println(string(must(os.ReadFile(path))), os.RemoveAll(w.Dir))
	// Output:
	// # A title
	//
	// ---
	//
	// Made with neurolab v1. To make it again:
	//
	// ```sh
	// neurolab report 'my notes.ipynb'
	// ```
	//  <nil>
}

const prose = "# The *title*\n\nAuthor (2020).\n\n## One\n\nEnergy $E_1 = m*c*^2$, and\n$$\na\n- b\n$$\n" +
	"![dot](<dot one.png>) ![attached](attachment:a.png) [next](other.ipynb#Two)\n\n<script>window.attacked=1</script><div>open"

// sample returns a report of every kind of figure and output, and a writer for it.
func sample(t *testing.T, format report.Format) (report.Writer, report.Report) {
	t.Helper()
	var dot bytes.Buffer
	dir := t.TempDir()
	if png.Encode(&dot, image.NewGray(image.Rect(0, 0, 3, 3))) != nil || os.WriteFile(filepath.Join(dir, "dot one.png"), dot.Bytes(), 0o666) != nil {
		t.Fatal("cannot write an image")
	}
	picture := wire.TextBundle(map[string]string{"image/png": base64.StdEncoding.EncodeToString(dot.Bytes())})
	printed := ipynb.Text("10%\r\x1b[31m```" + gallery.Hostile)
	code := &ipynb.Cell{Type: "code", Source: "%%\nfmt.Println(`" + gallery.Hostile + "`)", Outputs: []*ipynb.Output{{Type: "stream", Name: "stdout", Text: &printed}, {Data: picture}}}
	pie := charts.NewPie()
	pie.AddSeries("own", []opts.PieData{{Name: "a", Value: 1}, {Name: "b", Value: 2}})
	for _, e := range append(gallery.All(), gallery.Entry{Figure: plotting.FromChart(pie)}) {
		d := must(e.Figure.Drawing())
		markup := must((&web.Output{Drawing: d}).Figure()) + web.Assets(d.Libraries()...)
		code.Outputs = append(code.Outputs, &ipynb.Output{Type: "display_data", Data: wire.TextBundle(map[string]string{"text/html": markup})})
	}
	n := &ipynb.Notebook{Cells: []*ipynb.Cell{
		{Type: "markdown", Source: prose, Attachments: map[string]wire.Bundle{"a.png": picture}}, code, {Type: "markdown", Source: "## One"},
		{Type: "markdown", Source: "left out", Metadata: wire.Bundle{"tags": []byte(`["remove-cell"]`)}},
	}}
	w := report.Writer{Dir: t.TempDir(), Format: format, Version: "v9", Warn: func(message string) {
		if !strings.Contains(message, `"<script>" is left out`) && (format != report.Markdown || !strings.Contains(message, "only a script can draw")) {
			t.Error(message)
		}
	}}
	return w, report.Report{Notebook: n, Name: `it's "é" #1`, Dir: dir, Command: []string{"neurolab", gallery.Hostile}}
}

func TestTheWebPage(t *testing.T) {
	w, r := sample(t, report.HTML)
	path := must(w.Write(t.Context(), r))
	if n := bytes.Count(must(os.ReadFile(path)), []byte(`data-nl-library="echarts"`)); n != 1 {
		t.Errorf("ECharts is in it %d times", n)
	}
	tab := browsertest.New(t)
	tab.Do(chromedp.EmulateViewport(360, 700))
	tab.Open(path)
	expect := func(script, want string) {
		t.Helper()
		if got := browsertest.Eval[string](tab, "{const all = q => [...document.querySelectorAll(q)]; String("+script+")}"); got != want {
			t.Errorf("%s is %q, want %q", script, got, want)
		}
	}
	expect(`all('.nl-figure').at(-1).dataset.state`, "undefined")
	tab.Figures()
	expect(`document.title`, "The title")
	expect(`all('nav a').map(a => document.getElementById(a.hash.slice(1)).id)`, "One,One-2")
	expect(`all('.maths:has(mjx-msub, mjx-mo)').map(m => m.dataset.tex.trim())`, "E_1 = m*c*^2,a\n- b")
	expect(`all('.prose img, .output > img').map(i => i.naturalWidth)`, "3,3,3")
	expect(`all('.prose a')[0].getAttribute('href')`, "other.html#Two")
	expect(`all('figcaption b').slice(-3).map(b => b.textContent)`, "Figure 8.,Table 1.,Figure 9.")
	expect(`all('.code code')[0].textContent`, string(r.Cells[1].Source))
	expect(`all('.printed')[0].textContent`, "```"+gallery.Hostile)
	expect(`all('#command')[0].textContent`, "neurolab '"+gallery.Hostile+"'")
	expect(`[window.attacked, document.body.innerText.includes('left out'), all('.prose .code').length]`, ",false,0")
	expect(`document.documentElement.scrollWidth`, "360")

	tab.Do(chromedp.Focus(chromedp.CSS("summary")), chromedp.KeyEvent(kb.Enter))
	expect(`all('details')[0].open`, "false")
	tab.Prefer("dark")
	tab.Wait(`neurolabV1.figureOf(document.querySelector('.nl-figure')).theme.dark`)
	if len(tab.Errors()) > 0 || len(tab.Requests()) != 1 {
		t.Errorf("errors %q, requests %q", tab.Errors(), tab.Requests())
	}

	must(chromedp.Call(tab.Context(), emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true}))
	tab.Open(path)
	expect(`[all('canvas').length, all('img.nl-fallback').filter(i => i.naturalWidth > 700 && i.offsetHeight > 50).length]`, "0,8")
}

func TestThePDF(t *testing.T) {
	w, r := sample(t, report.PDF)
	browsertest.Need(t, w.Prepare())
	_, err := exec.LookPath("pdfimages")
	browsertest.Need(t, err)
	w.HideCode = true
	path := must(w.Write(t.Context(), r))
	// A picture that a page break cut would be listed on both pages.
	if list := must(exec.Command("pdfimages", "-list", path).Output()); len(regexp.MustCompile(`image +\d{3,} `).FindAll(list, -1)) != 9 {
		t.Errorf("want the 9 charts, once each:\n%s", list)
	}
	if text := string(must(exec.Command("pdftotext", path, "-").Output())); !strings.Contains(text, "Figure 9.") || strings.Contains(text, "Println") || strings.Contains(text, "E_1") {
		t.Errorf("the text is:\n%s", text)
	}

	before := must(os.ReadFile(path))
	t.Setenv(browser.Env, "false")
	if _, err := w.Write(t.Context(), r); err == nil || !bytes.Equal(before, must(os.ReadFile(path))) {
		t.Errorf("a browser that fails gave %v", err)
	}
	t.Setenv(browser.Env, "")
	t.Setenv("PATH", "")
	if err := w.Prepare(); err != nil && !strings.Contains(err.Error(), "install one") {
		t.Errorf("with no browser: %v", err)
	}
}

func TestMarkdown(t *testing.T) {
	w, r := sample(t, report.Markdown)
	text := string(must(os.ReadFile(must(w.Write(t.Context(), r)))))
	images := func() int { return len(must(os.ReadDir(filepath.Join(w.Dir, r.Name+"_files")))) }
	const link = `it%27s%20%22%C3%A9%22%20%231_files/image-`
	if strings.Count(text, link) != 11 || images() != 9 {
		t.Errorf("%d links to %d images:\n%s", strings.Count(text, link), images(), text)
	}
	for _, want := range []string{"````text\n```</script>", `| \</script\>\<img src=x onerror="window.attacked=1"\>{a\|b}\$x\$ | 1.235 |`, "**Figure 1.** A gap in z."} {
		if !strings.Contains(text, want) {
			t.Errorf("it lacks %s:\n%s", want, text)
		}
	}
	r.Cells = r.Cells[:1]
	if must(w.Write(t.Context(), r)); images() != 1 {
		t.Errorf("%d images are left for a report with one", images())
	}
}

func TestAnOutputThatIsOutOfDateSaysSoInTheReport(t *testing.T) {
	output := func(n ipynb.Note, text string) *ipynb.Output {
		d := n.Display(text)
		return &ipynb.Output{Type: "display_data", Data: d.Data, Metadata: d.Metadata}
	}
	cell := func(id string, count int, text ipynb.Text, notes ...*ipynb.Output) *ipynb.Cell {
		return &ipynb.Cell{Type: "code", ID: id, Count: fmt.Append(nil, count), Outputs: append([]*ipynb.Output{{Type: "stream", Name: "stdout", Text: &text}}, notes...)}
	}
	old := []ipynb.Old{
		{Count: 3, Fingerprints: []string{cell("", 0, "third").Fingerprint()}, Why: "<b> has changed"},
		{Count: 4, Fingerprints: []string{cell("", 0, "fourth").Fingerprint()}, Why: "it has since been run"},
		{Count: 5, Fingerprints: []string{cell("", 0, "earlier").Fingerprint()}, Why: "autorun has since replaced it"},
	}
	n := &ipynb.Notebook{Cells: []*ipynb.Cell{
		cell("a", 1, "first", output(ipynb.Note{Kind: ipynb.Remark, Old: old}, "For the screen."), output(ipynb.Note{Kind: ipynb.Mark}, "")),
		cell("b", 2, "second", output(ipynb.Note{Kind: ipynb.Mark}, "Out of date: T.String has changed. Run this cell again.")),
		cell("c", 3, "third"), cell("d", 5, "fourth"),
	}}
	for format, want := range map[report.Format]string{
		report.HTML:     `(?s)first.*>Out of date: T.String has changed.<.*second.*>Out of date: &lt;b&gt; has changed.<.*third.*fourth`,
		report.Markdown: `(?s)first.*\*Out of date: T.String has changed.\*.*second.*Out of date: \\<b\\> has changed.*third.*fourth`,
	} {
		var warnings []string
		w := report.Writer{Dir: t.TempDir(), Format: format, Warn: func(message string) { warnings = append(warnings, message) }}
		text := string(must(os.ReadFile(must(w.Write(t.Context(), report.Report{Notebook: n, Name: "mine"})))))
		if !regexp.MustCompile(want).MatchString(text) || strings.Count(text, "Out of date") != 2 || strings.Contains(text, "For the screen") {
			t.Errorf("the %s report is\n%s", format, text)
		}
		if len(warnings) != 2 || !strings.Contains(warnings[0], "code cell 2 is out of date: T.String has changed") {
			t.Errorf("it warns %q", warnings)
		}
	}
}
