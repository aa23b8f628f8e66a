package report

import (
	"bytes"
	"fmt"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"github.com/microcosm-cc/bluemonday"
	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	renderer "github.com/yuin/goldmark/renderer/html"
	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// A heading is an entry in the contents.
type heading struct {
	Level    int
	ID, Text string
}

// A typesetter turns a report's Markdown into HTML, and remembers what the page then needs.
type typesetter struct {
	images   imageFinder
	format   Format
	headings []heading
	hasMaths bool
}

// policy lets through the HTML that Jupyter does in a Markdown cell: no scripts.
func policy() *bluemonday.Policy {
	p := bluemonday.UGCPolicy()
	p.RequireNoFollowOnLinks(false)
	p.AllowURLSchemes("attachment", "data")
	p.AllowAttrs("class", "align").Globally()
	p.AllowAttrs("name").OnElements("a")
	p.AllowAttrs("start").OnElements("ol")
	p.AllowElements("kbd", "center")
	p.AllowAttrs("checked", "disabled").OnElements("input")
	p.AllowAttrs("type").Matching(regexp.MustCompile(`^checkbox$`)).OnElements("input")
	p.AllowStyles("color", "background-color", "text-align", "font-size", "font-weight", "width", "border", "padding", "margin").Globally()
	return p
}

// typeset returns Markdown as well-formed HTML. The cell holds its attachments.
func (t *typesetter) typeset(markdown string, c *ipynb.Cell) (string, error) {
	text, formulas := liftFormulas(markdown)
	var raw bytes.Buffer
	if err := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(renderer.WithUnsafe())).Convert([]byte(text), &raw); err != nil {
		return "", err
	}
	root := element(atom.Div, "prose")
	nodes, err := html.ParseFragment(policy().SanitizeReader(&raw), root)
	if err != nil {
		return "", err
	}
	for _, n := range nodes {
		root.AppendChild(n)
	}
	for _, n := range slices.Collect(root.Descendants()) {
		for i, a := range n.Attr {
			n.Attr[i].Val = lowerFormulas(a.Val, formulas)
		}
		switch n.DataAtom {
		case atom.H1, atom.H2, atom.H3:
			t.enter(n, lowerFormulas(textOf(n), formulas))
		case atom.Img:
			if found, ok := t.images.find(*attribute(n, "src"), c); ok {
				*attribute(n, "src") = dataURL(found.mime, found.data)
			}
		case atom.A:
			*attribute(n, "href") = t.relink(*attribute(n, "href"))
		}
		if n.Type == html.TextNode {
			t.finishText(n, formulas)
		}
	}
	var out strings.Builder
	err = html.Render(&out, root)
	return out.String(), err
}

// enter lists a heading, with the id that Jupyter gives it, so that the notebook's own links hold.
func (t *typesetter) enter(n *html.Node, text string) {
	base := strings.ReplaceAll(text, " ", "-")
	id := base
	for i := 2; slices.ContainsFunc(t.headings, func(h heading) bool { return h.ID == id }); i++ {
		id = fmt.Sprint(base, "-", i)
	}
	*attribute(n, "id") = id
	t.headings = append(t.headings, heading{int(n.Data[1] - '0'), id, text})
}

// relink points a link to a notebook in the same folder at that notebook's report.
func (t *typesetter) relink(href string) string {
	u, err := url.Parse(href)
	if err != nil || u.Scheme != "" || strings.Contains(u.Path, "/") || !strings.HasSuffix(u.Path, ".ipynb") {
		return href
	}
	u.Path = strings.TrimSuffix(u.Path, "ipynb") + string(t.format)
	return u.String()
}

// finishText colours a block of code, and marks the formulas in any other text for KaTeX.
func (t *typesetter) finishText(n *html.Node, formulas []formula) {
	parent := n.Parent
	if parent.DataAtom == atom.Code {
		n.Data = lowerFormulas(n.Data, formulas)
		if parent.Parent.DataAtom == atom.Pre {
			n.Type, n.Data = html.RawNode, highlight(n.Data, strings.TrimPrefix(*attribute(parent, "class"), "language-"))
		}
		return
	}
	n.Type, n.Data = html.RawNode, mark.ReplaceAllStringFunc(html.EscapeString(n.Data), func(m string) string {
		f, _ := formulaAt(m, formulas)
		if f.tex == "" {
			return html.EscapeString(f.source)
		}
		t.hasMaths = true
		class := "maths"
		if f.display {
			class += " display"
		}
		return `<span class="` + class + `">` + html.EscapeString(f.tex) + `</span>`
	})
}

func element(tag atom.Atom, class string) *html.Node {
	return &html.Node{Type: html.ElementNode, DataAtom: tag, Data: tag.String(), Attr: []html.Attribute{{Key: "class", Val: class}}}
}

// attribute returns the place of an attribute's value, and adds it if need be.
func attribute(n *html.Node, key string) *string {
	i := slices.IndexFunc(n.Attr, func(a html.Attribute) bool { return a.Key == key })
	if i < 0 {
		i, n.Attr = len(n.Attr), append(n.Attr, html.Attribute{Key: key})
	}
	return &n.Attr[i].Val
}

func textOf(n *html.Node) string {
	var b strings.Builder
	for d := range n.Descendants() {
		if d.Type == html.TextNode {
			b.WriteString(d.Data)
		}
	}
	return b.String()
}
