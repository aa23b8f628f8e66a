package report

import (
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// What is said of each kind of thing that is taken out.
const (
	lostHandler = "an event handler is left out, since it would run a script"
	lostAddress = "the address of a link or image is left out, since it would run a script"
)

func lostElement(name string) string {
	return "the HTML element " + excerpt("<"+name+">", 40) + " is left out"
}

var (
	// activeElements run code, hold a page that could, or change where the page's own addresses lead.
	activeElements = []string{"script", "iframe", "frame", "frameset", "object", "embed", "applet", "base", "link"}
	// The last four are those with which SVG animates a link.
	addressAttributes = []string{"href", "src", "action", "formaction", "data", "poster", "background", "to", "from", "by", "values"}

	ignoredInAddress = regexp.MustCompile(`[\x00-\x20]`)
	scriptAddress    = regexp.MustCompile(`(?i)^(javascript|vbscript):`)
	pageAddress      = regexp.MustCompile(`(?i)^data:[^,;]*(html|xml|script)`)
)

// runs reports whether following an address would run a script. One inside an image's SVG never does.
func runs(address string, isImage bool) bool {
	address = ignoredInAddress.ReplaceAllString(address, "")
	isPicture := isImage && strings.HasPrefix(strings.ToLower(address), "data:image/")
	return scriptAddress.MatchString(address) || pageAddress.MatchString(address) && !isPicture
}

// local drops the prefix that a name may have in an SVG file.
func local(name string) string { return name[strings.LastIndex(name, ":")+1:] }

func isActive(element string) bool { return slices.Contains(activeElements, local(element)) }

// threat returns what to say of an attribute that must go, or "" if it may stay.
func threat(element, name, value string) string {
	switch name = local(name); {
	case strings.HasPrefix(name, "on"), name == "srcdoc":
		return lostHandler
	case name == "http-equiv" && strings.EqualFold(strings.TrimSpace(value), "refresh"):
		return "an instruction to load another page is left out"
	case name == "values" && slices.ContainsFunc(strings.Split(value, ";"), scriptAddress.MatchString),
		slices.Contains(addressAttributes, name) && runs(value, element == "img" || local(element) == "image"):
		return lostAddress
	}
	return ""
}

// scriptEdits returns those that take all that could run out of some HTML, and warns of each.
func scriptEdits(markup string, warn func(string)) []edit {
	var edits []edit
	tags := tagsIn(markup)
	for i := 0; i < len(tags); i++ {
		t := tags[i]
		if !isActive(t.name) {
			for _, s := range t.attributes {
				if cause := threat(t.name, s.name, s.value); cause != "" {
					warn(cause)
					edits = append(edits, edit{s.from, s.to, ""})
				}
			}
			continue
		}
		warn(lostElement(t.name))
		// What the others enclose is meant for a reader who cannot see them.
		if end := slices.IndexFunc(tags[i:], func(u tag) bool { return u.closes && u.name == t.name }); local(t.name) == "script" && end > 0 {
			i += end
		}
		edits = append(edits, edit{t.from, tags[i].to, ""})
	}
	return edits
}

// settle edits a text until there is nothing more to do, since taking one thing out
// can join its neighbours into another. It gives up on a text that is built to go on.
func settle(text string, find func(string) []edit) string {
	for range 8 {
		edits := find(text)
		if len(edits) == 0 {
			break
		}
		text = apply(text, edits)
	}
	return text
}

// scrub returns HTML or SVG without what could run, and otherwise as it was.
func scrub(markup string, warn func(string)) string {
	return settle(markup, func(text string) []edit { return scriptEdits(text, warn) })
}

// isInert checks HTML both tag by tag, and as a browser would build it.
func isInert(markup string) bool {
	root, err := parseHTML(markup, "")
	if err != nil || len(scriptEdits(markup, func(string) {})) > 0 {
		return false
	}
	for n := range root.Descendants() {
		if n.Type == html.ElementNode && (isActive(n.Data) ||
			slices.ContainsFunc(n.Attr, func(a html.Attribute) bool { return threat(n.Data, a.Key, a.Val) != "" })) {
			return false
		}
	}
	return true
}
