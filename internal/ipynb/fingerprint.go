package ipynb

import (
	"crypto/sha256"
	"fmt"
	"hash"
	"maps"
	"slices"
	"strings"
)

// A Fingerprint tells one output from another, both as a kernel sends it and
// as it is saved: by its standard output, and the texts and HTML of its displays.
type Fingerprint struct {
	printed  hash.Hash
	displays map[string]string
}

// Print adds to the standard output.
func (f *Fingerprint) Print(text string) {
	if f.printed == nil {
		f.printed = sha256.New()
	}
	f.printed.Write([]byte(text))
}

// drawingStart opens the part of a figure's markup that saving leaves alone. Its picture and its scripts come and go.
const drawingStart = `<script type="text/plain" class="nl-drawing">`

// Show adds a display, or replaces the one with the same id, if that is not "".
func (f *Fingerprint) Show(id, plain, markup string) {
	if f.displays == nil {
		f.displays = map[string]string{}
	}
	if id == "" {
		id = fmt.Sprint("\x00", len(f.displays))
	}
	if _, drawing, ok := strings.Cut(markup, drawingStart); ok && strings.HasPrefix(markup, "<figure") {
		markup, _, _ = strings.Cut(drawing, "</script>")
	}
	f.displays[id] = fmt.Sprint(sha256.Sum256([]byte(plain)), sha256.Sum256([]byte(markup)))
}

func (f *Fingerprint) String() string {
	f.Print("")
	return fmt.Sprintf("%.8x", sha256.Sum256(fmt.Append(f.printed.Sum(nil), slices.Sorted(maps.Values(f.displays)))))
}

// Fingerprint returns that of the cell's outputs, without the kernel's notes.
func (c *Cell) Fingerprint() string {
	var f Fingerprint
	for _, o := range c.Outputs {
		if _, ours := o.Note(); o.Data != nil && !ours {
			plain, _ := TextOf(o.Data, "text/plain")
			markup, _ := TextOf(o.Data, "text/html")
			f.Show("", plain, markup)
		} else if o.Name == "stdout" && o.Text != nil {
			f.Print(string(*o.Text))
		}
	}
	return f.String()
}
