package report

import (
	"html"
	"regexp"
	"strings"

	"github.com/alecthomas/chroma/v2"
	"github.com/alecthomas/chroma/v2/lexers"
)

// command matches a cell's lines that are for the kernel, and not Go.
var command = regexp.MustCompile(`(?m)^[%!].*$`)

// highlight returns code as HTML, in the classes of page/report.css.
func highlight(code, language string) string {
	if language != "go" {
		return colour(code, language)
	}
	var b strings.Builder
	from := 0
	for _, span := range command.FindAllStringIndex(code, -1) {
		b.WriteString(colour(code[from:span[0]], language) + `<span class="command">` + html.EscapeString(code[span[0]:span[1]]) + `</span>`)
		from = span[1]
	}
	return b.String() + colour(code[from:], language)
}

func colour(code, language string) string {
	lexer := lexers.Get(language)
	if lexer == nil || language == "" {
		return html.EscapeString(code)
	}
	tokens, err := chroma.Tokenise(lexer, nil, code)
	if err != nil {
		return html.EscapeString(code)
	}
	var b strings.Builder
	for _, t := range tokens {
		// A lexer may add a last newline.
		text := t.Value[:min(len(t.Value), len(code))]
		code, text = code[len(text):], html.EscapeString(text)
		if class := classOf(t.Type); class != "" {
			text = `<span class="` + class + `">` + text + `</span>`
		}
		b.WriteString(text)
	}
	return b.String()
}

func classOf(t chroma.TokenType) string {
	switch {
	case t.InCategory(chroma.Comment):
		return "comment"
	case t.InCategory(chroma.Keyword):
		return "keyword"
	case t.InSubCategory(chroma.LiteralString):
		return "string"
	case t.InSubCategory(chroma.LiteralNumber):
		return "number"
	case t == chroma.NameFunction || t == chroma.NameBuiltin:
		return "call"
	}
	return ""
}
