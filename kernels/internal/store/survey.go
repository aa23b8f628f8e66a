package store

import (
	"cmp"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/neurolab-go/neurolab/internal/keep"
)

// A walk is the parts that some lead to, in an order that their ids have no part in, and the place of each in that.
type walk struct {
	order  []int
	places map[int]int
}

func (s *Store) walk(from ...int) walk {
	w := walk{places: map[int]int{}}
	add := func(ids []int) {
		for _, id := range ids {
			if _, seen := w.places[id]; !seen && s.parts[id] != nil {
				w.places[id], w.order = len(w.order), append(w.order, id)
			}
		}
	}
	add(from)
	for i := 0; i < len(w.order); i++ { //nolint:intrange // the list grows
		add(s.parts[w.order[i]].Refs)
	}
	return w
}

// A surveyor looks at what one cell has made and changed.
type surveyor struct {
	*Store
	// peers are the variables that the cell had: those that it made, and then those that it was offered.
	peers []keep.Variable
	walks map[int]walk
}

func (s surveyor) walkOf(id int) walk {
	if _, known := s.walks[id]; !known {
		s.walks[id] = s.walk(id)
	}
	return s.walks[id]
}

// survey finds all that is known of a variable, as the parts now are.
func (s surveyor) survey(variable keep.Variable) *Value {
	v, h, w := &Value{Variable: variable, files: map[int]bool{}}, sha256.New(), s.walkOf(variable.ID)
	h.Write([]byte(v.Signature))
	var bytes []byte
	for _, id := range w.order {
		p := s.parts[id]
		bytes = append(append(bytes[:0], p.sum[:]...), p.Lost...)
		for _, ref := range p.Refs {
			bytes = binary.AppendUvarint(bytes, uint64(w.places[ref]))
		}
		h.Write(bytes)
		v.files[p.File], v.Size, v.Lost = true, v.Size+p.Size, cmp.Or(v.Lost, p.Lost)
		for _, need := range p.Needs {
			if !slices.Contains(v.Needs, need) {
				v.Needs = append(v.Needs, need)
			}
		}
		if id != v.ID && (s.values[id] != nil || slices.ContainsFunc(s.peers, func(o keep.Variable) bool { return o.ID == id })) {
			v.points = append(v.points, id)
		}
	}
	// What it shares is part of what it is: a copy would not show a later change.
	for _, peer := range s.peers {
		if v.Refers = len(w.order) > 1; peer.ID == v.ID || !v.Refers {
			continue
		}
		bytes = bytes[:0]
		for place, id := range w.order {
			if theirs, shared := s.walkOf(peer.ID).places[id]; shared {
				bytes = binary.AppendUvarint(binary.AppendUvarint(bytes, uint64(place)), uint64(theirs))
			}
		}
		if len(bytes) > 0 {
			v.Shares = append(v.Shares, peer.ID)
			h.Write(append(bytes, peer.Name...))
		}
	}
	slices.Sort(v.Needs)
	v.Stamp = fmt.Sprintf("%.12x", h.Sum(nil))
	return v
}
