package ipynb

import (
	"encoding/json"

	"github.com/neurolab-go/neurolab/kernels/wire"
)

// A Recorder turns a kernel's messages into outputs, as a front end does.
type Recorder struct{ slots map[string][]*Output }

// Record applies a message to a cell, and returns what it displays, if anything.
func (r *Recorder) Record(c *Cell, m *wire.Message) wire.Bundle {
	o := &Output{Type: m.Header.Type}
	var slot wire.Display
	if json.Unmarshal(m.Content, o) != nil || json.Unmarshal(m.Content, &slot) != nil {
		return nil
	}
	if o.Data != nil && o.Metadata == nil {
		o.Metadata = wire.Bundle{}
	}
	switch o.Type {
	case "clear_output":
		c.Outputs = []*Output{}
	case "update_display_data":
		for _, old := range r.slots[slot.Transient.ID] {
			old.Data, old.Metadata = o.Data, o.Metadata
		}
	case "stream":
		if n := len(c.Outputs); n > 0 && c.Outputs[n-1].Name == o.Name && o.Text != nil {
			*c.Outputs[n-1].Text += *o.Text
		} else if o.Text != nil && o.Name != "" {
			c.Outputs = append(c.Outputs, o)
		}
	case "display_data", "execute_result", "error":
		if c.Outputs = append(c.Outputs, o); slot.Transient.ID != "" {
			if r.slots == nil {
				r.slots = map[string][]*Output{}
			}
			r.slots[slot.Transient.ID] = append(r.slots[slot.Transient.ID], o)
		}
	}
	return o.Data
}
