package report

import (
	"regexp"
	"strings"

	"github.com/neurolab-go/neurolab/internal/ipynb"
)

var (
	escapeCode  = regexp.MustCompile(`\x1b\[[0-9;?]*[A-Za-z]`)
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
	return overwritten.ReplaceAllString(escapeCode.ReplaceAllString(text, ""), "")
}

// proseIn returns an output's Markdown or TeX, if it has any.
func proseIn(o *ipynb.Output) (string, bool) {
	if text, ok := ipynb.TextOf(o.Data, "text/markdown"); ok {
		return text, true
	}
	return ipynb.TextOf(o.Data, "text/latex")
}
