package report

import (
	"bytes"
	"encoding/json"
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

var (
	escapeCode  = regexp.MustCompile(`\x1b\[[0-9;:?]*[A-Za-z]|\x1b\][^\a\x1b\n]*(\a|\x1b\\)`)
	overwritten = regexp.MustCompile(`(?m)^.*\r`)
)

// printed returns what an output shows as plain text, as a terminal would leave it.
func printed(o *ipynb.Output) string {
	text, _ := ipynb.TextOf(o.Data, "text/plain")
	switch {
	case o.Text != nil:
		text = string(*o.Text)
	case o.Failure != nil && len(o.Traceback) > 0:
		text = strings.Join(o.Traceback, "\n")
	case o.Failure != nil:
		text = o.Failure.Name + ": " + o.Value
	}
	text = strings.TrimRight(strings.ReplaceAll(text, "\r\n", "\n"), "\r\n")
	return rubOut(overwritten.ReplaceAllString(escapeCode.ReplaceAllString(text, ""), ""))
}

// rubOut has each backspace take away the character before it on its line.
func rubOut(text string) string {
	kept := make([]rune, 0, len(text))
	for _, r := range text {
		if r != '\b' {
			kept = append(kept, r)
		} else if n := len(kept); n > 0 && kept[n-1] != '\n' {
			kept = kept[:n-1]
		}
	}
	return string(kept)
}

// textIn returns an output's text of one type, or "".
func textIn(o *ipynb.Output, mime string) string {
	text, _ := ipynb.TextOf(o.Data, mime)
	return text
}

// lastResort returns the text and language that stand for an output with no form that the report can set, and warns of what is then lost.
func lastResort(o *ipynb.Output, at place) (text, language string) {
	if data, ok := o.Data["application/json"]; ok {
		return indented(data), "json"
	}
	text, language = printed(o), "text"
	for _, mime := range slices.Sorted(maps.Keys(o.Data)) {
		content, isText := ipynb.TextOf(o.Data, mime)
		what := "an output of the type " + excerpt(mime, 80)
		switch {
		case mime == "text/plain", isText && content == "", strings.HasPrefix(mime, "application/vnd.neurolab."):
		case extensions[mime] != "":
			at.warn(what + " is left out, since it is damaged")
		case text != "":
			at.warn(what + " is shown only as its text")
		case strings.HasSuffix(mime, "+json"):
			at.warn(what + " is shown only as its JSON")
			text, language = indented(o.Data[mime]), "json"
		case isText && strings.HasPrefix(mime, "text/"):
			text = content
		default:
			at.warn(what + " is left out, since this report cannot show it")
		}
	}
	return text, language
}

func indented(data json.RawMessage) string {
	var b bytes.Buffer
	if json.Indent(&b, data, "", "  ") != nil {
		return string(data)
	}
	return b.String()
}
