package claims

import (
	"encoding/json"
	"fmt"
	"html"
	"strings"

	"github.com/neurolab-go/neurolab/kernels/display"
)

// MIME is the type under which an output holds its [Result] list, as JSON text.
const MIME = "application/vnd.neurolab.claims.v1"

// Show adds a table of claims to the cell's output, where neurolab check finds
// them. A claim that cannot be judged stops the cell.
func Show(claims ...*Claim) {
	results := make([]Result, len(claims))
	for i, c := range claims {
		var err error
		if results[i], err = c.Result(); err != nil {
			display.Fail(err)
		}
	}
	data, err := json.Marshal(results)
	if err == nil {
		err = display.Show(display.Content{"text/html": table(results), "text/plain": Text(results), MIME: string(data)})
	}
	if err != nil {
		display.Fail(err)
	}
}

// Tally counts the verdicts, in words.
func Tally(results []Result) string {
	var parts []string
	for _, v := range []Verdict{Reproduced, Partly, NotReproduced} {
		n := 0
		for _, r := range results {
			if r.Verdict == v {
				n++
			}
		}
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, v))
		}
	}
	return strings.Join(parts, ", ")
}

// Label is the verdict, with a word of warning if it is fragile.
func (r Result) Label() string {
	if r.Fragile {
		return string(r.Verdict) + " (fragile)"
	}
	return string(r.Verdict)
}

func (k Criterion) String() string {
	if k.Met {
		return "✓ " + k.Words
	}
	return "✗ " + k.Words
}

// Text returns the results for a terminal.
func Text(results []Result) string {
	var b strings.Builder
	for _, r := range results {
		fmt.Fprintf(&b, "%-4s %s: %s\n     paper: %s\n     ours:  %s\n", r.ID, r.Label(), r.Claim, r.Paper, r.Ours)
		for _, k := range r.Criteria {
			fmt.Fprintf(&b, "     %v\n", k)
		}
		if r.Note != "" {
			fmt.Fprintf(&b, "     %s\n", r.Note)
		}
	}
	return b.String() + Tally(results) + "\n"
}

const tableStyle = `<style>
.nl-claims.nl-claims table{table-layout:auto;width:100%;max-width:960px;margin:0;font-size:.92em;border-collapse:collapse}
.nl-claims.nl-claims :is(td,th){text-align:left;vertical-align:top;padding:.45em .6em;white-space:normal;max-width:none}
.nl-claims small{display:block;opacity:.8;margin-top:.25em}
.nl-claims caption{caption-side:bottom;text-align:left;padding:.6em;color:inherit}
.nl-claims b{border-left:4px solid;padding-left:.45em;display:block}
</style>`

func table(results []Result) string {
	colours := map[Verdict]string{Reproduced: "#009e73", Partly: "#e28400", NotReproduced: "#d1451b"}
	var b strings.Builder
	fmt.Fprintf(&b, `<div class="nl-claims tex2jax_ignore mathjax_ignore"><table><caption>%s.</caption><thead><tr>`+
		`<th>id</th><th>claim</th><th>paper</th><th>ours</th><th>verdict</th></tr></thead><tbody>`, Tally(results))
	small := func(text string) string {
		if text == "" {
			return ""
		}
		return "<small>" + html.EscapeString(text) + "</small>"
	}
	for _, r := range results {
		criteria := ""
		for _, k := range r.Criteria {
			criteria += small(k.String())
		}
		fmt.Fprintf(&b, `<tr><th scope="row">%s</th><td>%s%s</td><td>%s</td><td>%s</td><td><b style="border-color:%s">%s</b>%s</td></tr>`,
			html.EscapeString(r.ID), html.EscapeString(r.Claim), small(r.Note), html.EscapeString(r.Paper), html.EscapeString(r.Ours),
			colours[r.Verdict], r.Label(), criteria)
	}
	return b.String() + "</tbody></table></div>" + tableStyle
}
