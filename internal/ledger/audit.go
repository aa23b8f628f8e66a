package ledger

import (
	"fmt"

	"github.com/neurolab-go/neurolab/internal/book"
	"github.com/neurolab-go/neurolab/internal/ipynb"
)

// Marks is [ipynb.Notebook.Marks], and a mark for each other output that is known not to be that of the saved code.
func (l *Ledger) Marks(n *ipynb.Notebook) map[*ipynb.Cell]string {
	marks := n.Marks()
	if l == nil || l.entries == nil {
		return marks
	}
	var texts []*book.Text
	cells := map[string]*ipynb.Cell{}
	for i, c := range n.Cells {
		if c.Type != "code" {
			continue
		}
		id := c.ID
		if id == "" || cells[id] != nil {
			id = fmt.Sprint("\x00", i)
		}
		cells[id], texts = c, append(texts, book.ReadSource(id, fmt.Sprintf("code cell %d", len(texts)+1), string(c.Source), nil))
	}
	b := book.New(unread{})
	b.Load(texts)
	for id, c := range cells {
		// One that shows nothing may have made or changed a value, or do so now.
		l.Restore(b, Output{id, c.Number(), c.Fingerprint()}, nil)
	}
	for _, s := range b.Stale() {
		if c := cells[s.ID]; c.Shows() && marks[c] == "" {
			marks[c] = ipynb.MarkStart + s.Why + "."
		}
	}
	return marks
}

// unread is a library that has not been looked at, and so could call any exported method.
type unread struct{}

func (unread) Resolve(name string, _ []string) string { return name }
func (unread) Calls(paths []string, _ string) bool    { return len(paths) > 0 }
func (unread) IsPackage(string) bool                  { return false }
