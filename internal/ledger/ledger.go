// Package ledger remembers what code each output of a notebook was made from.
// The notebook's file does not tell: it can be saved with an edit that was
// never run, or with the outputs of a kernel that has since been restarted.
//
// A ledger is kept in the cache, so one that is lost or cannot be read is as one that is empty.
package ledger

import (
	"bytes"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/cache"
)

const (
	folder = "outputs"
	limit  = 64 << 20
	// The page and the file may each have an older output of a cell than its last.
	mostOfACell = 4
	most        = 2048
)

// An Output is known by its cell's id and execution count, and its fingerprint.
type Output struct {
	Cell        string
	Count       int
	Fingerprint string
}

// An Entry is an output with its origin.
type Entry struct {
	Output
	book.Origin
}

// A Ledger is that of one notebook. The nil one knows nothing, and keeps nothing.
type Ledger struct {
	path string
	// entries has the newest first.
	entries []Entry
	written []byte
	texts   map[[2]string]*book.Text
}

// Of returns the ledger of the notebook at a path, or nil if there can be none.
func Of(notebook string) *Ledger {
	dir, err := cache.Dir(folder)
	if err != nil || !filepath.IsAbs(notebook) {
		return nil
	}
	if target, err := filepath.EvalSymlinks(notebook); err == nil {
		notebook = target
	} else if parent, err := filepath.EvalSymlinks(filepath.Dir(notebook)); err == nil {
		notebook = filepath.Join(parent, filepath.Base(notebook))
	}
	l := &Ledger{path: filepath.Join(dir, fmt.Sprintf("%.16x", sha256.Sum256([]byte(notebook)))), texts: map[[2]string]*book.Text{}}
	if data, err := os.ReadFile(l.path); err == nil {
		l.entries = decode(data)
	}
	return l
}

// Restore tells a book where the output of one of its saved cells came from, and reports whether that is known.
// The names are those that [book.Read] takes.
func (l *Ledger) Restore(b *book.Book, o Output, names map[string]string) bool {
	if l == nil {
		return false
	}
	i := slices.IndexFunc(l.entries, func(e Entry) bool { return e.Output == o })
	if i < 0 {
		return false
	}
	b.Restore(o.Cell, l.entries[i].Origin, func(p book.Part) *book.Text {
		key := [2]string{p.ID, p.Source}
		if l.texts[key] == nil {
			l.texts[key] = book.ReadSource(p.ID, "", p.Source, names)
		}
		return l.texts[key]
	})
	return true
}

// Touched reports whether a run is known to have had to do with kept values. Others may then rest on it, though it shows nothing.
func (l *Ledger) Touched(o Output) bool {
	return l != nil && slices.ContainsFunc(l.entries, func(e Entry) bool { return e.Output == o && e.Touches != nil })
}

// Keep writes down the outputs that a page now shows.
func (l *Ledger) Keep(shown []Entry) error {
	if l == nil {
		return nil
	}
	var entries []Entry
	seen, ofCell := map[Output]bool{}, map[string]int{}
	for _, e := range slices.Concat(shown, l.entries) {
		if !seen[e.Output] && ofCell[e.Cell] < mostOfACell && len(entries) < most {
			seen[e.Output], entries = true, append(entries, e)
			ofCell[e.Cell]++
		}
	}
	l.entries = entries
	data, err := json.Marshal(encode(entries))
	if err != nil || bytes.Equal(data, l.written) {
		return err
	}
	if l.written == nil {
		defer cache.Trim(filepath.Dir(l.path), limit)
	}
	l.written = data
	return cache.Write(l.path, data, 0o600)
}
