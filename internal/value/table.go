package value

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"reflect"
	"slices"
)

// A table is a copy of a map's entries.
type table struct {
	keys, values reflect.Value
	// number counts from 1, in the order of writing.
	number int
}

func (g *Graph) surveyMap(v reflect.Value) {
	if g.tables[v.UnsafePointer()] != nil || g.known.tableOf(v) != nil {
		return
	}
	n := v.Len()
	t := &table{keys: reflect.MakeSlice(reflect.SliceOf(v.Type().Key()), n, n), values: reflect.MakeSlice(reflect.SliceOf(v.Type().Elem()), n, n)}
	for i, entry := 0, v.MapRange(); i < n && entry.Next(); i++ {
		t.keys.Index(i).SetIterKey(entry)
		t.values.Index(i).SetIterValue(entry)
	}
	if g.tables[v.UnsafePointer()] = t; refers(v.Type().Key()) || refers(v.Type().Elem()) {
		for _, i := range t.order(appendOrder) {
			g.pending = append(g.pending, t.keys.Index(i), t.values.Index(i))
		}
	}
}

// order returns the entries' indices, by bytes that are made from their keys.
func (t *table) order(appendKey func([]byte, reflect.Value) []byte) []int {
	// The first bytes settle most comparisons, with no need to look up the rest.
	type keyed struct {
		first           uint64
		index, from, to int
	}
	var data []byte
	all := make([]keyed, t.keys.Len())
	for i := range all {
		var first [8]byte
		from := len(data)
		data = appendKey(data, t.keys.Index(i))
		copy(first[:], data[from:])
		all[i] = keyed{binary.BigEndian.Uint64(first[:]), i, from, len(data)}
	}
	slices.SortFunc(all, func(a, b keyed) int {
		if a.first != b.first {
			return cmp.Compare(a.first, b.first)
		}
		return bytes.Compare(data[a.from:a.to], data[b.from:b.to])
	})
	order := make([]int, len(all))
	for i, k := range all {
		order[i] = k.index
	}
	return order
}

// appendOrder makes bytes by which to sort a map's keys. Pointers sort by
// address, so a map with such keys may look different in the next run.
func appendOrder(b []byte, v reflect.Value) []byte {
	switch v.Kind() {
	case reflect.String:
		return append(append(b, v.String()...), 0)
	case reflect.Struct:
		for i := range v.NumField() {
			b = appendOrder(b, field(v, i))
		}
	case reflect.Array:
		for i := range v.Len() {
			b = appendOrder(b, v.Index(i))
		}
	case reflect.Interface:
		if !v.IsNil() {
			b = appendOrder(append(b, v.Elem().Type().String()...), copyOf(v.Elem()))
		}
	default:
		b = append(b, memoryOf(v)...)
	}
	return b
}
