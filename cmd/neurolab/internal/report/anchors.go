package report

import (
	"fmt"
	"net/url"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// anchors knows the places in a report that a link can name.
type anchors struct {
	// slugs leads from each name of a heading to GitHub's, and from any other id to itself.
	slugs map[string]string
	// onGitHub has the names that GitHub has given so far.
	onGitHub map[string]bool
}

func newAnchors() anchors { return anchors{map[string]string{}, map[string]bool{}} }

func isHeading(n *html.Node) bool {
	return slices.Contains([]atom.Atom{atom.H1, atom.H2, atom.H3, atom.H4, atom.H5, atom.H6}, n.DataAtom)
}

// slugOf spells a heading as GitHub does.
func slugOf(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == ' ' || r == '-':
			return '-'
		case unicode.In(r, unicode.L, unicode.M, unicode.Nd, unicode.Nl, unicode.Pc):
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// heading returns the names of the next heading that no earlier place has taken: Jupyter's, and then GitHub's if it differs.
func (a anchors) heading(text string) []string {
	plain, base := slugOf(text), strings.ReplaceAll(text, " ", "-")
	slug, id := plain, base
	for i := 1; a.onGitHub[slug]; i++ {
		slug = fmt.Sprint(plain, "-", i)
	}
	a.onGitHub[slug] = true
	if base == plain { // or our numbering of repeats would take the name that GitHub gives the next
		id = slug
	}
	for i := 2; id == "" || a.has(id); i++ {
		id = fmt.Sprint(base, "-", i)
	}
	a.slugs[id] = slug
	if slug == "" || a.has(slug) {
		return []string{id}
	}
	a.slugs[slug] = slug
	return []string{id, slug}
}

// enter notes the names that an element's author gave it.
func (a anchors) enter(n *html.Node) {
	for _, given := range n.Attr {
		if given.Key == "id" || given.Key == "name" && n.DataAtom == atom.A {
			a.slugs[given.Val] = given.Val
		}
	}
}

func (a anchors) has(name string) bool {
	_, ok := a.slugs[name]
	return ok
}

// follow returns a link with GitHub's name for the place that it leads to in the report, and warns if there is no such place.
func (a anchors) follow(link string, at place) string {
	name, within := strings.CutPrefix(link, "#")
	if plain, err := url.PathUnescape(name); err == nil && !a.has(name) {
		name = plain
	}
	slug, found := a.slugs[name]
	switch {
	case !within || name == "":
	case found && slug != name && slug != "":
		return "#" + slug
	case !found && !strings.EqualFold(name, "top"): // which browsers know
		at.warn("the link to " + excerpt("#"+name, 80) + " leads nowhere, since no heading in the report has that name")
	}
	return link
}

// clearOfTools keeps a name apart from those of the page's own buttons and footer.
func clearOfTools(name string) string {
	if slices.Contains([]string{"fold", "theme", "command"}, name) {
		return name + "."
	}
	return name
}
