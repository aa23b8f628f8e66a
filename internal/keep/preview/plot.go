package preview

import (
	"fmt"
	"slices"
	"strings"
)

const (
	// A trace's size is in pixels. It is drawn in half pixels, so that whole numbers give a smooth line.
	plotWidth, plotHeight = 360, 32
	fine, margin          = 2, 3
	// These have a contrast of over 3 to 1 against both white and JupyterLab's dark theme.
	lineColour, holeColour = "#2f86cc", "#d55e00"
)

// escape leaves nothing that HTML or a formula could start with.
func escape(text string) string {
	return strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", `"`, "&#34;", "$", "&#36;").Replace(text)
}

// page keeps all words out of the pictures. An untrusted notebook drops those, and the table still reads.
func page(title, facts string, traces []trace, rest string) string {
	if slices.ContainsFunc(traces, func(t trace) bool { return slices.Contains(t.holed, true) }) {
		facts += " (marked in orange)"
	}
	var b strings.Builder
	fmt.Fprintf(&b, `<div class="tex2jax_ignore mathjax_ignore"><div><b>%s</b></div><div>%s</div>`, escape(title), escape(facts))
	b.WriteString(`<table style="margin:4px 0;width:auto;table-layout:auto;border:none;border-collapse:collapse">`)
	const cell = `<td style="text-align:left;vertical-align:middle;padding:1px 12px 1px 0;border:none">%s</td>`
	for _, t := range traces {
		fmt.Fprintf(&b, `<tr style="background:none">`+cell+cell+cell+"</tr>", escape(t.name), t.svg(), t.whole)
	}
	b.WriteString("</table>")
	if rest != "" {
		b.WriteString("<div>" + escape(rest) + "</div>")
	}
	return b.String() + "</div>"
}

// svg draws each column from its least value to its greatest.
func (t trace) svg() string {
	const right, bottom = fine * plotWidth, fine * plotHeight
	var line, holes strings.Builder
	joined, last := false, 0
	for i, e := range t.columns {
		x := margin + i*(right-2*margin)/max(len(t.columns)-1, 1)
		if t.holed[i] {
			fmt.Fprintf(&holes, "M%d %dv4", x, bottom-4)
		}
		if e.empty() {
			joined = false
			continue
		}
		// To start from the nearer end keeps a slope from looking like a saw.
		from, to := t.height(e.low), t.height(e.high)
		if 2*last < from+to {
			from, to = to, from
		}
		move := 'M'
		if joined {
			move = 'L'
		}
		fmt.Fprintf(&line, "%c%d %dV%d", move, x, from, to)
		if !joined && (i+1 == len(t.columns) || t.columns[i+1].empty()) {
			line.WriteString("m-3 0h6") // a lone sample would be a speck
		}
		joined, last = true, to
	}
	return fmt.Sprintf(`<svg width="%d" height="%d" viewBox="0 0 %d %d" role="img" aria-label="%s" style="display:block;max-width:100%%" fill="none" stroke-width="2.4">`+
		`<path stroke="%s" stroke-linecap="round" stroke-linejoin="round" d="%s"/><path stroke="%s" stroke-width="6" d="%s"/></svg>`,
		plotWidth, plotHeight, right, bottom, escape(t.name), lineColour, &line, holeColour, &holes)
}

// height leaves room below for the marks of holes.
func (t trace) height(v float64) int {
	share := 0.5
	// Halves cannot overflow.
	if spread := t.whole.high/2 - t.whole.low/2; spread > 0 {
		share = (t.whole.high/2 - v/2) / spread
	}
	return margin + int(share*(fine*plotHeight-3*margin)+0.5)
}
