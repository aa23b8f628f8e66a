package notebook

import (
	"encoding/json"
	"fmt"
	"slices"

	"github.com/neurolab-go/neurolab/internal/ipynb"
	"github.com/neurolab-go/neurolab/notebooks/claims"
)

// ClaimsIn returns the claims that an output shows, if any.
func ClaimsIn(o *ipynb.Output) ([]claims.Result, error) {
	var shown []claims.Result
	if text, ok := ipynb.TextOf(o.Data, claims.MIME); ok {
		if err := json.Unmarshal([]byte(text), &shown); err != nil {
			return nil, fmt.Errorf("a saved table of claims is damaged: %w", err)
		}
	}
	return shown, nil
}

// Claims returns the claims in the notebook's outputs, in the order of their
// last showing, and marks them with the notebook's name.
func Claims(n *ipynb.Notebook, name string) ([]claims.Result, error) {
	all := []claims.Result{}
	for _, c := range n.Cells {
		for _, o := range c.Outputs {
			shown, err := ClaimsIn(o)
			if err != nil {
				return nil, err
			}
			for _, r := range shown {
				r.Notebook = name
				all = append(slices.DeleteFunc(all, func(old claims.Result) bool { return old.ID == r.ID }), r)
			}
		}
	}
	return all, nil
}
