package report

import (
	"context"
	"fmt"
	"html/template"
	"path/filepath"
	"strings"

	"github.com/neurolab-go/neurolab/cmd/neurolab/internal/notebook"
	"github.com/neurolab-go/neurolab/internal/cache"
	"github.com/neurolab-go/neurolab/notebooks/claims"
)

// A card stands for a report in the index.
type card struct {
	Title, Link string
	Citation    template.HTML
	Picture     template.URL
	Claims      int
	Kinds       []claims.Group

	citation string
	at       place
	tallies  []string
	cover    []byte
}

// WriteIndex writes a page that links to reports, with a picture of each and its claims, counted by kind.
func (w Writer) WriteIndex(ctx context.Context, reports []Report) (string, error) {
	var cards []card
	t := newTypesetter(w.Format)
	for _, r := range reports {
		c, err := w.card(ctx, r, t)
		if err != nil {
			return "", fmt.Errorf("%s: %w", r.Name, err)
		}
		cards = append(cards, c)
	}
	if w.Format == Markdown {
		path := filepath.Join(w.Dir, "index.md")
		return path, writeInert(path, func(d *document) error { return d.index(cards) })
	}
	formulas, style, err := t.maths.typeset(ctx)
	if err != nil {
		return "", err
	}
	page, err := render("index.html", struct {
		Cards   []card
		Kinds   []claims.Kind
		Version string
		Style   template.HTML
	}{cards, claims.Kinds(), w.Version, template.HTML(style)})
	if err != nil {
		return "", err
	}
	path := filepath.Join(w.Dir, "index.html")
	return path, cache.Write(path, []byte(formulas.Replace(string(page))), 0o666)
}

func (d *document) index(cards []card) error {
	d.add("# neurolab reports")
	for _, c := range cards {
		d.add(fmt.Sprintf("## [%s](%s)", escape(c.Title), c.Link))
		if err := d.prose(c.citation, c.at); err != nil {
			return err
		}
		if c.cover != nil {
			d.add("![](" + d.link(image{"image/png", c.cover}) + ")")
		}
		if c.Claims > 0 {
			d.add(fmt.Sprintf("%d claims:\n\n%s", c.Claims, sentences(c.tallies)))
		}
	}
	return nil
}

// card leaves its warnings untold, since the report itself gives the same.
func (w Writer) card(ctx context.Context, r Report, t *typesetter) (c card, err error) {
	c = card{Title: r.Name, Link: address(r.Name + "." + string(w.Format))}
	results, err := notebook.Claims(r.Notebook, r.Name)
	if err != nil {
		return c, err
	}
	c.Claims, c.Kinds, c.tallies = len(results), claims.ByKind(results), claims.Tallies(results)
	d, err := w.draft(r)
	if err != nil {
		return c, err
	}
	if cells := d.cells(); len(cells) > 0 && cells[0].Type == "markdown" && strings.HasPrefix(string(cells[0].Source), "# ") {
		title, rest, _ := strings.Cut(string(cells[0].Source), "\n")
		c.Title, c.citation, c.at = title[2:], blankLine.Split(strings.TrimSpace(rest), 2)[0], d.at(cells[0])
		markup, err := t.prose(c.citation, c.at)
		if c.Citation = template.HTML(markup); err != nil {
			return c, err
		}
	}
	cover, err := d.cover(ctx)
	if cover != nil {
		c.cover, c.Picture = cover.png, template.URL(cover.Picture)
	}
	return c, err
}

// cover draws the first chart in a cell tagged "cover", or else the first of all.
func (d *draft) cover(ctx context.Context) (*figure, error) {
	for _, tagged := range []bool{true, false} {
		for _, c := range d.cells() {
			for _, o := range c.Outputs {
				if f := d.figures[o]; f != nil && len(f.Drawing.Figure.Panels) > 0 && c.Tagged("cover") == tagged {
					return f, figureSet{o: f}.draw(ctx, sharpDPI)
				}
			}
		}
	}
	return nil, nil
}
