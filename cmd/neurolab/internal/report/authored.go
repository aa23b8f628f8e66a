package report

import (
	"maps"
	"regexp"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// What a notebook's author wrote goes into a Markdown report as it was typed, less what could run.
// The result is rendered to check it, and where that fails, sanitised HTML takes its place.

// prose adds the author's Markdown.
func (d *document) prose(markdown string, at place) error {
	text := readdress(scrubMarkdown(markdown, at.warn), func(address string, isImage bool) string {
		return at.relocate(address, isImage, d.carrier(at))
	})
	text, ends := closed(text)
	p, clash := readPassage(text), false
	for label, address := range p.definitions {
		earlier, defined := d.definitions[label]
		clash = clash || defined && earlier != address
	}
	if ends && !clash && !d.wary && showsInert(text) {
		at.warnOfMedia(string(p.markup), Markdown)
		maps.Copy(d.definitions, p.definitions)
		d.blocks = append(d.blocks, block{text, &at})
		return nil
	}
	markup, formulas := safeHTML(markdown, at, d.carrier(at))
	root, err := parseHTML(markup, "")
	if err != nil {
		return err
	}
	for n := range root.Descendants() {
		if n.Type == html.TextNode {
			n.Data = lowerFormulas(n.Data, formulas)
		}
	}
	text, err = htmlBlock(root)
	d.blocks = append(d.blocks, block{text, &at})
	return err
}

// markup adds the author's HTML, and reports whether anything of it is left to see.
func (d *document) markup(markup string, at place) (bool, error) {
	markup = scrub(markup, at.warn)
	at.warnOfMedia(markup, Markdown)
	markup = at.relocateIn(markup, d.carrier(at))
	root, text, err := asBlock(markup)
	if _, ends := closed(text); err == nil && (!ends || !showsInert(text)) {
		root, text, err = asBlock(sanitise(markup, at.warn))
	}
	if err != nil || !isVisible(root) {
		return false, err
	}
	d.add(text)
	return true, nil
}

func asBlock(markup string) (*html.Node, string, error) {
	root, err := parseHTML(markup, "")
	if err != nil {
		return nil, "", err
	}
	text, err := htmlBlock(root)
	return root, text, err
}

var beforeBlankLine = regexp.MustCompile(`\n([ \t]*)\n`)

// htmlBlock returns a <div> as one block of Markdown. A blank line would end it, and what follows be read as Markdown.
func htmlBlock(root *html.Node) (string, error) {
	root.Attr = nil
	for n := range root.Descendants() {
		if n.Type == html.TextNode && n.Parent.DataAtom == atom.Style { // where an entity is not understood
			n.Data = strings.Join(strings.Fields(n.Data), " ")
		}
	}
	markup, err := markupOf(root)
	return beforeBlankLine.ReplaceAllString(markup, "\n$1&#10;"), err
}

func isVisible(root *html.Node) bool {
	for n := range root.Descendants() {
		switch n.DataAtom {
		case atom.Img, atom.Svg, atom.Hr, atom.Audio, atom.Video, atom.Input, atom.Progress, atom.Meter, atom.Table:
			return true
		}
		if n.Type == html.TextNode && n.Parent.DataAtom != atom.Style && strings.TrimSpace(n.Data) != "" || strings.Contains(attribute(n, "style"), "background") {
			return true
		}
	}
	return false
}

// mendLinks spells each link to a heading as GitHub does, which is what viewers of Markdown know.
func (d *document) mendLinks() error {
	root, err := parseHTML(toHTML(gfm, d.String()), "")
	if err != nil {
		return err
	}
	anchors := newAnchors()
	for n := range root.Descendants() {
		if anchors.enter(n); isHeading(n) {
			anchors.heading(textOf(n))
		}
	}
	for i, b := range d.blocks {
		if b.at != nil {
			d.blocks[i].text = readdress(b.text, func(address string, _ bool) string { return anchors.follow(address, *b.at) })
		}
	}
	return nil
}
