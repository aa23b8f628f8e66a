package report

import (
	"bytes"
	"cmp"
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
	t, err := template.ParseFS(pageFiles, "page/*.*")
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
	// End has the scripts, which come last so that the text shows first.
	End              template.HTML
	ForPrint, Code   bool
	Parameters       []notebook.Parameter
	Version, Command string
}

// A pageBuilder gathers an article's body.
type pageBuilder struct {
	typesetter
	figures             figureSet
	body                strings.Builder
	libraries, programs []string
}

func (w Writer) page(r Report, figures figureSet) ([]byte, error) {
	b := pageBuilder{typesetter: typesetter{images: w.imageFinder(r), format: w.Format}, figures: figures}
	a := article{Title: r.Name, Untitled: true, ForPrint: w.Format == PDF, Code: !w.HideCode,
		Parameters: notebook.Parameters(r.Notebook), Version: w.Version, Command: shellLine(r.Command)}
	for i, c := range r.cells() {
		if c.Type == "code" && !w.HideCode {
			b.code(c, cmp.Or(r.Language(), "go"))
		}
		if err := b.cell(c); err != nil {
			return nil, err
		}
		if i == 0 && c.Type == "markdown" {
			a.Opening = template.HTML(b.body.String())
			b.body.Reset()
		}
	}
	if a.Contents = b.headings; len(a.Contents) > 0 && a.Contents[0].Level == 1 {
		a.Title, a.Untitled, a.Contents = a.Contents[0].Text, false, a.Contents[1:]
	}
	var end string
	if b.hasMaths {
		var err error
		if end, err = katex(); err != nil {
			return nil, err
		}
	}
	slices.Sort(b.libraries)
	end += web.Assets(slices.Compact(b.libraries)...) + strings.Join(b.programs, "")
	a.Body, a.End = template.HTML(b.body.String()), template.HTML(end)
	return render("report.html", a)
}

func (w Writer) imageFinder(r Report) imageFinder {
	return imageFinder{r.Dir, func(message string) { w.Warn(r.Name + ": " + message) }}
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
}

// cell adds all of a cell but its code.
func (b *pageBuilder) cell(c *ipynb.Cell) error {
	switch c.Type {
	case "markdown":
		return b.prose(string(c.Source), c)
	case "raw":
		b.text("printed", string(c.Source))
	}
	for _, o := range c.Outputs {
		if err := b.output(o, c); err != nil {
			return err
		}
	}
	return nil
}

func (b *pageBuilder) prose(markdown string, c *ipynb.Cell) error {
	markup, err := b.typeset(markdown, c)
	b.body.WriteString(markup + "\n")
	return err
}

func (b *pageBuilder) text(class, text string) {
	if text != "" {
		fmt.Fprintf(&b.body, `<pre class="%s">%s</pre>`+"\n", class, html.EscapeString(text))
	}
}

func (b *pageBuilder) output(o *ipynb.Output, c *ipynb.Cell) error {
	markup, isMarkup := ipynb.TextOf(o.Data, "text/html")
	markdown, isProse := proseIn(o)
	picture, isImage := imageIn(o.Data)
	script, isScript := ipynb.TextOf(o.Data, "application/javascript")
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
	case isMarkup:
		b.body.WriteString(`<div class="output">` + markup + "</div>\n")
	case isProse:
		return b.prose(markdown, c)
	case isImage:
		fmt.Fprintf(&b.body, `<div class="output"><img src="%s" alt="%s"></div>`+"\n", dataURL(picture.mime, picture.data), html.EscapeString(printed(o)))
	case isScript:
		fmt.Fprintf(&b.body, `<script src="%s"></script>`+"\n", dataURL("text/javascript", []byte(script)))
	case o.Name == "stderr" || o.Failure != nil:
		b.text("printed problem", printed(o))
	case o.Type == "execute_result":
		b.text("printed value", printed(o))
	default:
		b.text("printed", printed(o))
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
	markup, err := f.Figure()
	b.body.WriteString(markup + "\n")
	return err
}
