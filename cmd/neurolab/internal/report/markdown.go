package report

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/notebooks/claims"
	"github.com/neurolab-go/neurolab/plotting/web"
)

// writeInert fills a document and saves it. Cells that are harmless apart can change
// each other's meaning in one file, so the whole is checked too.
func writeInert(path string, fill func(*document) error) error {
	for _, wary := range []bool{false, true} {
		d := newDocument(path)
		d.wary = wary
		if err := fill(d); err != nil {
			return err
		}
		if showsInert(d.String()) {
			return d.save()
		}
	}
	return errors.New("its scripts cannot all be taken out, so no Markdown is written; use --format html")
}

func (r *draft) markdown(d *document) error {
	for _, c := range r.cells() {
		if err := r.markdownCell(d, c); err != nil {
			return fmt.Errorf("%s: %w", r.warnings.name(c), err)
		}
	}
	if err := d.mendLinks(); err != nil {
		return err
	}
	for i, text := range r.notices() {
		d.blocks = slices.Insert(d.blocks, i, block{text: callOut(text)})
	}
	d.add("---")
	var settings []string
	for _, p := range notebook.Parameters(r.Notebook) {
		settings = append(settings, p.Name+" = "+p.Value)
	}
	if settings != nil {
		d.add("Parameters:\n\n" + fence("go", strings.Join(settings, "\n")))
	}
	d.add("Made with neurolab " + escape(r.writer.Version) + ". To make it again:\n\n" + fence("sh", shellLine(r.Command)))
	return nil
}

func (r *draft) markdownCell(d *document, c *ipynb.Cell) error {
	switch source := string(c.Source); {
	case c.Type == "markdown", c.Type == "raw" && c.RawFormat() != "":
		return d.prose(source, r.at(c))
	case c.Type == "raw":
		d.add(fence("", source))
	case r.showsCode(c):
		if d.add(fence(r.language(), source)); wasSkipped(c) {
			d.add("*" + notRun + "*")
		}
	}
	for _, o := range c.Outputs {
		if f := r.figures[o]; f != nil {
			d.figure(f, r.at(c))
		} else if err := d.output(o, r.at(c)); err != nil {
			return err
		}
	}
	return nil
}

var (
	notice    = regexp.MustCompile(`^<p [^>]*><b>[^<]*</b>[^<]*</p>$`)
	backticks = regexp.MustCompile("`+")
	special   = regexp.MustCompile("[\\\\`*_\\[\\]<>|$&~#]")
)

func callOut(text string) string { return "> **" + escape(text) + "**" }

func (d *document) figure(f *figure, at place) {
	s := f.Drawing.Figure
	switch {
	case s.Table != nil:
		rows := make([][]string, s.Table.Rows()+1)
		for _, c := range s.Table.Columns {
			for i, text := range append([]string{c.Heading}, c.Cells...) {
				rows[i] = append(rows[i], escape(text))
			}
		}
		d.add(pipeTable(rows))
		s.Caption = strings.TrimSpace(s.Title + " " + s.Caption)
	case f.png != nil:
		d.add(fmt.Sprintf("![%s](%s)", f.label, d.link(image{"image/png", f.png})))
	default:
		d.add("*This chart is drawn by a script, and shows only in the HTML and PDF reports.*")
		at.warn("a chart that only a script can draw is left out; the HTML and PDF reports have it")
	}
	d.add(strings.TrimSpace(fmt.Sprintf("**%s.** %s", f.label, escape(strings.Join(append([]string{s.Caption}, s.Notes...), " ")))))
}

func (d *document) output(o *ipynb.Output, at place) error {
	results, err := notebook.ClaimsIn(o)
	markup, markdown, tex := textIn(o, "text/html"), textIn(o, "text/markdown"), textIn(o, "text/latex")
	picture, isImage := imageIn(o.Data)
	mark, isMark := markIn(o)
	switch {
	case err != nil:
		return err
	case isMark:
		d.add(callOut(mark))
	case len(results) > 0:
		d.add(ClaimsTable(results))
	case web.IsProgram(markup):
	case markdown != "":
		return d.prose(markdown, at)
	case tex != "":
		return d.prose(withDollars(tex), at)
	case isImage && sizeOf(o, picture) != "":
		d.add(fmt.Sprintf(`<img src="%s" alt=""%s>`, d.carrier(at)(picture), sizeOf(o, picture)))
	case isImage:
		d.add("![](" + d.carrier(at)(picture) + ")")
	case notice.MatchString(markup) && printed(o) != "":
		d.add("> " + escape(printed(o)))
	case o.Type == "execute_result" && strings.Contains(markup, "<svg") && strings.Contains(printed(o), "\n"):
		d.add(fence("text", printed(o))) // a summary in words serves better than pictures that most viewers of Markdown drop
		at.warn("a value is shown in words, without its small pictures; the HTML and PDF reports have them")
	case markup != "":
		shown, err := d.markup(markup, at)
		if !shown {
			d.text(printed(o), "text")
		}
		return err
	default:
		d.text(lastResort(o, at))
	}
	return nil
}

func (d *document) text(text, language string) {
	if text != "" {
		d.add(fence(language, text))
	}
}

// ClaimsTable returns claims and their tally as Markdown.
func ClaimsTable(results []claims.Result) string {
	rows := [][]string{{"id", "claim", "paper", "ours", "verdict"}}
	for _, r := range results {
		claim, paper, verdict := escape(r.Claim), escape(r.Paper), "**"+r.Label()+"**"
		if r.Note != "" {
			claim += "<br>*" + escape(r.Note) + "*"
		}
		if r.Section != "" {
			paper += "<br>" + escape(r.Section)
		}
		if r.Kind != "" {
			verdict += "<br>*" + escape(string(r.Kind)) + "*"
		}
		for _, line := range r.Checks() {
			verdict += "<br>" + escape(line)
		}
		rows = append(rows, []string{escape(r.ID), claim, paper, escape(r.Ours), verdict})
	}
	return pipeTable(rows) + "\n" + sentences(claims.Footer(results))
}

// sentences returns one as a paragraph, and several as a list.
func sentences(lines []string) string {
	if len(lines) == 1 {
		return escape(lines[0]) + "."
	}
	var items []string
	for _, line := range lines {
		items = append(items, "- "+escape(line)+".")
	}
	return strings.Join(items, "\n")
}

func pipeTable(rows [][]string) string {
	var b strings.Builder
	for i, row := range rows {
		b.WriteString("| " + strings.Join(row, " | ") + " |\n")
		if i == 0 {
			b.WriteString(strings.Repeat("|---", len(row)) + "|\n")
		}
	}
	return b.String()
}

// escape returns text as one line of Markdown that shows just that text.
func escape(text string) string {
	return special.ReplaceAllString(strings.Join(strings.Fields(text), " "), `\$0`)
}

// fence returns a block of code, between more backticks than it holds in a row.
func fence(language, text string) string {
	ticks := "```"
	for _, run := range backticks.FindAllString(text, -1) {
		if len(run) >= len(ticks) {
			ticks = run + "`"
		}
	}
	return ticks + strings.Join(strings.Fields(backticks.ReplaceAllString(language, "")), "") + "\n" + strings.TrimRight(text, "\r\n") + "\n" + ticks
}
