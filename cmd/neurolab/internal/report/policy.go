package report

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/microcosm-cc/bluemonday"
	"github.com/yuin/goldmark/ast"
	tables "github.com/yuin/goldmark/extension/ast"
)

// policy lets through the HTML that Jupyter does in a Markdown cell: no scripts.
var policy = sync.OnceValue(func() *bluemonday.Policy {
	p := bluemonday.UGCPolicy()
	p.RequireNoFollowOnLinks(false)
	p.AllowURLSchemes("attachment", "data", "ftp", "tel")
	p.AllowAttrs("class", "align", "id", "title").Globally()
	p.AllowAttrs("name").OnElements("a")
	p.AllowAttrs("alt", "width", "height").OnElements("img")
	p.AllowAttrs("start", "reversed").OnElements("ol")
	p.AllowAttrs("color", "size", "face").OnElements("font")
	p.AllowNoAttrs().OnElements("a", "big", "center", "font", "kbd")
	p.AllowAttrs("checked", "disabled").OnElements("input")
	p.AllowAttrs("type").Matching(regexp.MustCompile(`^checkbox$`)).OnElements("input")
	p.AllowStyles("color", "background", "background-color", "text-align", "text-decoration", "vertical-align", "font-family", "font-size",
		"font-style", "font-weight", "width", "max-width", "height", "border", "border-left", "border-radius", "padding", "margin", "display", "float").Globally()
	return p
})

// sanitise applies the policy, and warns of each element and address that it takes out.
func sanitise(markup string, warn func(string)) string {
	clean := policy().Sanitize(markup)
	left := map[string]int{}
	for _, loss := range possibleLosses(clean) {
		left[loss]++
	}
	for _, loss := range possibleLosses(markup) {
		if left[loss]--; left[loss] < 0 {
			warn(loss)
		}
	}
	return clean
}

// possibleLosses returns what would be said of each element and address, if it were lost.
func possibleLosses(markup string) []string {
	var losses []string
	for _, t := range tagsIn(markup) {
		if t.closes {
			continue
		}
		losses = append(losses, lostElement(t.name))
		if t.name == "a" && slices.ContainsFunc(t.attributes, func(s setting) bool { return s.name == "href" && strings.Trim(s.value, "# ") != "" }) {
			losses = append(losses, "the address of a link is left out, since it is malformed, or is not for the web or mail")
		}
	}
	return losses
}

// overruns reports whether a node is a table's row with more cells than its header has. Markdown drops those.
func overruns(n ast.Node, source []byte) bool {
	if n.Kind() != tables.KindTableRow || n.LastChild() == nil || n.LastChild().Lines().Len() == 0 {
		return false
	}
	rest, _, _ := bytes.Cut(source[n.LastChild().Lines().At(0).Stop:], []byte("\n"))
	return len(bytes.Trim(rest, "| \t\r")) > 0
}
