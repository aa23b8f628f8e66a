package ledger

import (
	"encoding/json"
	"slices"

	"github.com/neurolab-go/neurolab/internal/book"
)

const version = 1

// A file has each version of a cell once, since most outputs rest on most cells.
type file struct {
	Version int
	Parts   []book.Part
	Outputs []row
}

type row struct {
	Output
	book.Outcome
	// Parts has indices into those of the file.
	Parts []int
	Order []string

	Values  []string     `json:",omitempty"`
	Touches []book.Touch `json:",omitempty"`
}

func encode(entries []Entry) file {
	f, ofCell := file{Version: version}, map[string][]int{}
	index := func(p book.Part) int {
		for _, i := range ofCell[p.ID] {
			if f.Parts[i].Source == p.Source && slices.Equal(f.Parts[i].Without, p.Without) {
				return i
			}
		}
		f.Parts, ofCell[p.ID] = append(f.Parts, p), append(ofCell[p.ID], len(f.Parts))
		return len(f.Parts) - 1
	}
	for _, e := range entries {
		r := row{Output: e.Output, Outcome: e.Outcome, Order: e.Order, Values: e.Values, Touches: e.Touches}
		for _, p := range e.Parts {
			r.Parts = append(r.Parts, index(p))
		}
		f.Outputs = append(f.Outputs, r)
	}
	return f
}

// decode returns nothing of a file that is damaged, or of another version.
func decode(data []byte) (entries []Entry) {
	var f file
	if json.Unmarshal(data, &f) != nil || f.Version != version {
		return nil
	}
	for _, r := range f.Outputs {
		if len(r.Parts) == 0 || slices.Min(r.Parts) < 0 || slices.Max(r.Parts) >= len(f.Parts) {
			return nil
		}
		e := Entry{r.Output, book.Origin{Order: r.Order, Outcome: r.Outcome, Values: r.Values, Touches: r.Touches}}
		for _, i := range r.Parts {
			e.Parts = append(e.Parts, f.Parts[i])
		}
		entries = append(entries, e)
	}
	return entries
}
