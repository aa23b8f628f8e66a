package report_test

import (
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"golang.org/x/net/html"
	"pgregory.net/rapid"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/internal/ipynb"
)

var scriptURL = regexp.MustCompile(`(?i)^(javascript:|data:text/html)`)

// live returns the first thing in a page that would run, or "".
func live(page *html.Node) string {
	for n := range page.Descendants() {
		if n.Type == html.ElementNode && (n.Data == "script" || n.Data == "iframe" || n.Data == "embed" || n.Data == "object") {
			return n.Data
		}
		for _, a := range n.Attr {
			if strings.HasPrefix(a.Key, "on") || (a.Key == "href" || a.Key == "src") && scriptURL.MatchString(strings.Join(strings.Fields(a.Val), "")) {
				return a.Key + "=" + a.Val
			}
		}
	}
	return ""
}

func body(e exported) string {
	text, _, _ := strings.Cut(e.text, "\n\n---\n\nMade with")
	return text
}

func TestMarkdownLosesOnlyWhatWouldRun(t *testing.T) {
	for typed, want := range map[string]string{
		"a  _b_ <script>if (x<y) go()</script> c":        "a  _b_  c",
		"* one\n\n<SCRIPT>\n\ngo()\n</SCRIPT >\n\n+ two": "* one\n\n\n\n+ two",
		"The <script> tag, *then* more":                  "The  tag, *then* more",
		"<iframe src=data:,></iframe>\n\nx":              "\n\nx",
		"<B Title='t' OnClick = \"go()\" id=k>b</B>":     "<B Title='t'  id=k>b</B>",
		"> <i\n> onclick=go()>i</i>":                     "> <i\n> >i</i>",
		`[a](javascript:go(1) "t") [b](b.csv)`:           `[a](# "t") [b](b.csv)`,
		"[a](<JAVA&#x53;cript&colon;go()>)":              "[a](<#>)",
		"[a][r]\n\n[r]:  javascript:go()":                "[a][r]\n\n[r]:  #",
		"a <javascript:go()> <https://example.org>":      "a  <https://example.org>",
		`<a href="java&#9;script:go()">a</a>`:            `<a >a</a>`,
		"[a](data:text/html;base64,AAAA)":                "[a](#)",
		"$x <img onerror=go()> y$":                       "$x <img > y$",
		`$\href{javascript:go()}{x}$`:                    `$\href{#}{x}$`,
		"| a |\n|-|\n| <b onclick=go()>b</b> |":          "| a |\n|-|\n| <b >b</b> |",
		"<div><scr<script></script>ipt>go()</div>":       "",
		"$`$ <script>go()</script> $`$":                  "",
	} {
		e := export(t, report.Markdown, markdown(typed))
		if got := body(e); want != "" && got != want || live(e.page()) != "" || len(e.warnings) == 0 {
			t.Errorf("%q became %q, want %q; warnings %q", typed, got, want, e.warnings)
		}
	}
}

func TestHarmlessMarkdownStaysAsTyped(t *testing.T) {
	for _, typed := range []string{
		"Title\n=====\n\n1) __a__  \n2) b\\\n   c &amp; <kbd>K</kbd><!-- <script> -->",
		"`<script>` and ``[a](javascript:go())``",
		"```html\n<script>go()</script>\n![a](none.png)\n```",
		"~~~\n<img src=none.png onerror=go()>\n~~~",
		"x\n\n    <script>go()</script>",
		`\<script> javascript: is a word, and so is onclick=1`,
		"$a<b$ and $c>d$, $n![k](x)$, $$\n\\begin{aligned}a&=b\\\\c&<d\\end{aligned}\n$$",
		"<details><summary>Why</summary>\n\n*Because.*\n\n</details>",
		"a\r\nb\r\n\r\n- c",
	} {
		if e := export(t, report.Markdown, markdown(typed)); body(e) != typed || e.warnings != nil {
			t.Errorf("%q became %q, with %q", typed, body(e), e.warnings)
		}
	}
}

func TestOneCellCannotChangeWhatTheNextMeans(t *testing.T) {
	const script = "<script>go()</script>"
	for first, second := range map[string]string{
		"```\nopen":            "```\n" + script + "\n```",
		"- a list":             "    " + script,
		"[`x]: a.csv":          "[a][`x]" + script + "`",
		"<!-- open":            "`-->" + script + "`",
		"<div title='":         "`'>" + script + "`",
		"<details><b>\n\nopen": "`" + script + "`",
	} {
		e := export(t, report.Markdown, markdown(first), markdown(second))
		if e.shows(t, script, "Made with neurolab . To make it again:"); live(e.page()) != "" {
			t.Errorf("after %q, the code is live:\n%s", first, e.text)
		}
		for n := range e.page().Descendants() {
			if n.Data == "Made with neurolab . To make it again:" && n.Parent.Parent.Data != "body" {
				t.Errorf("%q takes in the cells after it:\n%s", first, e.text)
			}
		}
	}
	e := export(t, report.Markdown, markdown("[a][1]\n\n[1]: one.csv"), markdown("[b][1]\n\n[1]: two.csv"))
	if got := strings.Join(e.values("a", "href"), " "); got != "one.csv two.csv" {
		t.Errorf("two cells with one label lead to %s", got)
	}
}

func TestOutputsAndTheIndexAreScrubbedToo(t *testing.T) {
	const bad = `<b onclick="go()">kept</b><script>go()</script>`
	e := export(t, report.Markdown, showing("text/markdown", "A "+bad), showing("text/html", "B\n\n\n"+bad),
		showing("text/html", "<script>go()</script>", "text/plain", "in words"),
		showing("image/svg+xml", `<svg viewBox="0 0 1 1" onload="go()"><script>go()</script></svg>`))
	e.shows(t, "A kept", "B\n\n\nkept", "in words")
	e.warns(t, "code cell 1, code cell 2, code cell 4: an event handler", `code cell 1, code cell 2, code cell 3, code cell 4: the HTML element "<script>"`)
	picture := string(must(os.ReadFile(filepath.Join(filepath.Dir(e.path), e.values("img", "src")[0]))))
	if live(e.page()) != "" || picture != `<svg viewBox="0 0 1 1" ></svg>` {
		t.Errorf("the picture is %s, in\n%s", picture, e.text)
	}

	r := report.Report{Name: "a", Notebook: &ipynb.Notebook{Cells: []*ipynb.Cell{markdown("# " + bad + "\n\nCited " + bad)}}}
	path := must(report.Writer{Dir: t.TempDir(), Format: report.Markdown}.WriteIndex(t.Context(), []report.Report{r}))
	index := exported{format: report.Markdown, text: string(must(os.ReadFile(path)))}
	if index.shows(t, bad, "Cited kept"); live(index.page()) != "" {
		t.Errorf("the index is\n%s", index.text)
	}
}

func TestNoMarkdownReportRunsAnything(t *testing.T) {
	if seed := flag.Lookup("rapid.seed").Value; seed.String() == "0" && seed.Set("20") != nil {
		t.Fatal("the seed cannot be set")
	}
	text := rapid.Map(rapid.SliceOfN(rapid.SampledFrom([]string{
		"<script>", "</script>", "<scr", "ipt>", "<iframe>", "<img src=x onerror=go()>", "<a href=", "javascript:go()", " onclick=go()", "<b", "<", ">", `"`, "'",
		"[a](", ")", "[r]", "[r]: ", "![", "]", "$", "$$", "`", "```", "~~~", "\n", "\n\n", "\r", "    ", "\t", "> ", "- ", "|", "\n|-|\n", `\`, "<!--", "-->", "&#10;",
		"<svg>", "<math>", "<style>", "</style>", "<noscript>", "</noscript>", "<textarea>", "<![CDATA[", "<pre>", "<div>", "</div>", "<table>", "<plaintext>", "x",
	}), 0, 14), func(pieces []string) string { return strings.Join(pieces, "") })
	w := report.Writer{Dir: t.TempDir(), Format: report.Markdown}
	rapid.Check(t, func(rt *rapid.T) {
		n := &ipynb.Notebook{Cells: []*ipynb.Cell{markdown(text.Draw(rt, "first")), markdown(text.Draw(rt, "second")),
			showing("text/html", text.Draw(rt, "html")), showing("text/markdown", text.Draw(rt, "output")), markdown("The end.")}}
		path, err := w.Write(t.Context(), report.Report{Notebook: n, Name: "mine", Notices: []string{text.Draw(rt, "notice")}})
		if err != nil {
			rt.Fatal(err)
		}
		e := exported{format: report.Markdown, text: string(must(os.ReadFile(path)))}
		if found := live(e.page()); found != "" || !strings.Contains(e.words(), "The end.") {
			rt.Fatalf("%q is live, or the end is lost:\n%s", found, e.text)
		}
	})
}
