package report_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/report"
	"github.com/neurolab-go/neurolab/internal/ipynb"
)

func numbered(format string, n int) []string {
	texts := make([]string, n)
	for i := range texts {
		texts[i] = fmt.Sprintf(format, i)
	}
	return texts
}

func TestAPDFKeepsAllThatIsWide(t *testing.T) {
	var want []string
	words := func(format string, n int) []string {
		want = append(want, numbered(format, n)...)
		return numbered(format, n)
	}
	join := func(format string, n int, between string) string { return strings.Join(words(format, n), between) }
	e := export(t, report.PDF,
		markdown("|"+join("heading%02d", 30, "|")+"|\n"+strings.Repeat("|-", 30)+"|\n|"+join("value%02d", 30, "|")+"|"),
		markdown("|"+join("nearly%02d", 10, "|")+"|\n"+strings.Repeat("|-", 10)+"|"),
		table(words("channel_%02d", 24), words("level%02d", 24)),
		showing("text/html", `<table style="width:3000px"><tr><th rowspan=2>name<th colspan=20>group<tr><td>`+join("spanned%02d", 20, "<td>")+"</table>"),
		showing("text/html", `<div style="height:40px;overflow:auto">`+join("scrolled%02d", 20, "<br>")+`</div><p style="white-space:nowrap">`+join("unbroken%02d", 60, " ")+"</p>"),
		showing("text/plain", join("printed%02d", 60, " ")),
		&ipynb.Cell{Type: "code", Source: ipynb.Text("// " + join("comment%02d", 60, " "))},
		markdown("$$"+join("10%02d", 20, "+")+"$$\n\n$$"+join("20%02d", 90, "+")+"$$\n\nInline $"+join("30%02d", 40, "+")+"$"),
		markdown(`\begin{equation}`+join("40%02d", 60, "+")+`\end{equation} \begin{align}a&=`+join("50%02d", 18, "+")+`\\b&=1\end{align}`),
		markdown("<details><summary>Why</summary>"+join("folded%d", 1, "")+"</details>"),
	)
	e.warns(t)
	e.shows(t, want...)
	// A row stays in one piece beside its name, and a table that nearly fits is not split.
	for _, pattern := range []string{`heading00 .*heading29\s+value00 .*value29`, `level00 .*level23`, `name +group\s+spanned1\d .*spanned19`, `nearly00 .*nearly01 .*nearly09`} {
		if !regexp.MustCompile(pattern).MatchString(e.text) {
			t.Errorf("it lacks %s:\n%s", pattern, e.text)
		}
	}
}

func TestAPDFWarnsOfWhatCannotFit(t *testing.T) {
	r := report.Report{Notebook: &ipynb.Notebook{Cells: []*ipynb.Cell{markdown("Fine."),
		markdown(`$$\frac{1}{` + strings.Join(numbered("%d", 150), "+") + "}$$"), showing("text/html", `<div style="width:5000px;text-align:right">far</div>`)}}}
	e := exportWith(t, report.Writer{Format: report.PDF, ShowWarnings: true}, r)
	e.warns(t, `the formula "\frac{1}{0+1+2`, "code cell 1: something in it is so wide")
	e.shows(t, "Warning: Markdown cell 2", "Warning: code cell 1", "far")
}
