package report

import (
	"html/template"
	"net/url"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// A heading is an entry in the contents.
type heading struct {
	Level    int
	ID, Text string
	// Entry is the text with its formulas.
	Entry template.HTML
}

// A typesetter turns a report's Markdown and HTML into a page's, and remembers what the page then needs.
type typesetter struct {
	format   Format
	headings []heading
	anchors  anchors
	links    []link
	maths    maths
}

// A link leads within the report. It can be checked only when every heading is known.
type link struct {
	address string
	at      place
}

func newTypesetter(format Format) *typesetter {
	return &typesetter{format: format, anchors: newAnchors(), maths: newMaths()}
}

// The renderer escapes the marks of a formula that lies in an address.
var unescapeMarks = strings.NewReplacer(url.PathEscape(markStart), markStart, url.PathEscape(markEnd), markEnd)

// safeHTML returns Markdown as HTML that runs nothing, with its images where carry puts them. Its text has marks for the formulas.
func safeHTML(markdown string, at place, carry func(image) string) (string, []formula) {
	text, formulas := liftFormulas(markdown, inMarkdown)
	if readPassage(text).ragged {
		at.warn("a row of a table has more cells than its header, and those are left out; write \\| for a bar inside a cell")
	}
	markup := toHTML(gfm, text)
	var lowered []edit
	for _, t := range tagsIn(markup) {
		for _, s := range t.attributes {
			if marked := unescapeMarks.Replace(s.value); mark.MatchString(marked) {
				lowered = append(lowered, s.set(lowerFormulas(marked, formulas)))
			}
		}
	}
	markup = scrub(apply(markup, lowered), at.warn)
	markup = apply(markup, addressEdits(markup, func(address string, isImage bool) string {
		// Browsers take a space in an address, and the policy does not.
		return strings.ReplaceAll(at.relocate(address, isImage, carry), " ", "%20")
	}))
	return sanitise(markup, at.warn), formulas
}

// prose returns Markdown as well-formed HTML.
func (t *typesetter) prose(markdown string, at place) (string, error) {
	markup, formulas := safeHTML(markdown, at, image.inline)
	root, err := parseHTML(markup, "prose")
	if err != nil {
		return "", err
	}
	for _, n := range slices.Collect(root.Descendants()) {
		t.anchors.enter(n)
		switch {
		case isHeading(n):
			t.enter(n, formulas, at)
		case n.DataAtom == atom.A:
			t.relink(n, at)
		case n.Type != html.TextNode:
		case n.Parent.DataAtom == atom.Code && n.Parent.Parent.DataAtom == atom.Pre:
			language := strings.TrimPrefix(attribute(n.Parent, "class"), "language-")
			n.Type, n.Data = html.RawNode, highlight(lowerFormulas(n.Data, formulas), language)
		case isLiteral(n):
			n.Data = lowerFormulas(n.Data, formulas)
		default:
			n.Type, n.Data = html.RawNode, t.text(n.Data, formulas, at)
		}
	}
	return markupOf(root)
}

// text returns a text of prose as HTML. Inside a block of HTML, Markdown leaves \( and \[ for Jupyter to typeset.
func (t *typesetter) text(text string, formulas []formula, at place) string {
	var b strings.Builder
	from := 0
	for _, m := range mark.FindAllStringIndex(text, -1) {
		f, _ := formulaAt(text[m[0]:m[1]], formulas)
		b.WriteString(t.maths.text(text[from:m[0]], inBrackets, at) + t.maths.add(f, at))
		from = m[1]
	}
	return b.String() + t.maths.text(text[from:], inBrackets, at)
}

// trusted returns HTML that keeps its scripts, as well-formed HTML with its images and formulas.
func (t *typesetter) trusted(markup string, at place) (string, error) {
	at.warnOfMedia(markup, t.format)
	root, err := parseHTML(at.relocateIn(markup, image.inline), "output")
	if err != nil {
		return "", err
	}
	for n := range root.Descendants() {
		if t.anchors.enter(n); n.Type == html.TextNode && strings.ContainsAny(n.Data, `$\`) && !isLiteral(n) {
			n.Type, n.Data = html.RawNode, t.maths.text(n.Data, inPage, at)
		}
	}
	return markupOf(root)
}

var (
	literalElements = []atom.Atom{atom.Code, atom.Pre, atom.Script, atom.Style, atom.Textarea, atom.Select, atom.Title, atom.Svg, atom.Math,
		atom.Noscript, atom.Noembed, atom.Noframes, atom.Iframe, atom.Xmp, atom.Template}
	noMathsClass = regexp.MustCompile(`\b(tex2jax|mathjax)_ignore\b`)
)

// isLiteral reports whether a text lies where no formulas are looked for.
func isLiteral(text *html.Node) bool {
	for n := range text.Ancestors() {
		if slices.Contains(literalElements, n.DataAtom) || noMathsClass.MatchString(attribute(n, "class")) {
			return true
		}
	}
	return false
}

// enter gives a heading the names that Jupyter and GitHub give it, so that links in either spelling hold, and lists it.
func (t *typesetter) enter(n *html.Node, formulas []formula, at place) {
	marked := textOf(n)
	text := lowerFormulas(marked, formulas)
	names := t.anchors.heading(text)
	if own := attribute(n, "id"); own != "" {
		names = append(names, own)
	}
	setAttribute(n, "id", clearOfTools(names[0]))
	for _, name := range names[1:] {
		n.InsertBefore(element(atom.Span, "id", clearOfTools(name)), n.FirstChild)
	}
	if level := int(n.Data[1] - '0'); level <= 3 {
		t.headings = append(t.headings, heading{level, clearOfTools(names[0]), text, template.HTML(t.text(marked, formulas, at))})
	}
}

// relink points a link to a notebook in the same folder at that notebook's report, and notes one within this report.
func (t *typesetter) relink(n *html.Node, at place) {
	href := attribute(n, "href")
	u, err := url.Parse(href)
	switch {
	case strings.HasPrefix(href, "#"):
		t.links = append(t.links, link{href, at})
		setAttribute(n, "href", "#"+clearOfTools(href[1:]))
	case strings.HasPrefix(href, "data:"): // a browser will save such a file, but not go to it
		setAttribute(n, "download", "")
	case err == nil && u.Scheme == "" && !strings.Contains(u.Path, "/") && strings.HasSuffix(u.Path, ".ipynb"):
		u.Path = strings.TrimSuffix(u.Path, "ipynb") + string(t.format)
		setAttribute(n, "href", u.String())
	}
}

func (t *typesetter) checkLinks() {
	for _, l := range t.links {
		t.anchors.follow(l.address, l.at)
	}
}
