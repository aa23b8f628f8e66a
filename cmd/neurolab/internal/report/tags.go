package report

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/net/html"
)

// An edit replaces a span of a text, so that all the rest stays as it was typed.
type edit struct {
	from, to int
	text     string
}

// apply makes some edits. Of two that overlap, it makes the first.
func apply(text string, edits []edit) string {
	slices.SortStableFunc(edits, func(a, b edit) int { return cmp.Compare(a.from, b.from) })
	var b strings.Builder
	done := 0
	for _, e := range edits {
		if e.from >= done {
			b.WriteString(text[done:e.from] + e.text)
			done = e.to
		}
	}
	return b.String() + text[done:]
}

// A tag is one in HTML, with its span.
type tag struct {
	from, to   int
	name       string
	closes     bool
	attributes []setting
}

// A setting is an attribute of a tag, with its span.
type setting struct {
	from, to    int
	name, value string
}

func (s setting) set(value string) edit {
	return edit{s.from, s.to, s.name + `="` + html.EscapeString(value) + `"`}
}

var (
	// The tokenizer gives attributes, but not where they lie.
	attributeSyntax = regexp.MustCompile(`([^\s/>][^\s/>=]*)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>]*)))?`)
	scriptEnd       = regexp.MustCompile(`(?i)</script[\s/>]`)
)

// tagsIn returns the tags in some HTML. It looks inside the likes of <textarea>
// too, since a viewer that drops such a tag brings its content to life.
func tagsIn(markup string) []tag {
	var tags []tag
	z := html.NewTokenizer(strings.NewReader(markup))
	for at := 0; ; {
		kind := z.Next()
		if kind == html.ErrorToken {
			return tags
		}
		t := tag{from: at, to: at + len(z.Raw()), closes: kind == html.EndTagToken}
		if at = t.to; kind != html.StartTagToken && kind != html.SelfClosingTagToken && !t.closes {
			continue
		}
		name, _ := z.TagName()
		if t.name = string(name); t.name != "script" || !scriptEnd.MatchString(markup[at:]) {
			z.NextIsNotRawText()
		}
		if start := t.from + len("<") + len(name); !t.closes && start < t.to {
			t.attributes = settingsIn(markup[start:t.to], start)
		}
		tags = append(tags, t)
	}
}

func settingsIn(text string, offset int) []setting {
	var all []setting
	for _, m := range attributeSyntax.FindAllStringSubmatchIndex(text, -1) {
		s := setting{from: offset + m[0], to: offset + m[1], name: strings.ToLower(text[m[2]:m[3]])}
		for i := 4; i < len(m); i += 2 {
			if m[i] >= 0 {
				s.value = html.UnescapeString(text[m[i]:m[i+1]])
			}
		}
		all = append(all, s)
	}
	return all
}
