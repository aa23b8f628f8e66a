// Package cell is how a cell speaks to its reader, apart from figures: a
// progress bar, a notice, and stopping with a message.
package cell

import (
	"fmt"
	"html"
	"os"

	"github.com/neurolab-go/neurolab/kernels/display"
)

// Check stops the cell with err's message, and no stack trace, unless err is nil.
func Check(err error) {
	if err != nil {
		display.Fail(err)
	}
}

// Note shows a line of plain text as a notice.
func Note(text string) { notice("#2b7bba", "", text) }

// Warn shows a line of plain text as a warning.
func Warn(text string) { notice("#e28400", "Warning: ", text) }

// Either chooses words by a result, so that a caption stays true when the reader changes it.
func Either(holds bool, yes, no string) string {
	if holds {
		return yes
	}
	return no
}

func notice(colour, prefix, text string) {
	markup := fmt.Sprintf(`<p class="tex2jax_ignore mathjax_ignore" style="border-left:3px solid %s;padding:.2em .8em;margin:.4em 0;white-space:pre-wrap"><b>%s</b>%s</p>`,
		colour, prefix, html.EscapeString(text))
	if display.Show(display.Content{"text/html": markup, "text/plain": prefix + text}) != nil {
		fmt.Fprintln(os.Stderr, prefix+text)
	}
}
