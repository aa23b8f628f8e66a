package report

import (
	"bytes"
	"context"
	"embed"
	"encoding/json"
	"fmt"
	"html"
	"html/template"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/plotting/web"
)

//go:embed page
var pageFiles embed.FS

// render fills in one of the templates in page/.
func render[T any](name string, data T) ([]byte, error) {
	t, err := template.ParseFS(pageFiles, "page/*.html", "page/report.*", "page/fit.js")
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	err = t.ExecuteTemplate(&out, name, data)
	return out.Bytes(), err
}

// An article is what page/report.html sets.
type article struct {
	Title string
	// Untitled says that the prose has no title of its own.
	Untitled bool
	// Opening is the first cell, if it is prose. The contents come between it and the Body.
	Opening, Body template.HTML
	Contents      []heading
	Notices       []string
	// Style is what the formulas need.
	Style template.HTML
	// End has the scripts, which come last so that the text shows first.
	End              template.HTML
	ForPrint, Code   bool
	Parameters       []notebook.Parameter
	Version, Command string
}

// A pageBuilder gathers an article's body.
type pageBuilder struct {
	*typesetter
	figures             figureSet
	body                strings.Builder
	libraries, programs []string
}

func (d *draft) article(ctx context.Context) (*article, error) {
	w := d.writer
	b := pageBuilder{typesetter: newTypesetter(w.Format), figures: d.figures}
	a := &article{Title: d.Name, Untitled: true, ForPrint: w.Format == PDF, Code: !w.HideCode,
		Parameters: notebook.Parameters(d.Notebook), Version: w.Version, Command: shellLine(d.Command)}
	var opening string
	for i, c := range d.cells() {
		if a.ForPrint { // so that page/fit.js can say where something does not fit
			fmt.Fprintf(&b.body, `<div data-nl-cell="%d">`, slices.Index(d.Cells, c))
		}
		if d.showsCode(c) {
			b.code(c, d.language())
		}
		if err := b.cell(d.at(c)); err != nil {
			return nil, fmt.Errorf("%s: %w", d.warnings.name(c), err)
		}
		if a.ForPrint {
			b.body.WriteString("</div>\n")
		}
		if i == 0 && c.Type == "markdown" {
			opening = b.body.String()
			b.body.Reset()
		}
	}
	b.checkLinks()
	formulas, style, err := b.maths.typeset(ctx)
	if err != nil {
		return nil, err
	}
	for _, h := range b.headings {
		h.Entry = template.HTML(formulas.Replace(string(h.Entry)))
		a.Contents = append(a.Contents, h)
	}
	if len(a.Contents) > 0 && a.Contents[0].Level == 1 {
		a.Title, a.Untitled, a.Contents = a.Contents[0].Text, false, a.Contents[1:]
	}
	slices.Sort(b.libraries)
	a.Opening, a.Body = template.HTML(formulas.Replace(opening)), template.HTML(formulas.Replace(b.body.String()))
	a.Style, a.End = template.HTML(style), template.HTML(web.Assets(slices.Compact(b.libraries)...)+strings.Join(b.programs, ""))
	return a, nil
}

func (d *draft) page(a *article) ([]byte, error) {
	a.Notices = d.notices()
	return render("report.html", a)
}

func (b *pageBuilder) code(c *ipynb.Cell, language string) {
	var jupyter struct {
		Folded bool `json:"source_hidden"`
	}
	_ = json.Unmarshal(c.Metadata["jupyter"], &jupyter) // most cells have none
	name, open := "Code", " open"
	if jupyter.Folded {
		open = ""
	}
	switch {
	case c.Tagged("setup"):
		name = "Set-up"
	case c.Tagged("claims"):
		name = "How the claims are tested"
	case c.Tagged("parameters"):
		name = "Parameters"
	}
	fmt.Fprintf(&b.body, `<details class="code"%s><summary>%s</summary><pre tabindex="0"><code>%s</code></pre></details>`+"\n",
		open, name, highlight(strings.ReplaceAll(string(c.Source), "\r\n", "\n"), language))
	if wasSkipped(c) {
		b.body.WriteString(`<p class="not-run">` + notRun + "</p>\n")
	}
}

// cell adds all of a cell but its code.
func (b *pageBuilder) cell(at place) error {
	switch c := at.cell; {
	case c.Type == "markdown":
		return b.add(b.prose(string(c.Source), at))
	case c.Type == "raw" && c.RawFormat() != "":
		return b.add(b.trusted(string(c.Source), at))
	case c.Type == "raw":
		b.pre("printed", html.EscapeString(string(c.Source)))
	}
	for _, o := range at.cell.Outputs {
		if err := b.output(o, at); err != nil {
			return err
		}
	}
	return nil
}

func (b *pageBuilder) add(markup string, err error) error {
	b.body.WriteString(markup + "\n")
	return err
}

func (b *pageBuilder) pre(class, markup string) {
	if strings.HasPrefix(markup, "\n") { // a browser drops the first
		markup = "\n" + markup
	}
	if markup != "" {
		fmt.Fprintf(&b.body, `<pre class="%s">%s</pre>`+"\n", class, markup)
	}
}

func (b *pageBuilder) output(o *ipynb.Output, at place) error {
	markup, markdown, tex, script := textIn(o, "text/html"), textIn(o, "text/markdown"), textIn(o, "text/latex"), textIn(o, "application/javascript")
	picture, isImage := imageIn(o.Data)
	mark, isMark := markIn(o)
	switch {
	case isMark:
		b.body.WriteString(`<p class="out-of-date" role="note">` + html.EscapeString(mark) + "</p>\n")
	case b.figures[o] != nil:
		return b.figure(b.figures[o])
	case web.IsProgram(markup):
		if b.format == HTML {
			b.programs = append(b.programs, markup)
		}
	case markup != "":
		return b.add(b.trusted(markup, at))
	case markdown != "":
		return b.add(b.prose(markdown, at))
	case tex != "":
		b.body.WriteString(`<div class="prose">` + b.maths.text(tex, inPage, at) + "</div>\n")
	case isImage:
		fmt.Fprintf(&b.body, `<div class="output"><img src="%s" alt="%s"%s></div>`+"\n", picture.inline(), html.EscapeString(printed(o)), sizeOf(o, picture))
	case script != "":
		fmt.Fprintf(&b.body, `<script src="%s"></script>`+"\n", dataURL("text/javascript", []byte(script)))
	case o.Name == "stderr" || o.Failure != nil:
		b.pre("printed problem", html.EscapeString(printed(o)))
	default:
		class := "printed"
		if o.Type == "execute_result" {
			class += " value"
		}
		if text, language := lastResort(o, at); language == "json" {
			b.pre(class, highlight(text, language))
		} else {
			b.pre(class, html.EscapeString(text))
		}
	}
	return nil
}

func (b *pageBuilder) figure(f *figure) error {
	f.Label = f.label
	if b.format == PDF {
		f.Controls = ""
		f.Still = f.png != nil
	}
	if !f.Still {
		b.libraries = append(b.libraries, f.Drawing.Libraries()...)
	}
	return b.add(f.Figure())
}
