package report_test

import (
	"strings"
	"testing"

	"golang.org/x/net/html"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// typeset returns the characters of each formula, as a screen reader gets them.
func typeset(e exported) []string {
	var formulas []string
	for n := range e.page().Descendants() {
		if n.Data != "math" {
			continue
		}
		var text string
		for d := range n.Descendants() {
			if d.Type == html.TextNode {
				text += strings.NewReplacer("\u00a0", "", " ", "", "\u2061", "").Replace(d.Data)
			}
		}
		formulas = append(formulas, text)
	}
	return formulas
}

func TestWhatJupyterLabTypesetsIsTypeset(t *testing.T) {
	var cells []*ipynb.Cell
	var want []string
	for _, c := range []struct {
		cell *ipynb.Cell
		want string
	}{
		{markdown(`$\newcommand{\gain}[2][k]{#1_#2} \def\tc{\tau} \DeclareMathOperator{\sgn}{sgn} \newenvironment{mine}{[}{]} a$`), "a"},
		{markdown(`$\gain{1} \gain[q]{2} \tc \sgn x \begin{mine}y\end{mine}$`), "k1q2τsgnx[y]"},
		{markdown(`$\renewcommand{\tc}{T} \renewcommand{\Re}{R} \tc\Re$`), "TR"},
		{markdown(`As \eqref{later} says`), "(1)"},
		{markdown("\\begin{equation}\nu=1 \\label{later}\n\\end{equation}"), "(1)u=1"},
		{markdown(`$$w \tag{A} \label{named}$$`), "(A)w"},
		{markdown(`$\ref{named}$`), "A"},
		{markdown(`\begin{eqnarray*} a &=& b \\ c &<& d \end{eqnarray*}`), "a=bc<d"},
		{markdown(`\begin{multline*} a \\ b \end{multline*}`), "ab"},
		{markdown(`\begin{Bmatrix} \begin{Bmatrix} a \end{Bmatrix} \end{Bmatrix}`), "{{a}}"},
		{markdown(`$v \mbox{ if $t_1$ is *late*}$`), "vift1is*late*"},
		{markdown(`\\(a_1 * b_2 * c\\)`), "a1∗b2∗c"},
		{markdown(`\\[d\\]`), "d"},
		{markdown(`<div>\(e\)</div>`), "e"},
		{markdown(`$\require{cancel} \cancelto{0}{f} \bbox[red]{g}$`), "f0g"},
		{showing("text/latex", "\\[h\n\n\\tc\\]"), "hT"},
		{showing("text/html", `<p>\(i&lt;j\)</p><p class="tex2jax_ignore">$k$</p><code>$l$</code><script>"$m$"</script>`), "i<j"},
		{markdown("\\(not\\), `$not$`, <pre>$not$</pre>"), ""},
	} {
		if cells = append(cells, c.cell); c.want != "" {
			want = append(want, c.want)
		}
	}
	e := export(t, report.HTML, cells...)
	if e.warns(t); strings.Join(typeset(e), " ") != strings.Join(want, " ") {
		t.Errorf("got  %q\nwant %q", typeset(e), want)
	}
	e = export(t, report.PDF, cells...)
	e.warns(t)
	e.shows(t, "sgn", "(A)")
	e.hides(t, `\`, "eqnarray")
	if got := body(export(t, report.Markdown, tagged(showing("text/latex", `\( a \) and \[b\]`), "remove-input"))); got != "$a$ and $$b$$" {
		t.Errorf("LaTeX became the Markdown %q", got)
	}
}

func TestAFormulaThatFailsIsNamed(t *testing.T) {
	for _, format := range []report.Format{report.HTML, report.PDF} {
		e := export(t, format, markdown("Fine: $a$"), markdown(`$\nosuch <b>$ and $x^{2$`), markdown(`$\def\loop{\loop}\loop$ $\eqref{none}$`))
		e.shows(t, `$\nosuch <b>$`, "$x^{2$")
		e.warns(t, `Markdown cell 2 ("$\nosuch <b>$ and $x^{2$"): the formula "$\nosuch <b>$" is shown as its source: "Undefined control sequence \nosuch"`,
			`"$x^{2$"`, `\loop`, `no equation has the label "none"`)
	}
}

func TestAFormulaWithNoEndSparesTheOthers(t *testing.T) {
	deep := func(n int) string { return "$" + strings.Repeat(`\frac{1}{`, n) + "x" + strings.Repeat("}", n) + "$" }
	e := export(t, report.HTML, markdown(deep(20)), markdown(`$\def\a{\frac{\a}{1}}\a$`), markdown(deep(400)), markdown("$y$"))
	if e.warns(t, "Markdown cell 2", "nested too deeply"); len(typeset(e)) != 2 {
		t.Errorf("it has the formulas %q", typeset(e))
	}
}

func TestAFormulaCannotBringAScript(t *testing.T) {
	e := export(t, report.HTML, markdown(`$\href{javascript:go()}{a} \href{https://example.org}{b} \text{<script>go()</script>} \class{x" onclick="go()}{c}$`))
	for n := range e.page().Descendants() {
		if n.Data == "main" && live(n) != "" {
			t.Errorf("it has %s", live(n))
		}
	}
	if links := e.values("a", "href"); len(links) != 1 || len(typeset(e)) != 1 {
		t.Errorf("its links are %q, and it warns %q", links, e.warnings)
	}
}
