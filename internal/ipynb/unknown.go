package ipynb

import (
	"bytes"
	"encoding/json"
	"maps"
	"slices"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

// A later minor version of nbformat may add keys anywhere, and types of cell and
// output. A reader must keep them, so they are set aside as they were written.

// Known reports whether the cell is of a type that is read. Of any other, only the type, id and metadata are.
func (c *Cell) Known() bool { return slices.Contains([]string{"code", "markdown", "raw"}, c.Type) }

// Known reports whether the output is of a type that is read. Of any other, only the type is.
func (o *Output) Known() bool {
	return slices.Contains([]string{"", "stream", "display_data", "execute_result", "error"}, o.Type)
}

func (n *Notebook) decode(data []byte) error {
	// Nearly every file has nothing unknown, and a large one is read much faster in one pass.
	strict := json.NewDecoder(bytes.NewReader(data))
	strict.DisallowUnknownFields()
	if strict.Decode(n) == nil && len(bytes.TrimSpace(data[strict.InputOffset():])) == 0 && n.known() {
		return nil
	}
	*n = Notebook{}
	var file struct {
		Cells []wire.Bundle `json:"cells"`
	}
	if err := json.Unmarshal(data, &file); err != nil {
		return err
	}
	if err := json.Unmarshal(data, &n.unknown); err != nil {
		return err
	}
	delete(n.unknown, "cells")
	for _, keys := range file.Cells {
		c := &Cell{unknown: keys}
		if err := c.decode(); err != nil {
			return err
		}
		n.Cells = append(n.Cells, c)
	}
	return take(n.unknown, n, "metadata", "nbformat", "nbformat_minor")
}

func (n *Notebook) known() bool {
	return !slices.ContainsFunc(n.Cells, func(c *Cell) bool {
		return c == nil || !c.Known() || slices.ContainsFunc(c.Outputs, func(o *Output) bool { return o == nil || !o.Known() })
	})
}

func (c *Cell) decode() error {
	if err := take(c.unknown, c, "cell_type", "id", "metadata"); err != nil || !c.Known() {
		return err
	}
	var saved struct {
		Outputs []wire.Bundle `json:"outputs"`
	}
	if err := take(c.unknown, &saved, "outputs"); err != nil {
		return err
	}
	for _, keys := range saved.Outputs {
		var o *Output // a null one stays nil, and is refused later
		if keys != nil {
			o = &Output{unknown: keys}
			if err := o.decode(); err != nil {
				return err
			}
		}
		c.Outputs = append(c.Outputs, o)
	}
	return take(c.unknown, c, "attachments", "execution_count", "source")
}

func (o *Output) decode() error {
	if err := take(o.unknown, o, "output_type"); err != nil || !o.Known() {
		return err
	}
	return take(o.unknown, o, "name", "text", "data", "metadata", "execution_count", "ename", "evalue", "traceback")
}

// take moves some keys out of an object, and into a struct.
func take[T any](from wire.Bundle, to *T, keys ...string) error {
	taken := wire.Bundle{}
	for _, key := range keys {
		if value, ok := from[key]; ok {
			taken[key] = value
			delete(from, key)
		}
	}
	data, err := encode(taken, "")
	if err != nil {
		return err
	}
	return json.Unmarshal(data, to)
}

// MarshalJSON implements [json.Marshaler].
func (n *Notebook) MarshalJSON() ([]byte, error) {
	type fields Notebook
	return merge((*fields)(n), n.unknown)
}

// MarshalJSON implements [json.Marshaler].
func (c *Cell) MarshalJSON() ([]byte, error) {
	type fields Cell
	if c.Known() {
		return merge((*fields)(c), c.unknown)
	}
	return merge(struct {
		Type     string      `json:"cell_type"`
		ID       string      `json:"id,omitempty"`
		Metadata wire.Bundle `json:"metadata"`
	}{c.Type, c.ID, c.Metadata}, c.unknown)
}

// MarshalJSON implements [json.Marshaler].
func (o *Output) MarshalJSON() ([]byte, error) {
	type fields Output
	return merge((*fields)(o), o.unknown)
}

// merge encodes a struct with more keys.
func merge[T any](fields T, more wire.Bundle) ([]byte, error) {
	data, err := encode(fields, "")
	if err != nil || len(more) == 0 {
		return data, err
	}
	all := maps.Clone(more)
	if err := json.Unmarshal(data, &all); err != nil {
		return nil, err
	}
	return encode(all, "")
}
