package kernels

import (
	"encoding/json"
	"slices"
	"time"

	"github.com/neurolab-go/neurolab/kernels/internal/engine"
	"github.com/neurolab-go/neurolab/kernels/wire"
)

// cellOf reads what a front end says of a request's cell. Only some name their cells.
func (k *kernel) cellOf(r request, e wire.ExecuteRequest) engine.Request {
	var metadata struct {
		ID      string   `json:"cellId"`
		Deleted []string `json:"deletedCells"`
	}
	_ = json.Unmarshal(r.Metadata, &metadata) // what is malformed is not said
	return engine.Request{
		Code: e.Code, ID: metadata.ID, Deleted: k.revived.without(metadata.ID, metadata.Deleted, r.arrived),
		Client: r.Header.Session, Front: frontend{k, r, e},
	}
}

// revivals are cells that were deleted, brought back, and run. JupyterLab lists
// a deleted cell in every request until one has been answered, and undoing the
// deletion does not take it off the list. So the rest of a Run All would delete it again.
type revivals struct {
	ids []string
	// until is the last moment at which a request can have been sent before an answer.
	until time.Time
}

// without returns the deletions that still hold.
func (v *revivals) without(id string, deleted []string, arrived time.Time) []string {
	v.ids = slices.DeleteFunc(v.ids, func(revived string) bool { return arrived.After(v.until) || !slices.Contains(deleted, revived) })
	if slices.Contains(deleted, id) {
		v.ids = append(v.ids, id)
	}
	return slices.DeleteFunc(deleted, func(d string) bool { return slices.Contains(v.ids, d) })
}

func (v *revivals) answered() { v.until = time.Now().Add(time.Second) }
