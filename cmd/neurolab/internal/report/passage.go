package report

import (
	"bytes"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	renderer "github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
	"github.com/yuin/goldmark/util"
	"golang.org/x/net/html"
)

// The two dialects of Markdown. Both pass HTML through, for us to judge.
var (
	gfm        = goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(renderer.WithUnsafe()))
	commonMark = goldmark.New(goldmark.WithRendererOptions(renderer.WithUnsafe()))
)

func toHTML(dialect goldmark.Markdown, markdown string) string {
	var out bytes.Buffer
	_ = dialect.Convert([]byte(markdown), &out) // only writing can fail, and a buffer does not
	return out.String()
}

// A passage is Markdown, with the places of all in it that can run or lead somewhere.
// It is read as by a viewer that knows no maths, and so finds HTML and links between dollars too.
type passage struct {
	source []byte
	// markup is the source with all but its HTML blanked, so that a span in one is a span in the other.
	markup  []byte
	targets []target
	// definitions has the address of each label of a reference-style link.
	definitions map[string]string
	// ragged is set if a row of a table has more cells than its header.
	ragged bool
}

// A target is the address of a link, an image or a definition, with its span.
type target struct {
	from, to int
	address  string
	kind     ast.NodeKind
}

func readPassage(markdown string) *passage {
	p := &passage{source: []byte(markdown), markup: bytes.Repeat([]byte(" "), len(markdown)), definitions: map[string]string{}}
	_ = ast.Walk(gfm.Parser().Parse(text.NewReader(p.source)), func(n ast.Node, entering bool) (ast.WalkStatus, error) {
		if entering {
			p.read(n)
		}
		return ast.WalkContinue, nil
	})
	return p
}

func (p *passage) read(node ast.Node) {
	switch n := node.(type) {
	case *ast.RawHTML:
		p.keep(n.Segments.Sliced(0, n.Segments.Len())...)
	case *ast.HTMLBlock:
		if p.keep(n.Lines().Sliced(0, n.Lines().Len())...); n.HasClosure() {
			p.keep(n.ClosureLine)
		}
	case *ast.Link:
		p.locate(n.Destination, n)
	case *ast.Image:
		p.locate(n.Destination, n)
	case *ast.AutoLink:
		p.locate(n.Label(p.source), n)
	case *ast.LinkReferenceDefinition:
		p.locate(n.Destination, n)
		p.definitions[util.ToLinkReference(n.Label)] = string(n.Destination)
	default:
		p.ragged = p.ragged || overruns(n, p.source)
	}
}

func (p *passage) keep(segments ...text.Segment) {
	for _, s := range segments {
		copy(p.markup[s.Start:s.Stop], p.source[s.Start:s.Stop])
	}
}

// locate finds an address in the source. The parser keeps no position for it, but hands out a slice of the source itself.
func (p *passage) locate(address []byte, n ast.Node) {
	from := cap(p.source) - cap(address)
	if len(address) > 0 && from >= 0 && from < len(p.source) && &p.source[from] == &address[0] {
		p.targets = append(p.targets, target{from, from + len(address), html.UnescapeString(string(util.UnescapePunctuations(address))), n.Kind()})
	}
}

var texLink = regexp.MustCompile(`\\(?:href|url)\s*\{([^}]*)\}`)

// scrubMarkdown returns Markdown without what could run, and otherwise as it was typed.
func scrubMarkdown(markdown string, warn func(string)) string {
	return settle(markdown, func(markdown string) []edit {
		p := readPassage(markdown)
		edits := scriptEdits(string(p.markup), warn)
		_, formulas := liftFormulas(markdown, inMarkdown)
		for _, f := range formulas {
			for _, m := range texLink.FindAllStringSubmatchIndex(f.source, -1) {
				p.targets = append(p.targets, target{f.at + m[2], f.at + m[3], f.source[m[2]:m[3]], ast.KindLink})
			}
		}
		for _, t := range p.targets {
			// A definition is judged again with each link that uses it.
			if !runs(t.address, t.kind == ast.KindImage || t.kind == ast.KindLinkReferenceDefinition) {
				continue
			}
			if warn(lostAddress); t.kind == ast.KindAutoLink {
				edits = append(edits, edit{max(t.from-len("<"), 0), min(t.to+len(">"), len(markdown)), ""})
			} else {
				edits = append(edits, edit{t.from, t.to, "#"})
			}
		}
		return edits
	})
}

// readdress offers the address of each link and image to a function, and puts in those that it changes.
func readdress(markdown string, change func(address string, isImage bool) string) string {
	p := readPassage(markdown)
	_, formulas := liftFormulas(markdown, inMarkdown)
	edits := addressEdits(string(p.markup), change)
	for _, t := range p.targets {
		inFormula := slices.ContainsFunc(formulas, func(f formula) bool { return f.at < t.from && t.to < f.at+len(f.source) })
		if inFormula || t.kind != ast.KindLink && t.kind != ast.KindImage {
			continue
		}
		if changed := change(t.address, t.kind == ast.KindImage); changed != t.address {
			edits = append(edits, edit{t.from, t.to, changed})
		}
	}
	return apply(markdown, edits)
}

// showsInert reports whether Markdown runs nothing, whether or not its viewer knows tables and maths.
func showsInert(markdown string) bool {
	lifted, _ := liftFormulas(markdown, inMarkdown)
	return isInert(toHTML(gfm, markdown)) && isInert(toHTML(commonMark, markdown)) && isInert(toHTML(gfm, lifted))
}

var fenceMark = regexp.MustCompile("```+|~~~+")

// closed returns Markdown with an end to the block of code or the elements that it leaves open,
// since in one file they would take in the cells that follow. It reports whether that can be done.
func closed(markdown string) (string, bool) {
	fences := slices.Compact(slices.Sorted(slices.Values(fenceMark.FindAllString(markdown, -1))))
	for _, fence := range append([]string{""}, fences...) {
		whole := strings.TrimRight(markdown, "\r\n") + "\n" + fence
		tags, ok := endTags(whole)
		if ok && tags != "" {
			whole += "\n" + tags
			tags, ok = endTags(whole)
		}
		if ok && tags == "" {
			return whole, true
		}
	}
	return markdown, false
}

// endTags returns those of the elements that would hold a heading after some Markdown, and whether it would be a heading at all.
func endTags(markdown string) (tags string, ok bool) {
	const probe = "the next cell of the report"
	root, err := parseHTML(strings.TrimSpace(toHTML(gfm, markdown+"\n\n# "+probe)), "")
	last := root
	for last.LastChild != nil {
		last = last.LastChild
	}
	if err != nil || last.Type != html.TextNode || last.Data != probe {
		return "", false
	}
	for n := range last.Ancestors() {
		if n != root && n.Data != "h1" {
			tags += "</" + n.Data + ">"
		}
	}
	return tags, true
}
