package ipynb

import (
	"encoding/json"
	"html"
	"slices"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

// Key is the entry of a notebook's metadata, or an output's, that is ours.
const Key = "neurolab"

// version is that of both [Settings] and [Note]. What has a later one is not read.
const version = 1

// Settings are what a notebook asks of our kernel.
type Settings struct {
	Version int  `json:"version"`
	Autorun bool `json:"autorun"`
}

// Settings returns the notebook's, or none if they cannot be read.
func (n *Notebook) Settings() Settings {
	var s Settings
	if json.Unmarshal(n.Metadata[Key], &s) != nil || s.Version > version {
		return Settings{}
	}
	return s
}

// A NoteKind says what an output of the kernel's own is for.
type NoteKind string

// The kinds.
const (
	// Mark says that the other outputs of its cell are out of date.
	Mark NoteKind = "out-of-date"
	// Remark is for the reader at the screen, and is no part of a report.
	Remark NoteKind = "remark"
)

// MarkStart is how the text of every mark starts.
const MarkStart = "Out of date: "

// A Note is the metadata of an output of the kernel's own. One that has been taken back is a remark with no data.
type Note struct {
	Version int      `json:"version"`
	Kind    NoteKind `json:"note"`
	// Old has the outputs that the note's cell has put out of date. A front end does not say whether a mark or a new output has reached them.
	Old []Old `json:"old,omitempty"`
}

// Old stands in for a mark, in a cell with this execution count and one of these fingerprints.
type Old struct {
	Count        int      `json:"execution_count"`
	Fingerprints []string `json:"fingerprints"`
	Why          string   `json:"why"`
}

// Note returns what the output is, if it is the kernel's own.
func (o *Output) Note() (Note, bool) {
	var n Note
	err := json.Unmarshal(o.Metadata[Key], &n)
	return n, err == nil && n.Version <= version && (n.Kind == Mark || n.Kind == Remark)
}

// onTop has JupyterLab show a mark above the outputs that it follows.
const onTop = `<style>.jp-OutputArea:has(.nl-out-of-date){display:flex;flex-direction:column}` +
	`.jp-OutputArea-child:has(.nl-out-of-date){order:-1}</style>`

// Display returns the note with a text, as a kernel sends it. With no text, it shows nothing.
func (n Note) Display(text string) wire.Display {
	d := wire.Display{Data: wire.Bundle{}}
	const start = `<p class="tex2jax_ignore mathjax_ignore`
	switch {
	case text == "":
		n.Kind = Remark
	case n.Kind == Mark:
		d.Data = wire.TextBundle(map[string]string{"text/plain": text, "text/html": start +
			` nl-out-of-date" style="border-left:3px solid #e28400;background:rgba(226,132,0,.15);padding:.4em .8em;margin:.4em 0">` + html.EscapeString(text) + `</p>` + onTop})
	default:
		d.Data = wire.TextBundle(map[string]string{"text/plain": text, "text/html": start +
			`" style="opacity:.75;font-style:italic;margin:.2em 0">` + html.EscapeString(text) + `</p>`})
	}
	n.Version = version
	metadata, _ := json.Marshal(n) // strings and numbers always encode
	d.Metadata = wire.Bundle{Key: metadata}
	return d
}

// Number returns the cell's execution count, or 0.
func (c *Cell) Number() (count int) {
	_ = json.Unmarshal(c.Count, &count) // it may be null
	return count
}

// Marks returns the text of each cell's mark: its own, or one that another cell holds for it.
func (n *Notebook) Marks() map[*Cell]string {
	marks := map[*Cell]string{}
	var old []Old
	for _, c := range n.Cells {
		for _, o := range c.Outputs {
			if note, ours := o.Note(); ours {
				if old = append(old, note.Old...); note.Kind == Mark {
					marks[c], _ = TextOf(o.Data, "text/plain")
				}
			}
		}
	}
	for _, c := range n.Cells {
		for _, o := range old {
			if marks[c] == "" && c.Shows() && c.Number() == o.Count && slices.Contains(o.Fingerprints, c.Fingerprint()) {
				marks[c] = MarkStart + o.Why + "."
			}
		}
	}
	return marks
}

// Shows reports whether the cell has any output but the kernel's notes.
func (c *Cell) Shows() bool {
	return slices.ContainsFunc(c.Outputs, func(o *Output) bool { _, ours := o.Note(); return !ours })
}
