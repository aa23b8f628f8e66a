package web

import (
	"fmt"
	"html"
	"runtime"
	"strings"
	"sync"
	"text/tabwriter"

	"github.com/neurolab-go/neurolab/kernels/display"
	"github.com/neurolab-go/neurolab/plotting/spec"
)

// The parts of a figure's markup that [Parse] finds again.
const (
	figureStart = `<figure class="nl-figure tex2jax_ignore mathjax_ignore"`
	dataStart   = `<script type="text/plain" class="nl-drawing">`
	extraStart  = `<div class="nl-controls">`
	extraEnd    = `</div><!--nl-controls-->`
	figureEnd   = `</figure>`
)

const (
	programStart = `<script type="text/plain" data-nl-program=`
	rescan       = `<script>window.neurolabV1?.scan()</script>`
)

// Program returns the markup that holds a live experiment's packed program, or
// the problem that kept it from being built. It may stand anywhere on the page.
func Program(id, packed, problem string) string {
	return fmt.Sprintf(`%s"%s" data-error="%s">%s</script>`, programStart, id, html.EscapeString(problem), packed) + rescan
}

// IsProgram reports whether an HTML output is one that [Program] made.
func IsProgram(markup string) bool { return strings.HasPrefix(markup, programStart) }

// An Output is a figure as it stands on a page.
type Output struct {
	Drawing *Drawing
	// Controls is the markup of a live experiment's inputs and program.
	Controls string
	// Picture is the URL of an image that shows until scripts draw the figure.
	Picture string
	// Label, such as "Figure 3", starts the caption.
	Label string
	// Still leaves the drawing out, so that the picture stays.
	Still bool

	// packed is the drawing as it was read, so that it is not rounded twice.
	packed string
	// after is what followed the figure: the assets, and the call to draw.
	after string
}

// Parse returns the figure in an HTML output, or nil if it holds none.
func Parse(markup string) (*Output, error) {
	if !strings.HasPrefix(markup, figureStart) {
		return nil, nil
	}
	figure, after, _ := strings.Cut(markup, figureEnd)
	o := &Output{Controls: between(figure, extraStart, extraEnd), packed: between(figure, dataStart, "</script>"), after: after}
	if o.packed == "" {
		return nil, nil
	}
	var err error
	o.Drawing, err = unpack(o.packed)
	return o, err
}

func between(text, start, end string) string {
	_, rest, _ := strings.Cut(text, start)
	inside, _, _ := strings.Cut(rest, end)
	return inside
}

// Figure returns the figure's markup alone. The page must hold [Assets] too.
func (o *Output) Figure() (string, error) {
	if o.packed == "" {
		var err error
		if o.packed, err = o.Drawing.pack(); err != nil {
			return "", err
		}
	}
	f := o.Drawing.Figure
	var b strings.Builder
	b.WriteString(figureStart)
	if o.Controls != "" {
		b.WriteString(" data-live")
	}
	b.WriteString(">")
	if f.Title != "" {
		fmt.Fprintf(&b, `<div class="nl-title">%s</div>`, html.EscapeString(f.Title))
	}
	b.WriteString(`<div class="nl-stage">`)
	switch {
	case f.Table != nil:
		writeTable(&b, f.Table)
	case o.Picture != "":
		fmt.Fprintf(&b, `<img class="nl-fallback" style="max-width:100%%" src="%s" alt="%s">`, html.EscapeString(o.Picture), html.EscapeString(Describe(f)))
	case len(f.Panels) == 0:
		b.WriteString(`<p class="nl-fallback"><em>This chart can only be drawn by a script, which has not run. Trust the notebook, or run the cell again.</em></p>`)
	default:
		b.WriteString(`<p class="nl-fallback"><em>This figure is drawn by a script that has not run. Trust the notebook, or run the cell again. ` +
			`For pictures that need no scripts, use <code>neurolab run</code> or <code>neurolab report</code>.</em></p>`)
	}
	b.WriteString(`</div>`)
	if o.Controls != "" {
		b.WriteString(extraStart + o.Controls + extraEnd)
	}
	b.WriteString(`<figcaption>`)
	if o.Label != "" {
		fmt.Fprintf(&b, `<b>%s.</b> `, html.EscapeString(o.Label))
	}
	fmt.Fprintf(&b, `<span class="nl-caption">%s</span> <span class="nl-notes">%s</span></figcaption>`,
		html.EscapeString(f.Caption), html.EscapeString(strings.Join(f.Notes, " ")))
	switch data := dataStart + o.packed + `</script>`; {
	case o.Still:
	case o.Drawing.Version > Version:
		// The first release's script checks no version. It does not look into a template.
		b.WriteString(`<template class="nl-later">` + data + `</template>`)
	default:
		b.WriteString(data)
	}
	return b.String() + figureEnd, nil
}

// HTML returns the figure with whatever assets its output was parsed with.
func (o *Output) HTML() (string, error) {
	figure, err := o.Figure()
	return figure + o.after, err
}

func writeTable(b *strings.Builder, t *spec.Table) {
	cell := func(tag, text string, numeric bool) {
		align := "left"
		if numeric {
			align = "right"
		}
		fmt.Fprintf(b, `<%s style="text-align:%s">%s</%[1]s>`, tag, align, html.EscapeString(text))
	}
	b.WriteString(`<table><thead><tr>`)
	for _, c := range t.Columns {
		cell("th", c.Heading, c.Numeric)
	}
	b.WriteString(`</tr></thead><tbody>`)
	for i := range t.Rows() {
		b.WriteString(`<tr>`)
		for _, c := range t.Columns {
			cell("td", c.Cells[i], c.Numeric)
		}
		b.WriteString(`</tr>`)
	}
	b.WriteString(`</tbody></table>`)
}

// Describe returns a figure in words, for a reader who cannot see it.
func Describe(f spec.Figure) string {
	if t := f.Table; t != nil {
		var b strings.Builder
		w := tabwriter.NewWriter(&b, 0, 0, 2, ' ', 0)
		for i := -1; i < t.Rows(); i++ {
			for _, c := range t.Columns {
				if i < 0 {
					fmt.Fprint(w, c.Heading, "\t")
				} else {
					fmt.Fprint(w, c.Cells[i], "\t")
				}
			}
			fmt.Fprintln(w)
		}
		_ = w.Flush() // a strings.Builder cannot fail
		return b.String() + strings.TrimSpace(f.Caption+" "+strings.Join(f.Notes, " "))
	}
	if f.Caption != "" {
		return "Figure: " + f.Caption
	}
	return "Figure"
}

// sent lists the libraries that this process has put in its cell's output.
// Each cell carries its own, so that no cell depends on another's output.
var sent struct {
	sync.Mutex
	libraries map[string]bool
}

// Show adds a drawing to the cell's output, with a live experiment's controls if any.
// In a live experiment's Worker it does nothing: the page has the cell's outputs already.
func Show(d *Drawing, controls string) error { return ShowWith(d, controls, "") }

// ShowWith is [Show] with more words for a front end that shows only plain text.
func ShowWith(d *Drawing, controls, words string) error {
	if runtime.GOOS == "js" {
		return nil
	}
	sent.Lock()
	defer sent.Unlock()
	markup, err := (&Output{Drawing: d, Controls: controls}).Figure()
	if err != nil {
		return err
	}
	if sent.libraries == nil {
		sent.libraries = map[string]bool{}
		markup += style()
	}
	var fresh []string
	for _, name := range d.Libraries() {
		if !sent.libraries[name] {
			sent.libraries[name], fresh = true, append(fresh, name)
		}
	}
	if len(fresh) > 0 {
		markup += scripts(fresh)
	} else if len(d.Charts) > 0 {
		markup += rescan
	}
	return display.Show(display.Content{"text/html": markup, "text/plain": Describe(d.Figure) + words})
}

// Assets returns the style, script and named libraries that a page of figures
// needs, to stand once after the last of them.
func Assets(libraries ...string) string {
	if len(libraries) == 0 {
		return style()
	}
	return style() + scripts(libraries)
}

// Page returns a whole HTML document that shows one drawing.
func Page(d *Drawing) (string, error) {
	figure, err := (&Output{Drawing: d}).Figure()
	return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">` +
		`<meta name="color-scheme" content="light dark"><link rel="icon" href="data:,"><title>Figure</title>` +
		`<body style="font-family:system-ui,sans-serif;max-width:900px;margin:1em auto;padding:0 1em">` +
		figure + Assets(d.Libraries()...) + `</body></html>`, err
}
